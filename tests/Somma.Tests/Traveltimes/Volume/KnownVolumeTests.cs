using Somma.Compute;
using Somma.Models;
using Somma.Surveys;
using Somma.Traveltimes.Volume;

namespace Somma.Tests.Traveltimes.Volume;

public class KnownVolumeTests(ITestOutputHelper output)
{
    /// <summary>Slowness is measured across this many metres, as a small array would.</summary>
    private const double Aperture = 20;

    private static readonly TiltedGradient Tilted = new(2200, new(0.1, -0.06, -0.7));
    private static readonly GroundSurface Level = GroundSurface.Flat(0);

    [Theory]
    [InlineData(-1873.3, 1211.9, -7.7)]
    [InlineData(433.1, -2017.6, -911.3)]
    [InlineData(2011.7, 1702.2, 0)]
    public void Times_and_azimuths_match_a_linear_gradient(double east, double north, double elevation)
    {
        var source = new Point3D(east, north, elevation);
        var random = new Random(1);
        Point3D Anywhere(int n) =>
            new(random.Next(-2500, 2500), random.Next(-2500, 2500), n % 2 == 0 ? 0 : -random.Next(1500));
        var centres = Enumerable.Range(0, 400).Select(Anywhere).Where(centre => centre.MapDistanceTo(source) > 500);
        VolumePath[] paths = [.. centres.SelectMany(centre => ToArray(source, centre))];

        double[] times = new KnownVolume(Tilted.Velocity, Level).Times(paths, new());

        double[] exact = Array.ConvertAll(paths, path => Tilted.Time(path.Source, path.Receiver));
        double timeError = times.Zip(exact, (found, wanted) => found - wanted).Rms();
        double turn = times
            .Chunk(3)
            .Zip(exact.Chunk(3), (found, wanted) => Math.IEEERemainder(Azimuth(found) - Azimuth(wanted), 360))
            .Rms();
        output.WriteLine($"RMS errors of {timeError} s and {turn} degrees");
        Assert.InRange(timeError, 0, 1e-3);
        Assert.InRange(turn, 0, 0.1);
    }

    [Fact]
    public void A_layer_over_a_fast_half_space_gives_the_head_wave()
    {
        var model = VelocityVolume.Layered([(-300, 4000), (-300, 1500), (0, 1500)]);

        double[] times = KnownVolume.Of(model, Level).Times(ToArray(default, new(2400, 1800, 0)), new());

        double intercept = 600 * Math.Sqrt(Math.Pow(1500, -2) - Math.Pow(4000, -2));
        Assert.Equal((3000 / 4000.0) + intercept, times[0], 0.02);
        Assert.Equal(4000, Aperture / double.Hypot(times[1] - times[0], times[2] - times[0]), 20.0);
        Assert.Equal(double.RadiansToDegrees(Math.Atan2(2400, 1800)), Azimuth(times), 0.2);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-400)]
    public void Every_vector_width_agrees_with_plain_marching_where_rays_bend_round_bodies(double elevation)
    {
        const double Step = 40;
        static double Body(Point3D p, Point3D centre) => Math.Exp(-Math.Pow(p.DistanceTo(centre) / 300, 2));
        static double Velocity(Point3D p) =>
            Tilted.Velocity(p) * (1 - (0.4 * Body(p, new(900, 800, -100))) + (0.4 * Body(p, new(600, 1500, -300))));
        var source = new Point3D(400, 320, elevation);
        var plain = new PlainMarching([51, 51, 21], Step, source, Velocity);
        var random = new Random(2);
        Point3D Node(int _) => new(Step * random.Next(51), Step * random.Next(51), -Step * random.Next(12));
        VolumePath[] paths = [.. Enumerable.Range(0, 300).Select(Node).Select(node => new VolumePath(source, node))];

        // With sixteen sources the widest vector is used.
        var others = Enumerable.Range(0, 15).Select(Node).Select(other => new VolumePath(other, source));
        var mesh = new VolumeMesh(
            Level,
            new(0, 2000, 0, 2000),
            Step,
            VolumeMesh.GradedDepths(800, rows: 21, growth: 1)
        );
        var solver = new VolumeSolver(mesh, [.. paths, .. others]);
        foreach (int lanes in (int[])[4, 8, 16])
        {
            double[] times = solver.Times(mesh.Slowness(Velocity, new()), new() { Lanes = lanes });

            double difference = paths.Select((path, p) => times[p] - plain.TimeAt(path.Receiver)).Rms();
            output.WriteLine($"{lanes} lanes differ by {difference} s RMS");
            Assert.InRange(difference, 0, 0.5e-3);
        }
    }

    [Fact]
    public void A_mesh_too_fine_to_hold_is_refused()
    {
        var volume = new KnownVolume(Tilted.Velocity, Level) { Spacing = 0.01 };

        Assert.Contains(
            "spacing",
            Assert.Throws<InputException>(() => volume.MeshFor([new(default, new(3000, 0, 0))])).Message
        );
    }

    /// <summary>To a place, and to points east and north of it.</summary>
    private static VolumePath[] ToArray(Point3D source, Point3D centre) =>
        [
            new(source, centre),
            new(source, centre with { East = centre.East + Aperture }),
            new(source, centre with { North = centre.North + Aperture }),
        ];

    private static double Azimuth(double[] times) =>
        double.RadiansToDegrees(Math.Atan2(times[1] - times[0], times[2] - times[0]));
}
