using System.Runtime.CompilerServices;
using Somma.Compute;

namespace Somma.Search;

/// <summary>
/// The upper triangle of a symmetric matrix, in tiles, of which only those that hold anything are kept. MathNet's managed
/// factorisation of one such matrix takes longer than a whole inversion may. Disposing of it hands its tiles back for reuse.
/// </summary>
internal sealed class TiledMatrix : IDisposable
{
    private readonly Tile?[] _tiles;
    private readonly Pool<Tile> _pool;

    public TiledMatrix(int size, Execution execution)
        : this(Arrangement.AsGiven(size), execution) { }

    /// <param name="arrangement">Its parameters' places.</param>
    /// <param name="execution">The run, which lends the tiles.</param>
    /// <param name="dataTiles">How many further rows of tiles follow those of the parameters; see <see cref="NormalEquations"/>.</param>
    public TiledMatrix(Arrangement arrangement, Execution execution, int dataTiles = 0)
    {
        Arrangement = arrangement;
        ParameterTiles = Tile.Covering(Size);
        Count = ParameterTiles + dataTiles;
        _tiles = new Tile?[Count * Count];
        _pool = execution.Tiles;
    }

    public Arrangement Arrangement { get; }

    /// <summary>How many parameters it has.</summary>
    public int Size => Arrangement.Size;

    /// <summary>The rows of tiles that the parameters take.</summary>
    public int ParameterTiles { get; }

    /// <summary>All the rows of tiles.</summary>
    public int Count { get; }

    /// <summary>The entry of two parameters. Asking for it makes its tile.</summary>
    public ref double this[int first, int second]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int one = Arrangement.PlaceOf(first);
            int other = Arrangement.PlaceOf(second);
            int row = Math.Min(one, other);
            int column = Math.Max(one, other);
            return ref At(row / Tile.Side, column / Tile.Side)[row % Tile.Side, column % Tile.Side];
        }
    }

    /// <summary>The place of a tile on or above the diagonal. It holds null while the tile is all zeros.</summary>
    public ref Tile? Slot(int row, int column) => ref _tiles[(row * Count) + column];

    /// <summary>A tile on or above the diagonal, which is made if need be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tile At(int row, int column) => _tiles[(row * Count) + column] ?? Make(row, column);

    /// <summary>Adds a multiple of a matrix that has the same arrangement, and no more rows than this one.</summary>
    public void Add(double factor, TiledMatrix other, Execution execution) =>
        execution.For(other.Count, Pivot.FewestShared, row =>
        {
            for (int column = row; column < other.Count; column++)
            {
                if (other.Slot(row, column) is { } tile)
                {
                    At(row, column).Add(factor, tile);
                }
            }
        });

    /// <summary>The same, but it uses the other matrix up, and takes over those of its tiles that this one lacks.</summary>
    public void Absorb(TiledMatrix other)
    {
        for (int row = 0; row < other.Count; row++)
        {
            for (int column = row; column < other.Count; column++)
            {
                ref var theirs = ref other.Slot(row, column);
                if (theirs is not null && Slot(row, column) is { } own)
                {
                    own.Add(1, theirs);
                }
                else if (theirs is not null)
                {
                    Slot(row, column) = theirs;
                    theirs = null;
                }
            }
        }

        other.Dispose();
    }

    /// <summary>Makes the tiles where any two of some increasing rows of tiles meet.</summary>
    public void MakeRoomFor(ReadOnlySpan<int> rows)
    {
        for (int n = 0; n < rows.Length; n++)
        {
            foreach (int column in rows[n..])
            {
                At(rows[n], column);
            }
        }
    }

    /// <summary>Which tiles are kept, in a graph that may have room for more rows.</summary>
    public TileGraph Pattern(int spareRows = 0)
    {
        var graph = new TileGraph(Count + spareRows);
        for (int row = 0; row < Count; row++)
        {
            for (int column = row + 1; column < Count; column++)
            {
                if (Slot(row, column) is not null)
                {
                    graph.Join(row, column);
                }
            }
        }

        return graph;
    }

    public void Dispose()
    {
        foreach (var tile in _tiles)
        {
            if (tile is not null)
            {
                _pool.Return(tile);
            }
        }

        Array.Clear(_tiles);
    }

    private Tile Make(int row, int column) => Slot(row, column) = _pool.Take().Clear();
}
