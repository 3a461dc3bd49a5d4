using Somma.Compute;
using Somma.Surveys.Areas;

namespace Somma.Surveys.Suspects;

/// <summary>Finds sensors that are said to lie far from all the others, though their times are those of short offsets.</summary>
internal static class StraySensors
{
    /// <summary>Offsets are sound up to this quantile, even if one of only two shots is astray.</summary>
    private const double SoundShare = 0.4;

    /// <summary>A sensor is remote if its shortest offset is this many times that quantile: about the length of a spread.</summary>
    private const double Remote = 4;

    /// <summary>A remote sensor on bare rock would save half of the usual time. One that takes under this share is not there.</summary>
    private const double TooEarly = 0.4;

    /// <summary>The nearest picks show it best, and the median of this many is safe from one wild time.</summary>
    private const int NearestPicks = 3;

    public static IEnumerable<Suspect> Find(Pick[] picks) => Find(picks, Describe);

    public static IEnumerable<Suspect> FindInVolume(Pick[] picks) =>
        Find(picks, (sensor, own, _, _) => DescribeInVolume(sensor, own));

    private static IEnumerable<Suspect> Find(Pick[] picks, Func<TraceEnd, Pick[], Pick[], UsualCurve, Suspect> describe)
    {
        double limit = Remote * picks.Select(p => p.TrueOffset).Quantile(SoundShare);
        var remote = Array.FindAll(TraceEnd.Group(picks), sensor => sensor.All(p => p.TrueOffset > limit));
        if (remote.Length == 0)
        {
            yield break;
        }

        var doubted = remote.SelectMany(sensor => sensor).ToHashSet();
        Pick[] others = Array.FindAll(picks, p => !doubted.Contains(p));
        var usual = new UsualCurve(others);

        // A receiver that only a stray shot reached is remote too, so the sensor with more picks takes the blame.
        HashSet<Pick> named = [];
        foreach (var sensor in remote.OrderByDescending(sensor => sensor.Count()))
        {
            var nearest = sensor.OrderBy(p => p.TrueOffset).Take(NearestPicks);
            if (!named.IsSupersetOf(sensor) && nearest.Select(usual.ShareOfUsualTime).Median() < TooEarly)
            {
                named.UnionWith(sensor);
                yield return describe(sensor.Key, [.. sensor], others, usual);
            }
        }
    }

    private static Suspect Describe(TraceEnd sensor, Pick[] picks, Pick[] others, UsualCurve usual)
    {
        var nearest = picks.MinBy(p => p.TrueOffset)!;
        var partner = sensor.IsShot ? TraceEnd.ReceiverOf(nearest) : TraceEnd.ShotOf(nearest);
        bool isAlongLine = Math.Abs(sensor.Place.X - partner.Place.X) > nearest.TrueOffset / 2;
        double? likelyX = isAlongLine ? LikelyX(sensor, picks, others, usual) : null;
        string advice = likelyX is { } x
            ? Invariant($"Its times fit x = {x:0.##} m.")
            : Invariant($"Check its coordinates, and its elevation of {sensor.Place.Elevation:G7} m.");
        string finding =
            $"{sensor.Label(picks)} is too far away for its times: {Quantity.Length(nearest.TrueOffset)} "
            + $"from the nearest {partner.Kind}, in {Quantity.Time(nearest.Time)}. {advice}";
        return new(finding, picks)
        {
            LeftOut = Suspect.WrongPosition,
            Sensors = [sensor],
            LikelyPlace = likelyX is { } likely ? sensor.Place with { X = likely } : null,
        };
    }

    private static Suspect DescribeInVolume(TraceEnd end, Pick[] picks)
    {
        var nearest = picks.MinBy(p => p.TrueOffset)!;
        var sensor = new AreaSensor(end.IsShot, new(end.Place.X, end.OffLine, end.Place.Elevation), picks);
        string finding =
            $"{sensor.Subject} is too far away for its times: its shortest offset is {Quantity.Length(nearest.TrueOffset)}, "
            + $"in {Quantity.Time(nearest.Time)}. Check its coordinates.";
        return new(finding, picks) { LeftOut = Suspect.WrongPosition, Sensors = [end] };
    }

    private static double? LikelyX(TraceEnd sensor, Pick[] picks, Pick[] others, UsualCurve usual)
    {
        if (!sensor.IsShot)
        {
            return new ReceiverFit(picks, ShotCurve.Of(others)).Best()?.X;
        }

        return picks.Length < ShotFit.FewestPicks ? null : new ShotFit(picks, usual).BestX();
    }
}
