using Somma.Compute;

namespace Somma.Surveys.Areas;

/// <summary>The checks of times whose form depends on the layout, for a survey in three dimensions.</summary>
internal static class AreaTimeChecks
{
    /// <summary>With fewer sensors, or fewer picks of one sensor, a median says too little of what is usual.</summary>
    private const int FewestToCompare = 5;

    /// <summary>Slow ground delays sensors too, so one must lie this many times their scatter from the rest.</summary>
    private const double FarFromOthers = 5;

    /// <summary>Its delays share a sign if their median is this many times their scatter.</summary>
    private const double SharedSign = 2;

    private const int Listed = 5;

    /// <summary>A curve's next pick is the first that is this many times as far, since many sensors may lie at about one offset.</summary>
    private const double NextOffset = 1.3;
    private const int PicksOfStart = 3;

    /// <summary>Names the sensors whose times are all early or late against the usual curve, as after a faulty trigger or clock.</summary>
    public static string? Shifts(AreaSensor[] sensors, UsualCurve usual, double noise)
    {
        AreaSensor[] judged = [.. sensors.Where(sensor => sensor.Picks.Length >= FewestToCompare)];
        double[][] delays = Array.ConvertAll(judged, sensor => sensor.Delays(sensor.Place, usual));
        double[] shifts = Array.ConvertAll(delays, Statistics.Median);
        double far = FarFromOthers * shifts.Scatter();
        bool IsShifted(int n)
        {
            double tolerance = TimeChecks.Tolerance(noise, judged[n].Picks.Select(pick => pick.Time).Median());
            return Math.Abs(shifts[n]) > Math.Max(Math.Max(far, tolerance), SharedSign * delays[n].Scatter(shifts[n]));
        }

        int[] shifted =
        [
            .. Enumerable.Range(0, judged.Length).Where(IsShifted).OrderByDescending(n => Math.Abs(shifts[n])),
        ];
        if (judged.Length < FewestToCompare || shifted.Length == 0)
        {
            return null;
        }

        string Describe(int n) =>
            $"{judged[n].Label} is {Quantity.Time(Math.Abs(shifts[n]))} {(shifts[n] > 0 ? "late" : "early")}";
        string list = string.Join("; ", shifted.Take(Listed).Select(Describe));
        string more = shifted.Length > Listed ? "; and others" : "";
        return $"All the times of {Quantity.Count(shifted.Length, judged[0].Kind)} look shifted: {list}{more}. "
            + "Check the trigger or the clock. The inversion of a volume solves for such shifts.";
    }

    /// <summary>The start of each shot's traveltime curve, for <see cref="CommonDelay"/>.</summary>
    public static IEnumerable<Pick[]> CurveStarts(IEnumerable<Pick> picks) =>
        AreaSensor.Shots(picks.Where(pick => pick.TimeA is not null)).Select(StartOf);

    private static Pick[] StartOf(AreaSensor shot)
    {
        List<Pick> start = [];
        foreach (var pick in shot.Picks.TakeWhile(_ => start.Count < PicksOfStart))
        {
            if (start.Count == 0 || pick.TrueOffset >= NextOffset * start[^1].TrueOffset)
            {
                start.Add(pick);
            }
        }

        return [.. start];
    }
}
