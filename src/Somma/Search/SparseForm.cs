using System.Runtime.CompilerServices;

namespace Somma.Search;

/// <summary>
/// A quadratic form xᵀ Q x that is a sum of squares, each of a few nearby parameters. The squares fall into groups,
/// and Q = Σ λ_g Q_g, with a strength λ for each group.
/// </summary>
internal sealed class SparseForm(int size, int groups)
{
    private readonly List<(int Group, (int Index, double Factor)[] Terms)> _squares = [];
    private int _band;

    public int Groups => groups;

    /// <summary>Adds weight × (Σ factor x[index])² to a group.</summary>
    public void AddSquare(int group, double weight, params (int Index, double Factor)[] terms)
    {
        _squares.Add((group, Array.ConvertAll(terms, t => (t.Index, t.Factor * Math.Sqrt(weight)))));
        _band = Math.Max(_band, terms.Max(t => t.Index) - terms.Min(t => t.Index));
    }

    /// <summary>xᵀ Q_g x for each group. Given a vector to add to, it also adds Q x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Energies(ReadOnlySpan<double> x, ReadOnlySpan<double> strengths = default, Span<double> product = default)
    {
        var energies = new double[groups];
        foreach (var (group, terms) in _squares)
        {
            double sum = 0;
            foreach (var (index, factor) in terms)
            {
                sum += factor * x[index];
            }

            energies[group] += sum * sum;
            for (int t = 0; t < terms.Length && !product.IsEmpty; t++)
            {
                product[terms[t].Index] += strengths[group] * terms[t].Factor * sum;
            }
        }

        return energies;
    }

    /// <summary>Adds a multiple of Q to a matrix's upper triangle.</summary>
    public void AddTo(SquareMatrix matrix, double[] strengths, double multiple) =>
        ForEachEntry((group, row, column, value) => matrix[row, column] += multiple * strengths[group] * value);

    /// <summary>The trace of Q_g C for each group, given the upper triangle of a symmetric C.</summary>
    public double[] Traces(Func<int, int, double> symmetric)
    {
        var traces = new double[groups];
        ForEachEntry((group, row, column, value) => traces[group] += (row == column ? 1 : 2) * value * symmetric(row, column));
        return traces;
    }

    /// <summary>The trace of Q_g Q⁻¹ for each group. Only the band of Q⁻¹ is needed, which the recurrence of Takahashi et al. (1973) gives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] OwnTraces(double[] strengths)
    {
        int width = _band + 1;
        double[] factor = new double[size * width], inverse = new double[size * width];
        ForEachEntry((group, row, column, value) => factor[(row * width) + column - row] += strengths[group] * value);

        // Q = Uᵀ D U, with each pivot stored in place of U's unit diagonal.
        for (int i = 0; i < size; i++)
        {
            var row = factor.AsSpan(i * width, Math.Min(width, size - i));
            for (int j = 1; j < row.Length; j++)
            {
                double multiplier = row[j] / row[0];
                for (int k = j; k < row.Length; k++)
                {
                    factor[((i + j) * width) + k - j] -= multiplier * row[k];
                }

                row[j] = multiplier;
            }
        }

        for (int i = size - 1; i >= 0; i--)
        {
            var row = factor.AsSpan(i * width, Math.Min(width, size - i));
            for (int j = row.Length - 1; j >= 0; j--)
            {
                double sum = j == 0 ? 1 / row[0] : 0;
                for (int k = 1; k < row.Length; k++)
                {
                    sum -= row[k] * inverse[((i + Math.Min(j, k)) * width) + Math.Abs(j - k)];
                }

                inverse[(i * width) + j] = sum;
            }
        }

        return Traces((row, column) => inverse[(row * width) + column - row]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ForEachEntry(Action<int, int, int, double> visit)
    {
        foreach (var (group, terms) in _squares)
        {
            foreach (var a in terms)
            {
                foreach (var b in terms)
                {
                    if (a.Index <= b.Index)
                    {
                        visit(group, a.Index, b.Index, a.Factor * b.Factor);
                    }
                }
            }
        }
    }
}
