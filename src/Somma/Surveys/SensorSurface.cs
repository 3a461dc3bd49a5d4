using Somma.Surveys.Areas;

namespace Somma.Surveys;

/// <summary>The ground that a layout in three dimensions implies when no topography is given.</summary>
internal static class SensorSurface
{
    /// <summary>A sensor that lies under another more steeply than this (70°) is in a borehole, not on a slope.</summary>
    private const double BoreholeSlope = 2.75;

    /// <summary>A shot that lies more steeply than this (45°) under a receiver is buried.</summary>
    private const double BuriedSlope = 1;

    /// <summary>What lies over a sensor is among this many of its nearest neighbours on the map.</summary>
    private const int Neighbours = 8;

    /// <summary>The surface through the sensors that lie under no other. The top of a borehole counts only if the rest leave it in the air.</summary>
    public static GroundSurface Infer(IReadOnlyList<Pick> picks)
    {
        Point3D[] all = VolumeSurvey.SensorsOf(picks);
        var stacks = all.GroupBy(sensor => (sensor.East, sensor.North)).ToList();
        Point3D[] tops = NotUnder(
            [.. stacks.Select(stack => stack.MaxBy(sensor => sensor.Elevation))],
            all,
            BoreholeSlope
        );
        var receivers = picks.Select(pick => pick.ReceiverPoint).ToHashSet();
        Point3D[] onTop = [.. tops.Where(receivers.Contains)];
        Point3D[] exposed = [.. onTop, .. NotUnder([.. tops.Except(onTop)], onTop, BuriedSlope)];

        var map = new MapNeighbours(all);
        bool HeadsHole(Point3D sensor) =>
            map.Nearest(sensor, Neighbours).Count(other => IsOver(sensor, other, BoreholeSlope)) > 1;
        Point3D[] heads = [.. exposed.Where(HeadsHole)];
        if (heads.Length == exposed.Length)
        {
            return GroundSurface.Flat(heads.Max(head => head.Elevation));
        }

        Point3D[] onGround = [.. exposed.Except(heads)];
        var ground = GroundSurface.Through(onGround);
        Point3D[] inAir = [.. heads.Where(head => ground.DepthOf(head) < 0)];
        return inAir.Length == 0 ? ground : GroundSurface.Through([.. onGround, .. inAir]);
    }

    /// <summary>The seafloor: through the deeper of shots and receivers, and through those of the others that are ashore or no shallower.</summary>
    public static GroundSurface Seafloor(IReadOnlyList<Pick> picks, double seaLevel)
    {
        Point3D[] shots = [.. picks.Select(pick => pick.SourcePoint).Distinct()];
        Point3D[] receivers = [.. picks.Select(pick => pick.ReceiverPoint).Distinct()];
        double MeanDepth(Point3D[] sensors) => sensors.Average(sensor => Math.Max(0, seaLevel - sensor.Elevation));
        bool shotsAreDeeper = MeanDepth(shots) > MeanDepth(receivers);
        var deep = shotsAreDeeper ? shots : receivers;
        var shallow = shotsAreDeeper ? receivers : shots;
        Require.That(MeanDepth(deep) > 0, SensorGround.NothingSubmerged);

        var floor = GroundSurface.Through(deep);
        Point3D[] aground = [.. shallow.Where(sensor => sensor.Elevation > seaLevel || floor.DepthOf(sensor) >= 0)];
        return aground.Length == 0 ? floor : GroundSurface.Through([.. deep, .. aground]);
    }

    private static bool IsOver(Point3D upper, Point3D lower, double slope) =>
        upper.Elevation - lower.Elevation > slope * upper.MapDistanceTo(lower);

    private static Point3D[] NotUnder(Point3D[] sensors, Point3D[] others, double slope)
    {
        var map = new MapNeighbours(others);
        return
        [
            .. sensors.Where(sensor => !map.Nearest(sensor, Neighbours).Any(other => IsOver(other, sensor, slope))),
        ];
    }
}
