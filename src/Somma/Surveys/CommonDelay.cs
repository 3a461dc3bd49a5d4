using Somma.Compute;

namespace Somma.Surveys;

/// <summary>
/// Finds a delay that all the shots share, by continuing each traveltime curve from its nearest picks back to the shot.
/// A thin slow layer also leaves a positive intercept, so one counts only if that layer would be slower than soil.
/// </summary>
internal static class CommonDelay
{
    // Offset over time at the nearest receivers, in m/s. Real lines on loose dry soil come close to the first.
    private const double SlowSoil = 150;
    private const double SlowerThanSoil = 80;

    /// <summary>Fewer curves than this may agree by chance, so only a speed that no soil has counts then.</summary>
    private const int FewestCurves = 4;

    /// <summary>A curve is continued over at most this many of its own steps, since that magnifies the picks' errors.</summary>
    private const double LongestReachInSteps = 3;

    /// <summary>A delay makes up more than this share of the nearest pick's time. A steep gradient explains less.</summary>
    private const double ShareOfNearestTime = 0.5;

    /// <summary>A delay shifts a straight curve. If the next two picks give an intercept larger by this share, it bends.</summary>
    private const double GreatestBend = 0.35;

    /// <summary>The intercepts agree if their median is this many times their scatter.</summary>
    private const double Agreement = 3;

    /// <summary>Each curve is the picks of one shot in one direction, nearest first.</summary>
    public static string? Warning(IEnumerable<Pick[]> curves, double noise)
    {
        if (Find(curves, noise) is not { } delay)
        {
            return null;
        }

        string sense = delay > 0 ? "late" : "early";
        string remedy = delay > 0 ? "subtract" : "add";
        return $"The times do not go to zero at the shots: all look about {Quantity.Time(Math.Abs(delay))} {sense}. "
            + $"Check the trigger and the recording delay, and {remedy} that time, or solve for it with --common-delay.";
    }

    /// <summary>The delay in seconds, negative if the times are early; null if none shows.</summary>
    public static double? Find(IEnumerable<Pick[]> curves, double noise)
    {
        Pick[][] starts = [.. curves.Where(StartsNearShot)];
        if (starts.Length == 0)
        {
            return null;
        }

        double[] intercepts = [.. starts.Select(side => Intercept(side[0], side[1]))];
        double delay = intercepts.Median();
        double usualTime = starts.SelectMany(side => side).Select(p => p.Time).Median();
        bool significant = Math.Abs(delay) > TimeChecks.Tolerance(noise, usualTime);
        bool shared = Math.Abs(delay) > Agreement * intercepts.Scatter(delay);
        if (!significant || !shared)
        {
            return null;
        }

        // Curves flatten with offset, so no ground gives a negative intercept.
        bool isDelay = delay < 0 ? starts.Length >= FewestCurves : IsBeyondSoil(delay, starts);
        return isDelay ? delay : null;
    }

    /// <summary>
    /// A first value, in seconds, for a delay that is known to be there: the curves' usual intercept, however small.
    /// It is 0 if no curve starts near its shot, or if most nearest picks would be left no time to travel.
    /// </summary>
    public static double Estimate(IEnumerable<Pick[]> curves)
    {
        Pick[][] starts = [.. curves.Where(StartsNearShot)];
        double delay = starts.Select(side => Intercept(side[0], side[1])).Median();
        return delay < starts.Select(side => side[0].Time).Median() ? delay : 0;
    }

    /// <summary>The same from the picks of a line.</summary>
    public static double Estimate(IEnumerable<Pick> picks) =>
        Estimate(ShotGather.Of(picks.Where(p => p.TimeA is not null)).SelectMany(gather => gather.Sides()));

    private static bool StartsNearShot(Pick[] side)
    {
        if (side.Length < 3)
        {
            return false;
        }

        double step = side[1].TrueOffset - side[0].TrueOffset;
        return side[0].TrueOffset <= LongestReachInSteps * step && side[2].TrueOffset > side[1].TrueOffset;
    }

    private static double Intercept(Pick near, Pick far) =>
        near.Time - (near.TrueOffset * (far.Time - near.Time) / (far.TrueOffset - near.TrueOffset));

    private static bool IsBeyondSoil(double delay, Pick[][] starts)
    {
        double nearestTime = starts.Select(side => side[0].Time).Median();
        double nearestSpeed = starts.Select(side => side[0].Speed).Median();
        double nextIntercept = starts.Select(side => Intercept(side[1], side[2])).Median();
        bool isStraight = nextIntercept < (1 + GreatestBend) * delay;
        double speedLimit = isStraight && starts.Length >= FewestCurves ? SlowSoil : SlowerThanSoil;
        return delay > ShareOfNearestTime * nearestTime && nearestSpeed < speedLimit;
    }
}
