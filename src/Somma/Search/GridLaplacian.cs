using System.Numerics;
using System.Numerics.Tensors;

namespace Somma.Search;

/// <summary>
/// L, the negative Laplacian of an even grid with free edges: at each node, the sum of its differences from its neighbours.
/// A node holds a run of values, which L treats alike. Nodes are stored line by line.
/// </summary>
/// <param name="Width">How many nodes make a line.</param>
/// <param name="Lines">How many lines there are.</param>
internal sealed record GridLaplacian(int Width, int Lines)
{
    public int Nodes => Width * Lines;

    /// <summary>How many neighbours a node has, which is L's diagonal.</summary>
    public int Neighbours(int node)
    {
        var (line, place) = Math.DivRem(node, Width);
        return NeighboursAlong(place, Width) + NeighboursAlong(line, Lines);
    }

    /// <summary>The eigenvalue of the cosine wave that has the place of a node.</summary>
    public double Eigenvalue(int wave)
    {
        var (line, place) = Math.DivRem(wave, Width);
        return 4 - (2 * double.CosPi((double)place / Width)) - (2 * double.CosPi((double)line / Lines));
    }

    public double[] Times(double[] x)
    {
        var product = new double[x.Length];
        int length = x.Length / Lines;
        for (int line = 0; line < Lines; line++)
        {
            SetLine<double>(x, line, product.AsSpan(line * length, length));
        }

        return product;
    }

    /// <summary>Writes one line of L x. Beyond an edge, a node is its own neighbour.</summary>
    public void SetLine<T>(ReadOnlySpan<T> x, int line, Span<T> product)
        where T : INumber<T>
    {
        int length = product.Length;
        int run = length / Width;
        var own = x.Slice(line * length, length);
        var before = x.Slice(Math.Max(line - 1, 0) * length, length);
        var after = x.Slice(Math.Min(line + 1, Lines - 1) * length, length);
        TensorPrimitives.Multiply(own, T.CreateChecked(4), product);
        TensorPrimitives.Subtract(product, before, product);
        TensorPrimitives.Subtract(product, after, product);
        TensorPrimitives.Subtract(product[run..], own[..^run], product[run..]);
        TensorPrimitives.Subtract(product[..run], own[..run], product[..run]);
        TensorPrimitives.Subtract(product[..^run], own[run..], product[..^run]);
        TensorPrimitives.Subtract(product[^run..], own[^run..], product[^run..]);
    }

    /// <summary>The sum of L's orthonormal eigenvectors, which are cosine waves, given the amplitude of each.</summary>
    public double[] SumWaves(double[] amplitudes)
    {
        int length = amplitudes.Length / Lines;
        var alongLines = new double[amplitudes.Length];
        double[] cosines = Cosines(Width);
        for (int line = 0; line < Lines; line++)
        {
            Sum(cosines, Width, amplitudes.AsSpan(line * length, length), alongLines.AsSpan(line * length, length));
        }

        var sum = new double[amplitudes.Length];
        Sum(Cosines(Lines), Lines, alongLines, sum);
        return sum;
    }

    private static int NeighboursAlong(int place, int count) => (place > 0 ? 1 : 0) + (place < count - 1 ? 1 : 0);

    /// <summary>The matrix of the inverse discrete cosine transform, a row for each place.</summary>
    private static double[] Cosines(int count)
    {
        var cosines = new double[count * count];
        for (int entry = 0; entry < cosines.Length; entry++)
        {
            var (place, wave) = Math.DivRem(entry, count);
            double norm = Math.Sqrt((wave == 0 ? 1.0 : 2.0) / count);
            cosines[entry] = norm * double.CosPi(wave * (place + 0.5) / count);
        }

        return cosines;
    }

    private static void Sum(double[] cosines, int count, ReadOnlySpan<double> amplitudes, Span<double> sum)
    {
        int run = sum.Length / count;
        for (int place = 0; place < count; place++)
        {
            var own = sum.Slice(place * run, run);
            for (int wave = 0; wave < count; wave++)
            {
                TensorPrimitives.MultiplyAdd(
                    amplitudes.Slice(wave * run, run),
                    cosines[(place * count) + wave],
                    own,
                    own
                );
            }
        }
    }
}
