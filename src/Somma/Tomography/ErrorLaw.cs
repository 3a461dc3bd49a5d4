using System.Runtime.CompilerServices;

namespace Somma.Tomography;

/// <summary>
/// The distribution of a pick's error over its scale, r. The papers take a Gaussian. The robust law is Student's t with
/// nine degrees of freedom for honest picks, plus a faint, wide Cauchy that takes over beyond about seven errors, so a
/// pick on the wrong phase neither pulls the model nor inflates the noise.
/// </summary>
internal readonly record struct ErrorLaw(bool Robust)
{
    private const double Freedom = 9, OutlierHeight = 2e-4, OutlierWidthSquared = 49;

    /// <summary>The standard deviation of Gaussian errors whose fitted scale is 1.</summary>
    public double StandardDeviation => Robust ? 1.09 : 1;

    /// <summary>The expected curvature of the cost over the one that reweighted least squares assumes.</summary>
    public double CurvatureRatio => Robust ? (Freedom + 1) / (Freedom + 3) : 1;

    /// <summary>The negative logarithm of the density, about 0 at r = 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cost(double squared) => Robust ? -Math.Log(Honest(squared) + Outlying(squared)) : squared / 2;

    /// <summary>The cost's derivative over r: the pick's weight in least squares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Weight(double squared) => !Robust ? 1
        : double.Lerp(2 / (OutlierWidthSquared + squared), (Freedom + 1) / (Freedom + squared), Honesty(squared));

    /// <summary>The squared scale of the honest errors, by expectation-maximisation from the median.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Variance(double[] squares, double least)
    {
        double variance = Math.Max(least, Robust ? 2 * Compute.Statistics.Median(squares) : squares.Average());
        for (int iteration = 0; Robust && iteration < 10; iteration++)
        {
            double sum = 0, count = 0;
            foreach (double square in squares)
            {
                double honesty = Honesty(square / variance);
                (sum, count) = (sum + (honesty * square * (Freedom + 1) / (Freedom + (square / variance))), count + honesty);
            }

            variance = Math.Max(least, sum / count);
        }

        return variance;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Honest(double squared)
    {
        double q = Freedom / (Freedom + squared);
        return q * q * q * q * q;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Outlying(double squared) => OutlierHeight * OutlierWidthSquared / (OutlierWidthSquared + squared);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Honesty(double squared) => Honest(squared) / (Honest(squared) + Outlying(squared));
}
