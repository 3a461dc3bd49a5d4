using Somma.Compute;
using Somma.Surveys.Areas;

namespace Somma.Surveys.Suspects;

/// <summary>Finds first arrivals that are placeholders, or mistyped, or in another unit.</summary>
internal static class WildTimes
{
    /// <summary>A time cannot be true if it differs by this factor from what the other picks allow.</summary>
    private const double ImpossibleFactor = 3;

    /// <summary>It is doubtful from this factor on.</summary>
    private const double DoubtfulFactor = 1.5;

    /// <summary>Near a shot a small error is a large factor, so it must also be this share of the shot's median time.</summary>
    private const double ShareOfShotsTime = 0.3;

    /// <summary>No ray is this many times as fast as the upper quartile of the rays: that would span dry soil to granite.</summary>
    private const double TooFast = 20;
    private const double UpperQuartile = 0.75;

    /// <summary>A pick is compared with this many others, so that two wild ones beside it are outvoted.</summary>
    private const int Neighbours = 6;
    private const int FewestNeighbours = 3;

    /// <summary>The latest time is a placeholder if it stands at this many offsets, and this factor after every other time.</summary>
    private const int RepeatsOfPlaceholder = 3;
    private const double GapBeforePlaceholder = 1.15;

    /// <summary>That gap must also be this many times the one before it, which rounding to whole samples never gives.</summary>
    private const double GapsOfRounding = 3;

    /// <summary>A moved decimal point is suggested if it brings a time within this factor of the likely one.</summary>
    private const double NearLikely = 1.3;

    private const int ListedPicks = 5;

    /// <summary>The picks that are far later than all the others, however many lie side by side.</summary>
    public static IEnumerable<Suspect> Placeholders(Pick[] picks)
    {
        var byTime = picks.GroupBy(p => p.Time).OrderBy(same => same.Key).ToList();
        double longest = 0;
        for (int i = 1; i < byTime.Count; i++)
        {
            longest = Math.Max(longest, byTime[i - 1].Max(p => p.TrueOffset));
            double latest = byTime[i - 1].Key;
            bool isRepeated = i == byTime.Count - 1 && IsRepeatedPlaceholder(byTime);
            double factor = isRepeated ? GapBeforePlaceholder : ImpossibleFactor;
            if (i < Math.Max(FewestNeighbours, byTime.Count / 2) || byTime[i].Key <= factor * latest)
            {
                continue;
            }

            // A longer offset may take longer in proportion. A placeholder that shows at any offset is one at all.
            var late = byTime[i..]
                .Where(same => same.Any(p => p.Time > factor * latest * Math.Max(1, p.TrueOffset / longest)));
            Pick[] wild = [.. late.SelectMany(same => same)];
            if (wild.Length > 0)
            {
                return [DescribeLate(wild, picks, latest)];
            }
        }

        return [];
    }

    /// <summary>The picks that are far from those of the same shot at the nearest offsets.</summary>
    public static IEnumerable<Suspect> AmongNeighbours(Pick[] picks)
    {
        var gathers = ShotGather.Of(picks);
        double noise = ShotGather.Noise(gathers);
        Pick[] ByOffset(ShotGather gather) => [.. gather.Picks.OrderBy(p => p.TrueOffset)];
        return Suspects(picks, [.. gathers.SelectMany(gather => Outliers(ByOffset(gather), gather.Sides(), noise))]);
    }

    /// <summary>The same in three dimensions, where a gather has no sides.</summary>
    public static IEnumerable<Suspect> InVolume(Pick[] picks)
    {
        double noise = AreaSensor.Noise(picks);
        return Suspects(
            picks,
            [.. AreaSensor.Gathers(picks).SelectMany(gather => Outliers(gather.Picks, [gather.Picks], noise))]
        );
    }

    /// <summary>The outliers, and any other picks that are too fast to be true.</summary>
    private static IEnumerable<Suspect> Suspects(Pick[] picks, List<Outlier> outliers)
    {
        double speedLimit = TooFast * picks.Select(p => p.Speed).Quantile(UpperQuartile);
        var usual = new UsualCurve(picks);

        var tooFast = picks.Where(p => p.Speed > speedLimit).Except(outliers.Select(outlier => outlier.Pick));
        outliers.AddRange([
            .. tooFast.Select(p => new Outlier(p, usual.LikelyTimeAt(p.TrueOffset), IsImpossible: true)),
        ]);
        return outliers.GroupBy(outlier => outlier.IsImpossible).Select(group => Describe([.. group]));
    }

    private static bool IsRepeatedPlaceholder(List<IGrouping<double, Pick>> byTime)
    {
        if (byTime.Count < 3)
        {
            return false;
        }

        bool standsApart = byTime[^1].Key - byTime[^2].Key > GapsOfRounding * (byTime[^2].Key - byTime[^3].Key);
        return standsApart && byTime[^1].DistinctBy(p => (float)p.TrueOffset).Count() >= RepeatsOfPlaceholder;
    }

