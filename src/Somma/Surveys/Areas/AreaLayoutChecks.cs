using Somma.Compute;

namespace Somma.Surveys.Areas;

/// <summary>What can look wrong with where the sensors of a survey in three dimensions are. Each check gives a warning, or null.</summary>
internal sealed class AreaLayoutChecks
{
    /// <summary>A sensor is on the topography within this share of the survey's width.</summary>
    private const double OnGround = 0.005;

    /// <summary>The sign is wrong if changing it leaves only this share of the sensors' distance from the topography.</summary>
    private const double MisfitWithOtherSign = 0.1;

    /// <summary>Sensors whose depths differ by less than this share of the width follow the ground, at another datum.</summary>
    private const double ParallelToGround = 0.1;

    /// <summary>Shot holes are seldom deeper than this share of the width.</summary>
    private const double DeepestShotHole = 0.1;

    /// <summary>Sensors within this share of the width from one line, or from one place, act as if they were on it.</summary>
    private const double Narrow = 0.02;

    /// <summary>A spike of the topography is higher than this share of the width, and no wider. A cliff may be as high as the other.</summary>
    private const double LeastSpike = 0.05;
    private const double TallestCliff = 0.25;

    /// <summary>Offsets within this ratio of one another reach about one depth.</summary>
    private const double NarrowOffsets = 1.5;

    private readonly Pick[] _picks;
    private readonly Point3D[] _shots;
    private readonly Point3D[] _receivers;
    private readonly Point3D[] _all;
    private readonly double _width;

    /// <param name="picks">One or more picks in use.</param>
    public AreaLayoutChecks(Pick[] picks)
    {
        _picks = picks;
        _shots = [.. picks.Select(pick => pick.SourcePoint).Distinct()];
        _receivers = [.. picks.Select(pick => pick.ReceiverPoint).Distinct()];
        _all = [.. _shots.Union(_receivers)];
        _width = WidthOf(_all);
    }

    private double Tolerance => OnGround * _width;

    /// <summary>Whether most sensors share their place on the map with another at some other depth.</summary>
    private bool IsInBoreholes => _all.DistinctBy(sensor => (sensor.East, sensor.North)).Count() < _all.Length / 2;

    public IEnumerable<string?> Warnings(GroundSurface? topography, double? seaLevel) =>
        [
            topography is null ? WithoutTopography(seaLevel) : Against(topography, seaLevel),
            topography is null ? SteepGround() : Spike(topography),
            FarShot(),
            MovedShot(),
            Weakness(),
        ];

    private static double WidthOf(Point3D[] sensors) => MapBox.Of(sensors).Diagonal;

    private string? WithoutTopography(double? seaLevel)
    {
        double lowest = _all.Min(sensor => sensor.Elevation);
        double highest = _all.Max(sensor => sensor.Elevation);
        if (seaLevel is not null)
        {
            return $"The seafloor is taken to run through the deeper sensors, down to elevation {Quantity.Length(lowest)}. "
                + "If they float, or the seafloor differs between them, give it with --topography.";
        }

        if (IsInBoreholes && lowest >= 0 && lowest <= (highest - lowest) / 2)
        {
            return $"The elevations look like depths: sensors in boreholes rise from {Quantity.Length(lowest)} to {Quantity.Length(highest)}. "
                + ElevationChecks.DepthRemedy;
        }

        double lowestReceiver = _receivers.Min(sensor => sensor.Elevation);
        if (_shots.All(shot => shot.Elevation == 0) && lowestReceiver > DeepestShotHole * _width)
        {
            return ElevationChecks.ShotsAtZero(lowestReceiver);
        }

        return ShotsAboveReceivers();
    }

    /// <summary>Air guns over seafloor stations, or the depths of shot holes taken for elevations.</summary>
    private string? ShotsAboveReceivers()
    {
        var receivers = new MapNeighbours(_receivers);
        double HeightOf(Point3D shot) =>
            shot.Elevation - receivers.Nearest(shot, count: 1).FirstOrDefault(shot).Elevation;
        double height = _shots.Min(HeightOf);
        return IsInBoreholes || height <= Tolerance
            ? null
            : $"Every shot stands above the nearest receiver, by {Quantity.Length(height)} or more. "
                + "At sea, give --topography, and --water-velocity to invert or --sea-level to info. If the elevations are depths, add --depths.";
    }

    private string? Against(GroundSurface topography, double? seaLevel)
    {
        double HeightOf(Point3D sensor) => -topography.DepthOf(sensor);
        double Misfit(IEnumerable<Point3D> sensors) => sensors.Select(sensor => Math.Abs(HeightOf(sensor))).Median();
        bool HasWrongSign(Point3D[] sensors) =>
            Misfit(sensors) > Tolerance
            && Misfit(sensors.Select(s => s with { Elevation = -s.Elevation })) < MisfitWithOtherSign * Misfit(sensors);
        if (HasWrongSign(_shots) || HasWrongSign(_receivers))
        {
            return ElevationChecks.WrongSign;
        }

        double[] heights = Array.ConvertAll(_all, HeightOf);
        int above = _all.Count(sensor => HeightOf(sensor) > Tolerance && !(sensor.Elevation <= seaLevel + Tolerance));
        if (above > 0)
        {
            return Invariant(
                    $"{above} of {_all.Length} sensors lie above the topography, by up to {Quantity.Length(heights.Max())}. "
                )
                + "Check that both have the same datum and origin. At sea, give --water-velocity to invert, or --sea-level to info.";
        }

        bool followGround = heights.Max() - heights.Min() < ParallelToGround * _width;
        return seaLevel is null && followGround && heights.Max() < -Tolerance
            ? ElevationChecks.UnderGround(-heights.Max())
            : null;
    }

