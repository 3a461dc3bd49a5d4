using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Somma.Compute;

namespace Somma.Search;

/// <summary>The derivatives of one datum with respect to some consecutive parameters.</summary>
internal readonly struct RowRun(int first, ArraySegment<float> values)
{
    /// <summary>The doubles in a vector. Runs that start on a multiple of it are the fastest to work on.</summary>
    public const int Step = Tile.Group;

    public RowRun(int first, float[] values)
        : this(first, new ArraySegment<float>(values)) { }

    public int First => first;

    public int End => first + values.Count;

    public Span<float> Values
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => values;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Deconstruct(out int firstParameter, out ReadOnlySpan<float> derivatives)
    {
        firstParameter = First;
        derivatives = Values;
    }

    /// <summary>Four values from an index on, in double precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Widen(ReadOnlySpan<float> values, int index) =>
        Vector256.WidenLower(Vector128.Create(values[index..]).ToVector256Unsafe());

    /// <summary>Adds a multiple of the values, or of their squares, to their places in a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTo(Span<double> vector, double factor, bool squared)
    {
        var values = Values;
        var part = vector.Slice(First, values.Length);
        int n = 0;
        for (; n + Step <= values.Length; n += Step)
        {
            var four = Widen(values, n);
            (Vector256.Create<double>(part[n..]) + ((squared ? four * four : four) * factor)).CopyTo(part[n..]);
        }

        for (; n < values.Length; n++)
        {
            part[n] += factor * values[n] * (squared ? values[n] : 1);
        }
    }
}
