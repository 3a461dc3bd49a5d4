using System.Numerics.Tensors;
using Somma.Compute;
using Somma.Models.Volumes;
using Somma.Search;
using Somma.Tomography.Posteriors;

namespace Somma.Tomography.Volumes;

/// <summary>How well a volume explains the picks, and how well they determine it.</summary>
/// <param name="Times">The computed time of each pick in use, with its delays.</param>
/// <param name="Coverage">At each node, how many rays of first arrivals and directions pass through the cells that meet there.</param>
/// <param name="Deviations">The standard error of each parameter: of ln v at the nodes, and then of the delays and corrections.</param>
internal sealed record VolumeErrors(double[] Times, double[] Coverage, double[] Deviations) : IOutcome<VolumeErrors>
{
    /// <summary>These draws give a deviation to about 15 %, and averaging over neighbouring columns brings that nearer to 10 %.</summary>
    private const int Batches = 3;

    /// <summary>On a grid of more nodes than this the draws take a quarter of the run. One batch fewer still gives a deviation to about 12 %.</summary>
    private const int LargeGrid = 100_000;

    /// <summary>That sampled ground keeps close to the best profile is no evidence that the rest does, nor that the profile is right there.</summary>
    private const double LeastUnsampledDeviation = 0.1;

    /// <summary>The stream of random numbers, apart from those of the levels.</summary>
    private const int Stream = -3;

    /// <summary>The computed components of the directions, with their corrections, in s/km.</summary>
    public double[] Slownesses { get; init; } = [];

    /// <summary>The errors of the problem linearised at some parameters, from draws that are solved again.</summary>
    public static VolumeErrors Of(
        VolumePosterior posterior,
        double[] parameters,
        VolumeProblem problem,
        Execution execution
    )
    {
        var space = posterior.Rays.Space;
        var prediction = posterior.Predict(parameters, execution);
        var draws = new LinearDraws(posterior, prediction);
        var variances = new double[parameters.Length];
        int batches = space.Count > LargeGrid ? Batches - 1 : Batches;
        for (int batch = 0; batch < batches; batch++)
        {
            foreach (double[] error in draws.Errors(new(problem.Settings.Seed, Stream, batch), execution))
            {
                TensorPrimitives.MultiplyAdd(error, error, variances, variances);
            }
        }

        TensorPrimitives.Divide(variances, batches * LinearDraws.PerBatch, variances);
        double[] pooled = [.. AveragedAcross(space, variances[..space.Count]), .. variances[space.Count..]];
        TensorPrimitives.Sqrt(pooled, pooled);
        var data = posterior.Likelihood.Arrivals.Data;
        int picks = data.Picks.Length;
        var directions = problem.Directions.ComponentsOf.Select(components => picks + components[0]);
        double[] coverage = CountRays(space, prediction.Jacobian, data.Timed.Concat(directions));
        for (int node = 0; node < coverage.Length; node++)
        {
            pooled[node] = Math.Max(pooled[node], coverage[node] > 0 ? 0 : LeastUnsampledDeviation);
        }

        foreach (var rise in SteepRise.In(space, parameters, coverage))
        {
            for (int node = rise.Top; node < rise.Bottom; node++)
            {
                pooled[node] = double.Hypot(pooled[node], rise.DeviationAt(node, parameters));
            }
        }

        return new(prediction.Times[..picks], coverage, pooled) { Slownesses = prediction.Times[picks..] };
    }

    public static VolumeErrors Read(OutcomeReader reader) =>
        new(reader.Array(), reader.Array(), reader.Array()) { Slownesses = reader.Array() };

    public void Write(OutcomeWriter writer) => writer.Add(Times).Add(Coverage).Add(Deviations).Add(Slownesses);

    /// <summary>The mean of each node and its four neighbours in the same row: v − L v / 5.</summary>
    private static double[] AveragedAcross(VolumeSpace space, double[] values)
    {
        double[] differences = new GridLaplacian(space.East.Count, space.North.Count).Times(values);
        return [.. values.Zip(differences, (value, difference) => value - (difference / 5))];
    }

    private static double[] CountRays(VolumeSpace space, Jacobian jacobian, IEnumerable<int> rows)
    {
        var counts = new double[space.Count];
        foreach (int row in rows)
        {
            foreach (int node in jacobian.Rows[row].ScatteredColumns)
            {
                counts[node]++;
            }
        }

        return counts;
    }
}
