using Somma.Arrays;
using Somma.Formats.Waveforms;
using Somma.Signals;
using Somma.Tests.Support;

namespace Somma.Tests.Arrays;

/// <summary>Reversed and mistimed sensors, planted in seeded arrays and in the four infrasound sensors of InfraPy.</summary>
public class ScreeningTests
{
    private const double TimingError = 0.002;

    private static readonly ArraySettings Detection = new()
    {
        Start = RecordTime.At(new DateTime(2012, 4, 9, 18, 7, 0, DateTimeKind.Utc)),
        Window = 10,
        MinimumFrequency = 1,
        MaximumFrequency = 5,
    };

    public static MatrixTheoryData<ArrayMethod, int> MethodsAndSensors =>
        new(Enum.GetValues<ArrayMethod>(), [1, 2, 3, 4]);

    private static RandomArray[] Arrays(int sensors) =>
        [.. Enumerable.Range(0, 5).Select(seed => new RandomArray(seed, sensors, width: 1, TimingError))];

    private static Trace[] Infrasound(int sensor, Func<Trace, Trace> fault)
    {
        Trace Read(int n) => WaveformFile.Read(Outside.Data($"arrays/brp_2012/YJ.BRP{n}..EDF.SAC"))[0];

        return [.. Enumerable.Range(1, 4).Select(n => n == sensor ? fault(Read(n)) : Read(n))];
    }

    private static Trace Reversed(Trace trace) => trace.With(sample => -sample);

    private static void AssertMended(RandomArray array, params string[] warnings)
    {
        var result = array.Analyse();

        Assert.InRange(array.Miss(Assert.Single(result.Windows[0].Peaks)), 0, 15);
        Assert.Equal(warnings.Length, result.Warnings.Count);
        Assert.All(warnings, (pattern, i) => Assert.Matches(pattern, result.Warnings[i]));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(6)]
    [InlineData(24)]
    public void A_sound_array_raises_no_alarm(int sensors) => Assert.All(Arrays(sensors), array => AssertMended(array));

    [Theory]
    [InlineData(4, "S02")]
    [InlineData(5, "S00")]
    [InlineData(8, "S01, S03, S04, S07")]
    [InlineData(24, "S05, S06")]
    public void Reversed_sensors_are_named_and_set_right(int sensors, string names) =>
        Assert.All(Arrays(sensors), array =>
        {
            foreach (string name in names.Split(", "))
            {
                array.Gains[name[^1] - '0'] *= -1;
            }

            AssertMended(array, $"polarity reversed: {names}\\.");
        });

    [Theory]
    [InlineData(6, 0.065, @"mistimed.*S01 \(.* ms late")]
    [InlineData(8, -0.13, @"mistimed.*S01 \(.* ms early")]
    [InlineData(24, 0.04, @"mistimed.*S01 \(.* ms late")]
    [InlineData(4, -3, "lacking the wave.*S01", "Three channels remain")]
    public void A_mistimed_sensor_is_named_and_left_out(int sensors, double lag, params string[] warnings) =>
        Assert.All(Arrays(sensors), array =>
        {
            array.Delays[1] += lag;
            AssertMended(array, warnings);
        });

    [Theory]
    [MemberData(nameof(MethodsAndSensors))]
    public void Any_one_of_four_real_sensors_may_be_reversed(ArrayMethod method, int sensor)
    {
        var result = ArrayAnalysis.Run(Infrasound(sensor, Reversed), Detection with { Method = method });

        Assert.Equal(319.3, result.Windows[0].Peaks[0].BackAzimuth!.Value, 1.0);
        Assert.EndsWith($"polarity reversed: BRP{sensor}.", Assert.Single(result.Warnings));
    }

    [Fact]
    public void A_reversal_is_mended_in_every_sliding_window()
    {
        var sliding = Detection with { End = RecordTime.At(Detection.Start!.Value.Utc!.Value.AddMinutes(1)) };
        IEnumerable<ArrayPeak?> Maxima(Func<Trace, Trace> fault) =>
            ArrayAnalysis
                .Run(Infrasound(3, fault), sliding with { MaximumSlowness = 4 })
                .Windows.Select(w => w.Maximum);

        Assert.Equal(Maxima(trace => trace), Maxima(Reversed));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Of_four_sensors_a_mistimed_one_is_named_or_they_are_said_to_disagree(int sensor)
    {
        var traces = Infrasound(sensor, trace => trace with { Start = trace.Start!.Value.AddSeconds(0.25) });

        var result = ArrayAnalysis.Run(traces, Detection);

        Assert.Matches($"(disagree|mistimed).*BRP{sensor}", result.Warnings[0]);
        var peak = result.Windows[0].Maximum!;
        double miss = Math.Abs(Math.IEEERemainder(peak.Slowness.BackAzimuth - 319.3, 360));
        Assert.InRange(miss, 0, 2 * peak.BackAzimuthSigma ?? 180);
    }
}
