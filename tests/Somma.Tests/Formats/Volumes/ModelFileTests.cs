using Somma.Formats.Volumes;
using Somma.Tests.Support;
using Somma.Traveltimes.Volume;

namespace Somma.Tests.Formats.Volumes;

public sealed class ModelFileTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _scratch.Dispose();

    private EarthModel Read(string path, double datum = 0) => ModelFile.Read(path, null, datum, _warnings);

    [Fact]
    public void A_tomoDD_model_in_kilometres_is_read_without_its_air_and_its_ratios()
    {
        const string Ratios = "1.7 1.7 1.7 1.7 1.7 1.7 1.7 1.7 1.7 1.7 1.7 1.7";
        string path = _scratch.Write(
            "MOD",
            $"1.0 3 2 2\n-5 0 5\n-4 4\n-1 3\n2 2.1 0.1\n2.4 2.5 2.6\n5 5.1 5.2\n5.4 5.5 5.6\n{Ratios}"
        );

        var (volume, geographic) = Read(path);

        Assert.False(geographic);
        Assert.Equal(2400, volume.At(new(-5000, 4000, 1000)), 0.01);
        Assert.Equal(5100, volume.At(new(0, -4000, -3000)), 0.01);
        Assert.Equal(5200, volume.At(new(5000, -4000, 1000)), 0.01);
    }

    [Fact]
    public void A_tomoDD_model_that_is_cut_short_is_refused()
    {
        string path = _scratch.Write("MOD", "0.1 3 2 2\n-5 0 5\n-4 4\n-1 3\n2 2.1 2.2");

        Assert.Contains("3 by 2 by 2 nodes, and 3 values", Assert.Throws<InputException>(() => Read(path)).Message);
    }

    [Fact]
    public void The_tomoDD_model_of_Campi_Flegrei_is_in_degrees()
    {
        var (volume, geographic) = Read(Outside.Data("volumes/models/battaglia2008_tomodd_3d_vmod.txt"));

        Assert.True(geographic);
        Assert.InRange(volume.Velocity.Min(), 1500, 2000);
        Assert.InRange(volume.At(new(14.12, 40.82, -1000)), 2300, 4300);
    }

    /// <summary>Has the netCDF library write v = 2 + 0.1 x + 0.2 y + 0.5 depth, in km/s, with y descending and one node masked.</summary>
    private string WriteNetCdf(string format, string order = "depth y x", string type = "f4", bool records = false)
    {
        var outcome = Outside.Run(
            Outside.Python("netCDF4", "numpy"),
            "-c",
            $$"""
            import netCDF4, numpy as np
            axes = {"x": [0, 1, 3], "y": [4, 2, 1, 0, -1], "depth": [0, 0.5, 2]}
            order = "{{order}}".split()
            with netCDF4.Dataset(r"{{_scratch["model.nc"]}}", "w", format="{{format}}") as file:
                file.title = "Synthetic"
                for name in order:
                    file.createDimension(name, None if {{records}} and name == order[0] else len(axes[name]))
                    axis = file.createVariable(name, "f8", (name,))
                    axis.units = "km"
                    axis[:] = axes[name]
                at = dict(zip(order, np.meshgrid(*[axes[name] for name in order], indexing="ij")))
                for name, factor in (("vs", 0.5), ("vp", 1)):
                    values = file.createVariable(name, "{{type}}", order, fill_value=-999, zlib=True, chunksizes=(2, 2, 2))
                    values.units = "km.s-1"
                    if "{{type}}" == "i2":
                        values.scale_factor, values.add_offset = 0.001, 2.0
                    values[:] = np.ma.array(factor * (2 + 0.1 * at["x"] + 0.2 * at["y"] + 0.5 * at["depth"]), mask=at["x"] + at["y"] - at["depth"] == 7)
            """
        );
        outcome.Succeeded();
        return _scratch["model.nc"];
    }

    [Theory]
    [InlineData("NETCDF3_CLASSIC", "depth y x", "i2", true)]
    [InlineData("NETCDF3_64BIT_OFFSET", "x y depth", "f8", false)]
    [InlineData("NETCDF3_64BIT_DATA", "y depth x", "f4", true)]
    [InlineData("NETCDF4", "x depth y", "i2", true)]
    [InlineData("NETCDF4", "depth y x", "f4", false)]
    [InlineData("NETCDF4_CLASSIC", "y x depth", "f8", false)]
    public void NetCDF_is_read_in_any_version_axis_order_and_packing(
        string format,
        string order,
        string type,
        bool records
    )
    {
        var model = Read(WriteNetCdf(format, order, type, records)).Volume;

        Assert.Equal(2000 + 70 + 300 + 450, model.At(new(700, 1500, -900)), 0.01);
        Assert.Equal(model.At(new(3000, 4000, -500)), model.At(new(3000, 4000, 0)));
        Assert.Contains("1 of 45 nodes", Assert.Single(_warnings));
    }

    [Theory]
    [InlineData("'f4'", "v.valid_max = 8.0", 50)]
    [InlineData("'f4'", "v.missing_value = [70.0, 50.0]", 50)]
    [InlineData("'f4'", "v.setncattr_string('long_name', 'P velocity')", 9999)]
    [InlineData("'i2'", "v.scale_factor = 0.01; v.valid_range = np.int16([100, 800])", 50)]
    [InlineData("'i2'", "v.scale_factor = 0.01; v.setncattr('valid_range', [1.0, 8.0])", 50)]
    public void A_node_that_is_marked_as_missing_is_not_used(string type, string attributes, double mark)
    {
        string script = $"""
            import netCDF4, numpy as np
            with netCDF4.Dataset(r"{_scratch["model.nc"]}", "w") as file:
                for name in ("depth", "y", "x"):
                    file.createDimension(name, 2)
                    axis = file.createVariable(name + "_km", "i4", (name,))
                    axis[:] = [0, 1]
                v = file.createGroup("model").createVariable("vp", {type}, ("depth", "y", "x"))
                v.units = "km/s"
                {attributes}
                v[:] = np.reshape([{mark}] + 7 * [4.0], (2, 2, 2))
            """;
        Outside.Run(Outside.Python("netCDF4", "numpy"), "-c", script).Succeeded();

        Assert.Equal(4000, Read(_scratch["model.nc"]).Volume.At(new(0, 0, 0)), 0.01);
        Assert.Contains("1 of 8 nodes", _warnings[^1]);
    }

    [Theory]
    [InlineData("NETCDF3_64BIT_DATA", 1500)]
    [InlineData("NETCDF4", 300)]
    public void Damaged_netCDF_gives_a_model_or_an_input_error(string format, int trials)
    {
        byte[] whole = File.ReadAllBytes(WriteNetCdf(format, records: true));
        var random = new Random(1);

        var failures = Enumerable
            .Range(0, trials)
            .Select(trial =>
            {
                byte[] bytes = whole[..(trial % 5 == 0 ? random.Next(5, whole.Length) : whole.Length)];
                bytes[random.Next(4, bytes.Length)] = (byte)(trial % 2 == 0 ? random.Next(256) : random.Next(4));
                File.WriteAllBytes(_scratch["damaged.nc"], bytes);
                return Record.Exception(() => Read(_scratch["damaged.nc"]));
            })
            .OfType<Exception>()
            .ToList();

        Assert.NotEmpty(failures);
        Assert.All(failures, failure => Assert.True(failure is InputException, failure.ToString()));
    }

    [Fact]
    public void A_table_may_list_its_nodes_in_any_order_and_in_degrees()
    {
        var rows =
            from depth in new[] { 2, 0 }
            from longitude in new[] { 14, 15 }
            from latitude in new[] { 41, 40 }
            select $"{latitude},{longitude},{depth},{longitude - 12 + depth}";

        var model = Read(_scratch.Write("model.csv", "lat,lon,depth_km,vp (km/s)\n" + string.Join('\n', rows)));

        Assert.True(model.Geographic);
        Assert.Equal(3500, model.Volume.At(new(14.5, 40.2, -1000)), 0.01);
    }

    [Theory]
    [InlineData("depth_m,velocity_m_s\n0,1500\n300,4000", 1500, 4000)]
    [InlineData("thickness_m,vp_km_s\n300,1.5\n,4", 1500, 4000)]
    [InlineData("depth_m,velocity_m_s,gradient_per_s\n0,1500,1\n300,4000,0.5", 1700, 4100)]
    [InlineData("0 1.5\n0.3 1.8\n0.3 4\n0.7 4.2", 1700, 4100)]
    [InlineData("elevation_m,velocity_m_s\n600,1500\n300,4000", 1500, 4000)]
    public void Layers_are_read_by_tops_thicknesses_or_points(string text, double at200, double at500)
    {
        var model = Read(_scratch.Write("layers.txt", text), datum: 600).Volume;

        Assert.Equal(at200, model.At(new(5, 5, 400)), 0.01);
        Assert.Equal(at500, model.At(new(5, 5, 100)), 0.01);
    }

    [Theory]
    [InlineData("depth_m,velocity_m_s\n300,4000\n0,1500", "line 3")]
    [InlineData("east_m,north_m,depth_m,velocity_m_s\n0,0,0,1500\n0,0,0,1600", "another velocity")]
    [InlineData(
        "east_m,north_m,depth_m,velocity_m_s\n1,1,1,900\n2,2,2,900\n3,3,3,900\n4,4,4,900\n5,5,5,900",
        "do not fill a grid"
    )]
    [InlineData("east_m,north_m,velocity_m_s\n0,0,1500", "no column depth_m")]
    [InlineData("depth_m,vs_m_s\n0,900", "no column velocity")]
    public void A_faulty_table_is_refused_with_the_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(_scratch.Write("model.csv", text))).Message);
}
