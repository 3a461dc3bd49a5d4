using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Somma.Search;

namespace Somma.Models.Products;

/// <summary>
/// Reads a spline that has up to four functions each way at any point, as <see cref="ProductProbe"/> does. Those of a column fit one
/// vector, which makes it several times as fast. Most of an inversion's rays are integrated here.
/// </summary>
internal sealed class SplineProbe(SplineSpace space, double[] parameters) : IModelProbe
{
    private const int Support = SplineBasis.Order;

    private readonly SplineBasis _across = space.X;
    private readonly SplineBasis _down = space.Z;
    private readonly int _stride = space.Z.Count;
    private readonly double[] _coefficients = Padded(space, parameters);
    private readonly RowCutter _cutter = new();
    private double[]? _row;
    private int _first = int.MaxValue;
    private int _end;

    public static bool Suits(SplineSpace space) => space.X.Support <= Support && space.Z.Support <= Support;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double VelocityAt(double x, double elevation)
    {
        int first = Locate(x, elevation, out var byColumn, out var byRow);
        return Velocity(first, byColumn, byRow);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double AddToRow(double x, double elevation, double length)
    {
        int first = Locate(x, elevation, out var byColumn, out var byRow);
        double velocity = Velocity(first, byColumn, byRow);

        // ∂s/∂sum is −1 / v for a sum that is ln v, and −1 / v² for one that is v.
        var weights = byRow * (-length / (space.Logarithmic ? velocity : velocity * velocity));
        double[] row = _row ??= new double[RoomFor(space)];
        Add(row, first, byColumn[0] * weights);
        Add(row, first + _stride, byColumn[1] * weights);
        Add(row, first + (2 * _stride), byColumn[2] * weights);
        Add(row, first + (3 * _stride), byColumn[3] * weights);
        _first = Math.Min(_first, first);
        _end = Math.Max(_end, first + (3 * _stride) + Support);
        return velocity;
    }

    public SparseRow TakeRow(double factor)
    {
        if (_row is null || _end == 0)
        {
            return SparseRow.Empty;
        }

        var run = _cutter.TakeRun(_row, _first / RowRun.Step * RowRun.Step, Math.Min(_end, space.Count), factor);
        _first = int.MaxValue;
        _end = 0;
        return new(run);
    }

    /// <summary>Where a basis has fewer than four functions, four are read all the same.</summary>
    private static int RoomFor(SplineSpace space) =>
        space.X.Support == Support && space.Z.Support == Support
            ? space.Count
            : space.Count + (Support * (space.Z.Count + 1));

    private static double[] Padded(SplineSpace space, double[] parameters)
    {
        if (RoomFor(space) == space.Count)
        {
            return parameters;
        }

        var padded = new double[RoomFor(space)];
        Array.Copy(parameters, padded, space.Count);
        return padded;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(double[] row, int first, Vector256<double> values) =>
        (Vector256.Create(row, first) + values).CopyTo(row, first);

    /// <summary>The functions' values at a point, and the parameter of the first product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Locate(double x, double elevation, out Vector256<double> byColumn, out Vector256<double> byRow) =>
        (_across.EvaluateFour(x, out byColumn) * _stride) + _down.EvaluateFour(space.Vertical(x, elevation), out byRow);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Velocity(int first, Vector256<double> byColumn, Vector256<double> byRow)
    {
        var profile =
            (byColumn[0] * Vector256.Create(_coefficients, first))
            + (byColumn[1] * Vector256.Create(_coefficients, first + _stride))
            + (byColumn[2] * Vector256.Create(_coefficients, first + (2 * _stride)))
            + (byColumn[3] * Vector256.Create(_coefficients, first + (3 * _stride)));
        return space.VelocityOf(Vector256.Dot(profile, byRow));
    }
}
