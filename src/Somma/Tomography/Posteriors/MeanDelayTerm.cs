using System.Numerics.Tensors;
using Somma.Search;

namespace Somma.Tomography.Posteriors;

/// <summary>
/// Keeps the mean of some small delays at zero. They are each sensor's own error. What all share belongs to the ground, such as a
/// thin soil, and left in the delays it would make the section's own times wrong.
/// </summary>
/// <param name="Delays">Their places among the parameters.</param>
/// <param name="Tolerance">The standard deviation that is left to the mean, in the parameters' unit.</param>
internal sealed record MeanDelayTerm(Range Delays, double Tolerance) : IDataTerm
{
    /// <summary>How much each delay counts in the mean, if not all alike.</summary>
    public double[]? Weights { get; init; }

    public double Cost(double[] parameters, double[] times) => Math.Pow(Mean(parameters[Delays]) / Tolerance, 2) / 2;

    public void Linearise(double[] parameters, double[] times, LeastSquares squares)
    {
        double[] delays = parameters[Delays];
        double[] weights = Weights ?? Array.ConvertAll(delays, _ => 1.0);
        double total = weights.Sum();
        var row = new SparseRow(new RowRun(Delays.Start.Value, Array.ConvertAll(weights, own => (float)(own / total))));
        double weight = 1 / (Tolerance * Tolerance);
        squares.Add(row, slope: weight * Mean(delays), weight);
    }

    private double Mean(double[] delays) =>
        Weights is null ? delays.Average() : TensorPrimitives.Dot<double>(Weights, delays) / Weights.Sum();
}
