using Somma.Compute;

namespace Somma.Arrays;

/// <summary>
/// Chooses whatever the settings leave open, and checks the rest against the record. Each choice rests on those before
/// it: the span of time, the band, the windows, and last the slownesses.
/// </summary>
internal static class ScanDefaults
{
    /// <summary>How many times more snapshots each band gets than there are bands.</summary>
    private const double SnapshotsPerBandSquared = 5;

    /// <summary>Bounds the cost, since every band is steered over the whole grid.</summary>
    private const int MostBands = 12;

    public static ArrayScan Resolve(
        ArrayRecord record,
        ArraySettings settings,
        List<string> warnings,
        Execution execution
    )
    {
        settings.Check();
        int channels = record.Channels.Count;
        if (settings.Signals >= channels)
        {
            throw new InputException(
                Invariant($"{channels} channels cannot separate {settings.Signals} signals. Ask for fewer.")
            );
        }

        var layout = new WindowLayout(record, settings, warnings);
        var band = SignalBand.Choose(record, settings, layout.LongestWindows, warnings);
        double window = layout.Length(band);
        var windows = layout.Starts(window, band);
        var transform = new WindowTransform(record, window, band);
        var grid = new GridChoice(record, settings, transform).Choose(windows, warnings, execution);

        var resolved = settings with
        {
            Kind = record.Kind,
            Start = RecordTime.At(layout.Span.Begin),
            End = settings.Slides ? RecordTime.At(layout.Span.End) : null,
            Window = window,
            Step = settings.Slides ? windows.Step : null,
            MinimumFrequency = band.Low,
            MaximumFrequency = band.High,
            MaximumSlowness = grid.Limit,
            SlownessStep = grid.Step,
            Bands = settings.Bands ?? BandCount(band.Width * window * settings.SubwindowShare),
        };
        return new(record, resolved, windows, transform, grid);
    }

    /// <summary>
    /// Narrow bands suit waves that are far apart, and many snapshots in each band suit close ones. So both grow as the
    /// square root of the snapshots that there are, which is bandwidth times duration.
    /// </summary>
    private static int BandCount(double snapshots) =>
        (int)Math.Clamp(Math.Sqrt(snapshots / SnapshotsPerBandSquared), 1, MostBands);
}
