using System.Globalization;
using System.Text;
using Somma.Formats.Picks;
using Somma.Formats.Waveforms;
using Somma.Signals;
using Somma.Signals.Picking;
using Somma.Surveys;
using Somma.Tests.Formats.Waveforms;
using Somma.Tests.Signals.Picking;
using Somma.Tests.Support;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Somma.Tests.Cli;

public sealed class PickCommandTests : IDisposable
{
    private static readonly SyntheticLine Line = SyntheticLine.Hammer;
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_example_goes_through_pick_and_invert_and_back_onto_its_records()
    {
        Outcome.OfSomma("example", "shot-records", "-o", _scratch.Folder).Succeeded();
        Assert.DoesNotContain("warning", Pick(_scratch["records"]).Succeeded().Error);
        Outcome
            .OfSomma("forward", _scratch["truth.csv"], _scratch["picks.csv"], "-o", _scratch["exact.csv"])
            .Succeeded();
        var survey = PickFile.Read(_scratch["picks.csv"]);
        Assert.Equal(9 * 47, survey.Picks.Count(pick => pick.Automatic && pick.TimeB > pick.TimeA));
        Assert.All(survey.Picks.Zip(PickFile.Read(_scratch["exact.csv"]).Picks), pair =>
            Assert.Equal(pair.Second.TimeA!.Value, pair.First.TimeA!.Value, 0.0015)
        );
        Assert.DoesNotContain(
            "were not used",
            Outcome.OfSomma("invert", _scratch["picks.csv"], "-o", _scratch["result"]).Succeeded().Error
        );

        var redrawn = Outcome
            .OfSomma(
                "pick",
                _scratch["records/shot-1.sgy"],
                "--picks",
                _scratch["picks.csv"],
                "--result",
                _scratch["result"],
                "--reduce",
                "2000",
                "--agc",
                "0.03",
                "--fmin",
                "10",
                "--fmax",
                "300",
                "-o",
                _scratch["again.csv"]
            )
            .Succeeded();
        Assert.Contains("376 of 423 picks belong to no trace", redrawn.Error);
        Assert.Equal(File.ReadLines(_scratch["picks.csv"]).Take(48), File.ReadLines(_scratch["again.csv"]));
        Assert.Contains("computed", File.ReadAllText(_scratch["again-sections/record-001.svg"]));
    }

    [Fact]
    public void Field_records_give_the_section_that_their_authors_picks_give()
    {
        string folder = Outside.Data("gathers/refrapy_02");
        Pick(folder, "--topography", Path.Combine(folder, "field_example_02_topography.txt")).Succeeded();
        Outcome.OfSomma("invert", _scratch["picks.csv"], "-o", _scratch["ours"], "--layers", "1").Succeeded();
        Outcome
            .OfSomma("invert", Path.Combine(folder, "field_example_02.sgt"), "-o", _scratch["theirs"], "--layers", "1")
            .Succeeded();
        var ours = Sampled("ours");
        double[] differences =
        [
            .. Sampled("theirs")
                .Where(node => ours.ContainsKey(node.Key))
                .Select(node => (ours[node.Key] / node.Value) - 1),
        ];
        double rms = Math.Sqrt(differences.Average(d => d * d));
        TestContext.Current.TestOutputHelper!.WriteLine($"{rms:P1} RMS at {differences.Length} points");
        Assert.InRange(differences.Length, 1000, int.MaxValue);
        Assert.InRange(rms, 0, 0.15);
    }

    [Theory]
    [InlineData(-0.03, null)]
    [InlineData(0.25, "-0.03")]
    public void Delays_come_from_the_headers_unless_overridden(double stated, string? flag)
    {
        Write(Line with { Shots = Line.Shots with { Delay = -0.03 } }, trace => trace with { Delay = stated });
        Pick([_scratch["shots.sgy"], .. flag is null ? [] : new[] { "--delay", flag }]).Succeeded();
        AssertTrueTimes(Line, 96);
    }

