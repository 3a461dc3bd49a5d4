using System.Numerics.Tensors;

namespace Somma.Arrays;

/// <summary>
/// Prepares a window for its Fourier transform: removes what is much slower than the band, then tapers the ends.
/// Nothing outside the window is used, so a strong later arrival cannot leak into it as it would through a zero-phase filter.
/// </summary>
internal sealed class WindowShape
{
    private const double TaperedShare = 0.1;

    private readonly double[] _taper;

    // Tapered polynomials, orthonormal.
    private readonly List<double[]> _trends = [];

    /// <param name="samples">The window's length.</param>
    /// <param name="highestDegree">The degree of the polynomial that is removed.</param>
    public WindowShape(int samples, int highestDegree)
    {
        _taper = new double[samples];
        var ramp = new double[samples];
        for (int i = 0; i < samples; i++)
        {
            double along = (i + 0.5) / samples;
            _taper[i] = 0.5 - (0.5 * Math.Cos(Math.PI * Math.Min(1, Math.Min(along, 1 - along) / TaperedShare)));
            ramp[i] = (2 * along) - 1;
        }

        for (int degree = 0; degree <= Math.Min(highestDegree, samples / 2); degree++)
        {
            double[] trend = [.. _taper];
            if (degree > 0)
            {
                TensorPrimitives.Multiply(_trends[^1], ramp, trend);
            }

            RemoveTrends(trend);
            TensorPrimitives.Divide(trend, TensorPrimitives.Norm<double>(trend), trend);
            _trends.Add(trend);
        }

        IndependentSamples = Math.Pow(_taper.Sum(w => w * w), 2) / _taper.Sum(w => w * w * w * w);
    }

    /// <summary>How many untapered samples the window is worth: (Σw²)² / Σw⁴.</summary>
    public double IndependentSamples { get; }

    public void Apply(Span<double> samples)
    {
        TensorPrimitives.Multiply(samples, _taper, samples);
        RemoveTrends(samples);
    }

    private void RemoveTrends(Span<double> samples)
    {
        foreach (double[] trend in _trends)
        {
            TensorPrimitives.MultiplyAdd<double>(trend, -TensorPrimitives.Dot<double>(trend, samples), samples, samples);
        }
    }
}
