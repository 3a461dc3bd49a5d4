using System.Runtime.CompilerServices;
using Somma.Compute;

namespace Somma.Traveltimes.Eikonal;

/// <summary>What became of a column, with one bit for each lane.</summary>
/// <param name="Fell">Some time fell, so the wave goes on to the next column.</param>
/// <param name="Steep">Some ray ran along the column, so it may have turned back.</param>
internal readonly record struct ColumnChange(uint Fell, uint Steep);

/// <summary>
/// Advances a wave into one column, for one problem in each lane. Time is factored as T = r τ, with r the distance
/// from the source, which removes the source's singularity (Fomel, Luo and Zhao 2009). Divided by r, the eikonal
/// equation is |τ ∇r / r + ∇τ|² = (s / r)², and with one-sided differences it is a quadratic in a node's τ.
/// </summary>
internal sealed unsafe class ColumnKernel<T>(Mesh mesh, Stencils stencils)
    where T : unmanaged, ILanes<T>
{
    /// <summary>A time counts as changed when it falls below this share of its old value.</summary>
    private const float Unchanged = 1 - 5e-5f;

    private readonly LaneArray<Node> _nodes = new(mesh.Rows);

    /// <summary>Updates a column from its neighbours on the left (direction 1) or the right (−1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ColumnChange Advance(T* field, T* slowness, int column, int direction, in T sourceX, in T sourceDepth)
    {
        int rows = mesh.Rows, top = mesh.Index(column, 0);
        T* tau = field + top;
        fixed (Node* nodes = _nodes.Vectors)
        {
            EnterFromSide(tau, slowness + top, nodes, column, direction, sourceX, sourceDepth);
            uint steep = SweepDownAndUp(tau, nodes, 1 / stencils.Thickness[column]);
            uint fell = 0;
            for (int k = 0; k < rows; k++)
            {
                fell |= T.Bits(tau[k] < nodes[k].Before * Unchanged);
            }

            return new(fell, steep);
        }
    }

    /// <summary>
    /// The update from the triangle between the row's upwind node and the node above (direction 1) or below (−1).
    /// It returns the lanes in which the wave came straight along the column instead.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint EnterVertically(T* tau, Node* node, int direction, Difference difference, float perThickness)
    {
        T zero = 0f;
        T pull = direction > 0 ? node->PullZ : zero - node->PullZ;
        T dip = direction > 0 ? node->Dip : zero - node->Dip;
        T near = tau[-direction];
        T upwindSlope = (near - tau[-2 * direction]) * (difference.Far * perThickness);
        T secondOrder = T.MultiplyAdd(near, pull, upwindSlope) >= zero;
        float first = difference.Near * perThickness;
        T own = T.Select(secondOrder, first * (1 + difference.Weight), first);

        // The slowness vector over r is (ax τ − bx, az τ − bz).
        T az = pull + own, bz = T.MultiplyAdd(own, near, T.Select(secondOrder, upwindSlope * difference.Weight, zero));
        T ax = node->OwnX - (dip * own), bx = node->KnownX - (dip * bz);
        T norm = T.MultiplyAdd(ax, ax, az * az), cross = (ax * bz) - (az * bx), s = node->Slowness;
        T root = T.MultiplyAdd(ax, bx, T.MultiplyAdd(az, bz, T.Sqrt((norm * s * s) - (cross * cross)))) / norm;

        // The root holds only if its ray arrives from inside the triangle.
        T px = (ax * root) - bx, pz = (az * root) - bz;
        T inside = T.Min(px, pz - (dip * px)) >= zero;
        T alongColumn = (s + bz) / az;
        T candidate = T.Select(inside, root, alongColumn), old = *tau;
        T better = (candidate < old) & (candidate > zero);
        *tau = T.Select(better, candidate, old);
        return T.Bits(better) & ~T.Bits(inside);
    }

    /// <summary>Works out each node's horizontal terms, and the time of a wave that runs along its row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EnterFromSide(T* tau, T* slowness, Node* nodes, int column, int direction, in T sourceX, in T sourceDepth)
    {
        var stencil = (direction > 0 ? stencils.Rightward : stencils.Leftward)[column];
        float surface = stencils.Surface[column], thickness = stencils.Thickness[column];
        T* near = tau - (direction * mesh.Stride);
        T* far = near - (direction * mesh.Stride);
        T zero = 0f, one = 1f, dx = (stencils.X[column] - sourceX) * direction, dxSquared = T.MultiplyAdd(dx, dx, 1e-14f);
        T perNear = stencil.Difference.Near, perFar = stencil.Difference.Far, depth = sourceDepth;

        // A column behind the source is not final yet, and its late times would make this one's too early.
        T straddles = (dx > zero) & (dx < 0.9f * ((1 / stencil.Difference.Near) + (1 / stencil.Difference.Far)));
        T fullWeight = T.Select(straddles, zero, stencil.Difference.Weight);
        float[] sigma = stencils.Sigma;
        for (int k = 0; k < sigma.Length; k++)
        {
            T dz = surface + (sigma[k] * thickness) - depth;
            T perDistance = one / T.Sqrt(T.MultiplyAdd(dz, dz, dxSquared)), perSquare = perDistance * perDistance;
            T pullX = dx * perSquare, pullZ = dz * perSquare, s = slowness[k] * perDistance;
            float nearDip = stencil.NearDip + (sigma[k] * stencil.NearSpread), farDip = stencil.FarDip + (sigma[k] * stencil.FarSpread);

            // Second order needs the wave to have passed the far node before the near one.
            T upwindSlope = (near[k] - far[k]) * perFar;
            T secondOrder = T.MultiplyAdd(near[k], T.MultiplyAdd(pullZ, nearDip, pullX), upwindSlope) >= zero;
            T weight = T.Select(secondOrder, fullWeight, zero), own = T.MultiplyAdd(weight, perNear, perNear);

            // The row's dip comes from the same difference as τ, so plane waves stay exact on bent rows.
            T dip = T.MultiplyAdd(weight, nearDip - farDip, nearDip);
            T ownX = own + pullX, knownX = T.MultiplyAdd(own, near[k], T.Select(secondOrder, upwindSlope * fullWeight, zero));
            T alongRow = T.MultiplyAdd(s, T.Sqrt(T.MultiplyAdd(dip, dip, one)), knownX) / T.MultiplyAdd(dip, pullZ, ownX), old = tau[k];
            tau[k] = T.Select((alongRow < old) & (alongRow > zero), alongRow, old);
            Node* node = nodes + k;
            (node->OwnX, node->KnownX, node->PullZ, node->Dip, node->Slowness, node->Before) = (ownX, knownX, pullZ, dip, s, old);
        }
    }

    /// <summary>Each update waits for the last, so the two independent sweeps are interleaved to keep the processor busy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private uint SweepDownAndUp(T* tau, Node* nodes, float perThickness)
    {
        Difference[] downward = stencils.Downward, upward = stencils.Upward;
        uint steep = 0;
        for (int down = 1, up = downward.Length - 2; up >= 0; down++, up--)
        {
            steep |= EnterVertically(tau + down, nodes + down, 1, downward[down], perThickness);
            steep |= EnterVertically(tau + up, nodes + up, -1, upward[up], perThickness);
        }

        return steep;
    }

    /// <summary>The terms of a node that both vertical sweeps use. Slownesses are divided by r.</summary>
    private struct Node
    {
        public T OwnX, KnownX, PullZ, Dip, Slowness, Before;
    }
}
