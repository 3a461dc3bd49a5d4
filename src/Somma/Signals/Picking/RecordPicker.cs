using Somma.Compute;

namespace Somma.Signals.Picking;

/// <summary>A record with its readings.</summary>
/// <param name="Record">The record.</param>
/// <param name="TrueShotPlace">If the shot is not where it is said to be, the metres from there that its arrivals spread from.</param>
internal sealed record PickedRecord(ShotRecord Record, double? TrueShotPlace)
{
    /// <summary>Whether it was picked at its onsets, though its wavelet is symmetric, as a zero-phase one is.</summary>
    public bool LooksZeroPhase { get; init; }
}

/// <summary>Picks one record.</summary>
internal static class RecordPicker
{
    /// <summary>A trace this much weaker than the median of its neighbours has no sensor on it.</summary>
    private const double Unplugged = 1e-3;

    /// <summary>How many traces on either side are those neighbours.</summary>
    private const int NeighbourReach = 3;

    /// <param name="record">The record.</param>
    /// <param name="settings">The band.</param>
    /// <param name="reciprocals">For each trace, the time that a reverse shot suggests, if any.</param>
    public static PickedRecord Pick(ShotRecord record, PickingSettings settings, Reciprocal?[]? reciprocals = null)
    {
        var live = LiveTraces(record, settings);
        if (live.Length == 0)
        {
            return new(record, TrueShotPlace: null);
        }

        var windows = StartTransient.Remove(Array.ConvertAll(live, trace => trace.Window));
        double[] places = Array.ConvertAll(live, trace => trace.Place);
        double[] offsets = Array.ConvertAll(live, trace => record.Traces[trace.Index].Pick.TrueOffset);
        var track = PeriodSearch.BestTrack(windows, new Spread(places, offsets));

        var trueShot = record.IsAlongLine ? ShotPosition.IfMisplaced(track) : null;
        if (trueShot is not null)
        {
            track = trueShot.Track;
        }

        track = GroundRoll.Avoid(track);
        if (trueShot is null && reciprocals is not null)
        {
            var ofLiveTraces = Array.ConvertAll(live, trace => reciprocals[trace.Index]);
            track = (track.Tracker with { Reciprocals = ofLiveTraces }).Follow();
        }

        var readings = new Reading[record.Traces.Count];
        foreach (var (trace, reading) in live.Zip(TrackReadings.Of(track)))
        {
            readings[trace.Index] = reading;
        }

        return new(WithReadings(record, readings) with { Period = track.Period }, trueShot?.Place)
        {
            LooksZeroPhase = !record.ZeroPhase && WaveletCheck.IsSymmetric(windows),
        };
    }

    /// <summary>The traces that are neither dead nor unplugged, filtered, in their order along the spread.</summary>
    private static LiveTrace[] LiveTraces(ShotRecord record, PickingSettings settings)
    {
        double[] places = record.Places();
        var recorded = new List<LiveTrace>();
        foreach (int i in Enumerable.Range(0, places.Length).OrderBy(i => places[i]))
        {
            if (TraceWindow.Of(record.Traces[i].Trace) is { } window)
            {
                window = window with { ZeroPhase = record.ZeroPhase };
                recorded.Add(new(i, places[i], window.InBand(settings.LowCut, settings.HighCut)));
            }
        }

        double[] peaks = [.. recorded.Select(trace => trace.Window.Peak)];
        return [.. recorded.Where((_, k) => IsPluggedIn(k))];

        bool IsPluggedIn(int k) => peaks[k] > Unplugged * Spread.Neighbourhood(peaks, k, NeighbourReach).Median();
    }

    private static ShotRecord WithReadings(ShotRecord record, Reading[] readings) =>
        record.WithPicks(
            (trace, i) =>
                trace.Pick with
                {
                    TimeA = readings[i].TimeA,
                    TimeB = readings[i].TimeB,
                    TimeC = readings[i].TimeC,
                    Automatic = true,
                }
        );

    private sealed record LiveTrace(int Index, double Place, TraceWindow Window);
}
