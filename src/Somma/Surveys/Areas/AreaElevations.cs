using Somma.Compute;
using Somma.Surveys.Suspects;

namespace Somma.Surveys.Areas;

/// <summary>Finds sensors whose elevations are far from those of their neighbours on the map. The times tell whether that can be true.</summary>
internal static class AreaElevations
{
    private const int Neighbours = 6;

    /// <summary>A spike is higher than its neighbours are distant, and than this many times their scatter.</summary>
    private const double SpikeOverScatter = 6;

    /// <summary>A lower spike than this share of the median offset hardly changes the times.</summary>
    private const double LeastHeight = 0.05;

    /// <summary>If more than this share of the shots or of the receivers stand out, the layout is meant to be so.</summary>
    private const double MostSuspects = 1.0 / 3;

    /// <summary>Burial at best halves a time, so a sensor is not where it is said to be if its nearest picks take less of the usual one.</summary>
    private const double TooEarly = 0.5;
    private const int NearestPicks = 3;

    public static IEnumerable<Suspect> Find(Pick[] picks)
    {
        var usual = new UsualCurve(picks);
        double leastHeight = LeastHeight * picks.Select(p => p.SourcePoint.MapDistanceTo(p.ReceiverPoint)).Median();
        return
        [
            .. Among(AreaSensor.Shots(picks), usual, leastHeight),
            .. Among(AreaSensor.Receivers(picks), usual, leastHeight),
        ];
    }

    private static List<Suspect> Among(AreaSensor[] sensors, UsualCurve usual, double leastHeight)
    {
        var map = new MapNeighbours(sensors.Select(sensor => sensor.Place));
        List<Suspect> suspects = [];
        foreach (var sensor in sensors.Length > Neighbours ? sensors : [])
        {
            if (Expected(sensor.Place, map.Nearest(sensor.Place, Neighbours), leastHeight) is not { } expected)
            {
                continue;
            }

            // A sensor under its neighbours may be in a hole, unless its times say otherwise.
            bool impossible = sensor.Picks.Take(NearestPicks).Select(usual.ShareOfUsualTime).Median() < TooEarly;
            if (impossible || sensor.Place.Elevation > expected)
            {
                suspects.Add(Describe(sensor, expected, impossible));
            }
        }

        return suspects.Count <= MostSuspects * sensors.Length ? suspects : [];
    }

    /// <summary>The elevation that a spike should have; null if the place is no spike. </summary>
    private static double? Expected(Point3D place, Point3D[] neighbours, double leastHeight)
    {
        double expected = neighbours.Select(other => other.Elevation).Median();
        double scatter = neighbours.Select(other => other.Elevation).Scatter(expected);
        double spacing = neighbours.Select(place.MapDistanceTo).Median();
        double height = Math.Abs(place.Elevation - expected);
        bool isSpike = height > Math.Max(Math.Max(spacing, leastHeight), SpikeOverScatter * scatter);
        bool isInHole = MapBox.Of(neighbours).Diagonal < scatter;
        return isSpike && !isInHole ? expected : null;
    }

    private static Suspect Describe(AreaSensor sensor, double expected, bool impossible)
    {
        double height = sensor.Place.Elevation - expected;
        string side = height > 0 ? "above" : "below";
        string finding =
            $"{sensor.Subject} lies {Quantity.Length(Math.Abs(height))} {side} its neighbours. "
            + Invariant($"Its elevation should probably be about {expected:0.#} m.");
        return new(finding, sensor.Picks)
        {
            LeftOut = impossible ? Suspect.WrongElevation : null,
            Sensors = [sensor.End],
        };
    }
}
