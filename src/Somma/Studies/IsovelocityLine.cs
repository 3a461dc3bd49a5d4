using Somma.Compute;

namespace Somma.Studies;

/// <summary>The depth at which a section first reaches one velocity, along the line; or a volume does, over its map.</summary>
public sealed record IsovelocityLine
{
    internal IsovelocityLine() { }

    /// <summary>The velocity that is followed, in m/s.</summary>
    public double Velocity { get; internal init; }

    /// <summary>The line at round distances between the outermost sensors; in a volume, at the nodes of its map.</summary>
    public IReadOnlyList<IsovelocityPoint> Points { get; internal init; } = [];

    /// <summary>The least depth where rays pass, in metres; NaN if they pass nowhere on the line.</summary>
    public double LeastDepth => SampledDepths.Quantile(0);

    /// <summary>The median depth where rays pass, in metres; NaN if they pass nowhere on the line.</summary>
    public double MedianDepth => SampledDepths.Median();

    /// <summary>The greatest depth where rays pass, in metres; NaN if they pass nowhere on the line.</summary>
    public double GreatestDepth => SampledDepths.Quantile(1);

    private IEnumerable<double> SampledDepths => Points.Where(p => p.Sampled).Select(p => p.Depth);
}

/// <summary>
/// Where an isovelocity line lies under one point of the ground. A depth is 0 if the ground itself is that fast, and NaN
/// if the section never is.
/// </summary>
public readonly record struct IsovelocityPoint
{
    /// <summary>The distance along the line, or in a volume the easting, in metres.</summary>
    public double X { get; internal init; }

    /// <summary>In a volume, the northing, in metres; null in a section.</summary>
    public double? Y { get; internal init; }

    /// <summary>The elevation of the isovelocity line, in metres.</summary>
    public double Elevation { get; internal init; }

    /// <summary>The depth below the ground at which the velocity first reaches the line's, in metres.</summary>
    public double Depth { get; internal init; }

    /// <summary>The depth at which the velocity plus its standard error does, in metres.</summary>
    public double Shallowest { get; internal init; }

    /// <summary>The depth at which the velocity less its standard error does, in metres.</summary>
    public double Deepest { get; internal init; }

    /// <summary>Whether rays pass there.</summary>
    public bool Sampled { get; internal init; }
}
