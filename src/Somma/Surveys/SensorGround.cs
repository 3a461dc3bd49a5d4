using Somma.Compute;

namespace Somma.Surveys;

/// <summary>The ground that a layout implies when no topography is given.</summary>
internal static class SensorGround
{
    public const string NothingSubmerged =
        "No sensor lies under the sea level, so the seafloor is unknown. Give it with --topography, or correct --sea-level.";

    /// <summary>Sensors that lie under one another more steeply than this (70°) are in a borehole, not on a slope.</summary>
    private const double BoreholeSlope = 2.75;

    /// <summary>Within a borehole the nearest sensors in x are its own. Looking this many along allows for a hole that wanders.</summary>
    private const int LookAhead = 3;

    /// <summary>A station that was levelled more than once makes a short stack. One of this many sensors is a borehole however short.</summary>
    private const int SurelyBorehole = 5;

    /// <summary>Shots less deep than this share of the receivers' spacing are on the surface, but for errors of levelling.</summary>
    private const double ShallowestHole = 0.02;

    /// <summary>Holes are of about one depth if the shallowest has this share of the usual one.</summary>
    private const double EvenDepth = 0.7;

    // Beyond the spread, the ground may drop to a shot at 45°, or this many times as steeply as it does anywhere within.
    private const double PlausibleSlope = 1;
    private const double PlausibleSteepening = 1.5;

    /// <summary>The line through the surface receivers and every shot that is not buried below them. No sensor lies above it.</summary>
    public static Ground Infer(IReadOnlyList<Pick> picks)
    {
        var sensors = new SensorSet(picks);
        return Covering(ThroughSurfaceSensors(sensors), [.. sensors.Shots, .. sensors.Receivers]);
    }

    /// <summary>
    /// The seafloor of a marine line: through the deeper of shots and receivers, and through those of the others that are ashore
    /// or no shallower. The rest float.
    /// </summary>
    public static Ground Seafloor(IReadOnlyList<Pick> picks, double seaLevel)
    {
        var sensors = new SensorSet(picks);
        bool shotsAreDeeper = MeanDepth(sensors.Shots, seaLevel) > MeanDepth(sensors.Receivers, seaLevel);
        var deep = shotsAreDeeper ? sensors.Shots : sensors.Receivers;
        var shallow = shotsAreDeeper ? sensors.Receivers : sensors.Shots;
        if (MeanDepth(deep, seaLevel) == 0)
        {
            throw new InputException(NothingSubmerged);
        }

        var floor = new Ground(deep);
        var aground = shallow.Where(s => s.Elevation > seaLevel || s.Elevation <= floor.ElevationAt(s.X));
        return new(floor.Points.Concat(aground));
    }

    /// <summary>The sensors that are not in a borehole, by increasing x.</summary>
    public static Position[] OnSurface(IEnumerable<Position> sensors)
    {
        Position[] sorted = [.. sensors.OrderBy(s => s.X).ThenBy(s => s.Elevation)];
        double spacing = (sorted[^1].X - sorted[0].X) / sorted.Length;
        List<Position> surface = [];
        int first = 0;
        while (first < sorted.Length)
        {
            var stack = StackFrom(sorted, first);
            var top = stack.MaxBy(s => s.Elevation);
            double height = top.Elevation - stack.Min(s => s.Elevation);
            if (stack.Length < SurelyBorehole && height <= spacing / 2)
            {
                surface.Add(top);
            }

            first += stack.Length;
        }

        return [.. surface];
    }

    /// <summary>Whether one of two sensors lies as steeply over the other as in a borehole.</summary>
    public static bool AreStacked(Position a, Position b) => IsSteeplyAbove(a, b) || IsSteeplyAbove(b, a);

    /// <summary>The run of sensors, from a first one on, that lie steeply over or under one another.</summary>
    private static Position[] StackFrom(Position[] sorted, int first)
    {
        int last = first;
        for (int i = first; i <= last; i++)
        {
            int farthest = Math.Min(sorted.Length - 1, i + LookAhead);
            for (int j = last + 1; j <= farthest; j++)
            {
                if (AreStacked(sorted[i], sorted[j]))
                {
                    last = j;
                }
            }
        }

        return sorted[first..(last + 1)];
    }

