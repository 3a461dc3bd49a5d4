using Somma.Compute;
using Somma.Models;
using Somma.Models.Volumes;
using Somma.Surveys;
using Somma.Tomography;

namespace Somma.Studies;

/// <summary>Reads a volume down its columns.</summary>
internal sealed class VolumeProbe(VolumeResult result)
{
    /// <summary>About this many steps make a vertical profile, which then plots as a smooth curve.</summary>
    private const int Steps = 150;

    private VolumeDomain Domain => result.Solution.Domain;

    /// <summary>Refuses a place that a flag gives, unless it lies on the volume's map.</summary>
    public void RequireOnMap(string flag, (double X, double Y) place)
    {
        var map = Domain.Map;
        Require.That(
            map.Contains(new(place.X, place.Y, 0)),
            Invariant(
                $"{flag} {place.X:0.##}/{place.Y:0.##} lies outside the volume, which runs from x = {map.West:0.##} to {map.East:0.##} m "
            ) + Invariant($"and from y = {map.South:0.##} to {map.North:0.##} m.")
        );
    }

    /// <summary>The velocity against depth, from the ground to the base.</summary>
    public VerticalProfile ProfileAt((double X, double Y) place)
    {
        RequireOnMap("--column", place);
        double step = Quantity.RoundStep(Domain.Thickness / Steps);
        var depths = Enumerable.Range(0, (int)(Domain.Thickness / step) + 1).Select(k => k * step);
        return new()
        {
            X = place.X,
            Y = place.Y,
            Readings = [.. depths.Select(depth => Read(place.X, place.Y, depth))],
        };
    }

    /// <summary>The depth at which the volume first reaches a velocity, at each node of a map. The easting changes fastest.</summary>
    public IsovelocityLine Surface(double velocity, GridAxis x, GridAxis y, Execution execution)
    {
        Isovelocity.CheckReached([velocity], result.Velocity.Values.Select(value => (double)value), "volume");
        var points = new IsovelocityPoint[x.Count * y.Count];
        execution.For(y.Count, j =>
        {
            for (int i = 0; i < x.Count; i++)
            {
                points[(j * x.Count) + i] = PointOf(velocity, x[i], y[j]);
            }
        });
        return new() { Velocity = velocity, Points = points };
    }

    private IsovelocityPoint PointOf(double velocity, double x, double y)
    {
        double DepthWith(double errors) =>
            Isovelocity.Depth(depth => Read(x, y, depth).Plus(errors), Domain.Thickness, velocity);

        double depth = DepthWith(errors: 0);
        return new()
        {
            X = x,
            Y = y,
            Elevation = result.GroundAt(x, y) - depth,
            Depth = depth,
            Shallowest = DepthWith(errors: 1),
            Deepest = DepthWith(errors: -1),
            Sampled = double.IsFinite(depth) && Read(x, y, depth).Sampled,
        };
    }

    private SectionReading Read(double x, double y, double depth)
    {
        Point3D point = Domain.Ground.PointAt(x, y, depth);
        var reading = VolumeReading.Nearest(result.Solution, point);
        return new()
        {
            Depth = depth,
            Elevation = point.Elevation,
            Velocity = reading.Velocity,
            Sigma = reading.Sigma,
            Low = reading.Low,
            High = reading.High,
            Coverage = reading.Coverage,
        };
    }
}
