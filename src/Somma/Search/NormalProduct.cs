using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Somma.Compute;

namespace Somma.Search;

/// <summary>
/// Jᵀ W J x, row by row, for one vector x or for <see cref="Wide"/> of them side by side. The rows are cut into parts that do
/// not depend on the threads, and the parts' sums are added in order, so the product does not depend on them either.
/// </summary>
internal sealed class NormalProduct
{
    public const int Wide = 8;

    /// <summary>Each part has a sum of its own to clear and add, so it should have many entries for each parameter.</summary>
    private const int EntriesPerParameter = 12;
    private const int MostParts = 32;

    /// <summary>A volume's runs are short, and each costs about as much as this many scattered entries.</summary>
    private const int EntriesPerRun = 8;

    /// <summary>The parts' sums are added in stretches of this many numbers, which stay in the cache.</summary>
    private const int Stretch = 1 << 14;

    private readonly SparseRow[] _rows;
    private readonly double[] _weights;
    private readonly float[][] _sums;

    /// <summary>The first row of each part, and the end of the last. The parts have about as many entries as one another.</summary>
    private readonly int[] _firstRows;

    public NormalProduct(Jacobian jacobian, double[] weights, int vectors)
    {
        _rows = jacobian.Rows;
        _weights = weights;
        Vectors = vectors;
        long entries = _rows.Sum(row => (long)EntriesOf(row));
        long worthwhile = Math.Clamp(entries / EntriesPerParameter / jacobian.Parameters, 2, MostParts);
        int parts = 1 << BitOperations.Log2((ulong)worthwhile);
        _sums = [.. Enumerable.Range(0, parts).Select(_ => new float[jacobian.Parameters * vectors])];

        _firstRows = new int[parts + 1];
        long before = 0;
        for (int part = 1, r = 0; part <= parts; part++)
        {
            while (before < entries * part / parts)
            {
                before += EntriesOf(_rows[r++]);
            }

            _firstRows[part] = r;
        }
    }

    /// <summary>1 or <see cref="Wide"/>.</summary>
    public int Vectors { get; }

    public void Set(float[] x, float[] product, Execution execution)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, _sums[0].Length);
        execution.For(_sums.Length, part =>
        {
            Array.Clear(_sums[part]);
            if (Vectors == 1)
            {
                SumPart<float>(part, x);
            }
            else
            {
                SumPart<Eight>(part, x);
            }
        });
        execution.For((x.Length + Stretch - 1) / Stretch, stretch =>
        {
            var own = (stretch * Stretch)..Math.Min(x.Length, (stretch + 1) * Stretch);
            var total = product.AsSpan(own);
            total.Clear();
            foreach (float[] sum in _sums)
            {
                TensorPrimitives.Add<float>(total, sum.AsSpan(own), total);
            }
        });
    }

    private static int EntriesOf(SparseRow row) => row.ScatteredColumns.Length + (EntriesPerRun * row.Runs.Length);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Dot<T>(SparseRow row, ReadOnlySpan<T> x)
        where T : unmanaged, IAdditionOperators<T, T, T>, IMultiplyOperators<T, float, T>
    {
        // Four sums, so that each addition need not wait for the one before.
        T first = default;
        T second = default;
        T third = default;
        T fourth = default;
        var columns = row.ScatteredColumns;
        var values = row.ScatteredValues;
        for (; columns.Length >= 4 && values.Length >= 4; columns = columns[4..], values = values[4..])
        {
            first += x[columns[0]] * values[0];
            second += x[columns[1]] * values[1];
            third += x[columns[2]] * values[2];
            fourth += x[columns[3]] * values[3];
        }

        for (int n = 0; n < columns.Length; n++)
        {
            first += x[columns[n]] * values[n];
        }

        foreach (var run in row.Runs)
        {
            for (int n = 0; n < run.Values.Length; n++)
            {
                second += x[run.First + n] * run.Values[n];
            }
        }

        return first + second + third + fourth;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add<T>(SparseRow row, T factor, Span<T> sum)
        where T : unmanaged, IAdditionOperators<T, T, T>, IMultiplyOperators<T, float, T>
    {
        var columns = row.ScatteredColumns;
        var values = row.ScatteredValues;
        values = values[..columns.Length];
        for (int n = 0; n < columns.Length; n++)
        {
            sum[columns[n]] += factor * values[n];
        }

        foreach (var run in row.Runs)
        {
            for (int n = 0; n < run.Values.Length; n++)
            {
                sum[run.First + n] += factor * run.Values[n];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumPart<T>(int part, ReadOnlySpan<float> packed)
        where T : unmanaged, IAdditionOperators<T, T, T>, IMultiplyOperators<T, float, T>
    {
        var x = MemoryMarshal.Cast<float, T>(packed);
        var sum = MemoryMarshal.Cast<float, T>(_sums[part].AsSpan());
        for (int r = _firstRows[part]; r < _firstRows[part + 1]; r++)
        {
            if (_weights[r] > 0)
            {
                Add(_rows[r], Dot(_rows[r], x) * (float)_weights[r], sum);
            }
        }
    }

    /// <summary>One parameter's value in each of eight vectors, whatever the processor's own width.</summary>
    private readonly record struct Eight(Vector256<float> Values)
        : IAdditionOperators<Eight, Eight, Eight>,
            IMultiplyOperators<Eight, float, Eight>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Eight operator +(Eight left, Eight right) => new(left.Values + right.Values);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Eight operator *(Eight left, float right) => new(left.Values * right);
    }
}
