using Somma.Compute;
using Somma.Models;
using Somma.Surveys;
using Somma.Traveltimes.Volume;

namespace Somma.Tests.Traveltimes.Volume;

public class VolumeSolverTests(ITestOutputHelper output)
{
    private const double Depth = 3000;
    private static readonly MapBox Area = new(-3000, 3000, -3000, 3000);
    private static readonly GroundSurface Level = GroundSurface.Flat(0);
    private static readonly TiltedGradient Tilted = new(2200, new(0.1, -0.06, -0.7));
    private static readonly GroundSurface Hills = Surface(
        (east, north) => 250 * Math.Sin(east / 700) * Math.Cos(north / 900)
    );

    [Theory]
    [InlineData(2011.7, 1702.2, 0, 0.1e-3)]
    [InlineData(-1873.3, 1211.9, -7.7, 0.1e-3)]
    [InlineData(433.1, -2017.6, -911.3, 0.6e-3)]
    public void Times_match_a_linear_gradient_for_sensors_anywhere(
        double east,
        double north,
        double elevation,
        double tolerance
    )
    {
        var paths = From(new(east, north, elevation), [.. Scatter(Level, 200), .. Scatter(Level, 200, deepest: 1500)]);

        Assert.InRange(RmsError(Mesh(Level), paths, Tilted.Velocity, Tilted.Time), 0, tolerance);
    }

    [Fact]
    public void The_error_falls_with_the_square_of_the_spacing()
    {
        var paths = From(new(433.1, -2017.6, 0), Scatter(Level, 200));

        double coarse = RmsError(Mesh(Level, spacing: 400), paths, Tilted.Velocity, Tilted.Time);
        double fine = RmsError(Mesh(Level, spacing: 100), paths, Tilted.Velocity, Tilted.Time);

        Assert.InRange(coarse / fine, 10, 64);
    }

    [Fact]
    public void Rays_that_dive_under_a_slope_keep_their_times()
    {
        var slope = Surface((east, north) => (0.2 * east) - (0.1 * north));
        var paths = From(slope.PointAt(-1500, 800), Scatter(slope, 200));

        Assert.InRange(RmsError(Mesh(slope), paths, Tilted.Velocity, Tilted.Time), 0, 0.1e-3);
    }

    [Fact]
    public void A_wave_goes_round_a_valley_and_not_through_the_air()
    {
        // Unfolded about the valley's floor, the two sides make a plane, in which the path is straight.
        const double Slope = 0.5;
        const double Velocity = 2000;
        var valley = Surface((east, _) => Slope * Math.Abs(east));
        var paths = From(valley.PointAt(-1500, 0), [.. Scatter(valley, 200).Where(p => p.East > 500)]);
        double Unfolded(Point3D a, Point3D b) =>
            double.Hypot((b.East - a.East) * double.Hypot(1, Slope), b.North - a.North) / Velocity;

        // Through the air the times would be about 150 ms early.
        Assert.InRange(RmsError(Mesh(valley), paths, _ => Velocity, Unfolded), 0, 1e-3);
    }

