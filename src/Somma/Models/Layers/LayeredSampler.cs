using System.Runtime.CompilerServices;
using Somma.Compute;
using Somma.Models.Products;

namespace Somma.Models.Layers;

/// <summary>
/// Evaluates layered models at a mesh's nodes, as <see cref="LayeredProbe"/> does at a point, with one model in each lane.
/// In each column it first works out every layer's top, and its profile: ln v at its depth nodes.
/// </summary>
internal sealed class LayeredSampler : INodeSampler
{
    /// <summary>A slowness within this share of a bound is clamped there, and does not depend on the parameters.</summary>
    private const double AtBound = 1e-5;

    private readonly LayeredSpace _space;
    private readonly Layer[] _layers;
    private readonly NodeGrid _nodes;
    private readonly BasisTable _fine;
    private readonly BasisTable _broad;
    private readonly float[] _relief;

    // By node, column after column.
    private readonly BasisTable[] _down;
    private readonly float[] _depths;
    private readonly float[] _squaredBlurs;

    private readonly int _longestProfile;

    public LayeredSampler(LayeredSpace space, NodeGrid nodes)
    {
        _space = space;
        _layers = space.Layers;
        _nodes = nodes;
        _fine = new(space.Fine, nodes.X);
        _broad = new(space.Broad, nodes.X);
        _relief = Array.ConvertAll(nodes.X, x => (float)(space.Domain.Ground.ElevationAt(x) - space.MeanGround));

        double[] thicknesses = Array.ConvertAll(nodes.X, nodes.Domain.ThicknessAt);
        double[] blursPerMetre = Array.ConvertAll(nodes.Sigma, sigma => space.BlurAt(sigma, 1, nodes.Rows));
        var depths = new double[nodes.Columns * nodes.Rows];
        _squaredBlurs = new float[depths.Length];
        for (int n = 0; n < depths.Length; n++)
        {
            var (column, row) = Math.DivRem(n, nodes.Rows);
            double blur = thicknesses[column] * blursPerMetre[row];
            depths[n] = thicknesses[column] * nodes.Sigma[row];
            _squaredBlurs[n] = (float)(blur * blur);
        }

        _depths = Array.ConvertAll(depths, depth => (float)depth);
        _down = Array.ConvertAll(_layers, layer => new BasisTable(layer.Down, depths));
        _longestProfile = _layers.Max(layer => layer.Down.Count);
    }

