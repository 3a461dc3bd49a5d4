using System.Buffers;
using System.Runtime.CompilerServices;

namespace Somma.Search;

/// <summary>
/// A few rows of a matrix, packed tile by tile so that products read memory in order. Tiles start on multiples of
/// <see cref="Tile"/> columns, and are zero beyond the rows' ends.
/// </summary>
internal sealed unsafe class Panel : IDisposable
{
    /// <summary>The columns in a tile.</summary>
    public const int Tile = TileRow.Length;

    /// <summary>How many rows a panel holds at most, and how many rows of a result one thread takes at a time.</summary>
    public const int Depth = 4 * Tile;

    /// <summary>A product sums this many rows of its result at once. They fill twelve of the sixteen vector registers.</summary>
    private const int RowsAtOnce = 4;

    private readonly double[] _values;
    private readonly int _rows;

    /// <summary>Whether anything was put in each tile. Products pass over the others.</summary>
    private readonly bool[] _filled;

    public Panel(int rows, int first, int end)
    {
        _rows = rows;
        First = first / Tile * Tile;
        End = (end + Tile - 1) / Tile * Tile;
        _values = ArrayPool<double>.Shared.Rent(rows * (End - First));
        Array.Clear(_values, 0, rows * (End - First));
        _filled = new bool[(End - First) / Tile];
    }

    public int First { get; }

    public int End { get; }

    /// <summary>Packs the columns from first to end of up to <see cref="Depth"/> rows of a matrix.</summary>
    public static Panel Of(SquareMatrix matrix, int row, int first, int end)
    {
        var panel = new Panel(Math.Min(Depth, matrix.Size - row), first, end);
        panel.Copy(matrix, row, toMatrix: false);
        Array.Fill(panel._filled, true);
        return panel;
    }

    /// <summary>Sets a row, from a column on, to a multiple of some values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetRow(int row, int first, ReadOnlySpan<float> values, double factor)
    {
        var (tile, within) = Math.DivRem(first - First, Tile);
        int n = 0;
        for (int start = ((tile * _rows) + row) * Tile; n < values.Length; start += _rows * Tile)
        {
            for (; within < Tile && n < values.Length; within++)
            {
                _values[start + within] = factor * values[n++];
            }

            within = 0;
            _filled[tile++] = true;
        }
    }

    /// <summary>Copies the panel to or from the rows of a matrix that start at the one given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Copy(SquareMatrix matrix, int row, bool toMatrix)
    {
        for (int k = 0; k < _rows; k++)
        {
            for (int column = First; column < End; column += Tile)
            {
                int index = TileStart(column) + (k * Tile);
                ref var packed = ref Unsafe.As<double, TileRow>(ref _values[index]);
                ref var plain = ref Unsafe.As<double, TileRow>(ref matrix[row + k, column]);
                if (toMatrix)
                {
                    plain = packed;
                }
                else
                {
                    packed = plain;
                }
            }
        }
    }

    /// <summary>
    /// Replaces the panel B by X = D⁻ᵀ B, where D is the upper triangular block at (row, row) of a matrix. By forward
    /// substitution, X[k] = (B[k] − Σ_{j &lt; k} D[j, k] X[j]) / D[k, k].
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveTransposed(SquareMatrix matrix, int row)
    {
        // Row k holds the factors −D[j, k], and then 1 / D[k, k].
        Span<double> table = stackalloc double[Depth * Depth];
        for (int k = 0; k < _rows; k++)
        {
            for (int j = 0; j < k; j++)
            {
                table[(k * Depth) + j] = -matrix[row + j, row + k];
            }

            table[(k * Depth) + k] = 1 / matrix[row + k, row + k];
        }

        fixed (double* values = _values)
        fixed (double* factors = table)
        {
            for (int column = First; column < End; column += Tile)
            {
                SubstituteForward(values + TileStart(column), _rows, factors);
            }
        }
    }

    /// <summary>
    /// target[i, j] += sign Σ_k this[k, i] other[k, j], for the rows i from first to end that the panel covers. With
    /// itself as the other, tiles below the diagonal are skipped.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProducts(Panel other, SquareMatrix target, int first, int end, double sign)
    {
        int stride = target.Stride;
        int tileLength = _rows * Tile;
        fixed (double* result = target.Values)
        fixed (double* left = _values)
        fixed (double* right = other._values)
        {
            for (int i = Math.Max(first, First); i < Math.Min(end, End); i += RowsAtOnce)
            {
                int diagonal = i / Tile * Tile;
                if (!_filled[(diagonal - First) / Tile])
                {
                    continue;
                }

                int start = other == this ? diagonal : other.First;
                double* columns = left + TileStart(diagonal) + (i - diagonal);
                double* tile = right + other.TileStart(start);
                double* block = result + (i * stride) + start;
                foreach (bool filled in other._filled.AsSpan((start - other.First) / Tile))
                {
                    if (filled)
                    {
                        AddBlock(columns, tile, tileLength, sign, block, stride);
                    }

                    tile += tileLength;
                    block += Tile;
                }
            }
        }
    }

    public void Dispose() => ArrayPool<double>.Shared.Return(_values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubstituteForward(double* tile, int rows, double* factors)
    {
        for (int k = 0; k < rows; k++)
        {
            double* unknown = tile + (k * Tile);
            double* factor = factors + (k * Depth);
            var sum = TileRow.Load(unknown);
            for (double* solved = tile; solved < unknown; solved += Tile)
            {
                sum.Accumulate(*factor++, TileRow.Load(solved));
            }

            sum.Store(unknown, *factor);
        }
    }

    /// <summary>block += sign aᵀ b, where a is <see cref="RowsAtOnce"/> columns of one tile and b is the whole of another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddBlock(double* a, double* b, int tileLength, double sign, double* block, int stride)
    {
        TileRow sum0 = default;
        TileRow sum1 = default;
        TileRow sum2 = default;
        TileRow sum3 = default;
        for (double* stop = b + tileLength; b < stop; a += Tile, b += Tile)
        {
            var row = TileRow.Load(b);
            sum0.Accumulate(a[0], row);
            sum1.Accumulate(a[1], row);
            sum2.Accumulate(a[2], row);
            sum3.Accumulate(a[3], row);
        }

        sum0.AddTo(block, sign);
        sum1.AddTo(block + stride, sign);
        sum2.AddTo(block + (2 * stride), sign);
        sum3.AddTo(block + (3 * stride), sign);
    }

    /// <summary>Where in memory the tile that starts at a column begins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TileStart(int column) => (column - First) * _rows;
}
