using System.Runtime.CompilerServices;

namespace Somma.Search;

/// <summary>A quadratic form xᵀ Q x that is a sum of squares, each of a few parameters.</summary>
internal sealed class SparseForm(int size)
{
    private readonly List<(int Index, double Factor)[]> _squares = [];

    /// <summary>Adds weight × (Σ factor x[index])².</summary>
    public void AddSquare(double weight, params (int Index, double Factor)[] terms)
    {
        if (weight > 0)
        {
            _squares.Add(Array.ConvertAll(terms, t => (t.Index, t.Factor * Math.Sqrt(weight))));
        }
    }

    /// <summary>Q x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Times(ReadOnlySpan<double> x)
    {
        var product = new double[size];
        foreach (var terms in _squares)
        {
            double sum = 0;
            foreach (var (index, factor) in terms)
            {
                sum += factor * x[index];
            }

            foreach (var (index, factor) in terms)
            {
                product[index] += factor * sum;
            }
        }

        return product;
    }

    /// <summary>Adds a multiple of Q to a matrix's upper triangle.</summary>
    public SquareMatrix AddTo(SquareMatrix matrix, double multiple)
    {
        foreach (var terms in _squares)
        {
            foreach (var a in terms)
            {
                foreach (var b in terms)
                {
                    if (a.Index <= b.Index)
                    {
                        matrix[a.Index, b.Index] += multiple * a.Factor * b.Factor;
                    }
                }
            }
        }

        return matrix;
    }

    /// <summary>The trace of Q C, for a symmetric C.</summary>
    public double TraceWith(SquareMatrix symmetric)
    {
        double trace = 0;
        foreach (var terms in _squares)
        {
            foreach (var a in terms)
            {
                foreach (var b in terms)
                {
                    trace += a.Factor * b.Factor * symmetric.Symmetric(a.Index, b.Index);
                }
            }
        }

        return trace;
    }
}
