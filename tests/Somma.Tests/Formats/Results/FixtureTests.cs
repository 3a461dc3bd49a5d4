using Somma.Compute;
using Somma.Formats.Results;
using Somma.Formats.Sections;
using Somma.Models;
using static Somma.Tests.Formats.Results.ReleasedFolder;

namespace Somma.Tests.Formats.Results;

/// <summary>Sections that a released Somma wrote. They are never rewritten: a test that fails here means a broken promise.</summary>
public class FixtureTests
{
    /// <summary>The model is stored, so velocities agree closely. Errors are worked out anew, along rays that a later solver may move.</summary>
    private const double VelocityShare = 0.002;
    private const double ErrorShare = 0.05;
    private const double IntervalShare = 0.01;

    /// <summary>A time may differ from the stored one by this share of a pick's error.</summary>
    private const double TimeShare = 0.25;

    private const double DepthMetres = 0.02;

    public static TheoryData<string> Version1 => ["version-1/default", "version-1/zollo2002", "version-1/zollo2000"];

    public static TheoryData<string> Version2 =>
        ["version-2/smooth", "version-2/marine", "version-2/layered", "version-2/appraised"];

    public static TheoryData<string> Folders => [.. Version1, "version-1/appraised", .. Version2];

    [Theory]
    [MemberData(nameof(Folders))]
    public void A_released_result_opens_to_the_same_section_errors_and_fit(string name)
    {
        using var released = new ReleasedFolder(name);
        var result = ResultFolder.Open(released.Folder);

        AssertStored(released["velocity.csv"], "velocity_m_s", result.Velocity, VelocityShare);
        AssertStored(released["velocity.csv"], "sigma_m_s", result.Sigma, ErrorShare);
        var residuals = result
            .Survey.Picks.Zip(result.ComputedTimes)
            .Where(p => p.First is { LeftOut: null, TimeA: not null })
            .Select(p => p.First.TimeA!.Value - p.Second);
        Assert.Equal(1, residuals.Rms() / (double)released.Document["rms_s"]!, 0.03);
        Assert.Equal((double)released.Document["rms_s"]!, result.Rms);
        Assert.Equal((int)released.Document["picks_used"]!, result.PicksUsed);
        Assert.Equal((int)released.Document["picks_left_out"]!, result.Survey.Picks.Count(p => p.LeftOut is not null));
    }

    [Theory]
    [MemberData(nameof(Version1))]
    public void A_pick_that_was_left_out_keeps_its_shots_name(string name)
    {
        using var released = new ReleasedFolder(name);

        var picks = ResultFolder.Open(released.Folder).Survey.Picks;

        Assert.Contains(picks, pick => pick is { LeftOut: not null, SourceName: "S1" });
    }

    [Theory]
    [MemberData(nameof(Version2))]
    public void Version_2_opens_with_its_intervals_and_loses_nothing(string name)
    {
        using var released = new ReleasedFolder(name);
        var result = ResultFolder.Open(released.Folder);

        AssertStored(released["velocity.csv"], "p05_m_s", result.Low, IntervalShare);
        AssertStored(released["velocity.csv"], "p95_m_s", result.High, IntervalShare);
        released.AssertSavedAgainKeeps(
            folder => ResultFolder.Save(result, folder),
            [
                "settings",
                "levels",
                "models",
                "model",
                "prior",
                "fits",
                "start_profile",
                "boreholes",
                "searches",
                "survey",
            ]
        );
    }

    [Fact]
    public void Delays_open_as_they_were_saved()
    {
        const double Rounding = 1e-12;
        using var released = new ReleasedFolder("version-2/smooth");
        var result = ResultFolder.Open(released.Folder);

        AssertClose(released.Listed("shot_delays", "delay_s"), result.ShotDelays.Select(d => d.Delay), Rounding);
        AssertClose(
            released.Listed("receiver_delays", "delay_s"),
            result.ReceiverDelays.Select(d => d.Delay),
            Rounding
        );
        Assert.NotEqual(0, result.CommonDelay);
        Assert.Equal((double)released.Document["common_delay_s"]!, result.CommonDelay, Rounding);
    }

