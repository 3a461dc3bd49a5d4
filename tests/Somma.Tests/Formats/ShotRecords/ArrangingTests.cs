using Somma.Formats.ShotRecords;
using Somma.Formats.Waveforms;
using Somma.Signals;
using Somma.Signals.Picking;
using Somma.Tests.Formats.Waveforms;
using Somma.Tests.Signals.Picking;
using Somma.Tests.Support;

namespace Somma.Tests.Formats.ShotRecords;

public sealed class ArrangingTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Shot_numbers_may_be_written_with_a_point()
    {
        Trace[] traces = [.. Enumerable.Range(1, 3).Select(shot => Sensor("", 5) with { Shot = shot })];

        var set = ShotRecordReader.Arrange(traces, new() { Shots = Fault.Path("records/ids-with-point/shots.csv") });

        Assert.Equal([-1.5, 10.5, 22.5], Traces(set).Select(trace => trace.Pick.Source.X));
    }

    [Theory]
    [InlineData("array.csv", 100)]
    [InlineData("pick.csv", 99)]
    public void Both_commands_take_each_other_s_shot_table(string name, double elevation)
    {
        string path = Fault.Path("records/two-shot-tables/" + name);

        var set = ShotRecordReader.Arrange([Sensor("", 5) with { Shot = 2 }], new() { Shots = path });

        Assert.Equal(new(11, elevation), Traces(set)[0].Pick.Source);
        Assert.Equal(new(11, 0, elevation), ShotTable.Read(path, [])[1].Site);
    }

    [Theory]
    [InlineData(null, "Z")]
    [InlineData("H", "H")]
    public void A_hydrophone_is_a_component_of_its_own(string? asked, string picked)
    {
        var set = ShotRecordReader.Arrange(
            Read(Fault.Path("records/segy-hydrophone/a.sgy")),
            new() { Component = asked }
        );

        Assert.Equal(Enumerable.Repeat(picked, 12), Traces(set).Select(trace => trace.Trace.Component));
        Assert.Equal(asked is null ? 1 : 0, set.Warnings.Count);
    }

    [Theory]
    [InlineData(null, "H", "only the unnamed one")]
    [InlineData("HHZ", "HNZ", "HNZ was left out")]
    public void A_second_sensor_is_left_out(string? kept, string other, string warning)
    {
        Trace[] traces = [Sensor("A", 5, kept), Sensor("A", 5, other), Sensor("B", 9, kept)];

        var set = ShotRecordReader.Arrange(traces);

        Assert.Equal([kept, kept], Traces(set).Select(trace => trace.Trace.Component));
        Assert.Contains(warning, Assert.Single(set.Warnings));
    }

    [Fact]
    public void Components_that_no_header_names_are_noticed()
    {
        var set = ShotRecordReader.Arrange([Sensor("", 5), Sensor("", 5), Sensor("", 9), Sensor("", 9)]);

        Assert.Contains("4 traces at only 2 places", Assert.Single(set.Warnings));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(1)]
    public void A_shot_is_joined_across_files_that_meet_or_overlap(int secondFileStart)
    {
        var set = CutAcrossFiles(secondFileStart);

        var trace = Assert.Single(Traces(set)).Trace;
        Assert.Equal(Enumerable.Range(155, 181), trace.Read(0, (int)trace.SampleCount).Select(sample => (int)sample));
        Assert.Equal(-0.295, trace.Delay, 1e-9);
        Assert.Empty(set.Warnings);
    }

    [Fact]
    public void A_gap_in_a_shot_is_named_and_gives_no_second_trace()
    {
        var set = CutAcrossFiles(secondFileStart: 3, length: 3);

        Assert.Single(Traces(set));
        Assert.Contains("meets a gap on 1 channel", Assert.Single(set.Warnings));
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(1, 2)]
    public void Files_that_overlap_can_be_kept_apart(int secondFileStart, int pieces)
    {
        CutAcrossFiles(secondFileStart);

        Assert.Equal(pieces, Segments.JoinMeeting(Read(_scratch["1.mseed"], _scratch["2.mseed"])).Count);
    }

    [Fact]
    public void A_true_SEG2_delay_is_kept()
    {
        var set = ShotRecordReader.Arrange(Read(Fault.Path("records/seg2-true-delay/1.dat")));

        var picked = FirstBreakPicking.Run(set, cancellation: TestContext.Current.CancellationToken);

        Assert.Equal(0.021, picked.Picks[0].TimeA!.Value, 0.0005);
        Assert.Equal(0.083, picked.Picks[^1].TimeA!.Value, 0.0005);
        Assert.Empty(picked.Warnings);
    }

    /// <summary>The headers say + 10 ms in each case, over 500 m/s on 2,000 m/s.</summary>
    [Theory]
    [InlineData(0.01, 1, 10, 0.01, null)]
    [InlineData(0.01, 20, 10, 0.01, null)]
    [InlineData(0.01, 10, 40, 0.01, null)]
    [InlineData(0.01, 30, 20, 0.01, "no receiver is near enough")]
    [InlineData(-0.01, 1, 10, -0.01, "was taken as")]
    [InlineData(-0.01, -11, 10, -0.01, "was taken as")]
    [InlineData(-0.01, 20, 10, 0.01, "no receiver is near enough")]
    public void The_sign_of_a_SEG2_delay_is_turned_only_on_evidence(
        double truth,
        double firstReceiver,
        double crossover,
        double taken,
        string? warning
    )
    {
        var time = WaveLine.Refraction(500, 2000, crossover);
        var wave = new Wave(offset => time(offset) - truth, _ => 100, Wave.Causal(200));
        var line = new WaveLine(wave) { FirstReceiver = firstReceiver, Spacing = 4 };
        string anySeg2 = Fault.Path("records/seg2-true-delay/1.dat");
        var record = line.Record(seed: 1).WithTraces(trace => trace with { File = anySeg2, Delay = 0.01 });
        var warnings = new List<string>();

        var corrected = RecordingDelay.Correct([record], warnings);

        Assert.Equal(taken, corrected[0].Traces[0].Trace.Delay);
        Assert.Equal(warning is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, given => Assert.Contains(warning!, given));
    }

    private static IReadOnlyList<Trace> Read(params string[] paths) =>
        WaveformFile.ReadAll(paths, cancellation: TestContext.Current.CancellationToken);

    private static List<ShotTrace> Traces(ShotRecordSet set) => [.. set.Records.SelectMany(record => record.Traces)];

    private static Trace Sensor(string station, double x, string? component = null) =>
        new("", 1000, [0, 1, 0])
        {
            Station = station.Length > 0 ? station : null,
            Component = component,
            Source = new(0, 0, 0),
            Receiver = new(x, 0, 0),
        };

    /// <summary>One station, each sample its own number, in a file that ends at 2 s and another. The shot is just before that.</summary>
    private ShotRecordSet CutAcrossFiles(int secondFileStart, double length = 1.51)
    {
        File.WriteAllBytes(_scratch["1.mseed"], Seconds(0, 2));
        File.WriteAllBytes(_scratch["2.mseed"], Seconds(secondFileStart, 4));
        var options = new ShotRecordOptions
        {
            Stations = _scratch.Write("stations.csv", "station,x_m\nST01,4\n"),
            Shots = _scratch.Write("shots.csv", "shot,x_m,time_utc\n1,0,2020-01-01T00:00:01.845\n"),
            Duration = length,
        };
        return ShotRecordReader.Arrange(Read(_scratch["2.mseed"], _scratch["1.mseed"]), options);

        static byte[] Seconds(int first, int count) =>
            [.. Enumerable.Range(first, count).SelectMany(second => MiniSeedBuilder.Record("HHZ", second))];
    }
}
