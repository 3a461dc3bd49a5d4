using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Somma.Compute;

namespace Somma.Search;

/// <summary>
/// A dense matrix for normal equations, of which a symmetric one keeps only the upper triangle. MathNet's managed
/// factorisation takes longer on one such matrix than a whole inversion may, so this has its own blocked kernel.
/// </summary>
internal sealed class SquareMatrix
{
    /// <summary>Zeros beyond the last row and column, so that the kernel's tiles may overhang.</summary>
    public const int Padding = 24;

    /// <summary>How many rows of the result one thread takes at a time.</summary>
    public const int Strip = 32;

    public SquareMatrix(int size)
    {
        Size = size;
        Stride = (size + Padding) | 7;
        Stride += Stride % 128 == 127 ? 9 : 1;
        Values = new double[(size + 4) * Stride];
    }

    public int Size { get; }

    /// <summary>The distance between rows. It is never a large power of two, at which they would evict each other from the cache.</summary>
    public int Stride { get; }

    public double[] Values { get; }

    public ref double this[int row, int column] => ref Values[(row * Stride) + column];

    public double Symmetric(int row, int column) => this[Math.Min(row, column), Math.Max(row, column)];

    public Span<double> Row(int row) => Values.AsSpan(row * Stride, Size);

    /// <summary>Becomes a multiple of another matrix of the same size.</summary>
    public SquareMatrix Set(SquareMatrix other, double factor = 1)
    {
        TensorPrimitives.Multiply(other.Values, factor, Values);
        return this;
    }

    /// <summary>Adds factor × u uᵀ to the upper triangle.</summary>
    public void AddOuter(ReadOnlySpan<double> u, double factor)
    {
        for (int i = 0; i < Size; i++)
        {
            if (u[i] != 0)
            {
                TensorPrimitives.MultiplyAdd(u[i..], factor * u[i], Row(i)[i..], Row(i)[i..]);
            }
        }
    }

    /// <summary>Runs a job for each strip of rows from <paramref name="first"/> on.</summary>
    public void ForStrips(int first, Execution execution, Action<int, int> job) =>
        execution.For((Size - first + Strip - 1) / Strip, s => job(first + (s * Strip), Math.Min(Size, first + ((s + 1) * Strip))));

    /// <summary>
    /// this[row + i, column + j] += sign Σ_k a[k, i] b[k, j]. Rows are rounded up to a multiple of four, and columns
    /// by less than <see cref="Padding"/>: the panels must be that large, and zero where they are not meant to count.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void AddProducts(Range rows, Range columns, ReadOnlySpan<double> a, ReadOnlySpan<double> b, int panelStride, int depth, double sign)
    {
        int width = Vector<double>.Count, stride = Stride;
        var (row, height) = rows.GetOffsetAndLength(Size);
        var (column, length) = columns.GetOffsetAndLength(Size);
        fixed (double* target = &this[row, column], left = a, right = b)
        {
            for (int j = 0; j < length; j += 3 * width)
            {
                for (int i = 0; i < height; i += 4)
                {
                    Vector<double> c00 = default, c01 = default, c02 = default, c10 = default, c11 = default, c12 = default;
                    Vector<double> c20 = default, c21 = default, c22 = default, c30 = default, c31 = default, c32 = default;
                    double* pa = left + i, pb = right + j;
                    for (int k = 0; k < depth; k++, pa += panelStride, pb += panelStride)
                    {
                        Vector<double> b0 = Vector.Load(pb), b1 = Vector.Load(pb + width), b2 = Vector.Load(pb + (2 * width));
                        Accumulate(pa[0], b0, b1, b2, ref c00, ref c01, ref c02);
                        Accumulate(pa[1], b0, b1, b2, ref c10, ref c11, ref c12);
                        Accumulate(pa[2], b0, b1, b2, ref c20, ref c21, ref c22);
                        Accumulate(pa[3], b0, b1, b2, ref c30, ref c31, ref c32);
                    }

                    double* tile = target + (i * stride) + j;
                    Add(tile, sign, c00, c01, c02);
                    Add(tile + stride, sign, c10, c11, c12);
                    Add(tile + (2 * stride), sign, c20, c21, c22);
                    Add(tile + (3 * stride), sign, c30, c31, c32);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(double a, Vector<double> b0, Vector<double> b1, Vector<double> b2, ref Vector<double> c0, ref Vector<double> c1, ref Vector<double> c2)
    {
        var wide = new Vector<double>(a);
        c0 = Vector.MultiplyAddEstimate(wide, b0, c0);
        c1 = Vector.MultiplyAddEstimate(wide, b1, c1);
        c2 = Vector.MultiplyAddEstimate(wide, b2, c2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Add(double* row, double sign, Vector<double> c0, Vector<double> c1, Vector<double> c2)
    {
        int width = Vector<double>.Count;
        (Vector.Load(row) + (c0 * sign)).Store(row);
        (Vector.Load(row + width) + (c1 * sign)).Store(row + width);
        (Vector.Load(row + (2 * width)) + (c2 * sign)).Store(row + (2 * width));
    }
}
