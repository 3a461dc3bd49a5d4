using Somma.Appraisal;
using Somma.Formats.Picks;
using Somma.Formats.Results;
using Somma.Formats.Studies;
using Somma.Studies;
using Somma.Surveys;
using Somma.Tomography;

namespace Somma.Library.Tests;

public sealed class VolumeTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Picks_made_in_memory_give_a_volume_that_is_saved_cut_and_appraised()
    {
        var cancellation = TestContext.Current.CancellationToken;
        PickFile.WriteVolume(new([.. Picks()]), _scratch["picks.csv"]);
        var settings = new InversionSettings { CellSize = 20 };

        VolumeFolder.Save(
            VolumeInversion.Run(PickFile.ReadVolume([_scratch["picks.csv"]]), settings, cancellation: cancellation),
            _scratch["result"]
        );
        var volume = VolumeFolder.Open(_scratch["result"], cancellation);

        Assert.Empty(PickInspection.RunVolume([_scratch["picks.csv"]]).Warnings);
        Assert.Equal(GradientLine.VelocityAt(10), volume.At(50, 50, -10)!.Value.Velocity, tolerance: 30);
        var depths = Profiling.RunVolume(volume, new() { Isovelocities = [GradientLine.VelocityAt(10)] }, cancellation);
        Assert.Equal(10, depths.Isovelocities[0].MedianDepth, tolerance: 1);
        Assert.StartsWith(
            "sigma_m_s on",
            Export
                .RunVolume(volume, _scratch["slice.grd"], new() { Depth = 10, Layer = "sigma" }, cancellation)
                .Contents
        );
        Assert.Equal(40, VolumeAppraisal.Run(volume, cancellation: cancellation).CellWidth);
    }

    /// <summary>Four shots into a square of 49 receivers, over the ground of <see cref="GradientLine"/>.</summary>
    private static IEnumerable<Pick> Picks() =>
        from shot in new[] { (X: 11, Y: 7), (X: 88, Y: 13), (X: 8, Y: 91), (X: 83, Y: 85) }
        from n in Enumerable.Range(0, 49)
        let x = 16.0 * (n % 7)
        let y = 16.0 * (n / 7)
        select new Pick(new(shot.X, 0), new(x, 0))
        {
            SourceY = shot.Y,
            ReceiverY = y,
            TimeA = GradientLine.Time(new(new(0, 0), new(double.Hypot(x - shot.X, y - shot.Y), 0))),
        };
}
