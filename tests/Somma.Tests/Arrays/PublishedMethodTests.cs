using Somma.Arrays;
using Somma.Compute;
using Somma.Signals;
using static Somma.Tests.Arrays.SyntheticArray;

namespace Somma.Tests.Arrays;

/// <summary>The nisii2005 preset, beside the default procedure in the same bands and windows. The tests print both.</summary>
public class PublishedMethodTests(ITestOutputHelper output)
{
    private const int Trials = 20;
    private const double TrueSlowness = 0.4;

    /// <summary>In s/km. A peak this near to a wave has found it.</summary>
    private const double Near = 0.1;

    private static readonly ArraySettings Published = ArraySettings.Nisii2005 with
    {
        Start = RecordTime.At(4),
        MaximumSlowness = 1,
    };

    private static readonly ArraySettings Focused = Published with { Procedure = ArrayProcedure.Default };

    private static readonly Dictionary<string, Site[]> Layouts = new()
    {
        ["24 over 250 m"] = Sites,
        ["6 over 60 m"] = [.. Sites[..6].Select(site => new Site(0.55 * site.East, 0.55 * site.North, 0))],
        ["3 by 3"] = Lattice,
    };

    private static double Bearing(int trial) => 7 + (18 * trial);

    private static ArrayWindow[] Analyse(string layout, double noise, Func<int, Wave[]> waves, ArraySettings settings)
    {
        Trace[] Traces(int trial)
        {
            var arriving = waves(trial);
            return [.. Layouts[layout].Select((site, n) => Record(n, site, arriving, noise, trial, rate: 200))];
        }

        return [.. Enumerable.Range(0, Trials).Select(trial => ArrayAnalysis.Run(Traces(trial), settings).Windows[0])];
    }

    private static Wave[] OnePulse(int trial) => [new(Bearing(trial), TrueSlowness, Pulse(5))];

    private static double Miss(ArrayWindow window, int trial) =>
        Math.Abs(Math.IEEERemainder(window.Maximum!.Slowness.BackAzimuth - Bearing(trial), 360));

    [Theory]
    [InlineData("24 over 250 m", 0.1, 0.2)]
    [InlineData("24 over 250 m", 1, 1)]
    [InlineData("6 over 60 m", 0.1, 1)]
    [InlineData("6 over 60 m", 1, 20)]
    public void One_pulse_is_found(string layout, double noise, double degrees)
    {
        double MedianMiss(string name, ArraySettings settings)
        {
            var windows = Analyse(layout, noise, OnePulse, settings);
            double miss = windows.Select(Miss).Median();
            double share = windows.Select(w => Math.Abs((w.Maximum!.Slowness.Magnitude / TrueSlowness) - 1)).Median();
            int single = windows.Count(window => window.Peaks.Count == 1);
            output.WriteLine($"{layout}, noise {noise}, {name}: {miss:0.00}°, {share:P1}, one wave in {single}");
            return miss;
        }

        Assert.InRange(MedianMiss("published", Published), 0, degrees);
        Assert.InRange(MedianMiss("focused", Focused), 0, degrees);
    }

    [Theory]
    [InlineData("24 over 250 m", 40)]
    [InlineData("3 by 3", 40)]
    [InlineData("6 over 60 m", 90)]
    public void Two_waves_at_once_are_told_apart(string layout, double apart)
    {
        Wave[] Waves(int trial) =>
            [
                new(Bearing(trial), TrueSlowness, Tremor(trial)),
                new(Bearing(trial) + apart, TrueSlowness, Tremor(Trials + trial)),
            ];
        bool Holds(ArrayWindow window, double bearing) =>
            window.Peaks.Any(peak => peak.Slowness.DistanceTo(Slowness.From(bearing, TrueSlowness)) < Near);
        bool HoldsBoth(ArrayWindow window, int trial) =>
            window.Peaks.Count == 2 && Holds(window, Bearing(trial)) && Holds(window, Bearing(trial) + apart);

        int published = Analyse(layout, 0.1, Waves, Published).Where(HoldsBoth).Count();
        int focused = Analyse(layout, 0.1, Waves, Focused).Where(HoldsBoth).Count();

        output.WriteLine($"{layout}, {apart}° apart: both in {published} published and {focused} focused");
        Assert.InRange(published, Trials - 3, Trials);
    }

    [Fact]
    public void Stacking_the_bands_overcomes_the_grating_lobes_of_a_lattice() =>
        Assert.InRange(
            Analyse("3 by 3", 0.1, OnePulse, Published with { MaximumSlowness = 3 }).Select(Miss).Max(),
            0,
            1
        );

    [Fact]
    public void Noise_gives_a_maximum_and_no_wave() =>
        Assert.All(Analyse("6 over 60 m", 1, _ => [], Published), window =>
            Assert.True(window is { Peaks: [], Maximum.Significant: false })
        );

    [Fact]
    public void Windows_at_the_ends_of_the_record_and_beside_a_gap_are_filtered_from_what_there_is()
    {
        var traces = Sensors(0.1, 1, new Wave(140, TrueSlowness, Tremor(1)));
        traces[5] = traces[5] with { SampleCount = 420 };
        traces[6] = Record(6, Sites[6], [new(140, TrueSlowness, Tremor(1))], 0.1, 1, rate: 62.5);

        var sliding = Published with { Start = RecordTime.At(0), End = RecordTime.At(10), Step = 2 };
        var windows = ArrayAnalysis.Run(traces, sliding).Windows;

        Assert.Equal([24, 24, 23, 23, 23], windows.Select(window => window.Channels));
        Assert.All(windows, window => AssertNear(140, TrueSlowness, window.Peaks[0], share: 0.05));
    }

    [Theory]
    [InlineData(100, 2, 8.01)]
    [InlineData(1, 0.3, 60)]
    public void Bands_narrower_than_a_bin_or_up_to_the_Nyquist_frequency_still_work(
        int bands,
        double window,
        double top
    )
    {
        var settings = Published with { Bands = bands, Window = window, MinimumFrequency = 8, MaximumFrequency = top };

        var result = ArrayAnalysis.Run(Sensors(0.1, 1, new Wave(140, TrueSlowness, Tremor(1))), settings);

        Assert.NotNull(result.Windows[0].Maximum);
    }

    [Fact]
    public void The_plans_and_flags_that_follow_the_preset_keep_its_procedure() =>
        Assert.Equal(ArraySettings.Nisii2005, new ArraySettings().Following(ArraySettings.Presets["nisii2005"]));
}
