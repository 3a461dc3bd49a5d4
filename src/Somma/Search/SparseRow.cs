using System.Runtime.CompilerServices;

namespace Somma.Search;

/// <summary>The derivatives of one datum with respect to some consecutive parameters.</summary>
internal readonly record struct RowRun(int First, float[] Values)
{
    public int End => First + Values.Length;
}

/// <summary>The derivatives of one datum: runs in increasing order, with zeros between them.</summary>
internal readonly record struct SparseRow(params RowRun[] Runs)
{
    public static SparseRow Empty { get; } = new([]);

    /// <summary>A multiple of a dense row, cut into runs where it has many zeros together. The dense row is cleared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SparseRow Take(Span<double> dense, double factor)
    {
        var runs = new List<RowRun>();
        for (int first = dense.IndexOfAnyExcept(0); first >= 0; )
        {
            int end = EndOfRun(dense, first);
            var values = new float[end - first];
            for (int n = 0; n < values.Length; n++)
            {
                values[n] = (float)(dense[first + n] * factor);
            }

            runs.Add(new(first, values));
            dense[first..end].Clear();
            int gap = dense[end..].IndexOfAnyExcept(0);
            first = gap < 0 ? -1 : end + gap;
        }

        return new([.. runs]);
    }

    /// <summary>The row with one more entry, beyond its last.</summary>
    public SparseRow With(int parameter, double derivative) => new([.. Runs, new(parameter, [(float)derivative])]);

    /// <summary>Adds a multiple of the row to a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Span<double> vector, double factor)
    {
        foreach (var (first, values) in Runs)
        {
            var part = vector.Slice(first, values.Length);
            for (int n = 0; n < values.Length; n++)
            {
                part[n] += values[n] * factor;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndOfRun(ReadOnlySpan<double> dense, int first)
    {
        int end = first + 1;
        for (int p = end; p < dense.Length && p - end < TileRow.Length; p++)
        {
            end = dense[p] != 0 ? p + 1 : end;
        }

        return end;
    }
}
