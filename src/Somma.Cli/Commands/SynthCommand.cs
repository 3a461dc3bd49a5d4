using System.CommandLine;
using Somma.Formats.Synthetics;
using Somma.Reports.Studies;
using Somma.Synthetics;

namespace Somma.Cli.Commands;

/// <summary>somma synth: picks from a model and a layout that the user describes.</summary>
internal static class SynthCommand
{
    public static Command Create(Terminal terminal)
    {
        var input = new Argument<string>("STUDY")
        {
            Description =
                "A TOML file that describes the model, the shots and the receivers. 'somma example crosshole' writes one.",
        };
        var output = new Option<string>("--output", "-o")
        {
            HelpName = "DIR",
            Description = "The folder for picks.csv, the topography, truth.csv and figures of the model.",
            Required = true,
        };
        var noise = new Option<double?>("--noise")
        {
            HelpName = "SECONDS",
            Description = "The standard deviation of the picks' noise, in place of all the study's.",
        };
        var seed = new Option<int?>("--seed")
        {
            HelpName = "N",
            Description = "The seed of the noise, in place of the study's.",
        };
        var solver = SharedOptions.Solver();
        var threads = SharedOptions.Threads();
        var force = OutputGuard.ForceFlag();
        var json = JsonOutput.Flag();
        var command = new Command("synth", "Make synthetic picks from a model and a layout described in TOML.")
        {
            input,
            output,
            noise,
            seed,
            solver,
            threads,
            force,
            json,
        };
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(input);
            string folder = parsed.GetRequiredValue(output);
            var settings = new SynthesisSettings
            {
                Noise = parsed.GetValue(noise),
                Seed = parsed.GetValue(seed),
                Solver = parsed.GetValue(solver),
                Threads = parsed.GetValue(threads),
            };
            var study = StudyFile.Read(path);
            string[] inputs = [path, .. StudyFile.InputFiles(path)];
            string[] outputs = [.. SyntheticFolder.FileNames(study), .. TruthFigure.FileNames(study)];
            OutputGuard.CheckUnlistedFolder(terminal, folder, outputs, parsed.GetValue(force), inputs);

            var result = Synthesis.Run(study, settings, cancellation: terminal.Cancellation);
            SyntheticFolder.Save(result, folder);
            TruthFigure.Write(result, folder);
            Print(result, folder, parsed.GetValue(json), terminal);
        });
        return command;
    }

    private static void Print(SynthesisResult result, string folder, bool json, Terminal terminal)
    {
        if (result.Volume?.Survey.Picks.Count is { } picks)
        {
            if (json)
            {
                terminal.PrintJson(
                    new
                    {
                        Output = folder,
                        Dimensions = 3,
                        Picks = picks,
                    }
                );
            }
            else
            {
                terminal.Output.WriteLine(
                    Invariant($"Wrote {picks} synthetic picks, the topography and the true volume to {folder}")
                );
            }

            return;
        }

        var lines = result.Lines.Select(line => new { line.Name, Picks = line.Survey.Picks.Count });
        if (json)
        {
            terminal.PrintJson(new { Output = folder, Lines = lines });
            return;
        }

        foreach (var line in lines)
        {
            string own = Path.Combine(folder, line.Name);
            terminal.Output.WriteLine(
                Invariant($"Wrote {line.Picks} synthetic picks, the topography and the true section to {own}")
            );
        }
    }
}
