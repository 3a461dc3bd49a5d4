using System.Numerics.Tensors;
using Somma.Compute;

namespace Somma.Search;

/// <summary>A symmetric positive definite matrix as UᵀU, with U upper triangular.</summary>
internal sealed class Cholesky
{
    private const int Block = Panel.Depth;

    /// <summary>The share of a diagonal entry that survives rounding.</summary>
    private const double LeastPivot = 1e-13;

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
                var row = _u.Row(k)[k..end];
                for (int above = first; above < k; above++)
                {
                    TensorPrimitives.MultiplyAdd(_u.Row(above)[k..end], -_u[above, k], row, row);
                }

                // Rounding can eat the pivot of a direction that nothing constrains.
                row[0] = Math.Max(row[0], (LeastPivot * diagonal[k]) + double.Epsilon);
                TensorPrimitives.Multiply(row, 1 / Math.Sqrt(row[0]), row);
            }

            if (end < Size)
            {
                using var rest = Panel.Of(_u, first, end, Size);
                rest.SolveTransposed(_u, first);
                rest.Copy(_u, first, toMatrix: true);
                _u.ForStrips(end, execution, (from, to) => rest.AddProducts(rest, _u, from, to, -1));
            }
        }
    }

    public int Size => _u.Size;

    /// <summary>An entry of U, on or above its diagonal.</summary>
    public double this[int row, int column] => _u[row, column];

    public double LogDeterminant() => 2 * Enumerable.Range(0, Size).Sum(i => Math.Log(_u[i, i]));

    /// <summary>bᵀ A⁻¹ b: the variance of a quantity with derivatives b, if the matrix is a precision.</summary>
    public double Variance(SparseRow derivatives)
    {
        var dense = new double[Size];
        derivatives.AddTo(dense, 1);
        return TensorPrimitives.SumOfSquares<double>(SolveTransposed(dense));
    }

    /// <summary>Some rows of the inverse of any matrix that can be solved, cut down to the same columns.</summary>
    public static SquareMatrix InverseOver(int[] indices, int size, LinearSolver solve)
    {
        var part = new SquareMatrix(indices.Length);
        foreach (var (row, index) in indices.Index())
        {
            var unit = new double[size];
            unit[index] = 1;
            double[] solved = solve(unit);
            Array.ConvertAll(indices, other => solved[other]).CopyTo(part.Row(row));
        }

        return part;
    }

    /// <summary>The same for this matrix.</summary>
    public SquareMatrix InverseOver(int[] indices) => InverseOver(indices, Size, right => Solve(right));

    public double[] Solve(ReadOnlySpan<double> right) => SolveUpper(SolveTransposed(right));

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
    public double[] SolveUpper(ReadOnlySpan<double> white)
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
    public SquareMatrix Inverse(Execution execution, SquareMatrix? reuse = null)
    {
        var matrix = SquareMatrix.Zero(Size, reuse);
        var rowsOfV = new List<Panel>();
        for (int first = 0; first < Size; first += Block)
        {
            int end = Math.Min(Size, first + Block);
            for (int k = first; k < end; k++)
            {
                matrix[k, k] = 1;
            }

            var solved = Panel.Of(matrix, first, 0, end);
            solved.SolveTransposed(_u, first);
            rowsOfV.Add(solved);
            if (end < Size)
            {
                using var rest = Panel.Of(_u, first, end, Size);
                matrix.ForStrips(end, execution, (from, to) => rest.AddProducts(solved, matrix, from, to, -1));
            }
        }

        Array.Clear(matrix.Values);
        matrix.ForStrips(0, execution, (from, to) =>
            rowsOfV.ForEach(rows => rows.AddProducts(rows, matrix, from, to, 1))
        );
        rowsOfV.ForEach(rows => rows.Dispose());
        return matrix;
    }
}
