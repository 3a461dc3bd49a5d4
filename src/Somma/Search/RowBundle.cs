using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Somma.Compute;

namespace Somma.Search;

/// <summary>Some sparse rows, each with a factor. To be packed they must be no more than a tile has. Rows that cover much the same parameters make few tiles.</summary>
internal sealed class RowBundle
{
    private const int Group = Tile.Group;

    private readonly SparseRow[] _rows;
    private readonly double[]? _factors;

    /// <summary>The places of the groups of columns in which the rows have entries, in increasing order.</summary>
    private readonly int[] _groups;
    private readonly Arrangement _arrangement;

    public RowBundle(SparseRow[] rows, Arrangement arrangement, double[]? factors = null)
    {
        _rows = rows;
        _factors = factors;
        _arrangement = arrangement;
        _groups = GroupsOf(rows, arrangement);
        var touched = new List<int>();
        foreach (int group in _groups)
        {
            if (touched is not [.., int last] || last != group / Tile.Groups)
            {
                touched.Add(group / Tile.Groups);
            }
        }

        Touched = [.. touched];
    }

    /// <summary>The columns of tiles in which the rows have entries, in increasing order.</summary>
    public int[] Touched { get; }

    /// <summary>The products of tiles that <see cref="AddSquareTo"/> takes.</summary>
    public long Products => CompactTiles * (CompactTiles + 1L) / 2;

    /// <summary>How many tiles the rows fill once their empty groups of columns are left out.</summary>
    private int CompactTiles => Tile.Covering(_groups.Length * Group);

    /// <summary>A borrowed tile for each of <see cref="Touched"/>.</summary>
    public Tile[] Pack(Pool<Tile> pool)
    {
        int tile = 0;
        var places = new int[_groups.Length];
        for (int n = 0; n < places.Length; n++)
        {
            if (Touched[tile] != _groups[n] / Tile.Groups)
            {
                tile++;
            }

            places[n] = (tile * Tile.Groups) + (_groups[n] % Tile.Groups);
        }

        return Pack(pool, Touched.Length, places);
    }

    /// <summary>Adds Bᵀ B to a matrix, for these rows B. Most of a ray's tiles are mostly empty, so they are closed up first.</summary>
    public void AddSquareTo(TiledMatrix sum, Execution execution)
    {
        var places = new int[_groups.Length];
        for (int n = 0; n < places.Length; n++)
        {
            places[n] = n;
        }

        var pool = execution.Tiles;
        var compact = Pack(pool, CompactTiles, places);
        compact[^1].NoteEmptyColumns();
        sum.MakeRoomFor(Touched);
        execution.For(compact.Length, Pivot.FewestShared, row =>
        {
            var product = pool.Take();
            for (int column = row; column < compact.Length; column++)
            {
                product.SetTransposedProduct(compact[row], compact[column]);
                Scatter(product, GroupsIn(row), GroupsIn(column), sum);
            }

            pool.Return(product);
        });
        Array.ForEach(compact, pool.Return);
    }

    /// <summary>Adds each square of a product of closed-up tiles where its groups belong, if that is not below the diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Scatter(Tile product, ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, TiledMatrix sum)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            var (tileRow, groupRow) = Math.DivRem((uint)rows[i], Tile.Groups);
            double* fromRow = product.Start + (i * Group * Tile.Side);
            for (int j = rows[0] == columns[0] ? i : 0; j < columns.Length; j++)
            {
                var (tileColumn, groupColumn) = Math.DivRem((uint)columns[j], Tile.Groups);
                double* from = fromRow + (j * Group);
                double* to = sum.Slot((int)tileRow, (int)tileColumn)!.Start;
                to += Group * ((groupRow * Tile.Side) + groupColumn);
                AddGroup(from, to, row: 0);
                AddGroup(from, to, row: 1);
                AddGroup(from, to, row: 2);
                AddGroup(from, to, row: 3);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void AddGroup(double* from, double* to, int row)
    {
        int offset = row * Tile.Side;
        (Vector256.Load(to + offset) + Vector256.Load(from + offset)).Store(to + offset);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] GroupsOf(SparseRow[] rows, Arrangement arrangement)
    {
        var isFilled = new bool[(arrangement.Size + Group - 1) / Group];
        foreach (var row in rows)
        {
            for (int n = 0; n < row.Scattered?.Columns.Count; n++)
            {
                isFilled[row.Scattered.Columns[n] / Group] = true;
            }

            foreach (var (first, values) in row.Runs)
            {
                int n = 0;
                for (; first % Group == 0 && n + Group <= values.Length; n += Group)
                {
                    isFilled[(uint)(first + n) / Group] |= Vector128.Create(values[n..]) != Vector128<float>.Zero;
                }

                for (; n < values.Length; n++)
                {
                    isFilled[(uint)(first + n) / Group] |= values[n] != 0;
                }
            }
        }

        var groups = new List<int>();
        for (int group = 0; group < isFilled.Length; group++)
        {
            if (isFilled[group])
            {
                groups.Add(arrangement.PlaceOfGroup(group));
            }
        }

        groups.Sort();

        // Rows of zeros still need a place.
        return groups.Count > 0 ? [.. groups] : [0];
    }

    private ReadOnlySpan<int> GroupsIn(int compactTile) =>
        _groups.AsSpan(compactTile * Tile.Groups, Math.Min(Tile.Groups, _groups.Length - (compactTile * Tile.Groups)));

    /// <summary>Puts each of the groups at its place, which counts groups through so many borrowed tiles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe Tile[] Pack(Pool<Tile> pool, int count, int[] places)
    {
        var tiles = new Tile[count];
        for (int n = 0; n < count; n++)
        {
            tiles[n] = pool.Take().Clear();
        }

        // Where each group starts in the first row; null for a group of zeros.
        int firstGroup = _groups[0];
        var starts = new double*[_groups[^1] + 1 - firstGroup];
        for (int n = 0; n < places.Length; n++)
        {
            starts[_groups[n] - firstGroup] = tiles[places[n] / Tile.Groups].Start + (places[n] % Tile.Groups * Group);
        }

        for (int k = 0; k < _rows.Length; k++)
        {
            double factor = _factors?[k] ?? 1;
            int offset = k * Tile.Side;
            var scattered = _rows[k].Scattered;
            for (int n = 0; n < scattered?.Columns.Count; n++)
            {
                int column = scattered.Columns[n];
                starts[_arrangement.PlaceOfGroup(column / Group) - firstGroup][offset + (column % Group)] =
                    factor * scattered.Values[n];
            }

            foreach (var (first, values) in _rows[k].Runs)
            {
                int n = 0;
                for (; first % Group == 0 && n + Group <= values.Length; n += Group)
                {
                    uint group = (uint)(_arrangement.PlaceOfGroup((first + n) / Group) - firstGroup);
                    if (group < starts.Length && starts[group] != null)
                    {
                        (RowRun.Widen(values, n) * factor).Store(starts[group] + offset);
                    }
                }

                for (; n < values.Length; n++)
                {
                    if (values[n] != 0)
                    {
                        var (group, within) = Math.DivRem(first + n, Group);
                        starts[_arrangement.PlaceOfGroup(group) - firstGroup][offset + within] = factor * values[n];
                    }
                }
            }
        }

        return tiles;
    }
}
