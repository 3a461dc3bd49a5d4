using System.Numerics.Tensors;
using Somma.Compute;

namespace Somma.Search;

/// <summary>A symmetric positive definite matrix as UᵀU, with U upper triangular.</summary>
internal sealed class Cholesky
{
    private const int Block = SquareMatrix.Strip;
    private readonly SquareMatrix _u;

    /// <summary>Factorises in place, so the matrix is taken over.</summary>
    public Cholesky(SquareMatrix matrix, Execution execution)
    {
        _u = matrix;
        double[] diagonal = [.. Enumerable.Range(0, Size).Select(i => matrix[i, i])];
        for (int first = 0; first < Size; first += Block)
        {
            int end = Math.Min(Size, first + Block);
            for (int k = first; k < end; k++)
            {
                var row = _u.Row(k)[k..];
                for (int above = first; above < k; above++)
                {
                    TensorPrimitives.MultiplyAdd(_u.Row(above)[k..], -_u[above, k], row, row);
                }

                // Rounding can eat the pivot of a direction that nothing constrains.
                row[0] = Math.Max(row[0], (1e-13 * diagonal[k]) + double.Epsilon);
                TensorPrimitives.Multiply(row, 1 / Math.Sqrt(row[0]), row);
            }

            _u.ForStrips(end, execution, (from, to) => _u.AddProducts(from..to, from.., Panel(_u, first, from), Panel(_u, first, from), _u.Stride, Block, -1));
        }
    }

    public int Size => _u.Size;

    public double LogDeterminant => 2 * Enumerable.Range(0, Size).Sum(i => Math.Log(_u[i, i]));

    public double[] Solve(ReadOnlySpan<double> right) => Colour(SolveTransposed(right));

    /// <summary>U x: coordinates in which the matrix is the identity.</summary>
    public double[] Whiten(ReadOnlySpan<double> x)
    {
        var white = new double[Size];
        for (int i = 0; i < Size; i++)
        {
            white[i] = TensorPrimitives.Dot(_u.Row(i)[i..], x[i..]);
        }

        return white;
    }

    /// <summary>U⁻¹ x, which turns white noise into noise whose covariance is the matrix's inverse.</summary>
    public double[] Colour(ReadOnlySpan<double> white)
    {
        var x = new double[Size];
        for (int i = Size - 1; i >= 0; i--)
        {
            x[i] = (white[i] - TensorPrimitives.Dot<double>(_u.Row(i)[i..], x.AsSpan(i))) / _u[i, i];
        }

        return x;
    }

    /// <summary>U⁻ᵀ x, which takes a gradient into the white coordinates.</summary>
    public double[] SolveTransposed(ReadOnlySpan<double> right)
    {
        double[] x = [.. right];
        for (int i = 0; i < Size; i++)
        {
            double value = x[i] / _u[i, i];
            TensorPrimitives.MultiplyAdd(_u.Row(i)[i..], -value, x.AsSpan(i), x.AsSpan(i));
            x[i] = value;
        }

        return x;
    }

    /// <summary>The inverse, as VᵀV with V = U⁻ᵀ.</summary>
    public SquareMatrix Inverse(Execution execution)
    {
        SquareMatrix v = new(Size), inverse = new(Size);
        for (int first = 0; first < Size; first += Block)
        {
            int end = Math.Min(Size, first + Block);
            for (int k = first; k < end; k++)
            {
                var row = v.Row(k)[..(k + 1)];
                row[k] = 1;
                for (int above = first; above < k; above++)
                {
                    TensorPrimitives.MultiplyAdd(v.Row(above)[..(k + 1)], -_u[above, k], row, row);
                }

                TensorPrimitives.Multiply(row, 1 / _u[k, k], row);
            }

            v.ForStrips(end, execution, (from, to) => v.AddProducts(from..to, ..end, Panel(_u, first, from), Panel(v, first, 0), v.Stride, Block, -1));
        }

        inverse.ForStrips(0, execution, (from, to) =>
        {
            for (int first = from; first < Size; first += Block)
            {
                int end = Math.Min(Size, first + Block);
                inverse.AddProducts(from..to, from..end, Panel(v, first, from), Panel(v, first, from), v.Stride, end - first, 1);
            }
        });
        return inverse;
    }

    private static ReadOnlySpan<double> Panel(SquareMatrix matrix, int row, int column) => matrix.Values.AsSpan((row * matrix.Stride) + column);
}
