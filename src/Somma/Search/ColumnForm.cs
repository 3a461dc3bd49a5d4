using System.Numerics;
using System.Numerics.Tensors;
using Somma.Compute;

namespace Somma.Search;

/// <summary>
/// A quadratic form on columns of values that stand on an even grid: Q = V₀ + L ⊗ V₁ + L² ⊗ V₂. L is the grid's Laplacian, and
/// each V is a form on one column. Nothing of the size of Q is stored. Cosine waves make L diagonal, so a draw needs only a
/// banded solve for each wave.
/// </summary>
/// <param name="laplacian">L.</param>
/// <param name="vertical">V₀, V₁ and V₂, which have the same size and groups.</param>
internal sealed class ColumnForm(GridLaplacian laplacian, SparseForm[] vertical) : QuadraticForm
{
    private readonly int _rows = vertical[0].Size;
    private readonly int _reach = vertical.Max(form => form.Band);

    public override int Size => laplacian.Nodes * _rows;

    public override int Groups => vertical[0].Groups;

    public override int Band => Math.Min(Size - 1, (2 * laplacian.Width * _rows) + _reach);

    public override double[] Energies(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> strengths = default,
        Span<double> product = default
    )
    {
        var energies = new double[Groups];
        double[] original = [.. x];
        double[] differenced = original;
        foreach (var (power, form) in vertical.Index())
        {
            differenced = power == 0 ? original : laplacian.Times(differenced);
            double[] moments = Moments(original, differenced);
            TensorPrimitives.Add(
                energies,
                form.Traces((row, other) => moments[((other - row) * _rows) + row]),
                energies
            );
            if (!product.IsEmpty)
            {
                AddBands(Bands<double>(form, [.. strengths], laplacian.Nodes, vectors: 1), differenced, product, 1);
            }
        }

        return energies;
    }

    /// <summary>By Horner's rule: Q x = V₀ x + L (V₁ x + L V₂ x).</summary>
    public override FormProduct Product(double[] strengths, int vectors)
    {
        float[][][] bands = Array.ConvertAll(vertical, form => Bands<float>(form, strengths, laplacian.Width, vectors));
        int length = laplacian.Width * _rows * vectors;
        var inner = new float[Size * vectors];
        var middle = new float[Size * vectors];
        return (x, product, execution) =>
        {
            execution.For(laplacian.Lines, line =>
            {
                var own = inner.AsSpan(line * length, length);
                own.Clear();
                AddBands(bands[2], x.Span.Slice(line * length, length), own, vectors);
            });
            execution.For(laplacian.Lines, line =>
            {
                var own = middle.AsSpan(line * length, length);
                laplacian.SetLine<float>(inner, line, own);
                AddBands(bands[1], x.Span.Slice(line * length, length), own, vectors);
            });
            execution.For(laplacian.Lines, line =>
            {
                var own = inner.AsSpan(line * length, length);
                var sum = product.Span.Slice(line * length, length);
                laplacian.SetLine<float>(middle, line, own);
                AddBands(bands[0], x.Span.Slice(line * length, length), own, vectors);
                TensorPrimitives.Add(sum, own, sum);
            });
        };
    }

    public override double[] DiagonalOf(double[] strengths)
    {
        double[][] own = Array.ConvertAll(vertical, form => form.DiagonalOf(strengths));
        var diagonal = new double[Size];
        for (int p = 0; p < Size; p++)
        {
            var (node, row) = Math.DivRem(p, _rows);
            int neighbours = laplacian.Neighbours(node);
            diagonal[p] = own[0][row] + (neighbours * own[1][row]) + (neighbours * (neighbours + 1) * own[2][row]);
        }

        return diagonal;
    }

    public override double[] Draw(double[] strengths, RandomStream random)
    {
        double[][][] bands = Array.ConvertAll(vertical, form => Bands<double>(form, strengths, columns: 1, vectors: 1));
        var amplitudes = new double[Size];
        var white = new double[_rows];
        for (int wave = 0; wave < laplacian.Nodes; wave++)
        {
            for (int row = 0; row < _rows; row++)
            {
                white[row] = random.Gaussian();
            }

            FactorsOfWave(bands, laplacian.Eigenvalue(wave)).Correlate(white).CopyTo(amplitudes, wave * _rows);
        }

        return laplacian.SumWaves(amplitudes);
    }

