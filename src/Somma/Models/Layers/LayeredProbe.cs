using System.Runtime.CompilerServices;
using Somma.Search;
using Somma.Surveys;

namespace Somma.Models.Layers;

/// <summary>
/// Reads a layered model at single points: as it is, or with its tops blurred as a mesh of so many rows sees them.
/// A layer's share of a point rises from 0 to 1 as 3t² − 2t³, with t the fraction of the way through its transition.
/// </summary>
internal sealed class LayeredProbe(LayeredSpace space, double[] parameters, int? meshRows) : IModelProbe
{
    /// <summary>A sharp top is still this share of the section's width thick, so that t is defined.</summary>
    private const double Sharpest = 1e-6;

    /// <summary>A ray found on a mesh strays by about a row, so it counts as bent by a top this far beyond the transition, in t.</summary>
    private const double Fringe = 0.3;

    /// <summary>Beyond this many thicknesses from its middle, a transition has no effect.</summary>
    private const double Clear = 0.5 + Fringe;

    private readonly double _leastBlur = Sharpest * space.Domain.Width;
    private readonly Position _baseLeft = space.Domain.BaseLeft;
    private readonly double _baseSlope = space.Domain.BaseSlope;
    private readonly Layer[] _layers = space.Layers;
    private readonly LayerColumn _column = new(space, parameters);
    private readonly RowCutter _cutter = new();

    /// <summary>What each layer gave to the last point, and to the last piece of ray before it.</summary>
    private Blend[] _here = new Blend[space.Layers.Length];
    private Blend[] _before = new Blend[space.Layers.Length];
    private PieceOfRay? _last;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double VelocityAt(double x, double elevation)
    {
        _column.MoveTo(x);
        double depth = _column.Ground - elevation;
        double blur = _leastBlur;
        if (meshRows is { } rows)
        {
            double thickness = _column.Ground - (_baseLeft.Elevation + (_baseSlope * (x - _baseLeft.X)));
            blur = space.BlurAt(double.MaxNative(0, depth / thickness), thickness, rows);
        }

        // From the last layer up, each takes its share of what those below it have left.
        double left = 1;
        double sum = 0;
        for (int k = _layers.Length - 1; k >= 0; k--)
        {
            ref var blend = ref _here[k];
            blend = default;
            if (left == 0)
            {
                continue;
            }

            double below = k > 0 ? depth - _column.Tops[k] : double.PositiveInfinity;
            double squaredThickness = k > 0 ? _column.SquaredTransition(k, blur) : 0;
            if (below * below < Clear * Clear * squaredThickness)
            {
                blend.Thickness = Math.Sqrt(squaredThickness);
                blend.Through = 0.5 + (below / blend.Thickness);
            }
            else
            {
                blend.Through = double.CopySign(double.PositiveInfinity, below);
            }

            double t = double.MinNative(double.MaxNative(blend.Through, 0), 1);
            blend.Left = left;
            blend.Share = left * ShareAt(t);
            if (blend.Share > 0)
            {
                blend.Reading = _column.Read(k, depth);
                sum += blend.Share * blend.Reading.LogVelocity;
                left -= blend.Share;
            }
        }

        return double.ClampNative(Math.Exp(sum), space.Floor, space.Ceiling);
    }

    /// <summary>The derivatives of the layers' velocities alone. Those of the tops need the ray's direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double AddToRow(double x, double elevation, double length)
    {
        // ∂s/∂ ln v is −1 / v.
        double velocity = VelocityAt(x, elevation);
        for (int k = 0; k < _layers.Length; k++)
        {
            if (_here[k].Share > 0)
            {
                _column.AddVelocity(k, _here[k].Reading, -_here[k].Share * length / velocity);
            }
        }

        return velocity;
    }

