using Somma.Signals.Picking;
using Somma.Surveys;

namespace Somma.Arrays.DoubleArrays;

/// <summary>When a first arrival begins on the channels of an array.</summary>
/// <param name="Times">Seconds after the shot, in ascending order.</param>
/// <param name="Faint">Whether the arrival could be followed across the array, but is too weak to pick on any channel.</param>
internal sealed record Onsets(double[] Times, bool Faint = false)
{
    /// <summary>The times that were picked, by the names of their channels.</summary>
    public IReadOnlyDictionary<string, double> Picked { get; init; } = new Dictionary<string, double>();
}

/// <summary>Times the first arrival on an array with the first-break picker, to place a window round it.</summary>
internal static class FirstArrival
{
    /// <summary>The filters lie outside the band of interest by these factors, so that they leave the onset its shape.</summary>
    private const double LowCutFactor = 0.5;

    private const double HighCutFactor = 1.5;

    /// <summary>The noise is taken to be at least this share of the peak, so that a noise-free trace has a finite contrast.</summary>
    private const double LeastNoise = 1e-3;

    /// <summary>The onset on each channel that shows one.</summary>
    /// <param name="record">An array whose clock starts at the shot.</param>
    /// <param name="far">The shot or receiver at the other end of the path.</param>
    /// <param name="latest">The seconds after the shot up to which to look.</param>
    /// <param name="low">The lowest frequency of interest in hertz, if known.</param>
    /// <param name="high">The highest, if known.</param>
    public static Onsets Find(ArrayRecord record, Point3D far, double latest, double? low, double? high)
    {
        // What was recorded before the shot lets the filters settle, and shows the noise.
        var windows = new List<TraceWindow>();
        var offsets = new List<double>();
        var names = new List<string>();
        foreach (var channel in record.Excerpt(-latest / 2, latest))
        {
            if (LongestAfterShot(channel) is { } window)
            {
                windows.Add(window);
                names.Add(channel.Name);
                offsets.Add(channel.Position.DistanceTo(far));
            }
        }

        if (windows.Count == 0)
        {
            return new([]);
        }

        // Without a band, the low cut is the one under which the signal stands highest above the noise.
        double[] lowCuts = low > 0 ? [LowCutFactor * low.Value] : TrialLowCuts(latest, record.SampleRate);
        var filtered = lowCuts.Select(Filtered).MaxBy(all => all.Sum(Contrast))!;

        // Seen from afar, the array lies on one side of the shot.
        var spread = new Spread(Places: [.. offsets], Offsets: [.. offsets]);
        var track = PeriodSearch.BestTrack(filtered, spread);
        var picked = new Dictionary<string, double>();
        foreach (var (name, reading) in names.Zip(TrackReadings.Of(track)))
        {
            if (reading.TimeA is { } time)
            {
                picked[name] = time;
            }
        }

        if (picked.Count > 0)
        {
            return new([.. picked.Values.Order()]) { Picked = picked };
        }

        // A beam can measure a wave that is too weak to pick, and its test of significance rejects a window of noise.
        return new([.. track.Choices.OfType<HalfCycle>().Select(motion => motion.Time).Order()], Faint: true);

        TraceWindow[] Filtered(double lowCut) =>
            [.. windows.Select(window => window.InBand(lowCut, HighCutFactor * high))];
    }

    private static TraceWindow? LongestAfterShot(ArrayChannel channel)
    {
        var longest = channel.Segments.MaxBy(segment => segment.End - Math.Max(0, segment.Begin));
        return longest is null ? null : TraceWindow.Of(longest.Trace with { Delay = longest.Begin });
    }

    /// <summary>A cut that removes only drift, and two against microseisms and swell, at periods of 200 and 50 samples.</summary>
    private static double[] TrialLowCuts(double duration, double rate) => [0.5 / duration, rate / 200, rate / 50];

    /// <summary>The logarithm of the peak after the shot over the lower quartile of the amplitudes.</summary>
    private static double Contrast(TraceWindow window)
    {
        double[] sizes = [.. window.Samples.Skip(window.ShotIndex).Select(Math.Abs).Order()];
        double peak = sizes[^1];
        return peak > 0 ? Math.Log(peak / (sizes[sizes.Length / 4] + (LeastNoise * peak))) : 0;
    }
}
