namespace Somma.Compute;

/// <summary>
/// Cuts small arrays one after another from large ones, for one thread. In arrays of their own, the rows of a Jacobian would keep
/// the collector busy, and lie so mingled with other threads' rows that products with them would take twice as long.
/// </summary>
internal sealed class Sheets<T>
    where T : unmanaged
{
    /// <summary>Each sheet is twice as long as the last, up to this.</summary>
    private const int Longest = 1 << 14;

    private ArraySegment<T> _left = ArraySegment<T>.Empty;

    /// <summary>So many values, with anything in them.</summary>
    public ArraySegment<T> Cut(int count)
    {
        if (_left.Count < count)
        {
            int length = Math.Max(count, Math.Min(Longest, 2 * _left.Array!.Length));
            _left = GC.AllocateUninitializedArray<T>(length);
        }

        var piece = _left[..count];
        _left = _left[count..];
        return piece;
    }
}