    [Fact]
    public void Picks_of_records_without_elevations_are_put_on_a_topography_that_comes_later()
    {
        static Site Level(Site? site) => site!.Value with { Elevation = 0 };
        Write(Line, trace => trace with { Source = Level(trace.Source), Receiver = Level(trace.Receiver) });
        Pick(_scratch["shots.sgy"]).Succeeded();
        Survey On(string points) =>
            PickFile.Read(
                _scratch["picks.csv"],
                new() { Topography = _scratch.Write("ground.csv", $"x_m,elevation_m\n{points}\n") }
            );

        var onHill = On("-100,590\n200,620");
        var overSea = On("-100,-50\n200,-50");

        Assert.All(onHill.Picks, pick => Assert.Equal(600 + (pick.Receiver.X / 10), pick.Receiver.Elevation, 1e-6));
        Assert.All(onHill.Picks, pick => Assert.Equal(600 + (pick.Source.X / 10), pick.Source.Elevation, 1e-6));
        Assert.Contains(onHill.Warnings, warning => warning.Contains("were put on the topography"));
        Assert.All(overSea.Picks, pick => Assert.Equal(0, pick.Receiver.Elevation));
    }

    [Fact]
    public void Tables_place_records_that_have_no_positions()
    {
        var traces = Write(Line, trace => trace with { Source = null, Receiver = null });
        Assert.Contains("Give --stations", Pick(_scratch["shots.sgy"]).Error);

        var receiverRows = traces.Take(48).Select(t => Row(t.Channel, OnMap(t.Receiver!.Value)));
        var shotRows = traces.DistinctBy(t => t.Shot).Select(t => Row(t.Shot, OnMap(t.Source!.Value)));
        string stations = WriteTable("stations.csv", "station,east_m,north_m,elevation_m", receiverRows);
        string shots = WriteTable("shots.csv", "shot,east_m,north_m,elevation_m", shotRows);
        Pick(_scratch["shots.sgy"], "--stations", stations, "--shots", shots).Succeeded();
        AssertTrueTimes(Line, 96);

        var traceRows = traces.SkipLast(1).Select(t => Row(t.Shot, t.Channel, t.Source?.East, t.Receiver?.East));
        string geometry = WriteTable("geometry.csv", "shot,channel,source_x_m,receiver_x_m", traceRows);
        Assert.Contains(
            "1 of 96 traces have no row",
            Pick(_scratch["shots.sgy"], "--geometry", geometry, "--force").Succeeded().Error
        );
        AssertTrueTimes(Line, 95);
    }

    [Fact]
    public void Shots_are_cut_from_continuous_records_at_their_times()
    {
        var line = new SyntheticLine(new(100, 20, 6, 1500) { Delay = -5 }, 20_000, 2000);
        var records = line.Records()[..2];
        WriteEndToEnd(_scratch["day.mseed"], records);
        var receiverRows = records[0].Traces.Select((t, i) => Row(StationCode(i), t.Pick.Receiver.X));
        string stations = WriteTable("stations.csv", "station,x_m", receiverRows);
        double[] places = Array.ConvertAll(records, record => record.Traces[0].Pick.Source.X);
        string[] shotRows = [Row(1, places[0], "2020-01-01T00:00:05"), Row(2, places[1], "2020-01-01T00:00:25")];
        string shots = WriteTable("shots.csv", "shot,x_m,time_utc", shotRows);

        var outcome = Pick(_scratch["day.mseed"], "--stations", stations, "--shots", shots, "--length", "14");

        outcome.Succeeded();
        AssertTrueTimes(line, 96);
    }

    [Fact]
    public void A_moving_source_over_one_receiver_is_picked_as_one_record()
    {
        Write(Line, trace =>
            trace with
            {
                Source = trace.Receiver,
                Receiver = trace.Source,
                Shot = trace.Channel,
                Channel = trace.Shot,
            }
        );
        Assert.Contains("96 traces in 2 records", Pick(_scratch["shots.sgy"]).Succeeded().Output);
        AssertTrueTimes(Line, 96);
    }

