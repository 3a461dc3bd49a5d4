using System.Runtime.CompilerServices;
using Somma.Models;
using Somma.Surveys;

namespace Somma.Traveltimes.Volume;

/// <summary>A straight piece of a ray, no longer than about a cell: its middle and its length, in metres.</summary>
/// <param name="East">The easting of its middle.</param>
/// <param name="North">The northing of its middle.</param>
/// <param name="Depth">How far its middle lies below the ground.</param>
/// <param name="Length">Its length in three dimensions.</param>
internal readonly record struct RaySegment(double East, double North, double Depth, double Length);

/// <summary>
/// Finds rays by descending a time field from target to source. Each step takes the direction at its own middle, which the
/// step before it locates well enough, so the path is of second order for one look at the field a step.
/// </summary>
internal sealed class VolumeRayDescent(VolumeMesh mesh)
{
    /// <summary>A descent that takes this many steps for each row and column has lost its way, and goes straight to the source.</summary>
    private const int MostStepsPerLine = 4;

    /// <summary>Within this many steps of the source a ray goes straight to it, so as not to overshoot.</summary>
    private const double ArrivalSteps = 1.5;

    /// <summary>A point of the seafloor was reached through the water if its τ is the water's slowness, to within this ratio.</summary>
    private const double AsSlowAsWater = 0.999;

    private readonly double[] _depths = mesh.Depths;

    private readonly RaySegment[] _ray = new RaySegment[
        MostStepsPerLine
            * (
                mesh.Columns.CountEast
                + mesh.Columns.CountNorth
                + mesh.Rows
                + (SourceMesh.NearLevels * SourceMesh.NearWidth)
            )
    ];

    /// <summary>The row of the last point, where the search for the next one starts.</summary>
    private int _row;

    /// <summary>The ray from a point in the ground back to the source, or to where it entered from the water. It is valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<RaySegment> From(Point3D start, TimeField field, out double waterTime)
    {
        var end = new Place(field.Source.East, field.Source.North, Math.Max(0, field.Columns.SourceDepth));
        bool fromWater = mesh.TouchesWater(field.Source);
        var here = new Place(start.East, start.North, Math.Clamp(mesh.Ground.DepthOf(start), 0, _depths[^1]));
        var heading = HeadingAt(here, field, start.DistanceTo(field.Source));
        int count = 0;
        while (count < _ray.Length - 1 && !IsWithin(here, end, ArrivalSteps * heading.Step))
        {
            if (fromWater && here.Depth == 0 && EnteredFromWater(here, field))
            {
                waterTime = PointOf(here).DistanceTo(field.Source) / mesh.Water!.Velocity;
                return _ray.AsSpan(0, count);
            }

            double planned = heading.Step;
            heading = HeadingAt(StepBack(here, heading, planned / 2), field, heading.Distance);
            double length = LengthWithinMesh(here, heading, double.MinNative(planned, heading.Step));
            var next = StepBack(here, heading, length);
            _ray[count++] = Between(here, next, length);
            here = next;
        }

        _ray[count++] = Between(here, end, PointOf(here).DistanceTo(PointOf(end)));
        waterTime = field.Columns.SourceDepth < 0 && fromWater ? -field.Columns.SourceDepth / mesh.Water!.Velocity : 0;
        return _ray.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsWithin(in Place a, in Place b, double distance)
    {
        double east = a.East - b.East;
        double north = a.North - b.North;
        double down = a.Depth - b.Depth;
        return (east * east) + (north * north) + (down * down) <= distance * distance;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static RaySegment Between(in Place a, in Place b, double length) =>
        new((a.East + b.East) / 2, (a.North + b.North) / 2, (a.Depth + b.Depth) / 2, length);

    /// <summary>A step that would leave the ground from below is cut short at the surface.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double LengthWithinMesh(in Place from, in Heading heading, double length) =>
        from.Depth > 0 && length * heading.Deeper > from.Depth
            ? Math.BitIncrement(from.Depth / heading.Deeper)
            : length;

    private Point3D PointOf(in Place place) => mesh.Ground.PointAt(place.East, place.North, place.Depth);

    private bool EnteredFromWater(in Place place, TimeField field)
    {
        var point = PointOf(place);
        double throughWater = point.DistanceTo(field.Source) / mesh.Water!.Velocity;
        return point.Elevation < mesh.Water.SeaLevel && field.RoughTimeOnGround(point) > AsSlowAsWater * throughWater;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Place StepBack(in Place from, in Heading heading, double length) =>
        new(
            from.East - (length * heading.East),
            from.North - (length * heading.North),
            double.ClampNative(from.Depth - (length * heading.Deeper), 0, _depths[^1])
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Heading HeadingAt(in Place place, TimeField whole, double roughDistance)
    {
        var field = whole.Serving(roughDistance);
        _row = Polyline.Interval(_depths, place.Depth, _row);
        var wave = field.Sample(place.East, place.North, place.Depth, _row);
        double east = wave.East;
        double north = wave.North;
        double down = wave.Down;
        double deeper = down - (wave.DipEast * east) - (wave.DipNorth * north);
        if ((place.Depth == 0 && deeper > 0) || (place.Depth == _depths[^1] && deeper < 0))
        {
            // The way back leads out of the mesh, so the wave crept along its edge: the part normal to that is taken away.
            double normal = deeper / (1 + (wave.DipEast * wave.DipEast) + (wave.DipNorth * wave.DipNorth));
            east += normal * wave.DipEast;
            north += normal * wave.DipNorth;
            down -= normal;
            deeper = 0;
        }

        // A step crosses one column or one row, whichever is less.
        double perLength = 1 / Math.Sqrt((east * east) + (north * north) + (down * down) + double.Epsilon);
        double toNextRow = wave.RowHeight / (Math.Abs(deeper) * perLength);
        double step = double.MinNative(field.Columns.Spacing, toNextRow);
        return new(east * perLength, north * perLength, deeper * perLength, step, wave.Distance);
    }

    private readonly record struct Place(double East, double North, double Depth);

    /// <summary>How far a ray moves east, north and deeper below the ground for each metre of its length; a cell's length that way; and r.</summary>
    private readonly record struct Heading(double East, double North, double Deeper, double Step, double Distance);
}