    [Fact]
    public void Slow_soil_thinner_than_a_cell_is_wide_gives_the_head_wave()
    {
        const double Soil = 300;
        const double Rock = 2000;
        const double Thickness = 50;
        double[] depths = VolumeMesh.GradedDepths(300, rows: 61, growth: 1);
        var mesh = new VolumeMesh(Level, Area, 100, depths);
        double Velocity(Point3D p) =>
            Math.Abs(p.Elevation + Thickness) < 1e-6 ? 2 / ((1 / Soil) + (1 / Rock))
            : -p.Elevation < Thickness ? Soil
            : Rock;
        double intercept = 2 * Thickness * Math.Sqrt((1 / (Soil * Soil)) - (1 / (Rock * Rock)));
        double First(Point3D a, Point3D b) => Math.Min(a.DistanceTo(b) / Soil, intercept + (a.DistanceTo(b) / Rock));

        double error = RmsError(mesh, From(new(123, -456, 0), Scatter(Level, 300)), Velocity, First);

        Assert.InRange(error / intercept, 0, 0.01);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Shots_afloat_give_the_direct_wave_and_the_seafloor_head_wave(bool receiversFloat)
    {
        const double Sea = 1500;
        const double Rock = 3000;
        const double Floor = -800;
        var seafloor = GroundSurface.Flat(Floor);
        var mesh = Mesh(seafloor, water: new(Sea, 0));
        Point3D[] guns = [.. Scatter(Level, 200).Select(p => p with { Elevation = -10 })];
        Point3D station = new(-1234, 567, receiversFloat ? -100 : Floor);
        double First(Point3D a, Point3D b)
        {
            double heights = a.Elevation + b.Elevation - (2 * Floor);
            double critical = Math.Asin(Sea / Rock);
            double head = (a.MapDistanceTo(b) / Rock) + (heights * Math.Cos(critical) / Sea);
            double direct = a.DistanceTo(b) / Sea;
            return a.MapDistanceTo(b) > heights * Math.Tan(critical) ? Math.Min(head, direct) : direct;
        }

        VolumePath[] paths = [.. guns.Select(gun => new VolumePath(gun, station))];

        Assert.InRange(RmsError(mesh, paths, _ => Rock, First), 0, 0.5e-3);
    }

    [Fact]
    public void Times_are_reciprocal_under_hills()
    {
        Point3D[] sensors = [.. Scatter(Hills, 10), .. Scatter(Hills, 6, deepest: 1000)];
        VolumePath[] paths = [.. sensors.SelectMany(source => From(source, sensors))];
        var mesh = Mesh(Hills);

        double[] times = Solve(mesh, paths, Lumpy, new());

        int Reverse(int path) => (path % sensors.Length * sensors.Length) + (path / sensors.Length);
        double mismatch = times.Select((time, path) => time - times[Reverse(path)]).Rms();
        output.WriteLine($"Reciprocal times differ by {mismatch} s RMS");
        Assert.InRange(mismatch, 0, 1.5e-3);
    }

    [Fact]
    public void Waves_start_from_the_end_with_fewer_positions()
    {
        Point3D[] many = Scatter(Hills, 30);
        VolumePath[] forward = [.. many[..2].SelectMany(source => From(source, many[2..]))];
        VolumePath[] backward = [.. forward.Select(path => new VolumePath(path.Receiver, path.Source))];
        var mesh = Mesh(Hills, spacing: 300);

        Assert.Equal(2, new VolumeSolver(mesh, backward).Layout.Gathers.Length);
        Assert.Equal(Solve(mesh, forward, Lumpy, new()), Solve(mesh, backward, Lumpy, new()));
    }

    [Theory]
    [InlineData(4, 1)]
    [InlineData(8, 3)]
    public void Neither_lanes_nor_threads_nor_other_sources_change_a_time(int lanes, int threads)
    {
        Point3D[] sensors = [.. Scatter(Hills, 25), .. Scatter(Hills, 5, deepest: 1000)];
        VolumePath[] paths = [.. sensors[^19..].SelectMany(source => From(source, sensors))];
        var mesh = Mesh(Hills, spacing: 300, new(1500, SeaLevel: -50));

        double[] widest = Solve(mesh, paths, Lumpy, new() { Lanes = 16, Threads = 1 });

        var execution = new Execution { Lanes = lanes, Threads = threads };
        Assert.Equal(widest, Solve(mesh, paths, Lumpy, execution));
        Assert.Equal(widest[..sensors.Length], Solve(mesh, paths[..sensors.Length], Lumpy, execution));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Slowness_along_a_ray_adds_up_to_its_time(bool marine)
    {
        var mesh = Mesh(Hills, water: marine ? new(1500, SeaLevel: 600) : null);
        Point3D[] targets = [.. Scatter(Hills, 200).Select(p => marine ? p with { Elevation = 590 } : p)];
        var paths = From(Hills.PointAt(-1500, 800), targets);
        var misses = new double[paths.Length];
        void Integrate(int path, ReadOnlySpan<RaySegment> ray, double time)
        {
            misses[path] = -time;
            foreach (var (east, north, depth, length) in ray)
            {
                misses[path] += length / Lumpy(Hills.PointAt(east, north, depth));
            }
        }

        double[] times = new VolumeSolver(mesh, paths).Trace(mesh.Slowness(Lumpy, new()), new(), Integrate);

        output.WriteLine($"Rays miss by {misses.Rms()} s of {times.Rms()} s");
        Assert.InRange(misses.Rms() / times.Rms(), 0, 0.001);
    }

    [Fact]
    public void A_sensor_outside_the_mesh_is_named()
    {
        var refusal = Assert.Throws<InputException>(() =>
            new VolumeSolver(Mesh(Level), From(default, [new(4000, 10, 0)]))
        );

        Assert.Contains("x = 4000 m, y = 10 m", refusal.Message);
    }

    private static double Lumpy(Point3D p) =>
        Tilted.Velocity(p) * (1 + (0.15 * Math.Sin(p.East / 500) * Math.Sin((p.North + p.Elevation) / 600)));

    private static GroundSurface Surface(Func<double, double, double> elevation)
    {
        var grid = Area.Widened(500).Grid(50);
        return new(grid, grid.Sample(elevation));
    }

    private static VolumeMesh Mesh(GroundSurface ground, double spacing = 100, Water? water = null) =>
        new(ground, Area, spacing, VolumeMesh.GradedDepths(Depth, (int)(Depth / spacing) + 1, growth: 4), water);

    private static Point3D[] Scatter(GroundSurface ground, int count, double deepest = 0)
    {
        var random = new Random(count);
        double Across() => 5000 * (random.NextDouble() - 0.5);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => ground.PointAt(Across(), Across(), deepest * random.NextDouble())),
        ];
    }

    private static VolumePath[] From(Point3D source, Point3D[] receivers) =>
        Array.ConvertAll(receivers, receiver => new VolumePath(source, receiver));

    private static double[] Solve(
        VolumeMesh mesh,
        VolumePath[] paths,
        Func<Point3D, double> velocity,
        Execution execution
    ) => new VolumeSolver(mesh, paths).Times(mesh.Slowness(velocity, execution), execution);

    private double RmsError(
        VolumeMesh mesh,
        VolumePath[] paths,
        Func<Point3D, double> velocity,
        Func<Point3D, Point3D, double> exact
    )
    {
        double[] times = Solve(mesh, paths, velocity, new());
        double[] errors = [.. paths.Select((path, p) => times[p] - exact(path.Source, path.Receiver))];
        output.WriteLine($"Errors of {errors.Rms()} s RMS, from {errors.Min()} to {errors.Max()} s");
        return errors.Rms();
    }
}
