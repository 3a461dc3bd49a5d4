using System.CommandLine;
using Somma.Formats.Results;
using Somma.Formats.Studies;
using Somma.Reports.Studies;
using Somma.Studies;

namespace Somma.Cli.Commands;

/// <summary>somma profile: velocity against depth at chosen places, and the depth of chosen velocities.</summary>
internal static class ProfileCommand
{
    public static Command Create(Terminal terminal)
    {
        var input = SharedOptions.Result();
        var at = new Option<double[]>("--at")
        {
            HelpName = "METRES",
            Description =
                "Distances along the line at which to give velocity against depth. With no flag, three are taken across the section.",
            AllowMultipleArgumentsPerToken = true,
        };
        var columns = MapPlaces.Flag("--column", "The same in a volume.");
        var isovelocity = IsovelocityFlag("Velocities whose depth to follow along the line, or to map in a volume.");
        var force = OutputGuard.ForceFlag();
        var json = JsonOutput.Flag();
        var command = new Command(
            "profile",
            "Add 1-D velocity profiles and the depths of isovelocity lines to a result."
        )
        {
            input,
            at,
            columns,
            isovelocity,
            force,
            json,
        };
        command.SetAction(parsed =>
        {
            string folder = parsed.GetRequiredValue(input);
            var settings = new ProfilingSettings
            {
                Distances = [.. (parsed.GetValue(at) ?? []).Distinct()],
                Isovelocities = [.. (parsed.GetValue(isovelocity) ?? []).Distinct()],
            };
            ProfileReport.CheckRoom(
                settings.Distances.Count + (parsed.GetValue(columns)?.Length ?? 0),
                settings.Isovelocities.Count
            );
            using var locked = new LockedFolder(ResultFolder.Existing(folder), warning => terminal.Warn([warning]));
            var volume = VolumeFolder.HoldsVolume(folder) ? VolumeFolder.Open(folder, terminal.Cancellation) : null;
            settings = settings with { Columns = MapPlaces.Read(parsed, columns, volume?.Survey.Projection) };
            var result = volume is null
                ? Profiling.Run(ResultFolder.Open(folder, terminal.Cancellation), settings, terminal.Cancellation)
                : Profiling.RunVolume(volume, settings, terminal.Cancellation);
            string[] tables = [.. ProfileTables.FileNames(result)];
            string[] paths = Array.ConvertAll(tables, name => Path.Combine(folder, name));
            OutputGuard.CheckFolder(folder, tables, parsed.GetValue(force));

            // Each table is a run of its own, so that writing one later does not remove the other.
            locked.Commit($"profile {string.Join(' ', tables)}", [], staging =>
            {
                ProfileTables.Save(result, staging);
                ProfileReport.Write(result, folder, staging);
            });
            string[] written = [.. paths, Path.Combine(folder, "report.html")];
            if (parsed.GetValue(json))
            {
                terminal.PrintJson(Json(result, written));
            }
            else
            {
                Print(result, written, terminal.Output);
            }
        });
        return command;
    }

    public static Option<double[]> IsovelocityFlag(string description) =>
        new("--isovelocity")
        {
            HelpName = "M/S",
            Description = description,
            AllowMultipleArgumentsPerToken = true,
        };

    private static object Json(ProfilingResult result, string[] files) =>
        new
        {
            files,
            profiles = result.Profiles.Select(p => new
            {
                x_m = p.X,
                y_m = p.Y,
                sampled_to_depth_m = p.SampledDepth,
            }),
            isovelocities = result.Isovelocities.Select(line => new
            {
                velocity_m_s = line.Velocity,
                least_depth_m = line.LeastDepth,
                median_depth_m = line.MedianDepth,
                greatest_depth_m = line.GreatestDepth,
            }),
        };

    private static void Print(ProfilingResult result, string[] files, TextWriter output)
    {
        foreach (var profile in result.Profiles)
        {
            string place = profile.Y is { } y
                ? Invariant($"x = {profile.X:0.##} m, y = {y:0.##} m")
                : Invariant($"x = {profile.X} m");
            output.WriteLine($"At {place}, {Describe(profile)}.");
        }

        foreach (var line in result.Isovelocities)
        {
            output.WriteLine(Invariant($"{line.Velocity} m/s {Describe(line)}."));
        }

        output.WriteLine($"Wrote {string.Join(", ", files)}");
    }

    private static string Describe(VerticalProfile profile) =>
        double.IsNaN(profile.SampledDepth)
            ? "no ray passes"
            : $"rays reach a depth of {Quantity.Length(profile.SampledDepth)}";

    private static string Describe(IsovelocityLine line)
    {
        if (double.IsNaN(line.MedianDepth))
        {
            return "is reached only where no ray passes";
        }

        string range = $"{Quantity.Length(line.LeastDepth)} to {Quantity.Length(line.GreatestDepth)}";
        return $"lies {range} deep where rays pass, with a median of {Quantity.Length(line.MedianDepth)}";
    }
}
