using System.Runtime.CompilerServices;
using Somma.Compute;
using Somma.Traveltimes.Eikonal;

namespace Somma.Traveltimes.Volume.Sweeping;

/// <summary>Advances a wave into one column of a volume, for one source in each lane.</summary>
/// <remarks>
/// As in the 2-D <see cref="ColumnKernel{T}"/>, time is factored as T = (r + c) τ, with c the source's
/// <see cref="HeadStart"/>, and the eikonal equation is
/// <code>
///     |p|² = s²,   with   p = ∇T / (r + c) = τ g + ∇τ,   g = ∇r / (r + c),   s = slowness / (r + c).
/// </code>
/// Lengths are in spacings of the columns. Here x and y point the way of the sweep, z is down, and the rows descend by their
/// dips dx and dy. A node keeps the earliest of the waves that can reach it from upwind: within its own row, from the row
/// above, and from the row below.
/// </remarks>
internal sealed unsafe class VolumeKernel<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>A time counts as changed when it falls below this share of its old value.</summary>
    private const float Unchanged = 1 - 5e-5f;

    /// <summary>Added to r², so that g is 0 and not NaN at the source itself.</summary>
    private const float Tiny = 1e-12f;

    private readonly float[] _depths;
    private readonly SweepStep[] _sweeps;
    private readonly int _columnsPerLine;
    private readonly LaneArray<VolumeNode<T>> _nodes;

    public VolumeKernel(double[] depths, double spacing, int columnsPerLine)
    {
        _depths = Array.ConvertAll(depths, depth => (float)(depth / spacing));
        _sweeps = [.. SweepStep.DownAndUp(depths, spacing)];
        _columnsPerLine = columnsPerLine;
        _nodes = new(depths.Length);
    }

    /// <summary>The distance in memory from one column of τ to the next, margins included.</summary>
    public static int ColumnLength(int rows) => rows + (2 * Mesh.Margin);

    /// <summary>Updates a column in the lanes that are due, and returns those in which some time fell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public T Advance(in SweptColumn<T> column, SourceColumn<T>* source, T due)
    {
        var (east, north) = column.Heading;
        int rows = _depths.Length;
        int length = ColumnLength(rows);
        var x = new RowEntry<T>(column, (column.I - source->I) * east, east, length, rows);
        var y = new RowEntry<T>(column, (column.J - source->J) * north, north * _columnsPerLine, length, rows);

        // In a lane that is not due, every node counts as fixed.
        T fixedRadius = T.Select(due, source->FixedRadius, float.PositiveInfinity);
        fixed (VolumeNode<T>* nodes = _nodes.Vectors)
        {
            EnterFromSides(column, x, y, fixedRadius, source->HeadStart, nodes);
            SweepDownAndUp(column.Tau, nodes, x.Dip, y.Dip, source->Row);

            T fell = 0f;
            for (int k = 0; k < rows; k++)
            {
                fell |= column.Tau[k] < nodes[k].TauBefore * Unchanged;
            }

            return fell;
        }
    }

    /// <summary>The earlier of two values of τ. A candidate made from unreached nodes, or for a fixed one, is infinite or NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Earlier(T candidate, T tau) => T.Select((candidate < tau) & (candidate > 0f), candidate, tau);

    /// <summary>
    /// The τ of a wave that stays in the plane of the row, or NaN unless it arrives from between the two near nodes. With u and v
    /// the components of p along the two rows, (1 + dy²) u² − 2 dx dy u v + (1 + dx²) v² = (1 + dx² + dy²) s².
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T WithinRow(in RowEntry<T> x, in RowEntry<T> y, in RowSlope<T> u, in RowSlope<T> v, T s)
    {
        T skew = x.Dip * y.Dip;
        T determinant = x.LengthSquared + y.LengthSquared - 1f;
        T ownX = (y.LengthSquared * u.Own) - (skew * v.Own);
        T ownY = (x.LengthSquared * v.Own) - (skew * u.Own);
        T leading = T.MultiplyAdd(ownX, u.Own, ownY * v.Own);
        T dot = T.MultiplyAdd(ownX, u.Known, ownY * v.Known);
        T cross = (v.Own * u.Known) - (u.Own * v.Known);
        T discriminant = determinant * ((leading * s * s) - (cross * cross));
        T root = (dot + T.Sqrt(discriminant)) / leading;

        T alongX = (u.Own * root) - u.Known;
        T alongY = (v.Own * root) - v.Known;
        T inside = (y.LengthSquared * alongX >= skew * alongY) & (x.LengthSquared * alongY >= skew * alongX);
        return T.Select(inside, root, float.NaN);
    }

    /// <summary>Offers each node the waves within its row, and keeps the terms that the vertical sweeps will need.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void EnterFromSides(
        in SweptColumn<T> column,
        in RowEntry<T> x,
        in RowEntry<T> y,
        T fixedRadius,
        T headStart,
        VolumeNode<T>* nodes
    )
    {
        T onMapSquared = T.MultiplyAdd(x.Offset, x.Offset, T.MultiplyAdd(y.Offset, y.Offset, Tiny));
        T drop = column.State->Drop;
        float[] depths = _depths;
        for (int k = 0; k < depths.Length; k++)
        {
            T z = drop + depths[k];
            T distance = T.Sqrt(T.MultiplyAdd(z, z, onMapSquared));
            T gByOffset = 1f / (distance * (distance + headStart));
            T perFactor = gByOffset * distance;
            T s = T.Select(distance > fixedRadius, column.Slowness[k] * perFactor, float.NaN);
            var u = x.SlopeAt(k, z, gByOffset, s);
            var v = y.SlopeAt(k, z, gByOffset, s);

            // A wave straight from the near node has px + d pz = s √(1 + d²).
            T before = column.Tau[k];
            T tau = Earlier(T.MultiplyAdd(s, x.Length, u.Known) / u.Own, before);
            tau = Earlier(T.MultiplyAdd(s, y.Length, v.Known) / v.Own, tau);
            column.Tau[k] = Earlier(WithinRow(x, y, u, v, s), tau);

            VolumeNode<T>* node = nodes + k;
            node->AlongX = u;
            node->AlongY = v;
            node->Gz = z * gByOffset;
            node->S = s;
            node->TauBefore = before;
        }
    }

    /// <summary>Offers each node the waves that come through the row above it, and through the row below.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void SweepDownAndUp(T* column, VolumeNode<T>* nodes, T dipX, T dipY, T sourceRow)
    {
        foreach (ref readonly var step in _sweeps.AsSpan())
        {
            T* tau = column + step.Row;
            VolumeNode<T>* node = nodes + step.Row;

            // The upward sweep is the mirror image of the downward one.
            T mirror = step.Sign;
            T dx = dipX * mirror;
            T dy = dipY * mirror;
            T gz = node->Gz * mirror;
            T nearGz = node[-step.Direction].Gz * mirror;
            T near = tau[-step.Direction];

            // A far node across a buried source waits for the other sweep, so it is left out, and the difference is of first order.
            T rowsPastSource = (step.Row - 0.5f - sourceRow) * mirror;
            T farIsAcrossSource = (rowsPastSource > 1f) & (rowsPastSource < 2f);
            T far = T.Select(farIsAcrossSource, float.PositiveInfinity, tau[-2 * step.Direction]);

            // A wave that crosses the rows this way has pz ≥ dx px + dy py, which is at least the rows' rise times s.
            T rise = T.Min(dx, 0f) + T.Min(dy, 0f);
            var vertical = new ColumnDifference<T>(step.Difference, 1f, near, far, gz, nearGz, rise, node->S);
            T own = gz + vertical.Own;
            T before = *tau;
            T couldBeEarlier = (own * before > T.MultiplyAdd(rise, node->S, vertical.Known)) & (own > 0f);
            if (T.Bits(couldBeEarlier) != 0)
            {
                T candidate = OctantUpdate<T>.Tau(*node, own, vertical.Known, dx, dy);
                *tau = T.Select(couldBeEarlier, Earlier(candidate, before), before);
            }
        }
    }
}

/// <summary>The terms of a node that both vertical sweeps use, in the symbols of <see cref="VolumeKernel{T}"/>.</summary>
internal struct VolumeNode<T>
{
    public RowSlope<T> AlongX;
    public RowSlope<T> AlongY;
    public T Gz;

    /// <summary>NaN at a node that is to stay as it is.</summary>
    public T S;

    /// <summary>τ before the column advanced.</summary>
    public T TauBefore;
}
