using Somma.Compute;
using Somma.Formats.Picks;
using Somma.Surveys;
using Somma.Tests.Support;
using Somma.Traveltimes.Volume;

namespace Somma.Tests.Volumes;

/// <summary>Small synthetic surveys of a square 100 m wide, in metres and m/s.</summary>
internal static class Area
{
    public const double Noise = 0.0002;

    private const double SurfaceVelocity = 600;
    private const double Gradient = 40;

    /// <summary>The middle of a slow body, which is a fifth slower than the ground round it.</summary>
    public static readonly Point3D Body = new(35, 60, -6);

    /// <summary>So many sensors along each side, a little out of line, on flat ground.</summary>
    public static Point3D[] Square(int side, double margin) =>
        [
            .. from y in Line.Spaced(margin, 100 - margin, side)
            from x in Line.Spaced(margin, 100 - margin, side)
            select new Point3D(Math.Round(x + Math.Sin(y), 1), Math.Round(y + Math.Cos(x), 1), 0),
        ];

    public static Pick[] Pairs(IEnumerable<Point3D> shots, IEnumerable<Point3D> receivers) =>
        [.. shots.SelectMany(shot => receivers.Where(receiver => receiver != shot), Pick.Between)];

    public static double Background(double depth) => SurfaceVelocity + (Gradient * depth);

    public static double WithBody(Point3D point)
    {
        double across = point.MapDistanceTo(Body) / 18;
        double down = (point.Elevation - Body.Elevation) / 7;
        return Background(-point.Elevation) * (1 - (0.2 * Math.Exp(-(across * across) - (down * down))));
    }

    /// <summary>Times through the background alone, from the closed form, with noise.</summary>
    public static Pick[] InGradient(IEnumerable<Pick> pairs)
    {
        static double Time(Pick pick)
        {
            double velocities = Background(-pick.Source.Elevation) * Background(-pick.Receiver.Elevation);
            return Math.Acosh(1 + (Math.Pow(Gradient * pick.TrueOffset, 2) / (2 * velocities))) / Gradient;
        }

        return WithNoise([.. pairs], [.. pairs.Select(Time)]);
    }

    /// <summary>Times through the background and the body, on a mesh finer than an inversion's, with noise.</summary>
    public static Pick[] OverBody(Pick[] pairs)
    {
        var mesh = new VolumeMesh(
            GroundSurface.Flat(0),
            new(-10, 110, -10, 110),
            spacing: 2.5,
            VolumeMesh.GradedDepths(70, rows: 40, growth: 5)
        );
        var solver = new VolumeSolver(
            mesh,
            [.. pairs.Select(pick => new VolumePath(pick.SourcePoint, pick.ReceiverPoint))]
        );
        return WithNoise(pairs, solver.Trace(mesh.Slowness(WithBody, Line.OneThread), Line.OneThread));
    }

    public static string Write(Scratch scratch, IEnumerable<Pick> picks, string name = "picks.csv")
    {
        PickFile.WriteVolume(new([.. picks]), scratch[name]);
        return scratch[name];
    }

    public static Pick[] WithNoise(Pick[] pairs, double[] times)
    {
        var random = new RandomStream(seed: 5);
        return
        [
            .. pairs.Zip(times, (pick, time) =>
                pick with
                {
                    TimeA = Math.Round(time + (Noise * random.Gaussian()), 6),
                }
            ),
        ];
    }
}
