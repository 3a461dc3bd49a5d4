using System.CommandLine;
using Somma.Formats.Picks;
using Somma.Formats.Results;
using Somma.Formats.Sections;
using Somma.Formats.Volumes;
using Somma.Synthetics;

namespace Somma.Cli.Commands;

/// <summary>somma forward: times through a known section or volume.</summary>
internal static class ForwardCommand
{
    /// <summary>Computes and writes the times, and tells how many there are.</summary>
    private delegate int Job(
        string model,
        string positions,
        string output,
        PickFileOptions reading,
        ForwardSettings settings,
        Terminal terminal
    );

    public static Command Create(Terminal terminal)
    {
        var model = new Argument<string>("MODEL")
        {
            Description = "A result folder, or a velocity table. A volume may also be netCDF or a tomoDD model.",
        };
        var input = new Argument<string>("PICKS")
        {
            Description = "The shot and receiver positions, in any pick format. Times are not needed.",
        };
        var output = new Option<string>("--output", "-o")
        {
            HelpName = "FILE",
            Description = "The pick table to write, in the input's row order.",
            Required = true,
        };
        var noise = new Option<double>("--noise")
        {
            HelpName = "SECONDS",
            Description = "Add Gaussian noise of this standard deviation.",
        };
        var delays = new Option<bool>("--with-delays")
        {
            Description = "Add the result's delays, for the shots and receivers that it knows.",
        };
        var dimensions = SharedOptions.Dimensions();
        var solver = SharedOptions.Solver();
        var water = SharedOptions.WaterVelocity();
        var seaLevel = SharedOptions.SeaLevel();
        var seed = SharedOptions.Seed();
        var threads = SharedOptions.Threads();
        var force = OutputGuard.ForceFlag();
        var json = JsonOutput.Flag();
        var command = new Command("forward", "Compute first-arrival times through a section or a volume.")
        {
            model,
            input,
            output,
            dimensions,
            solver,
            delays,
            noise,
            water,
            seaLevel,
            seed,
            threads,
            force,
            json,
        };
        var picks = new PickOptions(command);
        command.SetAction(parsed =>
        {
            string section = parsed.GetRequiredValue(model);
            string from = parsed.GetRequiredValue(input);
            string to = parsed.GetRequiredValue(output);
            var reading = picks.Get(parsed) with { RequireTimes = false };
            OutputGuard.CheckFile(to, parsed.GetValue(force), [section, from, .. reading.Files]);
            var settings = new ForwardSettings
            {
                Solver = parsed.GetValue(solver),
                WaterVelocity = parsed.GetValue(water),
                SeaLevel = parsed.GetValue(seaLevel),
                WithDelays = parsed.GetValue(delays),
                Noise = parsed.GetValue(noise),
                Seed = parsed.GetValue(seed),
                Threads = parsed.GetValue(threads),
            };

            var compute = IsVolume(section, parsed.GetValue(dimensions)) ? (Job)ThroughVolume : ThroughSection;
            int count = compute(section, from, to, reading, settings, terminal);
            if (parsed.GetValue(json))
            {
                terminal.PrintJson(new { Output = to, Picks = count });
            }
            else
            {
                terminal.Output.WriteLine(Invariant($"Wrote {count} times to {to}"));
            }
        });
        return command;
    }

    /// <summary>A result knows its own dimensions.</summary>
    private static bool IsVolume(string model, int? dimensions)
    {
        if (!Directory.Exists(model))
        {
            return dimensions == 3;
        }

        bool isVolume = VolumeFolder.HoldsVolume(model);
        return dimensions == (isVolume ? 2 : 3)
            ? throw InputException.In(
                model,
                $"this result is a {(isVolume ? "volume" : "section")}. Leave out --dimensions."
            )
            : isVolume;
    }

    private static int ThroughSection(
        string model,
        string positions,
        string output,
        PickFileOptions reading,
        ForwardSettings settings,
        Terminal terminal
    )
    {
        var survey = Compute(model, positions, reading, settings, terminal).Survey;
        PickFile.Write(survey with { Picks = Exclusions.Apply(survey.Picks, reading) }, output);
        return survey.Picks.Count;
    }

    private static int ThroughVolume(
        string model,
        string positions,
        string output,
        PickFileOptions reading,
        ForwardSettings settings,
        Terminal terminal
    )
    {
        var solution = Directory.Exists(model) ? VolumeFolder.ReadSolution(model) : null;
        var survey = PickFile.ReadVolume(
            [positions],
            reading with
            {
                KnownSurface = solution?.Domain.Ground,
                KnownProjection = solution?.Survey.Projection,
            }
        );
        List<string> warnings = [.. survey.Warnings];
        if (solution is null)
        {
            var velocity = VolumeModelFile.Read(model, survey, warnings);
            terminal.Warn(warnings);
            survey = VolumeModelling.ThroughModel(velocity, survey, settings, terminal.Cancellation);
        }
        else
        {
            terminal.Warn([.. warnings, .. Ignored(reading, settings)]);
            survey = VolumeModelling.ThroughSolution(solution, survey, settings, terminal.Cancellation);
        }

        PickFile.WriteVolume(survey with { Picks = Exclusions.Apply(survey.Picks, reading) }, output);
        return survey.Picks.Count;
    }

    private static string[] Ignored(PickFileOptions reading, ForwardSettings settings) =>
        reading.Topography is not null || settings.WaterVelocity is not null
            ? ["A result keeps the ground and the water that it was inverted with."]
            : [];

    private static ForwardResult Compute(
        string section,
        string positions,
        PickFileOptions reading,
        ForwardSettings settings,
        Terminal terminal
    )
    {
        if (!Directory.Exists(section))
        {
            var layout = PickFile.Read(positions, reading);
            terminal.Warn(layout.Warnings);
            return ForwardModelling.ThroughTable(VelocityTable.Read(section), layout, settings, terminal.Cancellation);
        }

        var solution = ResultFolder.ReadSolution(section);
        var survey = PickFile.Read(positions, reading with { KnownGround = solution.Domain.Ground });
        terminal.Warn([.. survey.Warnings, .. Ignored(reading, settings)]);
        return ForwardModelling.ThroughSolution(solution, survey, settings, terminal.Cancellation);
    }
}
