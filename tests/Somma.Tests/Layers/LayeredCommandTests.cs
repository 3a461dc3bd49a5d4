using Somma.Formats.Picks;
using Somma.Formats.Results;
using Somma.Formats.Sections;
using Somma.Models;
using Somma.Reports.Tomography;
using Somma.Tests.Studies;
using Somma.Tests.Support;
using Somma.Tomography;

namespace Somma.Tests.Layers;

/// <summary>The folder that the invert command writes for <see cref="DippingBedrock"/>, on two threads.</summary>
public sealed class LayeredFolder : IDisposable
{
    private readonly Scratch _scratch = new();

    public LayeredFolder()
    {
        PickFile.Write(DippingBedrock.Survey, Picks);
        Printed = Outcome.OfSomma("invert", Picks, "--threads", "2", "-o", _scratch["result"]).Succeeded().Output;
    }

    public string Picks => _scratch["picks.csv"];

    public string Printed { get; }

    internal Scratch Copy()
    {
        var copy = new Scratch();
        Array.ForEach(Directory.GetFiles(_scratch["result"]), file => File.Copy(file, copy[Path.GetFileName(file)]));
        return copy;
    }

    public void Dispose() => _scratch.Dispose();
}

public sealed class LayeredCommandTests(LayeredFolder inverted) : IClassFixture<LayeredFolder>, IDisposable
{
    private const double Middle = 35;

    private readonly Scratch _result = inverted.Copy();

    private string Report => File.ReadAllText(_result["report.html"]);

    public void Dispose() => _result.Dispose();

    [Fact]
    public void Invert_prints_the_layers_and_draws_the_interface()
    {
        Assert.Matches(@"layer 2: .* its top lies .* deep \(90 %: typically ± ", inverted.Printed);
        Assert.Contains("id=\"figure-interfaces\"", Report);
    }

    [Fact]
    public void The_verdict_names_every_close_rival()
    {
        var kinds = DippingBedrock.Result.Solution.Candidates;
        var smooth = kinds[0] with { Probability = 0.19 };
        var layered = kinds[1] with { Probability = 0.26 };

        Assert.Equal(
            " They also allow 2 layers (26 %) or a smooth section (19 %), and the errors cover them all.",
            Verdicts.OfRivals([smooth, layered])
        );
        Assert.Empty(Verdicts.OfRivals([smooth with { Probability = 0.05 }]));
    }

    [Fact]
    public void The_table_of_interfaces_has_its_fixed_columns()
    {
        Assert.Equal(
            "interface,x_m,elevation_m,depth_m,depth_p05_m,depth_p95_m,coverage",
            File.ReadLines(_result["interfaces.csv"]).First()
        );
        var rows = Row.Of(_result["interfaces.csv"]);
        Assert.Contains(rows, row => row["coverage"] > 0);
        Assert.All(rows, row =>
        {
            Assert.Equal(1, row["interface"]);
            Assert.Equal(-row["depth_m"], row["elevation_m"], tolerance: 0.001);
            Assert.InRange(row["depth_m"], row["depth_p05_m"], row["depth_p95_m"]);
        });
    }

    [Fact]
    public void Each_velocity_lies_within_its_interval() =>
        Assert.All(Row.Of(_result["velocity.csv"]), node =>
            Assert.InRange(node["velocity_m_s"], node["p05_m_s"], node["p95_m_s"])
        );

    [Fact]
    public void One_thread_gives_the_same_tables_as_two()
    {
        using var single = new Scratch();
        ResultFolder.Save(DippingBedrock.Result, single.Folder);

        Assert.All(["velocity.csv", "interfaces.csv"], name =>
            Assert.Equal(File.ReadAllText(single[name]), File.ReadAllText(_result[name]))
        );
    }

    [Fact]
    public void A_folder_reopens_with_the_same_section_intervals_and_times()
    {
        using var folder = new Scratch();
        var saved = DippingBedrock.Result;
        ResultFolder.Save(saved, folder.Folder);

        var opened = ResultFolder.Open(folder.Folder, TestContext.Current.CancellationToken);

        static IEnumerable<(double, double, double)> Depths(TomographyResult result) =>
            result.Interfaces.SelectMany(top => top.Points).Select(p => (p.Shallowest, p.Depth, p.Deepest));
        static IEnumerable<(int, double)> Odds(TomographyResult result) =>
            result.Models.Select(model => (model.Layers, model.Probability));
        Assert.Equal(saved.Velocity.Values, opened.Velocity.Values);
        Assert.Equal(saved.Low.Values, opened.Low.Values);
        Assert.Equal(saved.High.Values, opened.High.Values);
        Assert.Equal(saved.ComputedTimes, opened.ComputedTimes);
        Assert.Equal(Depths(saved), Depths(opened));
        Assert.Equal(Odds(saved), Odds(opened));
    }

    [Fact]
    public void Profile_finds_bedrock_at_any_velocity_between_those_of_the_layers()
    {
        Run("profile", "--at", "35", "--isovelocity", "1000", "1500");

        var points = Row.Of(_result["isovelocity.csv"]).Where(IsCentral).ToList();
        Assert.NotEmpty(points);
        Assert.All(points, point => AssertOnBedrock(point["x_m"], point["depth_m"]));
    }

