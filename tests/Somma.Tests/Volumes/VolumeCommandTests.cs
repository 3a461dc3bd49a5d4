using System.Globalization;
using System.Text.Json;
using Somma.Appraisal;
using Somma.Compute;
using Somma.Formats.Picks;
using Somma.Formats.Results;
using Somma.Formats.Sections;
using Somma.Formats.Studies;
using Somma.Surveys;
using Somma.Tests.Support;

namespace Somma.Tests.Volumes;

/// <summary>The commands that read a volume's folder, and the survey that makes one.</summary>
public sealed class VolumeCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Lazy<string> _folder;

    public VolumeCommandTests() => _folder = new(() => SlowBody.SaveIn(_scratch));

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("--depth 6", 121)]
    [InlineData("--elevation -6 --spacing 5", 441)]
    [InlineData("--spacing 10", 500)]
    [InlineData("--column 35/60 -1/20.5", 200)]
    public void Each_row_of_a_cut_holds_the_velocity_at_its_place(string flags, int fewestRows)
    {
        var rows = Export(flags);

        Assert.InRange(rows.Length, fewestRows, int.MaxValue);
        Assert.All(rows, row =>
            Assert.Equal(
                1,
                row["velocity_m_s"] / VelocityAt(row["x_m"], row["y_m"], row["elevation_m"]),
                tolerance: 1e-4
            )
        );
    }

    [Fact]
    public void A_section_runs_from_one_place_to_the_other_and_reads_as_a_velocity_table()
    {
        var rows = Export("--section 95/15 15/75");

        Assert.Equal((0, 100), (rows.Min(row => row["x_m"]), rows.Max(row => row["x_m"])));
        Assert.Equal((15, 75), (Math.Round(rows[^1]["east_m"], 3), Math.Round(rows[^1]["north_m"], 3)));
        Assert.Equal(1, VelocityTable.Read(_scratch["cut.csv"]).At(75, -6) / VelocityAt(35, 60, -6), tolerance: 2e-3);
    }

    [Fact]
    public void The_map_of_a_velocity_is_deepest_under_the_slow_body()
    {
        var rows = Export("--isovelocity 900").Where(row => row["sampled"] > 0).ToList();

        var deepest = rows.MaxBy(row => row["depth_m"])!;
        Assert.InRange(Area.Body.MapDistanceTo(new(deepest["x_m"], deepest["y_m"], 0)), 0, 10);
        Assert.Equal(7.5, rows.Select(row => row["depth_m"]).Median(), tolerance: 0.5);
        Assert.All(rows, row => Assert.InRange(row["depth_m"], row["shallowest_m"], row["deepest_m"]));
    }

    [Theory]
    [InlineData("--depth -6", "misses the volume")]
    [InlineData("--depth 6 --elevation -6", "A file holds one of")]
    [InlineData("--section 0/0", "two places")]
    [InlineData("--section 0/0 500/0", "lies outside the volume")]
    [InlineData("--column 40.8N/14.4E", "picks were in metres")]
    [InlineData("--column 3,4", "takes places such as")]
    [InlineData("--spacing 0.001", "makes more than")]
    [InlineData("--isovelocity 2", "outside the volume's velocities")]
    [InlineData("--rays", "keeps no rays")]
    public void A_cut_that_cannot_be_made_is_refused(string flags, string message)
    {
        var outcome = Outcome.OfSomma(["export", _folder.Value, "-o", _scratch["cut.csv"], .. flags.Split(' ')]);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(message, outcome.Error);
        Assert.False(File.Exists(_scratch["cut.csv"]));
    }

    [Fact]
    public void Profile_and_appraise_add_to_the_folder_and_its_report()
    {
        Outcome.OfSomma("profile", _folder.Value, "--column", "35/60", "--isovelocity", "900").Succeeded();
        using var json = JsonDocument.Parse(
            Outcome
                .OfSomma("appraise", _folder.Value, "--cell-width", "30", "--cell-height", "12", "--json")
                .Succeeded()
                .Output
        );

        var column = Rows(Path.Combine(_folder.Value, "profiles.csv"));
        Assert.All(column, row =>
            Assert.Equal(1, row["velocity_m_s"] / VelocityAt(35, 60, -row["depth_m"]), tolerance: 1e-4)
        );
        Assert.Contains("y_m", Rows(Path.Combine(_folder.Value, "isovelocity.csv"))[0].Keys);
        Assert.InRange(json.RootElement.GetProperty("resolved_percent").GetDouble(), 20, 90);
        string report = File.ReadAllText(Path.Combine(_folder.Value, "report.html"));
        Assert.All(["figure-profiles", "figure-isovelocity-1", "figure-checkerboard"], figure =>
            Assert.Contains(figure, report)
        );
    }

    [Fact]
    public void A_checkerboard_comes_back_near_the_ground_and_not_below_the_rays()
    {
        var appraisal = VolumeAppraisal.Run(
            SlowBody.Result,
            new() { CellWidth = 34, CellHeight = 14 },
            cancellation: Cancellation
        );

        var inFirstTier = new Point3D(50, 50, -7);
        Assert.InRange(appraisal.RecoveredAt(inFirstTier) / appraisal.InputAt(inFirstTier), 0.6, 1.3);
        Assert.InRange(appraisal.AgreementAt(inFirstTier), Checkerboard.WellResolved, 1);
        Assert.InRange(appraisal.AgreementAt(new(0, 0, -0.9 * SlowBody.Result.Solution.Domain.Thickness)), 0, 0.501);
    }

    [Fact]
    public void Recovery_sees_a_fast_body_where_the_real_ground_has_none()
    {
        static double Truth(Point3D point) =>
            Area.Background(-point.Elevation)
            * (1 + (0.15 * Math.Exp(-Math.Pow(point.DistanceTo(new(70, 30, -5)) / 15, 2))));

        var test = VolumeRecovery.Run(SlowBody.Result, Truth, new(), new Execution());

        Assert.InRange(test.Recovered.At(70, 30, -5)!.Value.Velocity / Area.Background(5), 1.1, 1.2);
        Assert.InRange(test.ErrorPercent, 0, 2.5);
        Assert.InRange(test.WithinIntervalPercent, 80, 100);
    }

    [Fact]
    public void A_survey_s_profiles_make_one_volume_on_their_map()
    {
        string plan = Plan("");

        Outcome
            .OfSomma("survey", plan, "--dimensions", "3", "-o", _scratch["out"], "--max-levels", "1", "--no-report")
            .Succeeded();

        var volume = VolumeFolder.Open(_scratch["out"], Cancellation);
        Point3D[] sensors = VolumeSurvey.SensorsOf(volume.Survey.Picks);
        Assert.Contains(new Point3D(1100, 2050, 0), sensors);
        Assert.Contains(new Point3D(1050, 2100, 0), sensors);
        Assert.Equal(1, volume.At(1050, 2050, -10)!.Value.Velocity / Area.Background(10), tolerance: 0.02);
    }

    [Fact]
    public void A_volume_in_degrees_is_cut_by_degrees_and_its_tables_keep_them()
    {
        string plan = Plan("");
        string text = File.ReadAllText(plan)
            .Replace("east_m = 1000, north_m = 2050", "latitude = 40.8, longitude = 14.3994", StringComparison.Ordinal)
            .Replace(
                "east_m = 1050, north_m = 2000",
                "latitude = 40.79955, longitude = 14.4",
                StringComparison.Ordinal
            );
        File.WriteAllText(plan, text);
        Outcome
            .OfSomma("survey", plan, "--dimensions", "3", "-o", _scratch["out"], "--max-levels", "1", "--no-report")
            .Succeeded();

        Outcome
            .OfSomma(
                "export",
                _scratch["out"],
                "-o",
                _scratch["cut.csv"],
                "--section",
                "40.8N/14.4E",
                "40.8003N/14.4003E"
            )
            .Succeeded();

        var first = Rows(_scratch["cut.csv"])[0];
        Assert.Equal((40.8, 14.4), (Math.Round(first["latitude"], 6), Math.Round(first["longitude"], 6)));
        Assert.InRange(Rows(_scratch["out/velocity.csv"]).Average(row => row["latitude"]), 40.7999, 40.8001);
    }

    [Fact]
    public void A_profile_cannot_have_its_own_inversion_in_a_volume()
    {
        var refusal = Assert.Throws<InputException>(() => SurveyPlanFile.ReadVolume(Plan("vmax_m_s = 3000")));

        Assert.Contains("Move that key to [invert]", refusal.Message);
    }

    public void Dispose() => _scratch.Dispose();

    private static double VelocityAt(double x, double y, double elevation) =>
        SlowBody.Result.At(x, y, elevation)!.Value.Velocity;

    private static Dictionary<string, double>[] Rows(string path)
    {
        string[][] lines = [.. File.ReadLines(path).Select(line => line.Split(','))];
        static double Number(string cell) => cell == "" ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture);
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells.Select(Number)).ToDictionary())];
    }

    private Dictionary<string, double>[] Export(string flags)
    {
        Outcome.OfSomma(["export", _folder.Value, "-o", _scratch["cut.csv"], .. flags.Split(' ')]).Succeeded();
        return Rows(_scratch["cut.csv"]);
    }

    /// <summary>Two lines of 100 m that cross at their middles.</summary>
    private string Plan(string keyOfLast)
    {
        PickFile.Write(
            new(Area.InGradient(Line.Pairs(Line.On(Line.Flat, 0, 100, 5), Line.On(Line.Flat, 0, 100, 21)))),
            _scratch["line.csv"]
        );
        string Profile(string name, int east, int north, int azimuth) =>
            Invariant(
                $"[[profile]]\nname = '{name}'\npicks = 'line.csv'\nstart = {{ east_m = {east}, north_m = {north} }}\nazimuth_deg = {azimuth}\n"
            );
        return _scratch.Write("plan.toml", Profile("A", 1000, 2050, 90) + Profile("B", 1050, 2000, 0) + keyOfLast);
    }
}