    /// <summary>Sensors down a slanting borehole look like a cliff.</summary>
    private string? SteepGround()
    {
        double height = TallestCliff * _width;
        var ground = SensorSurface.Infer(_picks);
        Point3D[] onGround = [.. _all.Select(sensor => ground.PointAt(sensor.East, sensor.North))];
        return onGround.Any(point => RisesOver(point, height, ground).Any(rise => Math.Abs(rise) > height))
            ? $"The ground through the sensors is steeper than 45° over a height of {Quantity.Length(height)} or more. "
                + "If they are in slanting boreholes, give the true ground with --topography."
            : null;
    }

    private string? Spike(GroundSurface topography)
    {
        double least = LeastSpike * _width;
        double HeightOf(Point3D node)
        {
            double[] rises = RisesOver(node, least, topography);
            return Math.Max(rises.Min(), -rises.Max());
        }

        var grid = topography.Grid;
        var map = MapBox.Of(_all).Widened(least);
        var nodes = Enumerable
            .Range(0, grid.Length)
            .Select(n => topography.PointAt(grid.EastAt(n % grid.CountEast), grid.NorthAt(n / grid.CountEast)));
        Point3D[] spikes = [.. nodes.Where(node => map.Contains(node) && HeightOf(node) > least)];
        return spikes.Length == 0
            ? null
            : $"The topography has a spike at {spikes.MaxBy(HeightOf).Label}. It is still used; check for a slip, or a code for no data.";
    }

    /// <summary>How far a point stands above the ground at a distance to the east, west, north and south.</summary>
    private static double[] RisesOver(Point3D point, double distance, GroundSurface ground) =>
        [
            point.Elevation - ground.ElevationAt(point.East + distance, point.North),
            point.Elevation - ground.ElevationAt(point.East - distance, point.North),
            point.Elevation - ground.ElevationAt(point.East, point.North + distance),
            point.Elevation - ground.ElevationAt(point.East, point.North - distance),
        ];

    /// <summary>A shot farther from the spread than the spread is wide.</summary>
    private string? FarShot()
    {
        if (_receivers.Length <= _shots.Length || IsInBoreholes)
        {
            return null;
        }

        var receivers = new MapNeighbours(_receivers);
        double Beyond(Point3D shot) => shot.MapDistanceTo(receivers.Nearest(shot, count: 1)[0]);
        var farthest = _shots.MaxBy(Beyond);
        return Beyond(farthest) <= WidthOf(_receivers)
            ? null
            : $"A shot lies far outside the spread: at {farthest.Label}, {Quantity.Length(Beyond(farthest))} from receivers "
                + $"that span {Quantity.Length(WidthOf(_receivers))}. It is used, but the ground between is poorly known; check its position.";
    }

    private string? MovedShot()
    {
        foreach (var shot in _picks.Where(pick => pick.SourceName is not null).GroupBy(pick => pick.SourceName))
        {
            if (shot.Select(pick => pick.SourcePoint).Distinct().ToArray() is [var first, var second, ..])
            {
                return $"Shot {shot.Key} has more than one position: {first.Label} and {second.Label}. "
                    + "The positions are used, not the names; check for a slip.";
            }
        }

        return null;
    }

    private string? Weakness()
    {
        const string Start = "The layout cannot give a volume:";
        var line = ProfileLine.Fit(_all.Select(sensor => (sensor.East, sensor.North)));
        if (_all.Max(sensor => Math.Abs(line.FromMap(sensor.East, sensor.North).OffLine)) <= Narrow * _width)
        {
            return $"{Start} the sensors lie along one line, so only the ground under it is sampled. Invert it as a section, without --dimensions 3.";
        }

        foreach (var (kind, sensors) in new[] { ("shots", _shots), ("receivers", _receivers) })
        {
            if (sensors.Max(sensors[0].DistanceTo) <= Narrow * _width)
            {
                return $"{Start} the {kind} are all at about one place, which cannot tell dip from velocity. "
                    + $"Read the result as one of many that fit, and add {kind} round the survey.";
            }
        }

        double shortest = _picks.Min(pick => pick.TrueOffset);
        double longest = _picks.Max(pick => pick.TrueOffset);
        return IsInBoreholes || longest > NarrowOffsets * shortest
            ? null
            : $"{Start} the offsets run only from {Quantity.Length(shortest)} to {Quantity.Length(longest)}, "
                + "so nothing shows how velocity changes with depth. Add picks at shorter and longer offsets.";
    }
}
