using System.Numerics.Tensors;
using Somma.Compute;
using Somma.Models;
using Somma.Search;
using Somma.Surveys;

namespace Somma.Appraisal;

/// <summary>The posterior of velocity at every point of a grid, in m/s, and how well the chains agree there.</summary>
internal sealed record PosteriorMaps(
    SectionGrid Mean,
    SectionGrid Sigma,
    SectionGrid Low,
    SectionGrid High,
    SectionGrid RHat
);

/// <summary>The velocity at one point in every draw, in increasing order.</summary>
internal sealed record Marginal(Position Point, double[] Velocities)
{
    public double Quantile(double probability) => Statistics.SortedQuantile(Velocities, probability);
}

/// <summary>What is reported of draws from a posterior.</summary>
internal static class PosteriorSummary
{
    /// <summary>The ends of a 90 % interval.</summary>
    public const double Low = 0.05;
    public const double High = 0.95;

    private const int DrawsForBands = 300;
    private const int BandPoints = 100;

    public static PosteriorMaps Maps(PooledDraws draws, Raster raster, Execution execution)
    {
        var ground = raster.Sample(() => (_, _) => 0, execution);
        int rows = raster.Elevation.Count;
        var summaries = new PointSummary?[raster.X.Count * rows];
        void SummariseColumn(int column)
        {
            var others = draws.OtherFields();
            for (int row = 0; row < rows && !double.IsNaN(ground[column, row]); row++)
            {
                var point = new Position(raster.X[column], raster.Elevation[row]);
                float[] ofChains = draws.Chains.VelocitiesAt(point);
                double[] pooled = draws.At(point, ofChains, others);
                Array.Sort(pooled);
                summaries[(column * rows) + row] = new(
                    TensorPrimitives.Average<double>(pooled),
                    TensorPrimitives.StdDev<double>(pooled),
                    Statistics.SortedQuantile(pooled, Low),
                    Statistics.SortedQuantile(pooled, High),
                    ChainDiagnostics.RHat(ofChains, draws.Chains.Chains)
                );
            }
        }

        execution.For(raster.X.Count, SummariseColumn);
        SectionGrid Map(Func<PointSummary, double> quantity) =>
            new(
                raster.X,
                raster.Elevation,
                Array.ConvertAll(summaries, summary => summary is null ? double.NaN : quantity(summary))
            );

        return new(Map(s => s.Mean), Map(s => s.Sigma), Map(s => s.Low), Map(s => s.High), Map(s => s.RHat));
    }

    public static Marginal At(Draws draws, Position point) =>
        new(point, [.. draws.VelocitiesAt(point).Select(v => (double)v).Order()]);

    public static DepthBand Band(Draws draws, Domain domain, double velocity, Execution execution)
    {
        double[] x =
        [
            .. Enumerable.Range(0, BandPoints).Select(i => domain.Left + (domain.Width * (i + 0.5) / BandPoints)),
        ];
        int[] some = draws.Spread(DrawsForBands);
        var depths = new double[some.Length][];
        void Follow(int n)
        {
            var field = draws.Model(some[n]).Field();
            depths[n] = Array.ConvertAll(x, at => Isovelocity.Depth(field, domain, at, velocity));
        }

        DepthInterval IntervalAt(double distance, int column)
        {
            // A draw that never reaches the velocity has it deeper than any other.
            double[] sorted =
            [
                .. depths.Select(line => line[column]).OrderBy(d => double.IsNaN(d) ? double.MaxValue : d),
            ];
            return new()
            {
                X = distance,
                GroundElevation = domain.Ground.ElevationAt(distance),
                Shallowest = Statistics.SortedQuantile(sorted, Low),
                Depth = Statistics.SortedQuantile(sorted, 0.5),
                Deepest = Statistics.SortedQuantile(sorted, High),
            };
        }

        execution.For(some.Length, Follow);
        return new(velocity, [.. x.Select(IntervalAt)]);
    }

    private sealed record PointSummary(double Mean, double Sigma, double Low, double High, double RHat);
}
