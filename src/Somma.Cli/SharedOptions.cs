using System.CommandLine;
using Somma.Compute;
using Somma.Formats.Picks;
using Somma.Formats.Tables;
using Somma.Traveltimes;

namespace Somma.Cli;

/// <summary>Flags and arguments that mean the same in several commands.</summary>
internal static class SharedOptions
{
    public static Argument<string> Result(string description = "A result folder that 'somma invert' wrote.") =>
        new("DIR") { Description = description };

    public static Option<int> Seed() =>
        new("--seed")
        {
            HelpName = "N",
            Description = "The seed of the random numbers.",
            DefaultValueFactory = _ => 1,
        };

    public static Option<int?> Threads() =>
        new("--threads")
        {
            HelpName = "N",
            Description = "How many threads to use; all cores by default. The result does not depend on it.",
        };

    public static Option<int?> Dimensions(string description = "A section, which is the default, or a volume.")
    {
        var option = new Option<int?>("--dimensions") { HelpName = "2|3", Description = description };
        option.AcceptOnlyFromAmong("2", "3");
        return option;
    }

    public static Option<string> Crs(string description) =>
        new("--crs") { HelpName = "EPSG:CODE", Description = description };

    /// <summary>The unit of length in which to draw, out of those that a command offers.</summary>
    public static Option<LengthUnit?> Units(string description, params LengthUnit[] offered) =>
        UnitFlag.Of("--units", description, offered.ToDictionary(Unit.Of));

    public static Option<TraveltimeMethod?> Solver() =>
        Choice<TraveltimeMethod>("--solver", "How times are computed: by finite differences, or by shooting rays.");

    public static Option<double?> WaterVelocity() =>
        new("--water-velocity")
        {
            HelpName = "M/S",
            Description = "Makes the line marine: water of this velocity lies between sea level and the topography.",
        };

    public static Option<double> SeaLevel() =>
        new("--sea-level") { HelpName = "ELEVATION", Description = "The elevation of the sea surface; 0 by default." };

    /// <summary>A flag that takes the lower-case name of one of an enumeration's values.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        string[] names = [.. Enum.GetNames<T>().Select(n => n.ToLowerInvariant())];
        var option = new Option<T?>(name)
        {
            HelpName = string.Join('|', names),
            Description = description,
            CustomParser = result =>
            {
                if (names.Contains(result.Tokens[0].Value, StringComparer.OrdinalIgnoreCase))
                {
                    return Enum.Parse<T>(result.Tokens[0].Value, ignoreCase: true);
                }

                result.AddError($"{name} takes one of {string.Join(", ", names)}, not '{result.Tokens[0].Value}'.");
                return null;
            },
        };
        option.CompletionSources.Clear();
        option.CompletionSources.Add(names);
        return option;
    }

    public static Execution Execution(
        this Terminal terminal,
        int? threads = null,
        IProgress<RunProgress>? progress = null
    ) => Compute.Execution.Of(threads, progress, terminal.Cancellation);
}
