using System.Runtime.CompilerServices;
using Somma.Compute;

namespace Somma.Traveltimes.Volume.Sweeping;

/// <summary>
/// How a wave enters a column along one axis of the map, from the two columns upwind, near and far. The difference of τ is
/// (1 + w)(τ − τ_near) − w (τ_near − τ_far): of second order for w = ½, and of first for w = 0.
/// </summary>
internal readonly unsafe struct RowEntry<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>A bend of the ground, as a change of slope, at which the second-order term counts half. Across a sharp one it would do harm.</summary>
    private const float SharpBend = 0.25f;

    /// <summary>How far the column lies beyond the source, in the direction of the sweep.</summary>
    public readonly T Offset;

    /// <summary>The rows' dip d. It comes from the same difference as τ, so plane waves stay exact on bent rows.</summary>
    public readonly T Dip;

    /// <summary>1 + d²: the square of the distance from the near node.</summary>
    public readonly T LengthSquared;

    public readonly T Length;

    private readonly T _weight;
    private readonly T _absoluteDip;
    private readonly T* _near;
    private readonly T* _far;

    /// <param name="column">The column that is entered.</param>
    /// <param name="offset">See <see cref="Offset"/>.</param>
    /// <param name="step">The distance in memory from the near column to this one, in columns.</param>
    /// <param name="columnLength">The distance in memory from one column to the next, in nodes.</param>
    /// <param name="rows">The nodes of a column.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RowEntry(in SweptColumn<T> column, T offset, int step, int columnLength, int rows)
    {
        Offset = offset;
        _near = column.Tau - (step * columnLength);
        _far = _near - (step * columnLength);

        T nearDip = column.State->Drop - column.State[-step].Drop;
        T farDip = column.State[-step].Drop - column.State[-2 * step].Drop;
        T bend = (nearDip - farDip) * (1 / SharpBend);

        // A column is reached all at once. One on the other side of the source is downwind, and τ may have a peak between.
        T farIsReached = _far[rows - 1] < float.PositiveInfinity;
        T farIsUpwind = (offset < 0.5f) | (offset > 1.5f);
        _weight = farIsReached & farIsUpwind & (0.5f / T.MultiplyAdd(bend, bend, 1f));

        Dip = T.MultiplyAdd(_weight, nearDip - farDip, nearDip);
        LengthSquared = T.MultiplyAdd(Dip, Dip, 1f);
        Length = T.Sqrt(LengthSquared);
        _absoluteDip = T.Max(farDip, 0f - farDip);
    }

    /// <summary>The derivative along a row, at a node z below the source, in the symbols of <see cref="VolumeKernel{T}"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RowSlope<T> SlopeAt(int row, T z, T gByOffset, T s)
    {
        T near = _near[row];
        T gAlongRow = T.MultiplyAdd(Dip, z, Offset) * gByOffset;

        // A wave that is not going backward has px ≥ 0 and |pz| ≤ s, so τ falls by at most τ g + s |d| along the row.
        T leastChange = 0f - T.MultiplyAdd(near, gAlongRow, s * _absoluteDip);
        T upwindChange = T.Max(near - _far[row], leastChange);
        return new() { Own = 1f + _weight + gAlongRow, Known = T.MultiplyAdd(_weight, near + upwindChange, near) };
    }
}

/// <summary>The component of p along a row, px + d pz, as Own τ − Known.</summary>
internal struct RowSlope<T>
{
    public T Own;
    public T Known;
}
