using System.Globalization;
using Somma.Formats.Results;
using Somma.Tests.Support;

namespace Somma.Tests.Volumes;

public sealed class VolumeFolderTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly string _folder;

    public VolumeFolderTests() => _folder = SlowBody.SaveIn(_scratch);

    /// <summary>The velocity in the body and beside it. With any two axes exchanged or reversed, they would differ.</summary>
    private static double[] Expected => [VelocityAt(30, 60, -6), VelocityAt(60, 30, -6), VelocityAt(30, 60, -20)];

    [Fact]
    public void A_saved_volume_opens_and_saves_again_unchanged()
    {
        VolumeFolder.Save(VolumeFolder.Open(_folder, TestContext.Current.CancellationToken), _scratch["again"]);

        Assert.True(VolumeFolder.HoldsVolume(_folder));
        Assert.All(VolumeFolder.FileNames, name =>
            Assert.Equal(
                File.ReadAllBytes(Path.Combine(_folder, name)),
                File.ReadAllBytes(Path.Combine(_scratch["again"], name))
            )
        );
    }

    [Fact]
    public void Xarray_opens_the_netCDF_with_its_axes()
    {
        const string Script = """
            import sys, xarray
            v = xarray.open_dataset(sys.argv[1]).velocity_m_s
            assert v.dims == ("elevation", "y", "x") and v.units == "m/s" and v.elevation.positive == "up"
            for x, y, z in (30, 60, -6), (60, 30, -6), (30, 60, -20):
                print(float(v.sel(x=x, y=y, elevation=z)))
            """;
        AssertPrints(Outside.Python("xarray", "netCDF4"), Script, VolumeFolder.NetCdfName);
    }

    [Fact]
    public void VTK_opens_the_volume_in_its_place()
    {
        const string Script = """
            import sys
            from vtkmodules.vtkIOLegacy import vtkStructuredPointsReader
            reader = vtkStructuredPointsReader()
            reader.SetFileName(sys.argv[1])
            reader.ReadAllScalarsOn()
            reader.Update()
            grid = reader.GetOutput()
            assert grid.GetPointData().HasArray("p95_m_s")
            for point in (30, 60, -6), (60, 30, -6), (30, 60, -20):
                print(grid.GetPointData().GetArray("velocity_m_s").GetValue(grid.FindPoint(point)))
            """;
        AssertPrints(Outside.Python("vtkmodules"), Script, VolumeFolder.VtkName);
    }

    [Theory]
    [InlineData("\"rows\": 24", "\"rows\": 23")]
    [InlineData("\"parameters\": [", "\"parameters\": [1,")]
    public void A_damaged_volume_is_refused(string sound, string damaged)
    {
        string path = Path.Combine(_folder, ResultFolder.ResultName);
        File.WriteAllText(path, File.ReadAllText(path).Replace(sound, damaged, StringComparison.Ordinal));

        var refusal = Assert.Throws<InputException>(() =>
            VolumeFolder.Open(_folder, TestContext.Current.CancellationToken)
        );
        Assert.Contains("damaged", refusal.Message);
    }

    [Fact]
    public void Sample_says_that_it_cannot_draw_volumes()
    {
        var outcome = Outcome.OfSomma("sample", _folder);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("p05_m_s", outcome.Error);
    }

    public void Dispose() => _scratch.Dispose();

    private static double VelocityAt(double x, double y, double elevation) =>
        SlowBody.Result.At(x, y, elevation)!.Value.Velocity;

    private void AssertPrints(string python, string script, string file)
    {
        string output = Outside.Run(python, "-c", script, Path.Combine(_folder, file)).Succeeded().Output;
        var values = output
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => double.Parse(line, CultureInfo.InvariantCulture));
        Assert.Equal(Expected, values, (a, b) => Math.Abs(a - b) < 0.01);
    }
}
