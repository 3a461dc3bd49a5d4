using Somma.Compute;

namespace Somma.Studies;

/// <summary>The velocity down one vertical of a section or a volume.</summary>
public sealed record VerticalProfile
{
    internal VerticalProfile() { }

    /// <summary>The distance along the line, or in a volume the easting, in metres.</summary>
    public double X { get; internal init; }

    /// <summary>In a volume, the northing, in metres; null in a section.</summary>
    public double? Y { get; internal init; }

    /// <summary>Readings at even steps of depth, from the ground to the section's base.</summary>
    public IReadOnlyList<SectionReading> Readings { get; internal init; } = [];

    /// <summary>The greatest depth at which rays pass, in metres; NaN if none does.</summary>
    public double SampledDepth => Readings.Where(r => r.Sampled).Select(r => r.Depth).Quantile(1);
}
