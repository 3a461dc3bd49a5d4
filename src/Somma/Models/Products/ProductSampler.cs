using System.Runtime.CompilerServices;
using Somma.Compute;

namespace Somma.Models.Products;

/// <summary>
/// Evaluates sums of products at a mesh's nodes, from basis values that are worked out once. In each column it first sums
/// over the horizontal functions, which leaves a profile: one coefficient for each vertical function.
/// </summary>
internal sealed class ProductSampler : INodeSampler
{
    /// <summary>A slowness within this share of a bound is clamped there, and does not depend on the parameters.</summary>
    private const double AtBound = 1e-5;

    private readonly ProductSpace _space;
    private readonly NodeGrid _nodes;
    private readonly BasisTable _across;
    private readonly BasisTable _down;

    /// <summary>How far apart two columns lie in the vertical table: 0 if the model follows the mesh's rows, as all are then alike.</summary>
    private readonly int _columnStep;

    public ProductSampler(ProductSpace space, NodeGrid nodes)
    {
        _space = space;
        _nodes = nodes;
        _across = new(space.X, nodes.X);
        _columnStep = space.FollowsGround ? 0 : nodes.Rows;
        _down = new(
            space.Z,
            space.FollowsGround ? nodes.Sigma : [.. Enumerable.Range(0, nodes.Columns).SelectMany(nodes.Elevations)]
        );
    }

    /// <summary>The coefficients of all products, then one profile.</summary>
    public int ScratchLength => _space.Products + _space.Z.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Slowness<T>(ReadOnlySpan<double[]> models, Range columns, LaneArray<T> scratch, LaneArray<T> slowness)
        where T : unmanaged, ILanes<T>
    {
        LoadLanes(models, scratch);
        Span<T> coefficients = scratch.Vectors;
        Span<T> profile = coefficients[_space.Products..];
        var (first, count) = columns.GetOffsetAndLength(_nodes.Columns);
        for (int i = first; i < first + count; i++)
        {
            profile.Clear();
            var weights = _across.Weights(i);
            for (int j = 0; j < weights.Length; j++)
            {
                AddMultiple(
                    coefficients.Slice((_across.First[i] + j) * profile.Length, profile.Length),
                    weights[j],
                    profile
                );
            }

            var column = _nodes.Column(slowness, i);
            for (int k = 0; k < column.Length; k++)
            {
                column[k] = _down.Sum<T>((i * _columnStep) + k, profile);
            }

            SumsToSlowness(column);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gradients<T>(
        LaneArray<T> slowness,
        LaneArray<T> byNode,
        LaneArray<T> scratch,
        ReadOnlySpan<double[]> gradients
    )
        where T : unmanaged, ILanes<T>
    {
        Span<T> byProduct = scratch.Vectors;
        Span<T> profile = byProduct[_space.Products..];
        T zero = 0f;
        T least = (float)((1 + AtBound) / _space.Ceiling);
        T most = (float)((1 - AtBound) / _space.Floor);
        byProduct.Clear();
        for (int i = 0; i < _nodes.Columns; i++)
        {
            profile.Clear();
            var column = _nodes.Column(slowness, i);
            var bySlowness = _nodes.Column(byNode, i);
            for (int k = 0; k < column.Length; k++)
            {
                // ∂s/∂sum is −s for a sum that is ln v, and −s² for one that is v.
                T s = column[k];
                T bySum = zero - (bySlowness[k] * (_space.Logarithmic ? s : s * s));
                _down.Spread((i * _columnStep) + k, T.Select((s > least) & (s < most), bySum, zero), profile);
            }

            var weights = _across.Weights(i);
            for (int j = 0; j < weights.Length; j++)
            {
                AddMultiple(
                    profile,
                    weights[j],
                    byProduct.Slice((_across.First[i] + j) * profile.Length, profile.Length)
                );
            }
        }

        StoreLanes(scratch, gradients);

        // Products that have no parameter must read as zero in the next evaluation.
        byProduct.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddMultiple<T>(Span<T> values, T factor, Span<T> sums)
        where T : unmanaged, ILanes<T>
    {
        for (int n = 0; n < values.Length; n++)
        {
            sums[n] = T.MultiplyAdd(values[n], factor, sums[n]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadLanes<T>(ReadOnlySpan<double[]> models, LaneArray<T> coefficients)
        where T : unmanaged, ILanes<T>
    {
        var floats = coefficients.Floats;
        int count = _space.Count;
        for (int p = 0; p < count; p++)
        {
            var lanes = floats.Slice(_space.ProductOf(p) * T.Count, T.Count);
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                lanes[lane] = (float)models[Math.Min(lane, models.Length - 1)][p];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StoreLanes<T>(LaneArray<T> byProduct, ReadOnlySpan<double[]> gradients)
        where T : unmanaged, ILanes<T>
    {
        var floats = byProduct.Floats;
        int count = _space.Count;
        for (int p = 0; p < count; p++)
        {
            var lanes = floats.Slice(_space.ProductOf(p) * T.Count, T.Count);
            for (int lane = 0; lane < gradients.Length; lane++)
            {
                gradients[lane][p] = lanes[lane];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumsToSlowness<T>(Span<T> sums)
        where T : unmanaged, ILanes<T>
    {
        T low = (float)_space.SumOf(_space.Floor);
        T high = (float)_space.SumOf(_space.Ceiling);
        bool logarithmic = _space.Logarithmic;
        foreach (ref T value in sums)
        {
            T clamped = T.Min(T.Max(value, low), high);
            value = logarithmic ? LaneMath.Exp(0f - clamped) : 1f / clamped;
        }
    }
}
