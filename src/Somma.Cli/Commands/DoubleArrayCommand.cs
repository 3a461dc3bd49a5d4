using System.CommandLine;
using Somma.Arrays.DoubleArrays;
using Somma.Formats.Arrays;
using Somma.Reports.Arrays;

namespace Somma.Cli.Commands;

/// <summary>somma double-array: directions at both ends of each path, against a model.</summary>
internal sealed class DoubleArrayCommand(Terminal terminal)
{
    private const string Name = "double-array";

    private readonly Argument<string> _plan = new("PLAN.toml")
    {
        Description =
            "The records, arrays and model. 'somma example campi-flegrei' writes a plan to start from. Flags win over it.",
    };
    private readonly Option<string> _output = new("--output", "-o")
    {
        HelpName = "DIR",
        Description = "Write JSON, CSV, the map and a report to this folder.",
    };
    private readonly Option<string> _model = new("--model")
    {
        HelpName = "MODEL",
        Description = "The model to test, in place of the plan's: a file, or the result folder of a volume.",
    };
    private readonly Option<bool> _force = OutputGuard.ForceFlag();
    private readonly Option<bool> _json = JsonOutput.Flag();
    private readonly ArrayOptions _analysis = new();

    public static Command Create(Terminal terminal) => new DoubleArrayCommand(terminal).Build();

    private Command Build()
    {
        const string Description = "Compare the directions on source and receiver arrays with those in a 3-D model.";
        var command = new Command(Name, Description) { _plan, _output, _model, _force, _json };
        Array.ForEach(_analysis.All, command.Options.Add);
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        var file = new PlanToml(parsed.GetRequiredValue(_plan), parsed.GetValue(_model));
        string? folder = parsed.GetValue(_output);
        using var locked = folder is null
            ? null
            : OutputGuard.Lock(
                terminal,
                Name,
                folder,
                DoubleArrayReport.FileNames,
                parsed.GetValue(_force),
                file.Inputs
            );

        // The files' warnings are shown at once, since they may explain why the study then fails.
        var plan = file.Load(WaveformArguments.Read(file.Records, terminal), []);
        terminal.Warn(plan.Warnings);
        var settings = _analysis.Apply(parsed, plan.Settings);
        var result = terminal.WithProgress(progress =>
            DoubleArrayAnalysis.Run(plan, settings, progress, terminal.Cancellation)
        );
        terminal.Warn(result.Warnings.Skip(plan.Warnings.Count));
        locked?.Commit(Name, [], staging =>
        {
            DoubleArrayReport.Write(result, staging);
            DoubleArrayFiles.Save(result, staging);
        });
        if (parsed.GetValue(_json))
        {
            terminal.PrintJson(DoubleArrayFiles.ToJson(result));
        }
        else
        {
            Print(result, folder);
        }
    }

    private void Print(DoubleArrayResult result, string? folder)
    {
        var output = terminal.Output;
        DoubleArraySummary.Table(result).WriteTo(output);
        output.WriteLine($"\n{DoubleArraySummary.Verdict(result)}");
        if (folder is not null)
        {
            output.WriteLine($"The report is {Path.Combine(folder, ArrayReport.Page)}");
        }
    }
}
