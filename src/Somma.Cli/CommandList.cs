using System.CommandLine;
using Somma.Cli.Commands;

namespace Somma.Cli;

/// <summary>Every command of the program.</summary>
internal static class CommandList
{
    public static Command Create(Terminal terminal) =>
        new("somma", "Somma images the ground from seismic shots. To try it on synthetic data, run 'somma example'.")
        {
            PickCommand.Create(terminal),
            InvertCommand.Create(terminal),
            SurveyCommand.Create(terminal),
            ProfileCommand.Create(terminal),
            PlotCommand.Create(terminal),
            ExportCommand.Create(terminal),
            AppraiseCommand.Create(terminal),
            RecoverCommand.Create(terminal),
            SampleCommand.Create(terminal),
            ForwardCommand.Create(terminal),
            ArrayCommand.Create(terminal),
            DoubleArrayCommand.Create(terminal),
            ConvertCommand.Create(terminal),
            InfoCommand.Create(terminal),
            SynthCommand.Create(terminal),
            ExampleCommand.Create(terminal),
            CompletionCommand.Create(terminal),
        };
}
