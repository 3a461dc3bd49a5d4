using System.Runtime.CompilerServices;
using Somma.Compute;
using Somma.Models.Volumes;
using Somma.Search;
using Somma.Traveltimes.Volume;

namespace Somma.Tomography.Volumes;

/// <summary>
/// Turns a ray into the derivatives of its time. By Fermat's principle, ∂t/∂m = −∫ w s dl for a node's logarithm of velocity m,
/// its share w and the slowness s. It serves one thread.
/// </summary>
internal sealed class RayIntegrator(VolumeSpace space, double[] parameters)
{
    /// <summary>Entries under this share of a row's mean are dropped. They cost as much as the others, and hardly count.</summary>
    private const float Negligible = 0.05f;

    private readonly float[] _sums = new float[space.Count];
    private readonly List<int> _touched = [];
    private readonly Sheets<int> _columnSheets = new();
    private readonly Sheets<float> _valueSheets = new();

    /// <param name="ray">The part of the ray that lies in the ground.</param>
    /// <param name="time">The time spent on it. Scaled to that, the row is exact for a uniform change of velocity.</param>
    /// <param name="whole">Whether to keep the smallest entries too, which count in the difference between neighbouring rays.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ScatteredEntries Derivatives(ReadOnlySpan<RaySegment> ray, double time, bool whole = false)
    {
        Span<int> nodes = stackalloc int[VolumeSpace.Corners];
        Span<float> shares = stackalloc float[VolumeSpace.Corners];
        foreach (var segment in ray)
        {
            space.Surround(space.Locate(segment.East, segment.North, segment.Depth), nodes, shares);
            double logarithm = 0;
            for (int corner = 0; corner < nodes.Length; corner++)
            {
                logarithm += shares[corner] * parameters[nodes[corner]];
            }

            float spent = (float)segment.Length * MathF.Exp((float)-logarithm);
            for (int corner = 0; corner < nodes.Length; corner++)
            {
                Add(nodes[corner], shares[corner] * spent);
            }
        }

        return TakeRow(time, whole ? 0 : Negligible);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int node, float time)
    {
        if (!(time > 0))
        {
            return;
        }

        if (_sums[node] == 0)
        {
            _touched.Add(node);
        }

        _sums[node] += time;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ScatteredEntries TakeRow(double time, float negligible)
    {
        float total = 0;
        foreach (int node in _touched)
        {
            total += _sums[node];
        }

        float least = negligible * total / _touched.Count;
        int count = 0;
        float kept = 0;
        foreach (int node in _touched)
        {
            count += _sums[node] >= least ? 1 : 0;
            kept += _sums[node] >= least ? _sums[node] : 0;
        }

        var columns = _columnSheets.Cut(count);
        var values = _valueSheets.Cut(count);
        float scale = (float)(-time / kept);
        int next = 0;
        foreach (int node in _touched)
        {
            if (_sums[node] >= least)
            {
                columns[next] = node;
                values[next++] = scale * _sums[node];
            }

            _sums[node] = 0;
        }

        _touched.Clear();
        return new(columns, values);
    }
}
