namespace Somma.Signals.Picking;

/// <summary>
/// Cuts a record over an area into fans: the traces within a range of azimuths, on both sides of the shot. Within a fan,
/// neighbours by offset are near one another on the ground, so it is picked and drawn as a line is.
/// </summary>
internal static class Fans
{
    /// <summary>About two dozen traces a side are enough to follow an arrival across, and more would make the fan wider.</summary>
    private const double TracesPerFan = 48;

    public static IEnumerable<ShotRecord> Of(ShotRecord record)
    {
        // The first fan starts after the widest gap, so that a line of receivers due north is not cut in two.
        double[] sorted = [.. record.Traces.Select(Strike).Order()];
        double GapBefore(int n) => sorted[n] - (n > 0 ? sorted[n - 1] : sorted[^1] - 180);
        double first = sorted[Enumerable.Range(0, sorted.Length).MaxBy(GapBefore)];
        double Turned(ShotTrace trace) => Strike(trace) + (Strike(trace) < first ? 180 : 0);

        int count = Math.Max(1, (int)Math.Round(sorted.Length / TracesPerFan));
        var fans = record
            .Traces.OrderBy(Turned)
            .Index()
            .GroupBy(trace => trace.Index * count / sorted.Length, trace => trace.Item);
        foreach (var fan in fans)
        {
            string azimuths = Invariant($", azimuths {fan.Min(Turned):F0}° to {fan.Max(Turned):F0}°");
            yield return new(record.Name + (count > 1 ? azimuths : ""), [.. fan]) { Azimuth = fan.Average(Turned) };
        }
    }

    /// <summary>The direction between a trace's ends, either way round: 0° to 180°, clockwise from north.</summary>
    private static double Strike(ShotTrace trace)
    {
        var (east, north) = trace.MapOffset;
        return (double.RadiansToDegrees(Math.Atan2(east, north)) + 360) % 180;
    }
}
