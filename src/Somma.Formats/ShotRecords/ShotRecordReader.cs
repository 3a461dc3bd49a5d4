using Somma.Formats.Waveforms;
using Somma.Signals;
using Somma.Signals.Picking;

namespace Somma.Formats.ShotRecords;

/// <summary>Sorts traces into shot records, and places and times them from their headers and the user's tables.</summary>
public static class ShotRecordReader
{
    /// <summary>The most traces that one run picks.</summary>
    private const int MaxTraces = 200_000;

    /// <summary>The most samples, of those looked at, in one record.</summary>
    private const int MaxRecordSamples = 50_000_000;

    /// <summary>Sensors further off the line than its length over this do not make a profile.</summary>
    private const double LeastLengthPerWidth = 5;

    /// <summary>Makes the records of one line or area.</summary>
    /// <param name="traces">Traces from <see cref="WaveformFile.ReadAll"/>, or made in memory.</param>
    /// <param name="options">Tables and values that replace the headers'.</param>
    /// <exception cref="InputException">A trace has no position, a table is faulty, or there are too many traces or samples.</exception>
    public static ShotRecordSet Arrange(IReadOnlyList<Trace> traces, ShotRecordOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(traces);
        Require.That(traces.Count > 0, "There are no traces to pick.");
        options ??= new();
        options.Check();

        var warnings = new List<string>();
        var chosen = ComponentChoice.Choose([.. traces.Select(Numbered)], options.Component, warnings);
        var positioned = TracePositions.FromTables(chosen, options, warnings);
        CheckTraceCount(positioned.Count);
        positioned = TracePositions.Complete(positioned, warnings);
        var (placed, projection, line) = ProfilePlacement.Place(positioned, options, warnings);
        var records = RecordGrouping.Group(placed, options.Areal);
        if (options.Areal)
        {
            records = [.. records.SelectMany(Fans.Of, (_, fan) => fan with { Projection = projection })];
        }
        else
        {
            CheckIsProfile(placed, warnings);
            records = records.ConvertAll(record => record with { Line = line });
        }

        records = Timed(records, options, warnings);
        CheckSampleCounts(records, warnings);
        ComponentChoice.CheckSharedReceivers(records, warnings);

        return new(records) { Warnings = warnings };
    }

    /// <summary>A trace that came from no file goes by its place in the list.</summary>
    private static Trace Numbered(Trace trace, int index) =>
        trace.Number > 0 ? trace : trace with { Number = index + 1 };

    /// <summary>The records with their true delays, cut to the length asked for.</summary>
    private static List<ShotRecord> Timed(List<ShotRecord> records, ShotRecordOptions options, List<string> warnings)
    {
        records = options.Delay is { } delay
            ? records.ConvertAll(record => record.WithTraces(trace => trace with { Delay = delay }))
            : RecordingDelay.Correct(records, warnings);
        if (options.Duration is not { } length)
        {
            return records;
        }

        return records.ConvertAll(record => record.WithTraces(Cut));

        Trace Cut(Trace trace) => trace.Between(-length, length) ?? trace with { Dead = true };
    }

    private static void CheckTraceCount(int count)
    {
        Require.That(count > 0, "No record covers any shot. Check that the shot times are in UTC.");
        Require.That(
            count <= MaxTraces,
            Invariant(
                $"There are {count:N0} traces, and at most {MaxTraces:N0} are picked in one run. Pick the shots in batches."
            )
        );
    }

    private static void CheckSampleCounts(List<ShotRecord> records, List<string> warnings)
    {
        const int LookedAt = TraceWindow.MaxSamples;
        foreach (var record in records)
        {
            if (record.Traces.Sum(trace => Math.Min(trace.Trace.SampleCount, LookedAt)) > MaxRecordSamples)
            {
                throw InputException.In(
                    record.Traces[0].Trace.Origin,
                    Invariant(
                        $"{record.Name} has more than {MaxRecordSamples:N0} samples. Shorten its traces with --length."
                    )
                );
            }
        }

        var traces = records.SelectMany(record => record.Traces).Select(trace => trace.Trace);
        if (traces.FirstOrDefault(trace => SamplesAfterShot(trace) > LookedAt) is { } tooLong)
        {
            warnings.Add(
                Invariant($"{tooLong.Origin}: only the first {LookedAt:N0} samples after each shot were looked at. ")
                    + "Continuous records need shot times, in --shots."
            );
        }
    }

    private static double SamplesAfterShot(Trace trace) =>
        trace.SampleCount + Math.Min(0, trace.Delay * trace.SampleRate);

    private static void CheckIsProfile(List<ShotTrace> traces, List<string> warnings)
    {
        var picks = traces.ConvertAll(trace => trace.Pick);
        double left = picks.Min(pick => Math.Min(pick.Source.X, pick.Receiver.X));
        double right = picks.Max(pick => Math.Max(pick.Source.X, pick.Receiver.X));
        double across = picks.Max(pick => Math.Max(Math.Abs(pick.SourceOffLine), Math.Abs(pick.ReceiverOffLine)));
        if (across > (right - left) / LeastLengthPerWidth)
        {
            warnings.Add(
                $"The sensors lie up to {Quantity.Length(across)} off a line of {Quantity.Length(right - left)}. "
                    + "The picker and 'somma invert' expect a profile, unless both are given --dimensions 3."
            );
        }
    }
}
