using Somma.Surveys;

namespace Somma.Traveltimes.Volume;

/// <summary>
/// The length c in the factoring T = (r + c) τ. Under slow soil a wave soon has T = t₀ + r / v. With c = 0 that gives τ a term
/// t₀ / r, which differences follow badly and turn into an error of several per cent of t₀. With c = t₀ v, τ is constant.
/// </summary>
internal static class HeadStart
{
    /// <summary>Beyond this many spacings c changes little but the precision of τ.</summary>
    private const double Most = 100;

    /// <summary>c for the columns outside a fine field, from the line through its times at the edge of its use and a spacing within.</summary>
    public static double Of(TimeField near)
    {
        double spacing = near.Columns.Spacing * SourceMesh.Refinement;
        var inner = MeanAt(near, (SourceMesh.NearRadius - 1) * spacing);
        var outer = MeanAt(near, SourceMesh.NearRadius * spacing);
        double slowness = (outer.Time - inner.Time) / (outer.Distance - inner.Distance);
        double headStart = slowness > 0 ? (outer.Time / slowness) - outer.Distance : 0;
        return Math.Clamp(headStart, 0, Most * spacing);
    }

    /// <summary>The mean over four points round the source at its own depth, in which a sideways gradient cancels.</summary>
    private static Arrival MeanAt(TimeField field, double offset)
    {
        var ground = field.Columns.Mesh.Ground;
        var (east, north, _) = field.Source;
        double depth = Math.Max(0, field.Columns.SourceDepth);
        Point3D[] points =
        [
            ground.PointAt(east - offset, north, depth),
            ground.PointAt(east + offset, north, depth),
            ground.PointAt(east, north - offset, depth),
            ground.PointAt(east, north + offset, depth),
        ];
        return new(points.Average(field.Source.DistanceTo), points.Average(field.TimeAt));
    }

    private readonly record struct Arrival(double Distance, double Time);
}
