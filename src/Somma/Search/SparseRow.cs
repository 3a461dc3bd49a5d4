using System.Runtime.CompilerServices;

namespace Somma.Search;

/// <summary>The derivatives of one datum with respect to parameters that lie apart, as those along a ray through a volume do.</summary>
internal sealed record ScatteredEntries(ArraySegment<int> Columns, ArraySegment<float> Values);

/// <summary>The derivatives of one datum: runs in increasing order, with zeros between them, after any scattered entries.</summary>
internal readonly record struct SparseRow(params RowRun[] Runs)
{
    public static SparseRow Empty { get; } = new([]);

    public bool IsEmpty => Runs.Length == 0 && Scattered is not { Columns: [_, ..] };

    /// <summary>Entries in any order, each at its own place, and all before the first run.</summary>
    public ScatteredEntries? Scattered { get; init; }

    public ReadOnlySpan<int> ScatteredColumns => Scattered is null ? default : Scattered.Columns.AsSpan();

    public ReadOnlySpan<float> ScatteredValues => Scattered is null ? default : Scattered.Values.AsSpan();

    /// <summary>The row with one more entry, beyond its last.</summary>
    public SparseRow With(int parameter, double derivative) => With(new(parameter, [(float)derivative]));

    /// <summary>The row with one more run, beyond its last.</summary>
    public SparseRow With(RowRun run)
    {
        var runs = new RowRun[Runs.Length + 1];
        Runs.CopyTo(runs, 0);
        runs[^1] = run;
        return this with { Runs = runs };
    }

    /// <summary>The places of the ends of its last run, by which like rows are found. Lone entries after that run, such as delays, do not count.</summary>
    public (int Start, int End) Extent(Arrangement arrangement)
    {
        if (Scattered is { Columns: [_, ..] columns })
        {
            return (columns.Min(), columns.Max());
        }

        int last = Runs.Length - 1;
        while (last > 0 && Runs[last].Values.Length == 1)
        {
            last--;
        }

        return (arrangement.PlaceOf(Runs[last].First), arrangement.PlaceOf(Runs[last].End - 1));
    }

    /// <summary>The scalar product with a vector.</summary>
    public double Dot(double[] vector)
    {
        double sum = 0;
        for (int n = 0; n < Scattered?.Columns.Count; n++)
        {
            sum += Scattered.Values[n] * vector[Scattered.Columns[n]];
        }

        foreach (var (first, values) in Runs)
        {
            for (int n = 0; n < values.Length; n++)
            {
                sum += values[n] * vector[first + n];
            }
        }

        return sum;
    }

    /// <summary>Adds a multiple of each entry's square to a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSquaresTo(Span<double> vector, double factor)
    {
        var columns = ScatteredColumns;
        var values = ScatteredValues;
        for (int n = 0; n < columns.Length; n++)
        {
            vector[columns[n]] += factor * values[n] * values[n];
        }

        foreach (var run in Runs)
        {
            run.AddTo(vector, factor, squared: true);
        }
    }

    /// <summary>Adds a multiple of the row to a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Span<double> vector, double factor)
    {
        var columns = ScatteredColumns;
        var values = ScatteredValues;
        for (int n = 0; n < columns.Length; n++)
        {
            vector[columns[n]] += factor * values[n];
        }

        foreach (var run in Runs)
        {
            run.AddTo(vector, factor, squared: false);
        }
    }
}