    [Fact]
    public void An_earlier_table_is_kept_and_a_bad_band_is_refused()
    {
        Write(Line, trace => trace);
        Assert.Contains(
            "--fmin must be below --fmax",
            Pick(_scratch["shots.sgy"], "--fmin", "50", "--fmax", "20").Error
        );
        _scratch.Write("picks.csv", "a day's work");
        Assert.Equal(
            (2, "a day's work"),
            (Pick(_scratch["shots.sgy"]).ExitCode, File.ReadAllText(_scratch["picks.csv"]))
        );
    }

    private static string Row(params object?[] cells) => string.Join(',', cells.Select(cell => Invariant($"{cell}")));

    /// <summary>East, north and elevation on a line that runs to the north-east.</summary>
    private static string OnMap(Site site) => Row(500_000 + (0.8 * site.East), 4_000_000 + (0.6 * site.East), 20);

    private static string StationCode(int station) => Invariant($"ST{station:00}");

    /// <summary>Writes each station's traces as one continuous miniSEED recording.</summary>
    private static void WriteEndToEnd(string path, ShotRecord[] records)
    {
        const int StationAt = 8;
        const int SamplesAt = 64;
        using var file = File.Create(path);
        for (int station = 0; station < records[0].Traces.Count; station++)
        {
            var recording = records.SelectMany(record => record.Traces[station].Trace.Read(0, 2000));
            foreach (var (second, samples) in recording.Chunk(MiniSeedBuilder.PerRecord).Index())
            {
                byte[] bytes = MiniSeedBuilder.Record("HHZ", second);
                Encoding.ASCII.GetBytes(StationCode(station), bytes.AsSpan(StationAt));
                for (int i = 0; i < samples.Length; i++)
                {
                    WriteInt32BigEndian(bytes.AsSpan(SamplesAt + (4 * i)), (int)(100 * samples[i]));
                }

                file.Write(bytes);
            }
        }
    }

    private string WriteTable(string name, string headings, IEnumerable<string> rows) =>
        _scratch.Write(name, string.Join('\n', [headings, .. rows, ""]));

    private Outcome Pick(params string[] arguments) =>
        Outcome.OfSomma(["pick", .. arguments, "--no-sections", "-o", _scratch["picks.csv"]]);

    /// <summary>Writes the line's first two shots, changed, and returns them unchanged.</summary>
    private Trace[] Write(SyntheticLine line, Func<Trace, Trace> change)
    {
        Trace[] traces =
        [
            .. line.Records()[..2]
                .SelectMany(
                    (record, shot) =>
                        record.Traces.Select((t, channel) => t.Trace with { Shot = shot + 1, Channel = channel + 1 })
                ),
        ];
        SegyWriter.Write(_scratch["shots.sgy"], [.. traces.Select(change)], "synthetic");
        return traces;
    }

    private void AssertTrueTimes(SyntheticLine line, int count)
    {
        var picks = PickFile.Read(_scratch["picks.csv"]).Picks;
        Assert.Equal(count, picks.Count);
        Assert.All(picks, pick => Assert.Equal(line.Time(pick), Assert.NotNull(pick.TimeA), line.Period / 8));
    }

    /// <summary>A result's velocities where rays pass, on a grid that any two results share.</summary>
    private Dictionary<(double, double), double> Sampled(string result)
    {
        string table = _scratch[result + ".csv"];
        Outcome.OfSomma("export", _scratch[result], "--spacing", "1", "-o", table).Succeeded();
        string[][] rows = [.. File.ReadLines(table).Select(line => line.Split(','))];
        double Cell(string[] row, string name) =>
            double.Parse(row[Array.IndexOf(rows[0], name)], CultureInfo.InvariantCulture);
        return rows.Skip(1)
            .Where(row => Cell(row, "coverage") > 0)
            .ToDictionary(row => (Cell(row, "x_m"), Cell(row, "elevation_m")), row => Cell(row, "velocity_m_s"));
    }
}
