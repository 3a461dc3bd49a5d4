using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Somma.Search;

/// <summary>
/// A quadratic form that is a sum of squares, each of up to four nearby parameters, and each in one of the groups.
/// </summary>
internal sealed class SparseForm(int size, int groups) : QuadraticForm
{
    private const int MostTerms = 4;

    private readonly List<Square> _squares = [];
    private int _band;

    public override int Size => size;

    public override int Groups => groups;

    public override int Band => _band;

    /// <summary>Σ weight(p) x[p]², as one group.</summary>
    public static SparseForm Diagonal(int size, Func<int, double> weight)
    {
        var form = new SparseForm(size, 1);
        for (int p = 0; p < size; p++)
        {
            form.AddSquare(0, weight(p), (p, 1));
        }

        return form;
    }

    /// <summary>Adds weight × (Σ factor x[index])² to a group.</summary>
    public void AddSquare(int group, double weight, params (int Index, double Factor)[] terms)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(terms.Length, MostTerms);
        Term At(int t) =>
            t < terms.Length ? new(terms[t].Index, terms[t].Factor * Math.Sqrt(weight)) : new(terms[0].Index, 0);

        _squares.Add(new(group, At(0), At(1), At(2), At(3)));
        _band = Math.Max(_band, terms.Max(t => t.Index) - terms.Min(t => t.Index));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double[] Energies(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> strengths = default,
        Span<double> product = default
    )
    {
        var energies = new double[groups];
        foreach (ref readonly var square in CollectionsMarshal.AsSpan(_squares))
        {
            var (group, a, b, c, d) = square;
            double sum = a.Of(x) + b.Of(x) + c.Of(x) + d.Of(x);
            energies[group] += sum * sum;
            if (!product.IsEmpty)
            {
                sum *= strengths[group];
                product[a.Index] += a.Factor * sum;
                product[b.Index] += b.Factor * sum;
                product[c.Index] += c.Factor * sum;
                product[d.Index] += d.Factor * sum;
            }
        }

        return energies;
    }

    public override FormProduct Product(double[] strengths, int vectors)
    {
        var entries = new List<(int Row, int Column, float Value)>();
        ForEachEntry(
            (group, row, column, value) =>
            {
                entries.Add((row * vectors, column * vectors, (float)(strengths[group] * value)));
                if (row != column)
                {
                    entries.Add((column * vectors, row * vectors, entries[^1].Value));
                }
            }
        );
        return (x, product, _) =>
        {
            foreach (var (row, column, value) in entries)
            {
                var sum = product.Span.Slice(row, vectors);
                TensorPrimitives.MultiplyAdd(x.Span.Slice(column, vectors), value, sum, sum);
            }
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ForEachEntry(EntryVisitor visit)
    {
        foreach (var square in _squares)
        {
            ReadOnlySpan<Term> terms = [square.A, square.B, square.C, square.D];
            foreach (var a in terms)
            {
                foreach (var b in terms)
                {
                    if (a.Index <= b.Index && a.Factor * b.Factor != 0)
                    {
                        visit(square.Group, a.Index, b.Index, a.Factor * b.Factor);
                    }
                }
            }
        }
    }

    private readonly record struct Term(int Index, double Factor)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Of(ReadOnlySpan<double> x) => Factor * x[Index];
    }

    /// <summary>Unused terms have a zero factor, so the loops over squares have no branches to mispredict.</summary>
    private readonly record struct Square(int Group, Term A, Term B, Term C, Term D);
}
