using Somma.Compute;

namespace Somma.Surveys.Areas;

/// <summary>A shot or a receiver of a survey in three dimensions, with its first arrivals from the nearest offset to the farthest.</summary>
internal sealed record AreaSensor(bool IsShot, Point3D Place, Pick[] Picks)
{
    public TraceEnd End => new(IsShot, new(Place.East, Place.Elevation), Place.North);

    public string Kind => End.Kind;

    /// <summary>The sensor as a sentence begins with it, such as "Receiver G6 at (20.5, 3, 0) (lines 7, 19)".</summary>
    public string Subject
    {
        get
        {
            string lines = Picks[0].Line > 0 ? $" ({SurveyChecks.Where(Picks)})" : "";
            return $"{char.ToUpperInvariant(Label[0])}{Label[1..]}{lines}";
        }
    }

    /// <summary>The sensor as a message names it.</summary>
    public string Label
    {
        get
        {
            string? name = IsShot ? Picks[0].SourceName : Picks[0].ReceiverName;
            return name is null ? $"the {Kind} at {Place.Label}" : $"{Kind} {name} at {Place.Label}";
        }
    }

    public static AreaSensor[] Shots(IEnumerable<Pick> picks) => Group(picks, isShot: true);

    public static AreaSensor[] Receivers(IEnumerable<Pick> picks) => Group(picks, isShot: false);

    /// <summary>The shots, or the receivers if they are fewer and so have more picks each.</summary>
    public static AreaSensor[] Gathers(IReadOnlyList<Pick> picks)
    {
        int shots = picks.DistinctBy(pick => pick.SourcePoint).Count();
        return Group(picks, isShot: shots <= picks.DistinctBy(pick => pick.ReceiverPoint).Count());
    }

    /// <summary>The picks' scatter about their neighbours in each gather, as a standard error; 0 if there are too few.</summary>
    public static double Noise(IReadOnlyList<Pick> picks)
    {
        if (picks.Count == 0)
        {
            return 0;
        }

        var gathers = Gathers(picks);
        var usual = new UsualCurve(picks);
        Point3D[] ends = [.. gathers.SelectMany(gather => gather.Picks.Select(gather.OtherEnd)).Distinct()];
        var map = new MapNeighbours(ends);
        var nearest = ends.ToDictionary(end => end, end => map.Nearest(end, count: 1).FirstOrDefault(end));
        double noise = gathers.SelectMany(gather => gather.Steps(usual, nearest)).Scatter() / Math.Sqrt(2);
        return double.IsFinite(noise) ? noise : 0;
    }

    public Point3D OtherEnd(Pick pick) => IsShot ? pick.ReceiverPoint : pick.SourcePoint;

    /// <summary>How late each pick would be on the usual curve, if the sensor stood at a place.</summary>
    public double[] Delays(Point3D place, UsualCurve usual) =>
        Array.ConvertAll(Picks, pick => pick.Time - usual.LikelyTimeAt(place.DistanceTo(OtherEnd(pick))));

    private static AreaSensor[] Group(IEnumerable<Pick> picks, bool isShot)
    {
        var sensors = picks.GroupBy(pick => isShot ? pick.SourcePoint : pick.ReceiverPoint);
        return [.. sensors.Select(own => new AreaSensor(isShot, own.Key, [.. own.OrderBy(pick => pick.TrueOffset)]))];
    }

    /// <summary>The change of delay from each pick to that of the nearest other end.</summary>
    private IEnumerable<double> Steps(UsualCurve usual, Dictionary<Point3D, Point3D> nearest)
    {
        var delays = new Dictionary<Point3D, double>();
        foreach (var (pick, delay) in Picks.Zip(Delays(Place, usual)))
        {
            delays[OtherEnd(pick)] = delay;
        }

        foreach (var (end, delay) in delays)
        {
            if (nearest[end] != end && delays.TryGetValue(nearest[end], out double beside))
            {
                yield return delay - beside;
            }
        }
    }
}
