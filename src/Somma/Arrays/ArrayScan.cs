using Somma.Compute;

namespace Somma.Arrays;

/// <summary>A record with every setting resolved: the windows to cut, their band, and the slownesses to try.</summary>
/// <param name="Record">The channels.</param>
/// <param name="Settings">The settings, none left to choose.</param>
/// <param name="Windows">When the windows begin.</param>
/// <param name="Transform">Their length and band.</param>
/// <param name="Grid">The trial slownesses.</param>
internal sealed record ArrayScan(
    ArrayRecord Record,
    ArraySettings Settings,
    WindowTimes Windows,
    WindowTransform Transform,
    SlownessGrid Grid
)
{
    /// <summary>Overlapping windows are read from the files in batches of this many, which bounds the memory in use.</summary>
    private const int WindowsPerRead = 16;

    /// <summary>How far the channels' times are known to disagree, as a standard error in seconds.</summary>
    public double LeastTimingError { get; private init; }

    public ArrayResult Run(IEnumerable<string> warnings, Execution execution)
    {
        var result = Analyse(warnings, execution);
        var faults = new ChannelScreening(this, execution).Run(result.Windows);
        if (faults.Count == 0)
        {
            return result;
        }

        return Mended(faults).Analyse([.. warnings, .. ChannelFault.Describe(Record, faults, windows: 1)], execution);
    }

    /// <summary>The scan with reversed channels set right and mistimed ones left out. Two errors cover a suspect's lag.</summary>
    private ArrayScan Mended(List<ChannelFault> faults)
    {
        ArrayChannel[] channels = [.. Record.Channels];
        double leastError = 0;
        foreach (var fault in faults)
        {
            channels[fault.Channel] = channels[fault.Channel] with
            {
                Reversed = fault.Kind == Fault.Reversed,
                LeftOut = fault.Kind is Fault.Mistimed or Fault.Unlike,
            };
            if (fault.Kind == Fault.Suspect)
            {
                leastError = Math.Max(leastError, Math.Abs(fault.Lag) / 2);
            }
        }

        return this with
        {
            Record = new(Record.Kind, channels, Record.Epoch),
            LeastTimingError = leastError,
        };
    }

    private ArrayResult Analyse(IEnumerable<string> warnings, Execution execution)
    {
        var outcomes = AnalyseAll(execution);
        var windows = Array.ConvertAll(outcomes, outcome => outcome.Window);
        string[] faults = [.. ChannelFault.Describe(Record, outcomes.SelectMany(o => o.Faults), windows.Length)];
        if (Array.TrueForAll(windows, window => window.Maximum is null))
        {
            throw new InputException(
                Invariant($"Fewer than {ArrayRecord.FewestChannels} channels are usable ")
                    + $"from {Record.Describe(Windows[0])}. {string.Join(" ", faults)} "
                    + "Choose another window or other traces."
            );
        }

        return new(this, windows, [.. warnings, .. faults, .. ScanWarnings.Of(this, windows)]);
    }

    private Outcome[] AnalyseAll(Execution execution)
    {
        var outcomes = new Outcome[Windows.Count];
        int perBatch = Windows.Step < Transform.Duration ? WindowsPerRead : 1;
        int batches = (Windows.Count + perBatch - 1) / perBatch;
        double margin = Settings.Procedure.Bank.Margin(Settings);

        // Threads that the batches leave idle share out the grid.
        var withinBatch = execution with { Threads = Math.Max(1, execution.Threads / batches) };
        int done = 0;
        execution.For(batches, batch =>
        {
            int first = batch * perBatch;
            int last = Math.Min(first + perBatch, Windows.Count) - 1;
            var channels = Record.Excerpt(Windows[first] - margin, Windows[last] + Transform.Duration + margin);
            for (int w = first; w <= last; w++)
            {
                outcomes[w] = AnalyseWindow(channels, Windows[w], withinBatch);
            }

            execution.Report("Searching slowness", Interlocked.Increment(ref done) / (double)batches);
        });
        return outcomes;
    }

    private Outcome AnalyseWindow(ArrayChannel[] channels, double start, Execution execution)
    {
        var faults = new List<ChannelFault>();
        if (Transform.Cut(channels, start, Settings.Equalize, faults) is not { } spectra)
        {
            return new(new() { Start = start }, faults);
        }

        var found = new WaveSearch(spectra, Settings, Grid, execution).Run();
        var waves = found.Waves.Append(found.Maximum).Distinct();
        ArrayPeak Measured(Slowness wave) => new PeakMeasurement(this, spectra, wave, found.Fit.Waves).Peak();

        var peaks = waves.ToDictionary(wave => wave, Measured);
        var reported = found.Waves.Select(wave => peaks[wave]);
        var window = new ArrayWindow
        {
            Start = start,
            Channels = spectra.Channels.Length,
            Used = [.. spectra.Channels.Select(channel => channel.Name)],
            Amplitude = spectra.Amplitude,
            Peaks = [.. reported.OrderByDescending(peak => (peak.Significant, peak.RelativePower))],
            Maximum = peaks[found.Maximum],
        };
        return new(window, faults);
    }

    private sealed record Outcome(ArrayWindow Window, List<ChannelFault> Faults);
}
