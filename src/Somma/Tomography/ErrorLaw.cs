using System.Runtime.CompilerServices;
using Somma.Compute;

namespace Somma.Tomography;

/// <summary>
/// The distribution of a pick's error over its scale, r. The papers take a Gaussian. The robust law is Student's t,
/// under which a pick's pull is greatest at three errors and then fades, so a grossly wrong one pulls less than an honest one.
/// </summary>
internal readonly record struct ErrorLaw(bool Robust)
{
    private const double Freedom = 9;

    /// <summary>The standard deviation of Gaussian errors whose fitted scale is 1.</summary>
    public double StandardDeviation => Robust ? 1.09 : 1;

    /// <summary>The expected curvature of the cost over the one that reweighted least squares assumes.</summary>
    public double CurvatureRatio => Robust ? (Freedom + 1) / (Freedom + 3) : 1;

    /// <summary>The negative logarithm of the density, less its value at r = 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cost(double squared) => Robust ? (Freedom + 1) / 2 * Math.Log(1 + (squared / Freedom)) : squared / 2;

    /// <summary>The cost's derivative over r: the pick's weight in least squares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Weight(double squared) => Robust ? (Freedom + 1) / (Freedom + squared) : 1;

    /// <summary>The most likely squared scale of some errors, by expectation-maximisation from their median.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Variance(double[] squares, double least)
    {
        double variance = Math.Max(least, Robust ? 2 * squares.Median() : squares.Average());
        for (int iteration = 0; Robust && iteration < 10; iteration++)
        {
            double sum = 0;
            foreach (double square in squares)
            {
                sum += square * Weight(square / variance);
            }

            variance = Math.Max(least, sum / squares.Length);
        }

        return variance;
    }
}
