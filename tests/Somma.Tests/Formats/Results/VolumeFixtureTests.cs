using Somma.Formats.Results;
using Somma.Tomography;
using static Somma.Tests.Formats.Results.ReleasedFolder;

namespace Somma.Tests.Formats.Results;

/// <summary>Volumes that a released Somma wrote. They are never rewritten: a test that fails here means a broken promise.</summary>
public class VolumeFixtureTests
{
    /// <summary>A volume stores its errors and times with its model, so only the tables' rounding may differ.</summary>
    private const double MetresPerSecond = 0.1;
    private const double Seconds = 1e-7;

    /// <summary>A time that is computed anew may differ from the stored one by this share of a pick's error.</summary>
    private const double TimeShare = 0.25;

    public static TheoryData<string> Folders => ["version-2/volume", "version-2/directions"];

    [Theory]
    [MemberData(nameof(Folders))]
    public void A_released_volume_opens_to_the_same_velocities_and_errors(string name)
    {
        using var released = new ReleasedFolder(name);
        var result = VolumeFolder.Open(released.Folder);

        VolumeReading[] readings = [.. Nodes(released, "velocity.csv").Select(n => result.At(n.X, n.Y, n.Z)!.Value)];
        void AssertStored(string column, Func<VolumeReading, double> quantity) =>
            AssertClose(released.Column("velocity.csv", column), readings.Select(quantity), MetresPerSecond);
        AssertStored("velocity_m_s", reading => reading.Velocity);
        AssertStored("sigma_m_s", reading => reading.Sigma);
        AssertStored("p05_m_s", reading => reading.Low);
        AssertStored("p95_m_s", reading => reading.High);
    }

    [Theory]
    [MemberData(nameof(Folders))]
    public void A_released_volume_opens_with_its_times_and_delays_and_loses_nothing(string name)
    {
        using var released = new ReleasedFolder(name);
        var result = VolumeFolder.Open(released.Folder);

        AssertClose(released.Column("residuals.csv", "computed_s"), result.ComputedTimes, Seconds);
        var delays = result.ShotDelays.Concat(result.ReceiverDelays).Select(found => found.Delay);
        AssertClose(released.Column("delays.csv", "delay_s"), delays, Seconds);
        released.AssertSavedAgainKeeps(
            folder => VolumeFolder.Save(result, folder),
            ["picks_used", "picks_left_out", "settings", "levels", "model", "searches", "survey"]
        );
    }

    [Theory]
    [InlineData("direction-residuals.csv", "back_azimuth_deg", 0.01)]
    [InlineData("direction-residuals.csv", "computed_back_azimuth_deg", 0.01)]
    [InlineData("direction-residuals.csv", "computed_slowness_s_km", 1e-4)]
    [InlineData("direction-residuals.csv", "before_slowness_s_km", 1e-4)]
    [InlineData("array-corrections.csv", "east_s_km", 1e-6)]
    [InlineData("array-corrections.csv", "north_sigma_s_km", 1e-6)]
    public void Directions_open_as_they_were_fitted(string table, string column, double tolerance)
    {
        using var released = new ReleasedFolder("version-2/directions");
        double[] stored = released.Column(table, column);
        File.Delete(released[table]);

        VolumeFolder.Save(VolumeFolder.Open(released.Folder), released.Folder);

        AssertClose(stored, released.Column(table, column), tolerance);
    }

    [Theory]
    [MemberData(nameof(Folders))]
    public void Commands_work_on_a_released_volume(string name)
    {
        using var released = new ReleasedFolder(name);

        released.AssertForwardRepeatsTimes(TimeShare * (double)released.Document["noise_s"]!);

        released.Run("export", "-o", released["whole.csv"]);
        var exported = Nodes(released, "whole.csv").Zip(released.Column("whole.csv", "velocity_m_s")).ToDictionary();
        var atStoredNodes = Nodes(released, "velocity.csv").Select(node => exported[node]);
        AssertClose(released.Column("velocity.csv", "velocity_m_s"), atStoredNodes, MetresPerSecond);

        released.Run("plot", "-o", released["slices.svg"]);
        Assert.Contains("<svg", File.ReadAllText(released["slices.svg"]));

        released.Run("profile");
        Assert.Contains(">Velocity profiles</h2>", File.ReadAllText(released["report.html"]));
    }

    private static IEnumerable<(double X, double Y, double Z)> Nodes(ReleasedFolder released, string table) =>
        released.Column(table, "x_m").Zip(released.Column(table, "y_m"), released.Column(table, "elevation_m"));
}
