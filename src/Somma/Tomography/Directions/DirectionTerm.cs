using Somma.Search;
using Somma.Tomography.Posteriors;

namespace Somma.Tomography.Directions;

/// <summary>The slowness vectors, under the same law of errors as the first arrivals.</summary>
/// <param name="data">Their components.</param>
/// <param name="first">The place of the first component among the computed data, which begin with the picks' times.</param>
/// <param name="noise">Their errors.</param>
/// <param name="law">The law.</param>
internal sealed class DirectionTerm(DirectionData data, int first, DirectionNoise noise, ErrorLaw law) : IDataTerm
{
    private readonly double[] _scales = Array.ConvertAll(data.Errors(noise), error => error / law.StandardDeviation);

    public double Cost(double[] parameters, double[] times) =>
        Enumerable.Range(0, data.Count).Sum(c => law.Cost(Math.Pow(Residual(c, times) / _scales[c], 2)));

    public void Linearise(double[] parameters, double[] times, LeastSquares squares)
    {
        for (int c = 0; c < data.Count; c++)
        {
            double residual = Residual(c, times);
            double weight = Weight(c, residual);
            squares.Add(first + c, slope: weight * residual, weight);
        }
    }

    /// <summary>How many parameters these data determine: tr (W J C Jᵀ), from some departures that were drawn with the covariance C.</summary>
    public double Leverage(Prediction at, double[][] draws)
    {
        double sum = 0;
        for (int c = 0; c < data.Count; c++)
        {
            var row = at.Jacobian.Rows[first + c];
            double variance = draws.Average(draw => Math.Pow(row.Dot(draw), 2));
            sum += law.CurvatureRatio * Weight(c, Residual(c, at.Times)) * variance;
        }

        return sum;
    }

    public IDataTerm With(NoiseLevel level) => new DirectionTerm(data, first, level.Directions, law);

    public double Normalisation() => _scales.Sum(scale => Math.Log(scale * law.StandardDeviation / data.StatedError));

    private double Weight(int component, double residual)
    {
        double variance = _scales[component] * _scales[component];
        return law.Weight(residual * residual / variance) / variance;
    }

    private double Residual(int component, double[] computed) =>
        computed[first + component] - data.Components[component].Value;
}
