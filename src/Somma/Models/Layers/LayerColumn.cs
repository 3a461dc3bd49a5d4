using System.Runtime.CompilerServices;

namespace Somma.Models.Layers;

/// <summary>A layered model under one point of the ground: its tops, its layers' velocities, and their derivatives. It is moved along the line.</summary>
internal sealed class LayerColumn(LayeredSpace space, double[] m)
{
    private readonly Layer[] _layers = space.Layers;
    private readonly double[] _fine = new double[space.Fine.Support];
    private readonly double[] _broad = new double[space.Broad.Support];
    private double _x = double.NaN;
    private int _fineCell;
    private int _broadCell;
    private int _firstFine;
    private int _firstBroad;

    /// <summary>The elevation of the ground.</summary>
    public double Ground { get; private set; }

    /// <summary>The depth of each layer's top, whether or not a later layer has cut it.</summary>
    public double[] Tops { get; } = new double[space.Layers.Length];

    private double Relief => Ground - space.MeanGround;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(double x)
    {
        if (x == _x)
        {
            return;
        }

        _x = x;
        _fineCell = Polyline.Interval(space.Fine.Nodes, x, near: _fineCell);
        _broadCell = Polyline.Interval(space.Broad.Nodes, x, near: _broadCell);
        _firstFine = space.Fine.Evaluate(x, _fineCell, _fine);
        _firstBroad = space.Broad.Evaluate(x, _broadCell, _broad);
        Ground = space.Domain.Ground.ElevationAt(x);
        for (int k = 1; k < _layers.Length; k++)
        {
            var layer = _layers[k];
            Tops[k] = (layer.Scale * (m[layer.Level] + AlongLine(layer.Undulation))) + (m[layer.Relief] * Relief);
        }
    }

    /// <summary>A layer's own velocity at a depth, wherever its top and base may be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LayerReading Read(Layer layer, double depth)
    {
        double[] depths = layer.Shape.Depths;
        int node = Polyline.Interval(depths, depth);
        double above = m[layer.Velocity] + AlongLine(layer.Lateral);
        for (int n = 0; n < node; n++)
        {
            above += PositivePart(m[layer.Increments + n]);
        }

        double increase = PositivePart(m[layer.Increments + node]);
        for (int j = 0; j < _broad.Length; j++)
        {
            int at = layer.Anomaly + ((_firstBroad + j) * depths.Length) + node;
            above += _broad[j] * m[at];
            increase += _broad[j] * (m[at + 1] - m[at]);
        }

        double perHeight = 1 / (depths[node + 1] - depths[node]);
        double unclamped = (depth - depths[node]) * perHeight;
        double down = double.ClampNative(unclamped, 0, 1);
        return new(node, down, above + (down * increase), Gradient: down == unclamped ? increase * perHeight : 0);
    }

    /// <summary>Adds a multiple of the derivatives of a reading's ln v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddVelocity(double[] row, Layer layer, in LayerReading reading, double weight)
    {
        row[layer.Velocity] += weight;
        for (int n = 0; n <= reading.Node; n++)
        {
            int increment = layer.Increments + n;
            row[increment] += m[increment] < 0 ? 0 : (n < reading.Node ? 1 : reading.Down) * weight;
        }

        for (int j = 0; j < _fine.Length; j++)
        {
            row[layer.Lateral + _firstFine + j] += weight * _fine[j];
        }

        for (int j = 0; j < _broad.Length; j++)
        {
            int at = layer.Anomaly + ((_firstBroad + j) * layer.Down.Count) + reading.Node;
            row[at] += weight * _broad[j] * (1 - reading.Down);
            row[at + 1] += weight * _broad[j] * reading.Down;
        }
    }

    /// <summary>Adds a multiple of the derivatives of the depth of a layer's top.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddDepth(double[] row, Layer layer, double weight)
    {
        row[layer.Level] += weight * layer.Scale;
        row[layer.Relief] += weight * Relief;
        for (int j = 0; j < _fine.Length; j++)
        {
            row[layer.Undulation + _firstFine + j] += weight * layer.Scale * _fine[j];
        }
    }

    /// <summary>The thickness of a layer's transition, when a mesh blurs it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Transition(Layer layer, double blur) =>
        Math.Sqrt((layer.Scale * layer.Scale * PositivePart(m[layer.Transition])) + (blur * blur));

    /// <summary>Adds a multiple of the derivative of that thickness.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTransition(double[] row, Layer layer, double thickness, double weight) =>
        row[layer.Transition] += m[layer.Transition] < 0 ? 0 : weight * (layer.Scale * layer.Scale) / (2 * thickness);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double PositivePart(double value) => double.MaxNative(value, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double AlongLine(int firstNode)
    {
        double sum = 0;
        for (int j = 0; j < _fine.Length; j++)
        {
            sum += _fine[j] * m[firstNode + _firstFine + j];
        }

        return sum;
    }
}

/// <summary>One layer's velocity at a depth.</summary>
/// <param name="Node">The depth node above it.</param>
/// <param name="Down">The fraction of the way to the next.</param>
/// <param name="LogVelocity">ln v.</param>
/// <param name="Gradient">Its derivative with respect to depth.</param>
internal readonly record struct LayerReading(int Node, double Down, double LogVelocity, double Gradient);
