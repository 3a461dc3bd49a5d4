using Somma.Signals;

namespace Somma.Formats.Waveforms;

/// <summary>What a waveform file holds, and what looks wrong with it, as <c>somma info</c> tells it.</summary>
public sealed record WaveformSummary
{
    /// <summary>How many traces or rates a warning lists.</summary>
    private const int Listed = 8;

    private static readonly TraceCheck[] Checks =
    [
        new("no sample interval in the headers", trace => trace.SampleRate is null),
        new("marked as dead or auxiliary", trace => trace.Trace.Dead),
        new("dead, with every sample the same", trace => trace.SampleCount > 1 && trace.Minimum == trace.Maximum),
        new("samples that are not finite numbers", trace => trace.Samples.NotFinite > 0),
    ];

    internal WaveformSummary() { }

    /// <summary>The format's name: miniSEED, SAC, SAC text, SEG-2, SEG-Y, PASSCAL SEG-Y or SU.</summary>
    public string Format { get; internal init; } = "";

    /// <summary>The traces in the file's order, one for each contiguous segment.</summary>
    public IReadOnlyList<TraceSummary> Traces { get; internal init; } = [];

    /// <summary>What looks wrong: dead traces, gaps, overlaps, mixed sample rates, a file cut short.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Reads a file with all its samples, a piece at a time.</summary>
    /// <param name="path">A miniSEED, SAC, SEG-2, SEG-Y or SU file.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="InputException">The file is missing, damaged or of another format.</exception>
    public static WaveformSummary Read(string path, CancellationToken cancellation = default)
    {
        var warnings = new List<string>();
        var traces = WaveformFile.Read(path, warnings);
        TraceSummary[] summaries =
        [
            .. traces.Select(trace => new TraceSummary(trace, SampleSummary.Of(trace, cancellation))),
        ];
        string[] faults = [.. FaultyTraces(summaries), .. Gaps(traces), .. MixedRates(traces)];
        warnings.AddRange(faults.Select(fault => $"{path}: {fault}"));
        return new()
        {
            Format = WaveformFile.FormatOf(path)!,
            Traces = summaries,
            Warnings = warnings,
        };
    }

    private static IEnumerable<string> FaultyTraces(TraceSummary[] traces)
    {
        foreach (var check in Checks)
        {
            int[] numbers = [.. traces.Where(check.Fails).Select(trace => trace.Trace.Number)];
            if (numbers.Length > 0)
            {
                string list = string.Join(", ", numbers.Take(Listed)) + (numbers.Length > Listed ? ", …" : "");
                yield return $"{check.Fault}: {Quantity.Count(numbers.Length, "trace")} ({list}).";
            }
        }
    }

    private static IEnumerable<string> Gaps(IReadOnlyList<Trace> traces)
    {
        foreach (var channel in traces.GroupBy(trace => trace.Id))
        {
            double[] seconds = [.. channel.Zip(channel.Skip(1), GapBetween)];
            if (seconds.Length > 0)
            {
                string gaps = Quantity.Count(seconds.Count(gap => gap >= 0), "gap");
                string overlaps = Quantity.Count(seconds.Count(gap => gap < 0), "overlap");
                string longest = Quantity.Time(seconds.Max(Math.Abs));
                yield return $"{channel.Key} has {gaps} and {overlaps}, the longest {longest}.";
            }
        }
    }

    /// <summary>The seconds from the end of one segment to the start of the next; negative if they overlap.</summary>
    private static double GapBetween(Trace earlier, Trace later)
    {
        double betweenStarts = (later.Start - earlier.Start)?.TotalSeconds ?? 0;
        return betweenStarts - (earlier.SampleCount / earlier.SampleRate);
    }

    private static IEnumerable<string> MixedRates(IReadOnlyList<Trace> traces)
    {
        string[] rates = [.. traces.Select(trace => Invariant($"{trace.SampleRate:G12}")).Distinct()];
        if (rates.Length > 1)
        {
            yield return $"the traces have different sample rates: {string.Join(", ", rates.Take(Listed))} Hz.";
        }
    }

    private sealed record TraceCheck(string Fault, Func<TraceSummary, bool> Fails);
}
