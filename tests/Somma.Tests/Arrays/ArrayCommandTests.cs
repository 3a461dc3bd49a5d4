using System.Text.Json.Nodes;
using Somma.Formats.Waveforms;
using Somma.Tests.Support;
using static Somma.Tests.Arrays.SyntheticArray;

namespace Somma.Tests.Arrays;

public sealed class ArrayCommandTests(ITestOutputHelper output) : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    private static JsonNode[] Ends(string json)
    {
        var pairs = JsonNode.Parse(json)!["pairs"]!.AsArray();
        return [.. pairs.SelectMany(pair => new[] { pair!["source"], pair["receiver"] }).OfType<JsonNode>()];
    }

    private static double Number(JsonNode end, string key) => (double)end[key]!;

    private static double SlownessMiss(JsonNode end) =>
        Math.Abs(Number(end, "slowness_deviation_s_km") / Number(end, "predicted_slowness_s_km"));

    private JsonNode[] Study(string plan) =>
        Ends(Outcome.OfSomma("double-array", _scratch[plan], "--json").Succeeded().Output);

    [Fact]
    public void The_array_command_writes_a_result_folder_and_keeps_it_from_being_replaced()
    {
        var traces = Sensors(0.1, 1, new Wave(250, 0.4, Tremor(1)));
        SegyWriter.Write(
            _scratch["tremor.sgy"],
            [.. traces.Select((trace, n) => trace with { Shot = 1, Channel = n + 1 })],
            "Synthetic"
        );
        string[] arguments =
        [
            "array",
            _scratch["tremor.sgy"],
            "--start",
            "2001-09-12T10:00:01",
            "--end",
            "9",
            "--window",
            "4",
            "--step",
            "2",
            "--json",
            "-o",
            _scratch["out"],
        ];

        var printed = JsonNode.Parse(Outcome.OfSomma(arguments).Succeeded().Output)!;

        Assert.Equal(
            ["2001-09-12T10:00:01.000000Z", "2001-09-12T10:00:03.000000Z", "2001-09-12T10:00:05.000000Z"],
            printed["windows"]!.AsArray().Select(w => (string?)w!["start"])
        );
        Assert.All(printed["windows"]!.AsArray(), window =>
            Assert.Equal(250, (double)window!["peaks"]![0]!["back_azimuth_deg"]!, 1.0)
        );
        Assert.True(JsonNode.DeepEquals(printed, JsonNode.Parse(File.ReadAllText(_scratch["out/result.json"]))));
        Assert.Equal(4, File.ReadAllLines(_scratch["out/peaks.csv"]).Length);
        Assert.Equal(
            ["response", "spectrum", "time", "traces"],
            Directory.GetFiles(_scratch["out/figures"], "*.png").Select(Path.GetFileNameWithoutExtension).Order()
        );
        Assert.Matches("Time after 2001-09-12T10:00:0[135]", File.ReadAllText(_scratch["out/figures/traces.svg"]));
        Assert.Contains("--force", Outcome.OfSomma(arguments).Error);
    }

    [Fact]
    public void The_example_shows_its_planted_deviations_and_none_in_the_true_model()
    {
        Outcome.OfSomma("example", "campi-flegrei", "-o", _scratch.Folder).Succeeded();

        var trueLines = File.ReadLines(_scratch["plan-true.toml"]);
        _scratch.Write("plan-default.toml", string.Join('\n', trueLines.Where(line => !line.Contains("preset ="))));

        var smooth = Study("plan.toml");
        var truth = Study("plan-true.toml");
        var byDefault = Study("plan-default.toml");

        double Planted(JsonNode withBodies, JsonNode without)
        {
            const string Key = "predicted_back_azimuth_deg";
            return Math.IEEERemainder(Number(withBodies, Key) - Number(without, Key), 360);
        }

        double[] planted = [.. truth.Zip(smooth, Planted)];
        output.WriteLine($"Planted up to {planted.Max(Math.Abs):0.0}°");
        Assert.Equal(18, planted.Length);
        Assert.InRange(planted.Count(deviation => Math.Abs(deviation) > 10), 8, 18);
        Assert.All(smooth, (end, i) =>
            Assert.Equal(planted[i], Number(end, "deviation_deg"), Number(end, "back_azimuth_sigma_deg"))
        );
        Assert.All(truth.Concat(byDefault), end => Assert.False((bool)end["exceeds_error"]!));

        // The published bands are not focused, which leaves the slowness less sure than the direction.
        Assert.All(truth, end => Assert.InRange(SlownessMiss(end), 0, 0.15));
        Assert.All(byDefault, end => Assert.False((bool)end["slowness_exceeds_error"]!));
        output.WriteLine($"Slowness: {truth.Max(SlownessMiss):P1} published, {byDefault.Max(SlownessMiss):P1} default");

        // Its tables are inverted, on a coarse grid, and the volume explains most of what the smooth model did not.
        string plan = _scratch["plan.toml"];
        Outcome.OfSomma("double-array", plan, "-o", _scratch["arrays"]).Succeeded();
        Assert.Contains("equations 3 and 4", File.ReadAllText(_scratch["arrays/report.html"]));
        string[] coarse = ["--dimensions", "3", "--cell-size", "450", "--no-report", "-o", _scratch["volume"]];
        Outcome
            .OfSomma(["invert", _scratch["arrays/picks.csv"], "--directions", _scratch["arrays"], .. coarse])
            .Succeeded();
        var inverted = Ends(
            Outcome.OfSomma("double-array", plan, "--model", _scratch["volume"], "--json").Succeeded().Output
        );

        double left = inverted.Average(end => Math.Abs(Number(end, "deviation_deg"))) / planted.Average(Math.Abs);
        output.WriteLine($"The volume leaves {left:P0} of the deviations");
        Assert.InRange(left, 0, 1.0 / 3);
    }

    [Fact]
    public void The_soda_double_array_gives_the_directions_of_ObsPy_at_both_ends()
    {
        string plan = _scratch.Write(
            "plan.toml",
            $"""
            records = '{Outside.Data("arrays/soda_double/soda_double.sgy")}'
            fmin_hz = 40
            fmax_hz = 120
            window_ms = 40
            [[source_array]]
            name = "<cross>"
            shots = "20-29 68-77"
            [[source_array]]
            shots = 96
            [[receiver_array]]
            channels = ["20-29", "68-77"]
            [[receiver_array]]
            channels = 96
            """
        );

        var ends = Ends(Outcome.OfSomma("double-array", plan, "--json", "-o", _scratch["out"]).Succeeded().Output);

        Assert.Equal([143.9, 142.05], ends.Select(end => (double)end["back_azimuth_deg"]!), (a, b) =>
            Math.Abs(a - b) < 3
        );
        Assert.All(ends, end => Assert.Equal(133.49, (double)end["predicted_back_azimuth_deg"]!, 0.1));
        Assert.DoesNotContain("<cross>", File.ReadAllText(_scratch["out/report.html"]));
        Assert.Contains("those of a plane fitted to the delays", File.ReadAllText(_scratch["out/report.html"]));
        Assert.True(File.Exists(_scratch["out/figures/map.svg"]));
    }

    [Fact]
    public void An_arrival_too_faint_to_pick_is_still_analysed()
    {
        string plan = _scratch.Write(
            "plan.toml",
            $"""
            records = '{Outside.Data("arrays/soda_double/soda_double.sgy")}'
            [[source_array]]
            shots = 106
            [[receiver_array]]
            channels = "49-55"
            """
        );

        var end = Assert.Single(Ends(Outcome.OfSomma("double-array", plan, "--json").Succeeded().Output));

        Assert.InRange(Number(end, "arrival_s"), 0.055, 0.068);
    }

    [Theory]
    [InlineData("model = 'm.nc'", "'records' is missing")]
    [InlineData("records = 'a.sgy'\nfmni = 4", "line 2: 'fmni' is not a known key")]
    [InlineData("records = 'a.sgy'\nmethod = 'fk'", "line 2: method must be one of music, beam, capon")]
    [InlineData("records = 'a.sgy'\n[[source_array]]\nname = 'A'", "line 2: the key 'shots' is missing")]
    [InlineData("records = 'a.sgy'\norigin_latitude = 40", "both origin_latitude and origin_longitude")]
    [InlineData("records = 'a.sgy'\n[[layer]]\ndepth_m = 0\nvelocity_m_s = -5", "positive velocity")]
    [InlineData("records = 'a.sgy'", "no such file")]
    public void A_faulty_plan_is_refused_with_its_line(string text, string message)
    {
        var outcome = Outcome.OfSomma("double-array", _scratch.Write("plan.toml", text));

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(message, outcome.Error);
    }
}
