using System.Runtime.CompilerServices;

namespace Somma.Search;

/// <summary>The derivatives of one datum with respect to some consecutive parameters.</summary>
internal readonly record struct RowRun(int First, float[] Values)
{
    public int End => First + Values.Length;
}

/// <summary>The derivatives of one datum with respect to parameters that lie apart, as those along a ray through a volume do.</summary>
internal sealed record ScatteredEntries(int[] Columns, float[] Values);

/// <summary>The derivatives of one datum: runs in increasing order, with zeros between them, after any scattered entries.</summary>
internal readonly record struct SparseRow(params RowRun[] Runs)
{
    public static SparseRow Empty { get; } = new([]);

    /// <summary>Entries in any order, each at its own place, and all before the first run.</summary>
    public ScatteredEntries? Scattered { get; init; }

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
    public SparseRow With(int parameter, double derivative) =>
        this with
        {
            Runs = [.. Runs, new(parameter, [(float)derivative])],
        };

    /// <summary>The same row with its scattered entries made into one run.</summary>
    public SparseRow InRuns()
    {
        if (Scattered is not { Columns: [_, ..] columns })
        {
            return this;
        }

        int first = columns.Min();
        var run = new RowRun(first, new float[columns.Max() - first + 1]);
        for (int n = 0; n < columns.Length; n++)
        {
            run.Values[columns[n] - first] = Scattered.Values[n];
        }

        return new([run, .. Runs]);
    }

    /// <summary>The scalar product with a vector.</summary>
    public double Dot(double[] vector)
    {
        double sum = 0;
        for (int n = 0; n < Scattered?.Columns.Length; n++)
        {
            sum += Scattered.Values[n] * vector[Scattered.Columns[n]];
        }

        return sum + Runs.Sum(run => run.Values.Select((value, n) => value * vector[run.First + n]).Sum());
    }

    /// <summary>Adds a multiple of each entry's square to a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSquaresTo(Span<double> vector, double factor)
    {
        for (int n = 0; n < Scattered?.Columns.Length; n++)
        {
            vector[Scattered.Columns[n]] += factor * Scattered.Values[n] * Scattered.Values[n];
        }

        foreach (var (first, values) in Runs)
        {
            for (int n = 0; n < values.Length; n++)
            {
                vector[first + n] += factor * values[n] * values[n];
            }
        }
    }

    /// <summary>Adds a multiple of the row to a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Span<double> vector, double factor)
    {
        for (int n = 0; n < Scattered?.Columns.Length; n++)
        {
            vector[Scattered.Columns[n]] += factor * Scattered.Values[n];
        }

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
