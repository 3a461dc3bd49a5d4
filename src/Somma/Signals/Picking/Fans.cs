namespace Somma.Signals.Picking;

/// <summary>
/// Cuts a record over an area into fans: the traces within a range of azimuths, on both sides of the shot. Within a fan,
/// neighbours by offset are near one another on the ground, so it is picked and drawn as a line is.
/// </summary>
internal static class Fans
{
    /// <summary>A fan has traces enough to follow an arrival across, and no more than keep it narrow.</summary>
    private const int FewestTraces = 20;
    private const int MostTraces = 72;

    public static IEnumerable<ShotRecord> Of(ShotRecord record)
    {
        // The first fan starts after the widest gap, so that a line of receivers due north is not cut in two.
        double[] sorted = [.. record.Traces.Select(Strike).Order()];
        double GapBefore(int n) => sorted[n] - (n > 0 ? sorted[n - 1] : sorted[^1] - 180);
        double first = sorted[Enumerable.Range(0, sorted.Length).MaxBy(GapBefore)];
        double Turned(ShotTrace trace) => Strike(trace) + (Strike(trace) < first ? 180 : 0);

        ShotTrace[] traces = [.. record.Traces.OrderBy(Turned)];
        double[] azimuths = Array.ConvertAll(traces, Turned);
        foreach (var fan in Cut(azimuths))
        {
            double[] own = azimuths[fan];
            string range = own.Length < traces.Length ? Invariant($", azimuths {own[0]:F0}° to {own[^1]:F0}°") : "";
            yield return new(record.Name + range, traces[fan]) { Azimuth = own.Average() };
        }
    }

    /// <summary>Each fan ends at the widest gap that leaves it, and the rest, enough traces. A line that runs through the shot so stays whole.</summary>
    private static IEnumerable<Range> Cut(double[] azimuths)
    {
        int start = 0;
        while (azimuths.Length - start > MostTraces)
        {
            int last = Math.Min(start + MostTraces, azimuths.Length - FewestTraces);
            var ends = Enumerable.Range(start + FewestTraces, last - start - FewestTraces + 1);
            int end = ends.MaxBy(n => azimuths[n] - azimuths[n - 1]);
            yield return start..end;
            start = end;
        }

        yield return start..;
    }

    /// <summary>The direction between a trace's ends, either way round: 0° to 180°, clockwise from north.</summary>
    private static double Strike(ShotTrace trace)
    {
        var (east, north) = trace.MapOffset;
        return (double.RadiansToDegrees(Math.Atan2(east, north)) + 360) % 180;
    }
}
