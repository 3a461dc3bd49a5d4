using System.Globalization;
using Somma.Formats.Terrain;
using Somma.Surveys;
using Somma.Tests.Support;

namespace Somma.Tests.Formats.Terrain;

public sealed class TerrainFileTests : IDisposable
{
    private static readonly MapGrid Nodes = new(500_000, 4_100_000, 10, 10, 41, 31);
    private static readonly Point3D[] Sensors =
    [
        new(500_055, 4_100_043, 0),
        new(500_333, 4_100_251, 0),
        new(500_120, 4_100_222, 0),
    ];
    private readonly Scratch _scratch = new();
    private readonly List<string> _notes = [];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("xllcenter 500000\nyllcenter 4100000\ncellsize 10")]
    [InlineData("XLLCORNER  499995\r\nYLLCORNER\t4099995\r\nCELLSIZE 10,0")]
    [InlineData("xllcorner 499995\nyllcorner 4099995\ndx 10\ndy 10\nNODATA_value nan")]
    public void An_ESRI_grid_is_placed_by_its_corner_or_its_centre(string header) =>
        AssertSlope(Read(Esri(Slope, header)));

    [Theory]
    [InlineData("-of GTiff -ot Float64 -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16 -co COMPRESS=LZW")]
    [InlineData("-of GTiff -co COMPRESS=DEFLATE -co PREDICTOR=3")]
    [InlineData("-of GTiff -co BIGTIFF=YES -co BLOCKYSIZE=7 -a_srs EPSG:32633 -mo AREA_OR_POINT=Point")]
    [InlineData("-of GTiff -co ENDIANNESS=BIG -a_srs EPSG:32633")]
    [InlineData("-of GTiff -ot Int16 -scale 100 101 0 10 -a_scale 0.1 -a_offset 100 -co COMPRESS=LZW -co PREDICTOR=2")]
    [InlineData("-of netCDF -a_srs EPSG:32633")]
    [InlineData("-of netCDF -a_srs EPSG:32633 -co FORMAT=NC4 -co COMPRESS=DEFLATE -co WRITE_BOTTOMUP=NO")]
    [InlineData("-of XYZ")]
    [InlineData("-of XYZ -co ADD_HEADER_LINE=YES -co COLUMN_SEPARATOR=,")]
    public void What_GDAL_writes_is_the_same_ground(string options) => AssertSlope(Read(Translated(options)));

    [Fact]
    public void Depths_in_netCDF_over_axes_in_kilometres_become_elevations()
    {
        string script = $"""
            import numpy as np, xarray as xr
            x, y = np.arange(41) * 10., np.arange(31)[::-1] * 10.
            depth = -(100 + 0.1 * x[:, None] - 0.2 * y)
            axes = dict(x=('x', 500 + x / 1000, dict(units='km')), y=('y', 4100 + y / 1000, dict(units='km')))
            xr.Dataset(dict(depth=(('x', 'y'), depth), quality=(('x', 'y'), 0 * depth)), axes).to_netcdf(r'{_scratch[
                "floor.nc"
            ]}')
            """;
        Outside.Run(Outside.Python("xarray", "netCDF4"), "-c", script).Succeeded();

        AssertSlope(Read(_scratch["floor.nc"]));
    }

    [Theory]
    [InlineData(32633)]
    [InlineData(32721)]
    public void A_grid_that_GDAL_warped_to_degrees_serves_picks_in_UTM(int code)
    {
        string[] arguments = ["-s_srs", $"EPSG:{code}", "-t_srs", "EPSG:4326", "-r", "bilinear", "-et", "0"];
        Outside.Run(Outside.Program("gdalwarp"), [.. arguments, Esri(Slope), _scratch["degrees.tif"]]).Succeeded();

        var ground = Read(_scratch["degrees.tif"]);

        Assert.Contains(UtmZone.OfCode(code)!.Name, Assert.Single(_notes));
        Assert.Equal(Slope(500_120, 4_100_222), ground.ElevationAt(500_120, 4_100_222), tolerance: 0.1);
    }

    [Fact]
    public void A_GeoTIFF_in_UTM_serves_picks_in_degrees()
    {
        var (latitude, longitude) = new UtmZone(33, South: false).ToGeographic(500_200, 4_100_150);
        var area = new SurveyArea([new(-80, -60, 0), new(80, 60, 0)], new(latitude, longitude));

        var ground = TerrainFile.Read(Translated("-of GTiff -a_srs EPSG:32633"), null, area, _notes);

        Assert.Equal(Slope(500_250, 4_100_110), ground.ElevationAt(50, -40), tolerance: 0.02);
    }

    [Fact]
    public void Gaps_are_spanned_and_noted()
    {
        double Holed(double east, double north) =>
            double.Hypot(east - 500_120, north - 4_100_220) < 45 ? -9999 : Slope(east, north);

        var ground = Read(Esri(Holed));

        Assert.Equal(Slope(500_130, 4_100_230), ground.ElevationAt(500_130, 4_100_230), tolerance: 0.1);
        Assert.Contains("gaps at 1 of the 3", Assert.Single(_notes));
    }

    [Fact]
    public void A_fine_grid_is_averaged_down_and_stays_in_place()
    {
        var ground = Read(Translated("-of GTiff -r bilinear -outsize 1230 930"));

        Assert.InRange(ground.Grid.CountEast, SurveyArea.MostCells / 2, SurveyArea.MostCells);
        AssertSlope(ground);
    }

    [Fact]
    public void Scattered_points_in_degrees_follow_the_picks_projection()
    {
        var projection = new MapProjection(-17, 179.999);
        var random = new Random(1);
        string Row(int _)
        {
            double east = random.Next(-500, 500);
            double north = random.Next(-500, 500);
            var (latitude, longitude) = projection.ToGeographic(east, north);
            return Invariant($"{latitude},{longitude},{300 + (0.1 * east)}");
        }

        string path = _scratch.Write(
            "floor.csv",
            $"lat,lon,depth_m\n{string.Join('\n', Enumerable.Range(0, 200).Select(Row))}"
        );
        var ground = TerrainFile.Read(path, null, new([new(-300, -300, 0), new(300, 300, 0)], projection), _notes);

        Assert.Equal(-325, ground.ElevationAt(250, 100), tolerance: 0.05);
    }

    [Theory]
    [InlineData("terra_elev.tif", 6.1375, 49.8125)]
    [InlineData("terra_elev_vinschgau.tif", 629_875, 5_168_875)]
    public void Real_GeoTIFFs_read_as_in_GDAL(string name, double x, double y)
    {
        string path = Outside.Data($"volumes/terrain/{name}");
        string told = Outside
            .Run(Outside.Program("gdallocationinfo"), "-valonly", "-geoloc", path, Invariant($"{x}"), Invariant($"{y}"))
            .Output;
        var projection = y < 90 ? new MapProjection(y, x) : null;
        var (east, north) = projection is null ? (x, y) : (0, 0);

        var ground = TerrainFile.Read(
            path,
            null,
            new([new(east - 5000, north - 5000, 0), new(east + 5000, north + 5000, 0)], projection),
            _notes
        );

        Assert.Equal(
            double.Parse(told, CultureInfo.InvariantCulture),
            ground.ElevationAt(east, north),
            tolerance: projection is null ? 1e-3 : 5
        );
    }

    [Theory]
    [InlineData("ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n3 4", "lies outside it")]
    [InlineData("ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n3", "2 by 2 cells, and 3 follow")]
    [InlineData("ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n3 x", "line 7: 'x' is not a number")]
    [InlineData("ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\n1 2\n3 4", "lacks cellsize")]
    [InlineData("x_m,elevation_m\n0,1\n10,2", "x_m, y_m and elevation_m")]
    [InlineData("lon,lat,elevation_m\n14,40,1\n15,41,2", "the ground is in degrees, and the picks are in metres")]
    [InlineData("II*\0\b\0\0\0nothing", "this TIFF is damaged")]
    public void A_file_that_is_not_this_ground_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(_scratch.Write("ground", text))).Message);

    [Theory]
    [InlineData("-of GTiff -co PROFILE=BASELINE", "does not say where it lies")]
    [InlineData("-of GTiff -b 1 -b 1 -b 1", "several bands")]
    [InlineData("-of GTiff -co COMPRESS=ZSTD", "COMPRESS=DEFLATE")]
    public void A_TIFF_that_cannot_serve_is_refused(string options, string cause)
    {
        string path = Translated(options);

        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(path)).Message);
    }

    private static double Slope(double east, double north) =>
        100 + (0.1 * (east - Nodes.West)) - (0.2 * (north - Nodes.South));

    private GroundSurface Read(string path) => TerrainFile.Read(path, null, new(Sensors, null), _notes);

    private void AssertSlope(GroundSurface ground)
    {
        Assert.All(Sensors, sensor =>
            Assert.Equal(
                Slope(sensor.East, sensor.North),
                ground.ElevationAt(sensor.East, sensor.North),
                tolerance: 0.01
            )
        );
        Assert.Empty(_notes);
    }

    private string Esri(
        Func<double, double, double> elevation,
        string header = "xllcenter 500000\nyllcenter 4100000\ncellsize 10"
    )
    {
        var lines = Nodes.Sample(elevation).Select(z => Invariant($"{z:F2}")).Chunk(Nodes.CountEast).Reverse();
        return _scratch.Write(
            "ground.asc",
            $"ncols 41\nnrows 31\n{header}\n{string.Join('\n', lines.Select(line => string.Join(' ', line)))}"
        );
    }

    private string Translated(string options)
    {
        // GDAL needs the ending to write netCDF-4. Somma goes by the content.
        string path = _scratch[options.Contains("NC4") ? "translated.nc" : "translated"];
        Outside.Run(Outside.Program("gdal_translate"), [.. options.Split(' '), Esri(Slope), path]).Succeeded();
        return path;
    }
}
