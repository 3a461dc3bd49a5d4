using Somma.Compute;
using Somma.Models;
using Somma.Tomography;

namespace Somma.Studies;

/// <summary>What to read from a section or a volume. If the lists are empty, three profiles are taken across it.</summary>
public sealed record ProfilingSettings
{
    /// <summary>The distances along the line at which to give velocity against depth, in metres.</summary>
    public IReadOnlyList<double> Distances { get; init; } = [];

    /// <summary>The same in a volume: the places, as an easting and a northing in metres.</summary>
    public IReadOnlyList<(double X, double Y)> Columns { get; init; } = [];

    /// <summary>The velocities whose depth to follow along the line, in m/s.</summary>
    public IReadOnlyList<double> Isovelocities { get; init; } = [];
}

/// <summary>The vertical profiles and isovelocity lines of one section or volume.</summary>
public sealed record ProfilingResult
{
    internal ProfilingResult(TomographyResult section) => Section = section;

    internal ProfilingResult(VolumeResult volume) => Volume = volume;

    /// <summary>A profile for each distinct distance, in the order given.</summary>
    public IReadOnlyList<VerticalProfile> Profiles { get; internal init; } = [];

    /// <summary>A line for each distinct velocity, in the order given.</summary>
    public IReadOnlyList<IsovelocityLine> Isovelocities { get; internal init; } = [];

    /// <summary>What was read. One of the two is null.</summary>
    internal TomographyResult? Section { get; }

    internal VolumeResult? Volume { get; }
}

/// <summary>Reads several vertical profiles and isovelocity lines from a section. <see cref="SectionProbe"/> reads one.</summary>
public static class Profiling
{
    /// <summary>The default profiles are rounded to about one part in this many of the line, so that their titles are short.</summary>
    private const int RoundingSteps = 20;

    /// <summary>Reads the profiles and lines that the settings ask for.</summary>
    /// <exception cref="InputException">A distance or a velocity lies outside the section's.</exception>
    public static ProfilingResult Run(
        TomographyResult result,
        ProfilingSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        settings ??= new();
        Require.That(
            settings.Columns.Count == 0,
            "--column is for a volume. In a section, give --at a distance along the line."
        );
        var probe = new SectionProbe(result);
        bool nothingAsked = settings.Distances.Count == 0 && settings.Isovelocities.Count == 0;

        List<VerticalProfile> profiles = [];
        foreach (double x in nothingAsked ? Quarters(probe) : settings.Distances.Distinct())
        {
            cancellation.ThrowIfCancellationRequested();
            profiles.Add(probe.ProfileAt(x));
        }

        List<IsovelocityLine> lines = [];
        foreach (double velocity in settings.Isovelocities.Distinct())
        {
            cancellation.ThrowIfCancellationRequested();
            lines.Add(probe.IsovelocityOf(velocity));
        }

        return new(result) { Profiles = profiles, Isovelocities = lines };
    }

    /// <summary>Reads the profiles that the settings ask for from a volume, and maps the depths of velocities.</summary>
    /// <exception cref="InputException">A place or a velocity lies outside the volume's.</exception>
    public static ProfilingResult RunVolume(
        VolumeResult result,
        ProfilingSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(result);
        settings ??= new();
        Require.That(
            settings.Distances.Count == 0,
            "--at is a distance along a line, and this result is a volume. Give --column X/Y."
        );
        var probe = new VolumeProbe(result);
        var grid = result.Velocity;
        var execution = new Execution { Cancellation = cancellation };
        bool nothingAsked = settings.Columns.Count == 0 && settings.Isovelocities.Count == 0;
        return new(result)
        {
            Profiles =
            [
                .. (nothingAsked ? BestSampled(result.Coverage) : settings.Columns).Distinct().Select(probe.ProfileAt),
            ],
            Isovelocities =
            [
                .. settings
                    .Isovelocities.Distinct()
                    .Select(velocity => probe.Surface(velocity, grid.X, grid.Y, execution)),
            ],
        };
    }

    /// <summary>In each third of the map, from west to east, the column with most nodes that rays sample; of equals, the most central.</summary>
    private static IEnumerable<(double X, double Y)> BestSampled(VolumeGrid coverage)
    {
        int Sampled(int i, int j) => Enumerable.Range(0, coverage.Elevation.Count).Count(k => coverage[i, j, k] > 0);
        for (int third = 0; third < 3; third++)
        {
            int i = coverage.X.Count * ((2 * third) + 1) / 6;
            int j = Enumerable
                .Range(0, coverage.Y.Count)
                .OrderBy(j => Math.Abs(j - (coverage.Y.Count / 2)))
                .MaxBy(j => Sampled(i, j));
            yield return (Math.Round(coverage.X[i], digits: 9), Math.Round(coverage.Y[j], digits: 9));
        }
    }

    /// <summary>Round distances near a quarter, a half and three quarters of the way between the outermost sensors.</summary>
    private static IEnumerable<double> Quarters(SectionProbe probe)
    {
        double step = Quantity.RoundStep(probe.Length / RoundingSteps);
        for (int quarter = 1; quarter <= 3; quarter++)
        {
            double x = double.Lerp(probe.First, probe.Last, quarter / 4.0);
            yield return Math.Round(Math.Round(x / step) * step, digits: 9);
        }
    }
}