    private static IEnumerable<Outlier> Outliers(Pick[] whole, IEnumerable<Pick[]> sides, double noise)
    {
        double medianTime = whole.Select(p => p.Time).Median();
        double tolerance = Math.Max(ShareOfShotsTime * medianTime, TimeChecks.Tolerance(noise, medianTime));
        foreach (var side in sides)
        {
            var curve = side.Length > FewestNeighbours ? side : whole;
            foreach (var (i, pick) in side.Index())
            {
                Pick[] neighbours = Around(curve, curve == side ? i : Array.IndexOf(whole, pick));
                double allowed = neighbours.Select(neighbour => NearestAllowed(pick, neighbour)).Median();
                double factor = Math.Max(pick.Time / allowed, allowed / pick.Time);
                bool isFar = factor > DoubtfulFactor && Math.Abs(pick.Time - allowed) > tolerance;
                if (isFar && neighbours.Length >= FewestNeighbours)
                {
                    yield return new(pick, Interpolated(pick, neighbours), factor > ImpossibleFactor);
                }
            }
        }
    }

    private static Pick[] Around(Pick[] curve, int index)
    {
        int first = Math.Clamp(index - (Neighbours / 2), 0, Math.Max(0, curve.Length - Neighbours - 1));
        int end = Math.Min(curve.Length, first + Neighbours + 1);
        return [.. curve[first..index], .. curve[(index + 1)..end]];
    }

    /// <summary>Time grows with offset, but no faster than in proportion. This is the time in that range nearest to the pick's.</summary>
    private static double NearestAllowed(Pick pick, Pick neighbour)
    {
        double inProportion = neighbour.Time * pick.TrueOffset / neighbour.TrueOffset;
        return Math.Clamp(pick.Time, Math.Min(neighbour.Time, inProportion), Math.Max(neighbour.Time, inProportion));
    }

    /// <summary>The neighbours' times moved to the pick's offset as t ∝ √offset, which is midway through that range.</summary>
    private static double Interpolated(Pick pick, Pick[] neighbours) =>
        neighbours.Select(n => n.Time * Math.Sqrt(pick.TrueOffset / n.TrueOffset)).Median();

    private static Suspect DescribeLate(Pick[] wild, Pick[] all, double latest)
    {
        var first = wild[0];
        bool isOneValue = Array.TrueForAll(wild, p => p.Time == first.Time);
        string times = isOneValue
            ? $"A time of {InFull(first.Time)}"
            : $"Times of {Quantity.Time(first.Time)} to {Quantity.Time(wild[^1].Time)}";
        double likely = new UsualCurve(all.Except(wild)).LikelyTimeAt(first.TrueOffset);
        bool isPlaceholder = (isOneValue && wild.Length > 1) || IsAllNines(first.Time);
        string cause = "That looks like a placeholder for a trace with no pick: leave its cell empty.";
        if (!isPlaceholder)
        {
            cause = Corrected(first, likely) is { } time
                ? $"Check the unit and the decimal point: {Quantity.Time(time)} would fit {SurveyChecks.Where([first])}."
                : "Check for a placeholder or a slip.";
        }

        string finding =
            $"{times} ({SurveyChecks.Where(wild)}) cannot be true: "
            + $"no other pick is later than {Quantity.Time(latest)}. {cause}";
        return new(finding, wild) { LeftOut = Suspect.WrongTime };
    }

    /// <summary>A time with all the figures that a file would give it, so that the user can search for them.</summary>
    private static string InFull(double time)
    {
        var (unit, perSecond) = Quantity.TimeUnit(time);
        return Invariant($"{time * perSecond:G7} {unit}");
    }

    /// <summary>Whether a time begins with three nines, as 99.9 and 9999 do.</summary>
    private static bool IsAllNines(double time) => Invariant($"{time:E6}").StartsWith("9.99", StringComparison.Ordinal);

    /// <summary>The pick's time with its decimal point moved, if that is near the likely time.</summary>
    private static double? Corrected(Pick pick, double likely) =>
        Slip.Undone(pick.Time, likely / NearLikely, likely * NearLikely);

    private static Suspect Describe(Outlier[] outliers)
    {
        static string Item(Outlier outlier) =>
            $"{SurveyChecks.Where([outlier.Pick])} has {Quantity.Time(outlier.Pick.Time)} "
            + $"where about {Quantity.Time(Corrected(outlier.Pick, outlier.Likely) ?? outlier.Likely)} would fit";

        bool impossible = outliers[0].IsImpossible;
        string subject = outliers.Length == 1 ? "A time is" : Invariant($"{outliers.Length} times are");
        string list = string.Join("; ", outliers.OrderBy(o => o.Pick.Line).Take(ListedPicks).Select(Item));
        string more = outliers.Length > ListedPicks ? "; and others" : "";
        string finding = $"{subject} far from the neighbouring picks: {list}{more}. Check the time and both positions.";
        return new(finding, [.. outliers.Select(o => o.Pick)]) { LeftOut = impossible ? Suspect.WrongTime : null };
    }

    private sealed record Outlier(Pick Pick, double Likely, bool IsImpossible);
}