    /// <summary>Its cost is the square of the number of columns, so it suits only a form that is to be made dense.</summary>
    public override void ForEachEntry(EntryVisitor visit)
    {
        for (int node = 0; node < laplacian.Nodes; node++)
        {
            var coupling = new double[laplacian.Nodes];
            coupling[node] = 1;
            foreach (var form in vertical)
            {
                for (int other = node; other < coupling.Length; other++)
                {
                    VisitBlock(form, node, other, coupling[other], visit);
                }

                coupling = laplacian.Times(coupling);
            }
        }
    }

    /// <summary>Adds the product of a symmetric banded matrix, given by its diagonals, and some vectors.</summary>
    private static void AddBands<T>(T[][] bands, ReadOnlySpan<T> x, Span<T> product, int vectors)
        where T : INumber<T>
    {
        TensorPrimitives.MultiplyAdd(x, bands[0], product, product);
        for (int distance = 1; distance < bands.Length; distance++)
        {
            int shift = distance * vectors;
            var band = bands[distance].AsSpan(..^shift);
            TensorPrimitives.MultiplyAdd(x[shift..], band, product[..^shift], product[..^shift]);
            TensorPrimitives.MultiplyAdd(x[..^shift], band, product[shift..], product[shift..]);
        }
    }

    /// <summary>A vertical form's diagonal and those above it, repeated for so many columns and vectors.</summary>
    private T[][] Bands<T>(SparseForm form, double[] strengths, int columns, int vectors)
        where T : INumber<T>
    {
        var ofColumn = new double[form.Band + 1, _rows];
        form.ForEachEntry((group, row, other, value) => ofColumn[other - row, row] += strengths[group] * value);
        var bands = new T[form.Band + 1][];
        for (int distance = 0; distance < bands.Length; distance++)
        {
            bands[distance] = new T[columns * _rows * vectors];
            for (int n = 0; n < bands[distance].Length; n++)
            {
                bands[distance][n] = T.CreateChecked(ofColumn[distance, n / vectors % _rows]);
            }
        }

        return bands;
    }

    /// <summary>For each distance d and row r, the sum over the columns of x[r] y[r + d].</summary>
    private double[] Moments(double[] x, double[] y)
    {
        var moments = new double[(_reach + 1) * _rows];
        for (int first = 0; first < Size; first += _rows)
        {
            for (int distance = 0; distance <= _reach; distance++)
            {
                int count = _rows - distance;
                var sum = moments.AsSpan(distance * _rows, count);
                TensorPrimitives.MultiplyAdd<double>(
                    x.AsSpan(first, count),
                    y.AsSpan(first + distance, count),
                    sum,
                    sum
                );
            }
        }

        return moments;
    }

    private BandMatrix FactorsOfWave(double[][][] bands, double eigenvalue)
    {
        var matrix = new BandMatrix(_rows, _reach);
        double power = 1;
        foreach (double[][] ofForm in bands)
        {
            for (int distance = 0; distance < ofForm.Length; distance++)
            {
                for (int row = 0; row < _rows - distance; row++)
                {
                    matrix[row, row + distance] += power * ofForm[distance][row];
                }
            }

            power *= eigenvalue;
        }

        matrix.Factorise();
        return matrix;
    }

    private void VisitBlock(SparseForm form, int node, int other, double coupling, EntryVisitor visit)
    {
        if (coupling == 0)
        {
            return;
        }

        form.ForEachEntry(
            (group, row, below, value) =>
            {
                visit(group, (node * _rows) + row, (other * _rows) + below, coupling * value);
                if (other > node && below > row)
                {
                    visit(group, (node * _rows) + below, (other * _rows) + row, coupling * value);
                }
            }
        );
    }
}
