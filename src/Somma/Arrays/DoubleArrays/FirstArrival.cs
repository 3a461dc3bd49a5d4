namespace Somma.Arrays.DoubleArrays;

/// <summary>Finds first arrivals well enough to place a window.</summary>
internal static class FirstArrival
{
    private const int Shortest = 8;

    /// <summary>An onset must raise the power by this factor, and an earlier one that replaces it by its square.</summary>
    private const double LeastRise = 4;

    /// <summary>The onset on each channel that shows one, in ascending order.</summary>
    /// <param name="channels">Excerpts that begin at the shot.</param>
    /// <param name="low">The lowest frequency of interest in hertz, if known.</param>
    /// <param name="high">The highest, if known.</param>
    public static double[] Onsets(IEnumerable<ArrayChannel> channels, double? low, double? high) =>
    [
        .. channels.Select(channel => channel.Segments.MaxBy(segment => segment.Trace.SampleCount)).OfType<Segment>()
            .Select(segment => segment.Begin + (Onset(Filtered(segment, low, high)) / segment.Trace.SampleRate)).OfType<double>().Order(),
    ];

    /// <summary>Two poles at each corner, run forward only, so that nothing appears before the wave does.</summary>
    private static double[] Filtered(Segment segment, double? low, double? high)
    {
        double[] samples = segment.Trace.Read(0, (int)segment.Trace.SampleCount);
        double rate = segment.Trace.SampleRate;
        double slow = 1 - Math.Exp(-Math.Tau * Math.Max((low ?? 0) / 2 / rate, 0.5 / samples.Length)), fast = 1 - Math.Exp(-Math.Tau * (1.5 * high ?? (rate / 4)) / rate);
        for (int pass = 0; pass < 2; pass++)
        {
            double drift = samples.Take(Shortest).Average(), smooth = 0;
            for (int i = 0; i < samples.Length; i++)
            {
                drift += slow * (samples[i] - drift);
                samples[i] = smooth += fast * (samples[i] - drift - smooth);
            }
        }

        return samples;
    }

    /// <summary>The change of variance before the largest swing, moved back to any clear change before that: first arrivals are often weak.</summary>
    private static int? Onset(double[] samples)
    {
        var energy = new double[samples.Length + 1];
        int peak = 0;
        for (int i = 0; i < samples.Length; i++)
        {
            energy[i + 1] = energy[i] + (samples[i] * samples[i]);
            peak = Math.Abs(samples[i]) > Math.Abs(samples[peak]) ? i : peak;
        }

        // The floor keeps the silence of a synthetic trace from looking infinitely quiet.
        double floor = 1e-6 * samples[peak] * samples[peak];
        double Power(int from, int to) => floor + ((energy[to] - energy[from]) / (to - from));

        int? onset = null;
        for (int end = Math.Min(samples.Length, peak + Shortest); end > 3 * Shortest && floor > 0; end = onset.Value)
        {
            int split = Enumerable.Range(2 * Shortest, end - (3 * Shortest) + 1).MinBy(k => (k * Math.Log(Power(0, k))) + ((end - k) * Math.Log(Power(k, end))));
            if (!(Power(split, end) > (onset is null ? LeastRise : LeastRise * LeastRise) * Power(0, split)))
            {
                break;
            }

            onset = split;
        }

        return onset;
    }
}
