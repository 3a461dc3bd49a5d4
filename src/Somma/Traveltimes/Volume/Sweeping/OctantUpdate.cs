using System.Runtime.CompilerServices;
using Somma.Compute;

namespace Somma.Traveltimes.Volume.Sweeping;

/// <summary>
/// A node's τ from the tetrahedron between its three upwind neighbours, in the symbols of <see cref="VolumeKernel{T}"/>. The
/// vertical difference makes τ linear in pz, and the other two then give px = mx pz + nx and py = my pz + ny. So |p|² = s² is a
/// quadratic in pz. Its root holds if the ray arrives from inside; otherwise the wave runs in a face, or along the column.
/// </summary>
internal static class OctantUpdate<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>τ for a vertical difference pz = <paramref name="own"/> τ − <paramref name="known"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Tau(in VolumeNode<T> node, T own, T known, T dx, T dy)
    {
        T tauByPz = 1f / own;
        T levelTau = known * tauByPz;
        T mx = (node.AlongX.Own * tauByPz) - dx;
        T my = (node.AlongY.Own * tauByPz) - dy;
        T nx = (node.AlongX.Own * levelTau) - node.AlongX.Known;
        T ny = (node.AlongY.Own * levelTau) - node.AlongY.Known;
        T s = node.S;

        T leading = T.MultiplyAdd(mx, mx, T.MultiplyAdd(my, my, 1f));
        T cross = (mx * ny) - (my * nx);
        T missed = T.MultiplyAdd(nx, nx, T.MultiplyAdd(ny, ny, cross * cross));
        T root = (T.Sqrt((leading * s * s) - missed) - T.MultiplyAdd(mx, nx, my * ny)) / leading;
        T px = T.MultiplyAdd(mx, root, nx);
        T py = T.MultiplyAdd(my, root, ny);
        T inside = (px >= 0f) & (py >= 0f) & (root >= T.MultiplyAdd(dx, px, dy * py));

        T onBoundary = T.Min(InFace(mx, nx, dx, s), InFace(my, ny, dy, s));
        return T.MultiplyAdd(T.Select(inside, root, onBoundary), tauByPz, levelTau);
    }

    /// <summary>The pz of a wave in the vertical face along one axis; or s, that of a wave along the column, if it is not inside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T InFace(T m, T n, T dip, T s)
    {
        T leading = T.MultiplyAdd(m, m, 1f);
        T root = (T.Sqrt((leading * s * s) - (n * n)) - (m * n)) / leading;
        T across = T.MultiplyAdd(m, root, n);
        return T.Select((across >= 0f) & (root >= dip * across), root, s);
    }
}
