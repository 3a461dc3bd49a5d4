using Somma.Surveys;

namespace Somma.Models.Volumes;

/// <summary>
/// The ground that a volume models: a blanket of even thickness H under the surface. At a depth d, the level
/// ℓ = ln(1 + d / s) / ln(1 + H / s) runs from 0 to 1, and its even steps widen downward as resolution fades.
/// </summary>
/// <param name="Ground">The surface, or the seafloor.</param>
/// <param name="Map">Its extent on the map.</param>
/// <param name="Thickness">H, in metres.</param>
/// <param name="SurfaceScale">s, the depth at which steps are twice those at the surface, in metres.</param>
/// <param name="Water">The sea above the ground, in a marine survey.</param>
internal sealed record VolumeDomain(
    GroundSurface Ground,
    MapBox Map,
    double Thickness,
    double SurfaceScale,
    Water? Water
)
{
    /// <summary>The ground's range is read at this many steps along the longer side.</summary>
    private const int SurfaceSteps = 200;

    /// <summary>A point that is outside by less than this share of the thickness is on a face.</summary>
    private const double Rounding = 1e-6;

    /// <summary>The elevation of the highest ground.</summary>
    public double Top => Elevations().Max();

    /// <summary>The elevation down to which the volume reaches everywhere.</summary>
    public double Bottom => Top - Thickness;

    /// <summary>ln(1 + H / s).</summary>
    public double LevelRange => Math.Log(1 + (Thickness / SurfaceScale));

    public bool Holds(Point3D point) =>
        Map.Widened(Rounding * Thickness).Contains(point)
        && Ground.DepthOf(point) / Thickness is > -Rounding and < 1 + Rounding;

    public double DepthOfLevel(double level) => SurfaceScale * (Math.Exp(level * LevelRange) - 1);

    /// <summary>The depths of so many rows at even levels, from the ground to the base.</summary>
    public double[] Depths(int rows) =>
        [.. Enumerable.Range(0, rows - 1).Select(row => DepthOfLevel(row / (rows - 1.0))), Thickness];

    /// <summary>The ground's elevation at points spread evenly over the map.</summary>
    public double[] Elevations() => Map.Grid(Map.LongerSide / SurfaceSteps).Sample(Ground.ElevationAt);
}
