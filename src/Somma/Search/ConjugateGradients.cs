using System.Numerics.Tensors;
using Somma.Compute;

namespace Somma.Search;

/// <summary>Writes H x, for several vectors side by side.</summary>
internal delegate void SymmetricProduct(float[] x, float[] product, Execution execution);

/// <summary>
/// When conjugate gradients end. The gain of an iteration is the fall in xᵀ H x − 2 bᵀ x. The gain of the last few is about
/// what remains to be gained (Strakoš and Tichý 2002).
/// </summary>
/// <param name="ShareOfGain">They end when that is less than this share of the whole gain, and less than <see cref="MostLeft"/>.</param>
/// <param name="MostIterations">They end here in any case.</param>
internal sealed record Convergence(double ShareOfGain, int MostIterations)
{
    private const int Window = 10;

    /// <summary>For one vector.</summary>
    public double MostLeft { get; init; } = double.PositiveInfinity;

    /// <summary>From the mean gain over the vectors, at each iteration so far.</summary>
    public bool IsReached(List<double> gains) =>
        gains.Count >= MostIterations
        || (gains.Count >= Window && gains[^Window..].Sum() <= Math.Min(ShareOfGain * gains.Sum(), MostLeft));
}

/// <summary>Solves H x = b by conjugate gradients with a diagonal preconditioner, for several independent b side by side.</summary>
/// <param name="times">The product with H, which is symmetric and positive definite.</param>
/// <param name="scales">One over H's diagonal. Where it is zero, x stays zero.</param>
/// <param name="vectors">How many b there are.</param>
internal sealed class ConjugateGradients(SymmetricProduct times, float[] scales, int vectors)
{
    /// <summary>The work is shared in stretches of this many numbers, which stay in the cache. It is a multiple of any number of vectors.</summary>
    private const int Stretch = 1 << 12;

    private readonly float[] _scales = ForEachVector(scales, vectors);

    private int Length => _scales.Length;

    private int Stretches => (Length + Stretch - 1) / Stretch;

    /// <summary>The right-hand sides are overwritten.</summary>
    public float[] Solve(float[] right, Convergence convergence, Execution execution)
    {
        float[] residual = right;
        var x = new float[Length];
        var direction = new float[Length];
        var product = new float[Length];
        var scaled = new float[Length];
        TensorPrimitives.Multiply(residual, _scales, scaled);
        scaled.CopyTo(direction, 0);
        double[] norms = Dots(residual, scaled, execution);
        var gains = new List<double>();
        while (!convergence.IsReached(gains))
        {
            times(direction, product, execution);
            double[] lengths = Ratios(norms, Dots(direction, product, execution));
            gains.Add(TensorPrimitives.Dot<double>(lengths, norms) / vectors);

            float[] forward = Repeated(lengths, sign: 1);
            float[] backward = Repeated(lengths, sign: -1);
            ForStretches(execution, own =>
            {
                AddMultiple(direction.AsSpan(own), forward, x.AsSpan(own), x.AsSpan(own));
                AddMultiple(product.AsSpan(own), backward, residual.AsSpan(own), residual.AsSpan(own));
                TensorPrimitives.Multiply<float>(residual.AsSpan(own), _scales.AsSpan(own), scaled.AsSpan(own));
            });

            double[] nextNorms = Dots(residual, scaled, execution);
            float[] kept = Repeated(Ratios(nextNorms, norms), sign: 1);
            ForStretches(execution, own =>
                AddMultiple(direction.AsSpan(own), kept, scaled.AsSpan(own), direction.AsSpan(own))
            );
            norms = nextNorms;
        }

        return x;
    }

    private static float[] ForEachVector(float[] values, int vectors)
    {
        var repeated = new float[values.Length * vectors];
        for (int n = 0; n < values.Length; n++)
        {
            repeated.AsSpan(n * vectors, vectors).Fill(values[n]);
        }

        return repeated;
    }

    /// <summary>A vector that is solved already has nothing over nothing, and stays as it is.</summary>
    private static double[] Ratios(double[] above, double[] below) =>
        [.. above.Zip(below, (numerator, denominator) => denominator > 0 ? numerator / denominator : 0)];

    private static void AddMultiple(ReadOnlySpan<float> x, float[] factors, ReadOnlySpan<float> y, Span<float> sum) =>
        TensorPrimitives.MultiplyAdd(x, factors.AsSpan(0, x.Length), y, sum);

    /// <summary>A factor for each vector, repeated over a stretch.</summary>
    private float[] Repeated(double[] factors, int sign)
    {
        var repeated = new float[Stretch];
        for (int vector = 0; vector < vectors; vector++)
        {
            repeated[vector] = (float)(sign * factors[vector]);
        }

        for (int filled = vectors; filled < Stretch; filled *= 2)
        {
            Array.Copy(repeated, 0, repeated, filled, filled);
        }

        return repeated;
    }

    private Range RangeOf(int stretch) => (stretch * Stretch)..Math.Min(Length, (stretch + 1) * Stretch);

    private void ForStretches(Execution execution, Action<Range> job) =>
        execution.For(Stretches, stretch => job(RangeOf(stretch)));

    /// <summary>Each vector's dot product. A stretch is summed by adding its halves, which keeps the vectors apart and the rounding small.</summary>
    private double[] Dots(float[] a, float[] b, Execution execution)
    {
        var parts = new float[Stretches * vectors];
        execution.For(Stretches, stretch =>
        {
            Span<float> terms = stackalloc float[Stretch];
            TensorPrimitives.Multiply<float>(a.AsSpan(RangeOf(stretch)), b.AsSpan(RangeOf(stretch)), terms);
            for (int half = Stretch / 2; half >= vectors; half /= 2)
            {
                TensorPrimitives.Add<float>(terms[..half], terms.Slice(half, half), terms[..half]);
            }

            terms[..vectors].CopyTo(parts.AsSpan(stretch * vectors));
        });
        var dots = new double[vectors];
        for (int n = 0; n < parts.Length; n++)
        {
            dots[n % vectors] += parts[n];
        }

        return dots;
    }
}
