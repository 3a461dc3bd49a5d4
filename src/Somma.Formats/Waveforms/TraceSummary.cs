using Somma.Signals;

namespace Somma.Formats.Waveforms;

/// <summary>One trace of a waveform file: its timing, and the range of its samples as stored.</summary>
public sealed record TraceSummary
{
    internal TraceSummary(Trace trace, SampleSummary samples)
    {
        Trace = trace;
        Samples = samples;
    }

    /// <summary>The identifier as the file stores it, or else the file's name and the trace's number.</summary>
    public string Id => Trace.SourceIdentifier ?? Trace.Id;

    /// <summary>The header's UTC time of the first sample; null if it has none.</summary>
    public DateTime? Start => Trace.Start;

    /// <summary>Samples per second; null if the header does not say.</summary>
    public double? SampleRate => Trace.SampleRate > 0 ? Trace.SampleRate : null;

    /// <summary>How many samples the trace holds.</summary>
    public long SampleCount => Trace.SampleCount;

    /// <summary>The time of the first sample after the shot, in seconds, as the header states it.</summary>
    public double Delay => Trace.Delay;

    /// <summary>The least finite sample; NaN if there is none.</summary>
    public double Minimum => Samples.Min;

    /// <summary>The greatest finite sample; NaN if there is none.</summary>
    public double Maximum => Samples.Max;

    /// <summary>The sum of the finite samples.</summary>
    public double Sum => Samples.Sum;

    internal Trace Trace { get; }

    internal SampleSummary Samples { get; }
}
