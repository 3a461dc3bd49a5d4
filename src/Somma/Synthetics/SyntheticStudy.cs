using Somma.Surveys;
using Somma.Traveltimes;

namespace Somma.Synthetics;

/// <summary>A made-up earth, the lines or the area shot over it, and how their picks are made. Somma.Formats reads one from TOML.</summary>
public sealed record SyntheticStudy
{
    internal SyntheticStudy(string source, SyntheticModel model, IReadOnlyList<SyntheticLine> lines)
    {
        Source = source;
        Model = model;
        Lines = lines;
    }

    /// <summary>What an error message calls the study: the path of its file.</summary>
    internal string Source { get; }

    internal SyntheticModel Model { get; }

    internal IReadOnlyList<SyntheticLine> Lines { get; }

    /// <summary>The layout of a study in three dimensions, which then has no lines.</summary>
    internal SyntheticArea? Area { get; init; }

    /// <summary>The elevation of the sections' base; without it, deep enough for any first arrival.</summary>
    internal double? Bottom { get; init; }

    /// <summary>The spacing of the sections' nodes, in metres.</summary>
    internal double? Spacing { get; init; }

    /// <summary>Receivers farther than this from a shot do not record it.</summary>
    internal double MaximumOffset { get; init; } = double.PositiveInfinity;

    /// <summary>The standard deviation of every pick's noise, in seconds.</summary>
    internal double Noise { get; init; }

    /// <summary>Further noise, as a share of each time. The two add in quadrature.</summary>
    internal double RelativeNoise { get; init; }

    internal TraveltimeMethod Solver { get; init; }

    internal int Seed { get; init; } = 1;
}

/// <summary>A sensor's distance along its line, or its easting and northing, and its depth below the ground, in metres.</summary>
internal readonly record struct Sensor(double X, double Y, double Depth);

/// <summary>Shots and receivers anywhere on the map. Every receiver records every shot.</summary>
internal sealed record SyntheticArea(IReadOnlyList<Sensor> Shots, IReadOnlyList<Sensor> Receivers)
{
    /// <summary>Where they all are on the map.</summary>
    public Point3D[] Places => [.. Shots.Concat(Receivers).Select(sensor => new Point3D(sensor.X, sensor.Y, 0))];
}

/// <summary>Shots and receivers in one vertical plane. Every receiver records every shot.</summary>
/// <param name="Name">Empty for a study's only line.</param>
/// <param name="Map">Where the line lies in the model.</param>
/// <param name="Shots">The shots.</param>
/// <param name="Receivers">The receivers.</param>
internal sealed record SyntheticLine(
    string Name,
    ProfileLine Map,
    IReadOnlyList<Sensor> Shots,
    IReadOnlyList<Sensor> Receivers
)
{
    /// <summary>The line on which x is the model's easting.</summary>
    public static readonly ProfileLine Eastward = new(0, 0, 90);
}
