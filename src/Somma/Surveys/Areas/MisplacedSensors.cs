using Somma.Compute;
using Somma.Surveys.Suspects;

namespace Somma.Surveys.Areas;

/// <summary>Finds shots and receivers whose times belong to another place on the map.</summary>
internal static class MisplacedSensors
{
    /// <summary>A place and a delay are three unknowns, so fewer picks than this could fit anywhere.</summary>
    private const int FewestPicks = 8;

    /// <summary>The search compares at most about this many of a sensor's picks.</summary>
    private const int MostPicks = 60;

    /// <summary>A sensor is doubted if its misfit is this many times the usual one, and named if another place cuts it by as much.</summary>
    private const double WorseThanUsual = 4;

    /// <summary>That place must fit about as well as the other sensors fit theirs.</summary>
    private const double NearlyUsual = 2;

    /// <summary>Very clean picks are not blamed for a misfit under this share of their time.</summary>
    private const double ShareOfTime = 0.01;

    /// <summary>The search tries a grid of so many steps to each side, then one a third of its size round the best, and so on.</summary>
    private const int StepsEachSide = 8;
    private const int Refinements = 5;

    /// <summary>More doubted sensors than this are a fault of the whole file, and only the worst are searched.</summary>
    private const int MostSearched = 40;

    public static IEnumerable<Suspect> Find(Pick[] picks)
    {
        var usual = new UsualCurve(picks);
        var shots = Among(AreaSensor.Shots(picks), usual);
        return shots.Count > 0 ? shots : Among(AreaSensor.Receivers(picks), usual);
    }

    private static List<Suspect> Among(AreaSensor[] sensors, UsualCurve usual)
    {
        AreaSensor[] judged = [.. sensors.Where(sensor => sensor.Picks.Length >= FewestPicks)];
        double[] misfits = Array.ConvertAll(judged, sensor => Misfit(Thinned(sensor), sensor.Place, usual));
        double typical = misfits.Median();
        List<Suspect> suspects = [];
        foreach (var (sensor, misfit) in judged.Zip(misfits).OrderByDescending(pair => pair.Second).Take(MostSearched))
        {
            double allowed = Math.Max(typical, ShareOfTime * sensor.Picks.Select(pick => pick.Time).Median());
            if (misfit <= WorseThanUsual * allowed)
            {
                continue;
            }

            var thinned = Thinned(sensor);
            var place = BestPlace(thinned, usual);
            if (Misfit(thinned, place, usual) < Math.Min(misfit / WorseThanUsual, NearlyUsual * allowed))
            {
                suspects.Add(Describe(sensor, place));
            }
        }

        return suspects;
    }

    private static AreaSensor Thinned(AreaSensor sensor)
    {
        int stride = 1 + (sensor.Picks.Length / MostPicks);
        return sensor with { Picks = [.. sensor.Picks.Where((_, n) => n % stride == 0)] };
    }

    /// <summary>The scatter of the sensor's delays about their median, which a faulty trigger does not change.</summary>
    private static double Misfit(AreaSensor sensor, Point3D place, UsualCurve usual)
    {
        double[] delays = sensor.Delays(place, usual);
        return delays.Scatter(delays.Median());
    }

    private static Point3D BestPlace(AreaSensor sensor, UsualCurve usual)
    {
        Point3D[] others = Array.ConvertAll(sensor.Picks, sensor.OtherEnd);
        var best = Point3D.Centre(others) with { Elevation = sensor.Place.Elevation };
        double step = 2 * others.Max(best.MapDistanceTo) / StepsEachSide;
        for (int refinement = 0; refinement <= Refinements; refinement++, step /= 3)
        {
            best = Around(best, step).MinBy(place => Misfit(sensor, place, usual));
        }

        return best;
    }

    private static IEnumerable<Point3D> Around(Point3D centre, double step)
    {
        for (int j = -StepsEachSide; j <= StepsEachSide; j++)
        {
            for (int i = -StepsEachSide; i <= StepsEachSide; i++)
            {
                yield return centre with
                {
                    East = centre.East + (i * step),
                    North = centre.North + (j * step),
                };
            }
        }
    }

    private static Suspect Describe(AreaSensor sensor, Point3D place)
    {
        string distance = Quantity.Length(sensor.Place.MapDistanceTo(place));
        string finding =
            $"{sensor.Subject} has times that belong to another place: they fit one {distance} away, "
            + Invariant($"near ({place.East:0.#}, {place.North:0.#}). Check its coordinates.");
        return new(finding, sensor.Picks) { LeftOut = Suspect.WrongPosition, Sensors = [sensor.End] };
    }
}