    /// <summary>
    /// Lowering a top by δh adds −δh ∫ ∂s/∂d dl to the time, with d the depth. So thin a transition cannot be integrated
    /// along a ray that is known only to a row. But by the ray equation that integral is the change in the ray's vertical
    /// slowness, less what the layers' own gradients make, and that is known well.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double AddPiece(double x, double elevation, double length, double rise)
    {
        double velocity = AddToRow(x, elevation, length);
        double gradient = 0;
        for (int k = 0; k < _layers.Length; k++)
        {
            gradient += _here[k].Share * _here[k].Reading.Gradient;
            _here[k].Bending = Bending(k, _column.Ground - elevation);
        }

        var piece = new PieceOfRay(
            x,
            DownwardSlowness: -rise / length / velocity,
            GradientBend: -gradient * length / velocity
        );
        if (_last is { } last)
        {
            double bend =
                piece.DownwardSlowness - last.DownwardSlowness - ((piece.GradientBend + last.GradientBend) / 2);
            AddBend((x + last.X) / 2, bend);
        }

        _last = piece;
        (_here, _before) = (_before, _here);
        return velocity;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseRow TakeRow(double factor)
    {
        _last = null;
        return _cutter.Take(_column.Derivatives(), factor);
    }

    /// <summary>
    /// A top that a later layer has cut lies where that layer's does, and none lies above the ground. Its depth is that of the
    /// sharp top that would delay a head wave as much, which is what picks measure however thick the transition is.
    /// </summary>
    public InterfaceDepth InterfaceAt(int index, double x)
    {
        int below = LayerBelow(index, x);
        double middle = Math.Max(0, _column.Tops[below]);
        double Velocity(int layer) =>
            Math.Clamp(Math.Exp(_column.Read(layer, middle).LogVelocity), space.Floor, space.Ceiling);
        double thickness = Math.Sqrt(_column.SquaredTransition(below, blur: 0));
        double through = EquivalentStep(contrast: Velocity(below) / Velocity(index));
        double depth = middle + (Math.Min(thickness, 2 * middle) * (through - 0.5));
        return new(depth, thickness, Velocity(index), Velocity(below));
    }

    public SparseRow DepthDerivatives(int index, double x)
    {
        _column.AddDepth(LayerBelow(index, x), x, 1);
        return TakeRow(1);
    }

    /// <summary>Within a transition, lowering the top brings in more of what lies above it.</summary>
    public SparseRow RelativeDerivatives(double x, double elevation)
    {
        double velocity = AddToRow(x, elevation, 1);
        for (int k = 1; k < _layers.Length; k++)
        {
            double t = _here[k].Through;
            if (_here[k].Left > 0 && t is > 0 and < 1)
            {
                double contrast = Contrast(k, _column.Ground - elevation);
                _column.AddDepth(k, x, _here[k].Left * contrast * 6 * t * (1 - t) / _here[k].Thickness / velocity);
            }
        }

        return TakeRow(-velocity);
    }

    /// <summary>
    /// The value of t at which a step delays a head wave as a transition does. Each metre delays it by √(s² − s₂²), for the
    /// slowness s there and s₂ below.
    /// </summary>
    private static double EquivalentStep(double contrast)
    {
        const int Pieces = 8;
        const double LeastContrast = 1.01;
        double Delay(double t) => Math.Sqrt(Math.Pow(Math.Max(contrast, LeastContrast), 2 * (1 - ShareAt(t))) - 1);
        return Enumerable.Range(0, Pieces).Average(piece => Delay((piece + 0.5) / Pieces)) / Delay(0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ShareAt(double t) => t * t * (3 - (2 * t));

    private int LayerBelow(int index, double x)
    {
        _column.MoveTo(x);
        return Enumerable.Range(index + 1, _layers.Length - index - 1).MinBy(k => _column.Tops[k]);
    }

    /// <summary>By how much ln v is greater in a layer than in the one before, at the depth of the last point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Contrast(int index, double depth) => LogVelocity(index, depth) - LogVelocity(index - 1, depth);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LogVelocity(int index, double depth) =>
        _here[index].Share > 0 ? _here[index].Reading.LogVelocity : _column.Read(index, depth).LogVelocity;

    /// <summary>How strongly a top bends rays at the last point, beside any other top that is near.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Bending(int index, double depth)
    {
        ref var blend = ref _here[index];
        double nearness = (blend.Through + Fringe) * (1 + Fringe - blend.Through);
        if (index == 0 || blend.Left == 0 || nearness <= 0)
        {
            return 0;
        }

        return blend.Left * nearness * Math.Abs(Contrast(index, depth)) / blend.Thickness;
    }

    /// <summary>Shares the bend between two pieces among the tops that are near them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBend(double x, double bend)
    {
        double total = 0;
        for (int k = 1; k < _layers.Length; k++)
        {
            total += _here[k].Bending + _before[k].Bending;
        }

        for (int k = 1; k < _layers.Length && total > 0; k++)
        {
            double byDepth = -bend * (_here[k].Bending + _before[k].Bending) / total;
            if (byDepth != 0)
            {
                // Thickening a transition lowers its lower half, and raises its upper half.
                double through =
                    (double.ClampNative(_here[k].Through, 0, 1) + double.ClampNative(_before[k].Through, 0, 1)) / 2;
                _column.AddDepth(k, x, byDepth);
                _column.AddTransition(k, Math.Max(_here[k].Thickness, _before[k].Thickness), byDepth * (through - 0.5));
            }
        }
    }

    /// <param name="X">Its middle.</param>
    /// <param name="DownwardSlowness">The vertical component of the slowness vector.</param>
    /// <param name="GradientBend">What the layers' gradients add to that over the piece.</param>
    private readonly record struct PieceOfRay(double X, double DownwardSlowness, double GradientBend);

    /// <summary>One layer at one point. All is zero where later layers hide it.</summary>
    private struct Blend
    {
        /// <summary>The share of the point that later layers have left, and the share that this one takes.</summary>
        public double Left;
        public double Share;

        /// <summary>The transition's thickness, and t, which runs on beyond 0 and 1. Clear of it, they are 0 and infinite.</summary>
        public double Thickness;
        public double Through;

        public double Bending;
        public LayerReading Reading;
    }
}
