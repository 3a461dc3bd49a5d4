using Somma.Arrays;
using Somma.Compute;
using Somma.Surveys;
using Somma.Tests.Support;
using Somma.Traveltimes.Volume;

namespace Somma.Tests.Volumes;

/// <summary>Nine arrays of five sensors on the <see cref="Area"/>, and nine shots.</summary>
internal static class SmallArrays
{
    /// <summary>In s/km, about 1 % of a slowness.</summary>
    public const double Noise = 0.01;

    public static readonly Point3D[] Centres = Area.Square(3, margin: 18);

    public static readonly Point3D[] Shots =
    [
        .. Area.Square(3, margin: 0).Select(shot => shot with { North = shot.North + 2 }),
    ];

    private static readonly (double East, double North)[] Offsets = [(0, 0), (4, 1), (-1, 4), (-4, -2), (1, -3)];

    /// <summary>What the arrays measure of the shots that are not too near, on a mesh finer than an inversion's, with noise.</summary>
    public static MeasuredDirection[] Through(Func<Point3D, double> velocity)
    {
        Pick[] pairs = [.. Area.Pairs(Shots, Centres).Where(pair => pair.TrueOffset > 20)];
        var mesh = new VolumeMesh(
            GroundSurface.Flat(0),
            new(-10, 110, -10, 110),
            spacing: 2.5,
            VolumeMesh.GradedDepths(70, rows: 40, growth: 5)
        );
        VolumePath[] paths =
        [
            .. pairs.SelectMany(
                pair => Elements(pair.ReceiverPoint),
                (pair, at) => new VolumePath(pair.SourcePoint, at)
            ),
        ];
        double[] times = new VolumeSolver(mesh, paths, SolvedFrom.Sources).Trace(
            mesh.Slowness(velocity, Line.OneThread),
            Line.OneThread
        );

        var random = new RandomStream(seed: 3);
        MeasuredDirection Measured(Pick pair, double[] own)
        {
            var exact = new ArrayGeometry(Elements(pair.ReceiverPoint)).FitPlaneWave(own);
            var wave = new Slowness(
                exact.East + (Noise * random.Gaussian()),
                exact.North + (Noise * random.Gaussian())
            );
            return Direction(pair.ReceiverPoint, pair.SourcePoint, wave) with
            {
                Elements = Elements(pair.ReceiverPoint),
            };
        }

        return [.. pairs.Zip(times.Chunk(Offsets.Length), Measured)];
    }

    public static MeasuredDirection Direction(Point3D centre, Point3D other, Slowness wave) =>
        new(centre, other)
        {
            Aperture = 8,
            BackAzimuth = wave.BackAzimuth,
            BackAzimuthSigma = SlownessError.Azimuth(Noise, wave.Magnitude),
            Slowness = wave.Magnitude,
            SlownessSigma = Noise,
        };

    /// <summary>The same with a vector added, in s/km.</summary>
    public static MeasuredDirection Tilted(this MeasuredDirection direction, double east, double north)
    {
        var wave = Slowness.From(direction.BackAzimuth, direction.Slowness);
        return direction.Showing(wave.East + east, wave.North + north);
    }

    private static Point3D[] Elements(Point3D centre) =>
        [.. Offsets.Select(by => new Point3D(centre.East + by.East, centre.North + by.North, 0))];
}