    [Theory]
    [InlineData("version-2/layered")]
    [InlineData("version-2/appraised")]
    public void Layers_open_with_their_depths_bands_and_velocities(string name)
    {
        const double MetresPerSecond = 2;
        using var released = new ReleasedFolder(name);
        var result = ResultFolder.Open(released.Folder);

        var points = Assert.Single(result.Interfaces).Points;
        AssertClose(released.Column("interfaces.csv", "depth_m"), points.Select(p => p.Depth), DepthMetres);
        AssertClose(released.Column("interfaces.csv", "depth_p05_m"), points.Select(p => p.Shallowest), DepthMetres);
        AssertClose(released.Column("interfaces.csv", "depth_p95_m"), points.Select(p => p.Deepest), DepthMetres);
        AssertClose(released.Listed("layers", "velocity_m_s"), result.Layers.Select(l => l.Velocity), MetresPerSecond);
        Assert.Equal(released.Listed("models", "probability"), result.Models.Select(m => m.Probability));
    }

    [Fact]
    public void A_borehole_is_still_known()
    {
        using var released = new ReleasedFolder("version-2/layered");

        var readings = ResultFolder.Open(released.Folder).Solution.Settings.Boreholes;

        Assert.Equal([(24, 7, null), (24, 3, 530)], readings.Select(r => (r.X, r.Depth, r.Velocity)));
    }

    [Fact]
    public void A_line_keeps_its_place_on_the_map()
    {
        using var released = new ReleasedFolder("version-2/marine");

        released.Run("export", "-o", released["section.csv"]);

        Assert.Equal("EPSG:32633", ResultFolder.Open(released.Folder).Survey.Crs);
        Assert.Equal(released.Column("velocity.csv", "east_m")[0], released.Column("section.csv", "east_m")[0]);
        Assert.Equal(released.Column("velocity.csv", "north_m")[0], released.Column("section.csv", "north_m")[0]);
    }

    [Theory]
    [MemberData(nameof(Folders))]
    public void Commands_work_on_a_released_result(string name)
    {
        using var released = new ReleasedFolder(name);

        released.AssertForwardRepeatsTimes(TimeShare * (double)released.Document["noise_s"]!);

        released.Run("export", "-o", released["section.csv"]);
        var exported = VelocityTable.Read(released["section.csv"]);
        AssertStored(released["velocity.csv"], "velocity_m_s", exported, VelocityShare);

        released.Run("plot", "-o", released["section.svg"]);
        Assert.Contains("<svg", File.ReadAllText(released["section.svg"]));

        released.Run("profile");
        Assert.Contains("id=\"figure-section\"", File.ReadAllText(released["report.html"]));
    }

    [Theory]
    [InlineData("version-1/appraised")]
    [InlineData("version-2/appraised")]
    public void What_appraise_and_sample_added_is_still_read_and_kept(string name)
    {
        using var released = new ReleasedFolder(name);
        byte[] appraisal = File.ReadAllBytes(released["appraisal.csv"]);

        released.Run("export", "--posterior", "-o", released["sampled.csv"]);
        released.Run("profile");

        var exported = VelocityTable.ReadLayer(released["sampled.csv"], "mean_m_s")!;
        AssertStored(released["posterior.csv"], "mean_m_s", exported, VelocityShare);
        Assert.Equal(appraisal, File.ReadAllBytes(released["appraisal.csv"]));
        string report = File.ReadAllText(released["report.html"]);
        Assert.All(["Cross-section errors", "Checkerboard test", "Sampled posterior", "Velocity profiles"], title =>
            Assert.Contains($">{title}</h2>", report)
        );
    }

    /// <summary>Asserts that a grid has a column of a stored table, within a share of it, as an RMS over the table's rows.</summary>
    private static void AssertStored(string table, string column, SectionGrid grid, double share)
    {
        var saved = VelocityTable.ReadLayer(table, column)!;
        var differences =
            from i in Enumerable.Range(0, saved.X.Count)
            from j in Enumerable.Range(0, saved.Elevation.Count)
            where !double.IsNaN(saved[i, j])
            select (grid.At(saved.X[i], saved.Elevation[j]) / saved[i, j]) - 1;
        Assert.InRange(differences.Rms(), 0, share);
    }
}
