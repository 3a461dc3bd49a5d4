using Somma.Compute;

namespace Somma.Search;

/// <summary>J, the derivatives of data with respect to parameters: a sparse row for each datum.</summary>
internal sealed record Jacobian(SparseRow[] Rows, int Parameters)
{
    /// <summary>Enough panels to keep the threads busy, and few enough to stay in the cache.</summary>
    private const int PanelsAtOnce = 16;

    /// <summary>Jᵀ y.</summary>
    public double[] TransposeTimes(ReadOnlySpan<double> y)
    {
        var product = new double[Parameters];
        for (int r = 0; r < Rows.Length; r++)
        {
            if (y[r] != 0)
            {
                Rows[r].AddTo(product, y[r]);
            }
        }

        return product;
    }

    /// <summary>The diagonal of Jᵀ W J, for a diagonal W.</summary>
    public double[] NormalDiagonal(double[] weights)
    {
        var diagonal = new double[Parameters];
        for (int r = 0; r < Rows.Length; r++)
        {
            Rows[r].AddSquaresTo(diagonal, weights[r]);
        }

        return diagonal;
    }

    /// <summary>
    /// Jᵀ W J, for a diagonal W and rows that are all in runs. Rows that cover much the same parameters are packed into dense panels, which skips
    /// most zeros. Lone entries at a row's end, such as a delay's, would stretch a panel, and are added one by one.
    /// </summary>
    public SquareMatrix Normal(double[] weights, Execution execution, SquareMatrix? reuse = null)
    {
        var normal = SquareMatrix.Zero(Parameters, reuse);
        int[] rows = WeightedRowsByExtent(weights);
        foreach (int[][] group in rows.Chunk(Panel.Depth).Chunk(PanelsAtOnce))
        {
            var panels = new Panel[group.Length];
            execution.For(group.Length, p => panels[p] = Pack(group[p], weights));
            normal.ForStrips(0, execution, (from, to) => AddProducts(panels, normal, from, to));
            Array.ForEach(panels, panel => panel.Dispose());
        }

        AddLoneEntries(rows, weights, normal);

        return normal;
    }

    private static void AddProducts(Panel[] panels, SquareMatrix normal, int fromRow, int toRow)
    {
        foreach (var panel in panels)
        {
            panel.AddProducts(panel, normal, fromRow, toRow, 1);
        }
    }

    /// <summary>The runs that go into a panel: all but the lone entries at the end.</summary>
    private static ReadOnlySpan<RowRun> Packed(SparseRow row)
    {
        int count = row.Runs.Length;
        while (count > 1 && row.Runs[count - 1].Values.Length == 1)
        {
            count--;
        }

        return row.Runs.AsSpan(0, count);
    }

    /// <summary>Each column is summed apart, where its entries lie side by side in memory.</summary>
    private void AddLoneEntries(int[] rows, double[] weights, SquareMatrix normal)
    {
        var entries = rows.SelectMany(r =>
            Rows[r].Runs.Skip(Packed(Rows[r]).Length).Select(lone => (Row: r, Lone: lone))
        );
        var sums = new double[Parameters];
        foreach (var column in entries.GroupBy(entry => entry.Lone.First))
        {
            Array.Clear(sums);
            foreach (var (row, lone) in column)
            {
                Rows[row].AddTo(sums, weights[row] * lone.Values[0]);
            }

            for (int above = 0; above <= column.Key; above++)
            {
                normal[above, column.Key] += sums[above];
            }
        }
    }

    /// <summary>The rows that count, in bands by where their last run starts, and within a band by where it ends.</summary>
    private int[] WeightedRowsByExtent(double[] weights)
    {
        var counted = Enumerable.Range(0, Rows.Length).Where(r => weights[r] > 0 && Rows[r].Runs.Length > 0);
        int[] rows = [.. counted.OrderBy(r => Packed(Rows[r])[^1].First)];
        int panelsInBand = 1 + (int)Math.Sqrt(rows.Length / (2.0 * Panel.Depth));
        return [.. rows.Chunk(panelsInBand * Panel.Depth).SelectMany(band => band.OrderBy(EndOf))];
    }

    private int StartOf(int row) => Rows[row].Runs[0].First;

    private int EndOf(int row) => Packed(Rows[row])[^1].End;

    private Panel Pack(int[] rows, double[] weights)
    {
        var panel = new Panel(rows.Length, rows.Min(StartOf), rows.Max(EndOf));
        for (int k = 0; k < rows.Length; k++)
        {
            foreach (var run in Packed(Rows[rows[k]]))
            {
                panel.SetRow(k, run.First, run.Values, Math.Sqrt(weights[rows[k]]));
            }
        }

        return panel;
    }
}
