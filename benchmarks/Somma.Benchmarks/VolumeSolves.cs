using Somma.Compute;
using Somma.Formats.Tables;
using Somma.Surveys;
using Somma.Traveltimes.Volume;

namespace Somma.Benchmarks;

/// <summary>The 3-D solver in 20 × 20 × 6 km, on one core, for 16 different sources with 1,000 receivers each.</summary>
internal static class VolumeSolves
{
    private const int Sources = 16;
    private const int Receivers = 1000;
    private const double Side = 20_000;
    private const double Depth = 6000;
    private const double SurfaceVelocity = 2000;
    private const double Gradient = 0.5;

    public static void Print(Bench bench)
    {
        Console.WriteLine("\n| A source in | Nodes | Time | Yardsticks | RMS error |\n|---|---|--:|--:|--:|");
        var random = new Random(1);
        Point3D[] Scatter(int count) =>
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(_ => new Point3D(Side * random.NextDouble(), Side * random.NextDouble(), 0)),
            ];
        Point3D[] receivers = Scatter(Receivers);
        VolumePath[] paths =
        [
            .. Scatter(Sources).SelectMany(_ => receivers, (source, receiver) => new VolumePath(source, receiver)),
        ];

        // The gradient's closed form holds for rays that turn above the base.
        VolumePath[] turning = [.. paths.Where(path => TurningDepth(path) < Depth)];
        double[] exact = Array.ConvertAll(turning, GradientTime);
        Row(
            bench,
            "the gradient",
            Mesh(spacing: 400, rows: 28, growth: 3),
            p => SurfaceVelocity - (Gradient * p.Elevation),
            turning,
            exact
        );

        // The basin's reference has one source, which takes the place of the first.
        var (known, times) = Reference(bench.Data("benchmark/basin3d_times.csv"));
        Row(
            bench,
            "the basin",
            Mesh(spacing: 200, rows: 70, growth: 3),
            BasinVelocity,
            [.. known, .. paths[Receivers..]],
            times
        );
    }

    private static VolumeMesh Mesh(double spacing, int rows, double growth) =>
        new(GroundSurface.Flat(0), new(0, Side, 0, Side), spacing, VolumeMesh.GradedDepths(Depth, rows, growth));

    /// <summary>The time is that from slowness at the nodes to times at the receivers. The error is over the first paths, whose times are known.</summary>
    private static void Row(
        Bench bench,
        string model,
        VolumeMesh mesh,
        Func<Point3D, double> velocity,
        VolumePath[] paths,
        double[] known
    )
    {
        var execution = new Execution { Threads = 1 };
        float[] slowness = mesh.Slowness(velocity, execution);
        var solver = new VolumeSolver(mesh, paths);
        double[] times = [];
        double seconds = Bench.Fastest(repeats: 7, () => times = solver.Trace(slowness, execution)) / Sources;
        double error = known.Zip(times, (wanted, found) => found - wanted).Rms();
        string nodes = Invariant($"{mesh.Columns.CountEast} × {mesh.Columns.CountNorth} × {mesh.Rows}");
        Console.WriteLine(
            Invariant(
                $"| {model} | {nodes} | {Quantity.Time(seconds)} | {seconds / bench.Yardstick:F2} | {Quantity.Time(error)} |"
            )
        );
    }

    private static double TurningDepth(VolumePath path) =>
        double.Hypot(path.Source.DistanceTo(path.Receiver) / 2, SurfaceVelocity / Gradient)
        - (SurfaceVelocity / Gradient);

    private static double GradientTime(VolumePath path) =>
        2 / Gradient * Math.Asinh(Gradient * path.Source.DistanceTo(path.Receiver) / (2 * SurfaceVelocity));

    /// <summary>Sediments over bedrock that sags into a basin, with a fast lens. The formula is in km and km/s.</summary>
    private static double BasinVelocity(Point3D point)
    {
        double x = point.East / 1000;
        double y = point.North / 1000;
        double z = -point.Elevation / 1000;
        double bedrock = 1.7 + Math.Exp(-(Math.Pow(x - 13, 2) + Math.Pow(y - 9, 2)) / 16);
        double layered = double.Lerp(1.7 + (0.6 * z), 5.8, (1 + Math.Tanh((z - bedrock) / 0.3)) / 2);
        double lens = 1.2 * Math.Exp((-(Math.Pow(x - 7, 2) + Math.Pow(y - 14, 2)) / 4) - Math.Pow((z - 0.8) / 0.5, 2));
        return 1000 * (layered + lens);
    }

    private static (VolumePath[] Paths, double[] Times) Reference(string path)
    {
        double[][] rows =
        [
            .. File.ReadLines(path)
                .Skip(1)
                .Select(line => Array.ConvertAll(line.Split(','), cell => NumberText.Parse(cell)!.Value)),
        ];
        return (
            Array.ConvertAll(rows, row => new VolumePath(new(row[0], row[1], row[2]), new(row[3], row[4], row[5]))),
            Array.ConvertAll(rows, row => row[^1])
        );
    }
}