    private static bool IsSteeplyAbove(Position upper, Position lower) =>
        upper.Elevation - lower.Elevation > BoreholeSlope * Math.Abs(upper.X - lower.X);

    /// <summary>The mean depth of those sensors that are under water; 0 if none is.</summary>
    private static double MeanDepth(Position[] sensors, double seaLevel)
    {
        var depths = sensors.Select(s => seaLevel - s.Elevation);
        return depths.Where(depth => depth > 0).DefaultIfEmpty(0).Average();
    }

    private static Ground ThroughSurfaceSensors(SensorSet sensors)
    {
        var shots = OnSurface(sensors.Shots);
        var receivers = OnSurface(sensors.Receivers);
        if (receivers.Length > 1)
        {
            return Through(receivers, shots);
        }

        // One receiver beside a line of shots may as well be down a hole, which the shots can tell.
        if (shots.Length > 1)
        {
            return Through(shots, receivers);
        }

        return shots.Length + receivers.Length > 0 ? new([.. shots, .. receivers]) : OverBoreholes(sensors);
    }

    /// <summary>The ground through one kind of sensor, continued to those of the other kind that lie beyond its ends and are not buried.</summary>
    private static Ground Through(Position[] line, Position[] others)
    {
        var spread = new Ground(line);
        double holeDepth = CommonHoleDepth(spread, others);
        double steepest = line.Zip(line.Skip(1), Steepness).Max();
        double plausibleSlope = Math.Max(PlausibleSlope, PlausibleSteepening * steepest);

        List<Position> points = [.. spread.Points];
        foreach (var sensor in others.Where(s => !spread.Spans(s.X)))
        {
            var end = sensor.X < line[0].X ? line[0] : line[^1];
            double drop = end.Elevation - sensor.Elevation - holeDepth;
            if (drop <= plausibleSlope * Math.Abs(sensor.X - end.X))
            {
                points.Add(sensor with { Elevation = sensor.Elevation + holeDepth });
            }
        }

        return new(points);
    }

    private static double Steepness(Position left, Position right) =>
        Math.Abs(right.Elevation - left.Elevation) / (right.X - left.X);

    /// <summary>If all the shots within a spread are in holes of about one depth, those beyond its ends will be too. Otherwise it is 0.</summary>
    private static double CommonHoleDepth(Ground spread, Position[] shots)
    {
        var within = shots.Where(s => spread.Spans(s.X));
        double[] depths = [.. within.Select(s => spread.ElevationAt(s.X) - s.Elevation)];
        double usual = depths.Median();
        double spacing = spread.Length / (spread.Points.Count - 1);
        bool inHoles = depths.Length >= 2 && usual > ShallowestHole * spacing && depths.Min() > EvenDepth * usual;
        return inHoles ? usual : 0;
    }

    /// <summary>Level ground at the highest sensor, or at zero where the elevations are plainly counted down from it.</summary>
    private static Ground OverBoreholes(SensorSet sensors)
    {
        double top = sensors.Highest;
        bool hangUnderZero = top < 0 && -top <= top - sensors.Lowest;
        double level = hangUnderZero ? 0 : top;
        return new([new(sensors.Left, level), new(sensors.Right, level)]);
    }

    /// <summary>The ground raised to pass through the sensors that lie above it; in a borehole, through the top one.</summary>
    private static Ground Covering(Ground ground, Position[] sensors)
    {
        IEnumerable<Position> Above(Ground surface) => sensors.Where(s => s.Elevation > surface.ElevationAt(s.X));

        var raised = new Ground(ground.Points.Concat(Tops(Above(ground))));
        return new(raised.Points.Concat(Above(raised)));
    }

    /// <summary>The sensors that have no other steeply above them.</summary>
    private static List<Position> Tops(IEnumerable<Position> sensors)
    {
        List<Position> tops = [];
        foreach (var sensor in sensors.OrderBy(s => s.X))
        {
            while (tops.Count > 0 && IsSteeplyAbove(sensor, tops[^1]))
            {
                tops.RemoveAt(tops.Count - 1);
            }

            if (tops.Count == 0 || !IsSteeplyAbove(tops[^1], sensor))
            {
                tops.Add(sensor);
            }
        }

        return tops;
    }
}