    [Fact]
    public void Forward_gives_the_computed_times_which_are_nearer_the_truth_than_the_picks()
    {
        Run("forward", inverted.Picks, "--with-delays", "-o", _result["times.csv"]);

        double[] times = [.. PickFile.Read(_result["times.csv"]).Picks.Select(pick => pick.TimeA!.Value)];
        var computed = Row.Of(_result["residuals.csv"]).Select(row => row["computed_s"]);
        var exact = Refraction.Pairs.Select(DippingBedrock.Time);
        Assert.InRange(Line.RmsDifference(times, computed), 0, 0.1 * Refraction.Noise);
        Assert.InRange(Line.RmsDifference(times, exact), 0, 0.7 * Refraction.Noise);
    }

    [Fact]
    public void Export_keeps_both_layers_on_another_grid()
    {
        Run("export", "--spacing", "0.5", "-o", _result["grid.csv"]);

        AssertLayers(VelocityTable.Read(_result["grid.csv"]));
    }

    [Fact]
    public void Appraise_adds_its_tables_and_figures()
    {
        Run("appraise", "--cell-width", "20", "--cell-height", "5", "--amplitude", "10");

        var soil = Row.Of(_result["appraisal.csv"]).Where(node => IsCentral(node) && node["elevation_m"] > -3);
        double agreement = soil.Sum(node =>
            node["checkerboard_input_percent"] * node["checkerboard_recovered_percent"]
        );
        Assert.True(agreement > 0);
        Assert.NotEmpty(Row.Of(_result["cross_sections.csv"]));
        Assert.Contains("id=\"figure-checkerboard\"", Report);
    }

    [Fact]
    public void Recover_finds_the_layers_again()
    {
        Run("recover", "--model", _result["velocity.csv"]);

        AssertLayers(VelocityTable.Read(_result["recovery.csv"]));
        Assert.Contains("id=\"figure-recovery\"", Report);
    }

    [Fact]
    public void A_short_run_of_the_sampler_stays_with_the_layers()
    {
        Run("sample", "--chains", "16", "--warm-up", "10", "--draws", "8", "--at", "35,-3", "--isovelocity", "1200");

        SectionGrid Map(string column) => VelocityTable.ReadLayer(_result["posterior.csv"], column)!;

        AssertLayers(Map("mean_m_s"));
        Assert.True(Map("p05_m_s").At(Middle, -3) < Map("p95_m_s").At(Middle, -3));
        Assert.Contains("id=\"figure-posterior\"", Report);
    }

    [Fact]
    public void A_survey_takes_layers_and_boreholes_from_its_plan()
    {
        using var scratch = new Scratch();
        File.Copy(inverted.Picks, scratch["line.csv"]);
        scratch.Write("holes.csv", Invariant($"x_m,depth_m\n{Middle},{DippingBedrock.DepthAt(Middle)}\n"));
        string plan = scratch.Write(
            "plan.toml",
            """
            isovelocity_m_s = 1200
            [invert]
            max_levels = 1
            [[profile]]
            name = "Layered"
            picks = "line.csv"
            layers = 2
            boreholes = "holes.csv"
            start = { east_m = 450000, north_m = 4520035 }
            azimuth_deg = 90
            [[profile]]
            name = "Smooth"
            layers = 1
            picks = "line.csv"
            start = { east_m = 450035, north_m = 4520000 }
            azimuth_deg = 0
            """
        );

        string printed = Outcome.OfSomma("survey", plan, "-o", scratch["out"]).Succeeded().Output;

        Assert.Matches("Layered .* 2 layers", printed);
        Assert.Matches("Smooth .* smooth, ", printed);
        Assert.Contains(">2 layers</td>", File.ReadAllText(scratch["out/report.html"]));
        Assert.Contains("interface", File.ReadAllText(scratch["out/figures/sections.svg"]));
        var points = Row.Of(scratch["out/profiles/Layered/interfaces.csv"]).Where(IsCentral).ToList();
        Assert.NotEmpty(points);
        Assert.All(points, point => AssertOnBedrock(point["x_m"], point["depth_m"]));
        Assert.Empty(Row.Of(scratch["out/profiles/Smooth/interfaces.csv"]));
        Assert.Single(ResultFolder.ReadSolution(scratch["out/profiles/Layered"]).Settings.Boreholes);
        var crossing = Assert.Single(Row.Of(scratch["out/crossings.csv"]));
        Assert.True(crossing["mismatch_m_s"] > 0 && crossing["expected_m_s"] > 0);
    }

    private static bool IsCentral(Row row) => Math.Abs(row["x_m"] - Middle) < 20;

    private static void AssertOnBedrock(double x, double depth) =>
        Assert.Equal(1, depth / DippingBedrock.DepthAt(x), tolerance: 0.12);

    private static void AssertLayers(SectionGrid velocity)
    {
        double top = DippingBedrock.DepthAt(Middle);
        Assert.Equal(1, velocity.At(Middle, 2 - top) / DippingBedrock.Soil, tolerance: 0.15);
        Assert.Equal(1, velocity.At(Middle, -2 - top) / DippingBedrock.Rock, tolerance: 0.15);
    }

    private void Run(string command, params string[] flags) =>
        Outcome.OfSomma([command, _result.Folder, .. flags]).Succeeded();
}