    /// <summary>The parameters and their gradients; a profile and its gradient; and a column of ln v for each layer, and one more.</summary>
    public int ScratchLength => (2 * _space.Count) + (2 * _longestProfile) + ((_layers.Length + 1) * _nodes.Rows);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Slowness<T>(ReadOnlySpan<double[]> models, Range columns, LaneArray<T> scratch, LaneArray<T> slowness)
        where T : unmanaged, ILanes<T>
    {
        var work = new Workspace<T>(this, scratch.Vectors);
        var floats = scratch.Floats;
        for (int lane = 0; lane < T.Count; lane++)
        {
            double[] model = models[Math.Min(lane, models.Length - 1)];
            for (int p = 0; p < work.Parameters.Length; p++)
            {
                floats[(p * T.Count) + lane] = (float)model[p];
            }
        }

        T low = (float)Math.Log(_space.Floor);
        T high = (float)Math.Log(_space.Ceiling);
        var (first, count) = columns.GetOffsetAndLength(_nodes.Columns);
        for (int i = first; i < first + count; i++)
        {
            Paint(i, work);
            var logVelocity = work.After(_layers.Length - 1);
            var column = _nodes.Column(slowness, i);
            for (int k = 0; k < column.Length; k++)
            {
                column[k] = LaneMath.Exp(0f - T.Min(T.Max(logVelocity[k], low), high));
            }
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
        var work = new Workspace<T>(this, scratch.Vectors);
        work.ByParameter.Clear();
        T zero = 0f;
        T least = (float)((1 + AtBound) / _space.Ceiling);
        T most = (float)((1 - AtBound) / _space.Floor);
        for (int i = 0; i < _nodes.Columns; i++)
        {
            Paint(i, work);
            var column = _nodes.Column(slowness, i);
            var bySlowness = _nodes.Column(byNode, i);
            for (int k = 0; k < column.Length; k++)
            {
                work.ByLogVelocity[k] = T.Select(
                    (column[k] > least) & (column[k] < most),
                    zero - (bySlowness[k] * column[k]),
                    zero
                );
            }

            for (int layer = _layers.Length - 1; layer >= 0; layer--)
            {
                Unpaint(i, layer, work);
            }
        }

        var floats = scratch.Floats[(work.Parameters.Length * T.Count)..];
        for (int lane = 0; lane < gradients.Length; lane++)
        {
            for (int p = 0; p < work.Parameters.Length; p++)
            {
                gradients[lane][p] = floats[(p * T.Count) + lane];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T PositivePart<T>(T value)
        where T : unmanaged, ILanes<T> => T.Max(value, 0f);

    /// <summary>A derivative with respect to a parameter's positive part, as one with respect to the parameter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T ThroughPositivePart<T>(T derivative, T parameter)
        where T : unmanaged, ILanes<T> => T.Select(parameter < 0f, 0f, derivative);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T ShareAt<T>(T through)
        where T : unmanaged, ILanes<T> => through * through * T.MultiplyAdd(through, -2f, 3f);

    /// <summary>Lays each layer over those before it in one column, and keeps ln v after each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Paint<T>(int column, in Workspace<T> work)
        where T : unmanaged, ILanes<T>
    {
        int firstNode = column * _nodes.Rows;
        for (int index = 0; index < _layers.Length; index++)
        {
            var layer = _layers[index];
            var down = _down[index];
            var after = work.After(index);
            SetProfile(column, layer, work);
            for (int k = 0; k < after.Length; k++)
            {
                after[k] = down.Sum<T>(firstNode + k, work.Profile);
            }

            if (layer.HasTop)
            {
                var top = TopOf(column, layer, work);
                var before = work.After(index - 1);
                for (int k = 0; k < after.Length; k++)
                {
                    T through = top.Through(_depths[firstNode + k], top.PerThickness(_squaredBlurs[firstNode + k]));
                    after[k] = T.MultiplyAdd(ShareAt(through), after[k] - before[k], before[k]);
                }
            }
        }
    }

    /// <summary>The transpose of laying one layer: it takes its part of the derivatives, and leaves the rest for those before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Unpaint<T>(int column, int index, in Workspace<T> work)
        where T : unmanaged, ILanes<T>
    {
        var layer = _layers[index];
        var down = _down[index];
        var byLog = work.ByLogVelocity;
        int firstNode = column * _nodes.Rows;
        work.ByProfile.Clear();
        if (!layer.HasTop)
        {
            for (int k = 0; k < byLog.Length; k++)
            {
                down.Spread(firstNode + k, byLog[k], work.ByProfile);
            }

            SpreadProfile(column, layer, work);
            return;
        }

        SetProfile(column, layer, work);
        var top = TopOf(column, layer, work);
        var before = work.After(index - 1);
        T byDepth = 0f;
        T bySquaredThickness = 0f;
        for (int k = 0; k < byLog.Length; k++)
        {
            T perThickness = top.PerThickness(_squaredBlurs[firstNode + k]);
            T through = top.Through(_depths[firstNode + k], perThickness);
            T contrast = down.Sum<T>(firstNode + k, work.Profile) - before[k];
            T byThrough = byLog[k] * contrast * 6f * through * (1f - through);
            byDepth -= byThrough * perThickness;
            bySquaredThickness -= byThrough * (through - 0.5f) * perThickness * perThickness * 0.5f;

            T own = byLog[k] * ShareAt(through);
            down.Spread(firstNode + k, own, work.ByProfile);
            byLog[k] -= own;
        }

        SpreadProfile(column, layer, work);
        float scale = (float)layer.Scale;
        work.ByParameter[layer.Level] += byDepth * scale;
        work.ByParameter[layer.Relief] += byDepth * _relief[column];
        work.ByParameter[layer.Transition] += ThroughPositivePart(
            bySquaredThickness * (scale * scale),
            work.Parameters[layer.Transition]
        );
        _fine.Spread(column, byDepth * scale, work.ByParameter[layer.Undulation..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Top<T> TopOf<T>(int column, Layer layer, in Workspace<T> work)
        where T : unmanaged, ILanes<T>
    {
        var m = work.Parameters;
        float scale = (float)layer.Scale;
        T level = m[layer.Level] + _fine.Sum<T>(column, m[layer.Undulation..]);
        return new(
            T.MultiplyAdd(level, scale, m[layer.Relief] * _relief[column]),
            PositivePart(m[layer.Transition]) * (scale * scale)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetProfile<T>(int column, Layer layer, in Workspace<T> work)
        where T : unmanaged, ILanes<T>
    {
        var m = work.Parameters;
        var weights = _broad.Weights(column);
        int rows = layer.Down.Count;
        int anomaly = layer.Anomaly + (_broad.First[column] * rows);
        T regular = m[layer.Velocity] + _fine.Sum<T>(column, m[layer.Lateral..]);
        for (int node = 0; node < rows; node++)
        {
            regular += node > 0 ? PositivePart(m[layer.Increments + node - 1]) : 0f;
            T sum = regular;
            for (int j = 0; j < weights.Length; j++)
            {
                sum = T.MultiplyAdd(m[anomaly + (j * rows) + node], weights[j], sum);
            }

            work.Profile[node] = sum;
        }
    }

    /// <summary>The transpose of <see cref="SetProfile"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SpreadProfile<T>(int column, Layer layer, in Workspace<T> work)
        where T : unmanaged, ILanes<T>
    {
        var byParameter = work.ByParameter;
        var weights = _broad.Weights(column);
        int rows = layer.Down.Count;
        int anomaly = layer.Anomaly + (_broad.First[column] * rows);
        T fromHereDown = 0f;
        for (int node = rows - 1; node >= 0; node--)
        {
            for (int j = 0; j < weights.Length; j++)
            {
                byParameter[anomaly + (j * rows) + node] += work.ByProfile[node] * weights[j];
            }

            fromHereDown += work.ByProfile[node];
            if (node > 0)
            {
                int increment = layer.Increments + node - 1;
                byParameter[increment] += ThroughPositivePart(fromHereDown, work.Parameters[increment]);
            }
        }

        byParameter[layer.Velocity] += fromHereDown;
        _fine.Spread(column, fromHereDown, byParameter[layer.Lateral..]);
    }

    /// <summary>A layer's top in one column.</summary>
    private readonly struct Top<T>(T depth, T squaredThickness)
        where T : unmanaged, ILanes<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T PerThickness(float squaredBlur) => 1f / T.Sqrt(squaredThickness + squaredBlur);

        /// <summary>The fraction of the way through the transition.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Through(float nodeDepth, T perThickness) =>
            T.Min(T.Max(T.MultiplyAdd(nodeDepth - depth, perThickness, 0.5f), 0f), 1f);
    }

    /// <summary>The parts of a thread's scratch.</summary>
    private readonly ref struct Workspace<T>
    {
        private readonly Span<T> _painted;

        public Workspace(LayeredSampler sampler, Span<T> scratch)
        {
            Parameters = Take(ref scratch, sampler._space.Count);
            ByParameter = Take(ref scratch, sampler._space.Count);
            Profile = Take(ref scratch, sampler._longestProfile);
            ByProfile = Take(ref scratch, sampler._longestProfile);
            ByLogVelocity = Take(ref scratch, sampler._nodes.Rows);
            _painted = scratch;
        }

        public Span<T> Parameters { get; }

        public Span<T> ByParameter { get; }

        public Span<T> Profile { get; }

        public Span<T> ByProfile { get; }

        public Span<T> ByLogVelocity { get; }

        /// <summary>ln v down the column, once a layer has been laid.</summary>
        public Span<T> After(int layer) => _painted.Slice(layer * ByLogVelocity.Length, ByLogVelocity.Length);

        private static Span<T> Take(scoped ref Span<T> scratch, int length)
        {
            var part = scratch[..length];
            scratch = scratch[length..];
            return part;
        }
    }
}
