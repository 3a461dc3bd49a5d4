using System.CommandLine;
using Somma.Cli.Commands;

namespace Somma.Cli;

/// <summary>Every command of the program.</summary>
internal static class CommandList
{
    private const string Completion = "completion";

    private static readonly (string Name, Func<Terminal, Command> Create)[] All =
    [
        ("pick", PickCommand.Create),
        ("invert", InvertCommand.Create),
        ("survey", SurveyCommand.Create),
        ("profile", ProfileCommand.Create),
        ("plot", PlotCommand.Create),
        ("export", ExportCommand.Create),
        ("appraise", AppraiseCommand.Create),
        ("recover", RecoverCommand.Create),
        ("sample", SampleCommand.Create),
        ("forward", ForwardCommand.Create),
        ("array", ArrayCommand.Create),
        ("double-array", DoubleArrayCommand.Create),
        ("convert", ConvertCommand.Create),
        ("info", InfoCommand.Create),
        ("synth", SynthCommand.Create),
        ("example", ExampleCommand.Create),
        (Completion, CompletionCommand.Create),
    ];

    /// <summary>
    /// If the first word names a command, the others get their names and nothing more, which starts the program sooner. Only
    /// completion needs them whole.
    /// </summary>
    public static Command Create(Terminal terminal, string? firstWord = null)
    {
        bool needsAll = firstWord == Completion || !Array.Exists(All, command => command.Name == firstWord);
        var root = new Command("somma", "Somma images the ground from seismic shots.");
        foreach (var (name, create) in All)
        {
            root.Subcommands.Add(needsAll || name == firstWord ? create(terminal) : new(name));
        }

        return root;
    }
}
