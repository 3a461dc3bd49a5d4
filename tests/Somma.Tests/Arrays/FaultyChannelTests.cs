using Somma.Arrays;
using Somma.Signals;
using static Somma.Tests.Arrays.SyntheticArray;

namespace Somma.Tests.Arrays;

public class FaultyChannelTests
{
    private static readonly Wave[] Tremors = [new Wave(140, 0.2, Tremor(3))];

    private static ArrayResult Recovers(IEnumerable<Trace> traces, ArraySettings? settings = null)
    {
        var result = ArrayAnalysis.Run([.. traces], settings ?? Band);
        Assert.All(result.Windows, window => AssertNear(140, 0.2, Assert.Single(window.Peaks)));
        return result;
    }

    [Fact]
    public void Starts_that_differ_by_a_fraction_of_a_sample_are_honoured()
    {
        // Ignored, these offsets would add 0.03 s/km to the eastward slowness.
        var result = Recovers(
            Sites.Select((site, n) => Record(n, site, Tremors, 0.05, 1, begin: 0.005 + (3e-5 * site.East)))
        );

        Assert.Empty(result.Warnings);
    }

    [Theory]
    [InlineData(0, "dead")]
    [InlineData(double.NaN, "not numbers")]
    [InlineData(1e-4, "weaker")]
    [InlineData(280, "wild gain")]
    [InlineData(9, "Scaled down")]
    [InlineData(-1, "polarity")]
    public void A_channel_with_a_wrong_gain_is_named_and_does_no_harm(double gain, string fault)
    {
        var traces = Sensors(0.05, 1, Tremors);
        traces[7] = traces[7].With(sample => gain * sample);

        string warning = Assert.Single(Recovers(traces).Warnings);

        Assert.Contains(fault, warning);
        Assert.Contains("S07", warning);
    }

    [Fact]
    public void A_channel_is_left_out_only_of_the_windows_that_its_gap_touches()
    {
        var traces = Sensors(0.05, 1, Tremors);
        var after = Record(5, Sites[5], Tremors, 0.05, 1, begin: 4.5);
        traces[5] = traces[5] with { SampleCount = 400 };

        var result = Recovers([.. traces, after], Band with { Window = 2, Step = 2, End = RecordTime.At(9) });

        Assert.Equal([24, 23, 24, 24], result.Windows.Select(window => window.Channels));
        Assert.Contains("S05 (in 1 of 4 windows)", Assert.Single(result.Warnings));
    }

    [Fact]
    public void Mixed_sample_rates_are_used_together_and_named()
    {
        var result = Recovers(
            Sites.Select((site, n) => Record(n, site, Tremors, 0.05, 1, rate: site.East > 40 ? 62.5 : 100))
        );

        Assert.Equal(24, result.Windows[0].Channels);
        Assert.InRange(result.Windows[0].Peaks[0].RelativePower, 0.99, 1);
        Assert.Contains("62.5 Hz", Assert.Single(result.Warnings));
    }

    [Fact]
    public void Of_mixed_components_and_sensors_one_vertical_is_used()
    {
        var other = Sensors(0.05, 2, new Wave(10, 0.5, Tremor(4)));
        IEnumerable<Trace> Coded(string code, int count) =>
            other.Take(count).Select(t => t with { Id = t.Id.Replace("HHZ", code), Component = code });

        var result = Recovers([.. Coded("HHN", 24), .. Coded("HNZ", 5), .. Sensors(0.05, 1, Tremors)]);

        Assert.Equal(24, result.Windows[0].Channels);
        Assert.Contains(result.Warnings, warning => warning.Contains("HHZ is used and HHN left out"));
        Assert.Contains(result.Warnings, warning => warning.Contains("XX.S00..HNZ"));
    }

    [Fact]
    public void A_swell_a_thousand_times_stronger_below_the_band_does_not_leak_in()
    {
        var traces = Sensors(0.05, 1, Tremors[0], new Wave(270, 0.3, time => 1000 * Math.Sin(Math.Tau * 0.2 * time)));

        Recovers(traces, Band with { Window = 3 });
    }

    [Fact]
    public void A_wave_slower_than_the_grid_is_pointed_out() =>
        Assert.Contains(
            "Raise smax",
            Assert.Single(ArrayAnalysis.Run(Sensors(0.05, 1, Tremors), Band with { MaximumSlowness = 0.1 }).Warnings)
        );

    [Fact]
    public void Settings_that_do_not_fit_the_record_are_refused_with_the_cause()
    {
        var traces = Sensors(0.05, 1, Tremors);
        (ArraySettings Settings, string Cause)[] cases =
        [
            (Band with { Start = RecordTime.At(Epoch.AddDays(1)) }, "outside the record"),
            (Band with { Window = 20 }, "runs past the end"),
            (Band with { Window = 0.03 }, "fewer than 8 samples"),
            (Band with { End = RecordTime.At(0.5) }, "not after the start"),
            (Band with { MinimumFrequency = 60, MaximumFrequency = 70 }, "Nyquist"),
            (Band with { MinimumFrequency = 20 }, "must be below fmax"),
            (Band with { SlownessStep = 1e-6 }, "Enlarge sstep"),
            (Band with { End = RecordTime.Last, Step = 1e-9 }, "Lengthen the step"),
            (Band with { Signals = 24 }, "Ask for fewer"),
            (Band with { Select = "S01 S02" }, "at least 3"),
            (Band with { Select = "*BHE" }, "selects none"),
        ];

        Assert.All(cases, c =>
            Assert.Contains(c.Cause, Assert.Throws<InputException>(() => ArrayAnalysis.Run(traces, c.Settings)).Message)
        );
    }

    [Theory]
    [InlineData("S0*", 10)]
    [InlineData("XX.S1?..HHZ,S20", 11)]
    [InlineData("*z !S03 !XX.S04", 22)]
    [InlineData("all but S03 S1*", 13)]
    [InlineData("traces 3-8, 20", 7)]
    [InlineData("shots 1-2 at channel 1-3", 6)]
    [InlineData("shot=2 channel=1-12 except channels 5-6", 10)]
    public void A_selection_counts_what_it_says(string phrase, int count)
    {
        Trace[] traces =
        [
            .. Sensors(0, 1)
                .Select((trace, n) => trace with { Number = n + 1, Shot = 1 + (n / 12), Channel = 1 + (n % 12) }),
        ];

        Assert.Equal(count, TraceSelection.Apply(traces, phrase, []).Count);
    }
}
