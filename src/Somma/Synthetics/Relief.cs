using Somma.Surveys;

namespace Somma.Synthetics;

/// <summary>The ups and downs of the ground or of a layer's top, in metres upward. A single line runs east along north = 0.</summary>
internal sealed record Relief
{
    /// <summary>Heights joined by straight lines, the same at every northing.</summary>
    public Ground? Points { get; init; }

    /// <summary>Heights over an area, from a file.</summary>
    public GroundSurface? Surface { get; init; }

    /// <summary>The rise per metre eastward.</summary>
    public double Slope { get; init; }

    public IReadOnlyList<Wave> Waves { get; init; } = [];

    public IReadOnlyList<Bump> Bumps { get; init; } = [];

    public double At(double east, double north) =>
        (Points?.ElevationAt(east) ?? 0)
        + (Surface?.ElevationAt(east, north) ?? 0)
        + (Slope * east)
        + Waves.Sum(wave => wave.At(east))
        + Bumps.Sum(bump => bump.At(east, north));
}

/// <summary>A cosine with a crest at an easting.</summary>
internal sealed record Wave(double Amplitude, double Wavelength, double Crest)
{
    public double At(double east) => Amplitude * double.CosPi(2 * (east - Crest) / Wavelength);
}

/// <summary>A Gaussian hill, or a trough if its height is negative. Its radius is the standard deviation.</summary>
internal sealed record Bump(double East, double North, double Height, double Radius)
{
    public double At(double east, double north) =>
        Height * Math.Exp(-0.5 * Math.Pow(double.Hypot(east - East, north - North) / Radius, 2));
}
