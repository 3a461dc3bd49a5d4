using System.Runtime.CompilerServices;
using Somma.Models;
using Somma.Surveys;

namespace Somma.Traveltimes.Eikonal;

/// <summary>Finds rays in one time field by descending its gradient, from receiver to source, in midpoint steps of about a cell.</summary>
internal sealed class RayDescent(Mesh mesh)
{
    /// <summary>A descent that takes this many steps for each row and column has lost its way, and goes straight to the source.</summary>
    private const int MostStepsPerLine = 4;

    /// <summary>So does one that ends so many steps no further on than this share of their length.</summary>
    private const int StepsPerCheck = 16;
    private const double LeastHeadway = 0.25;

    /// <summary>Within this many steps of the source a ray goes straight to it, so as not to overshoot.</summary>
    private const double ArrivalSteps = 1.5;

    /// <summary>A step is at most this many cells long, by the cell at its middle.</summary>
    private const double LongestStepInCells = 1.5;

    /// <summary>Where the gradient vanishes, this takes the place of the direction's component along the row, and keeps the step finite.</summary>
    private const double LeastComponent = 1e-3;

    /// <summary>A point of the seafloor was reached through the water if its τ is the water's slowness, to within this ratio.</summary>
    private const double AsSlowAsWater = 0.999;

    private readonly float[] _tau = new float[mesh.Length];
    private readonly Position[] _path = new Position[(MostStepsPerLine * (mesh.Columns + mesh.Rows)) + 2];
    private MeshGather _origin = null!;

    // The cell of the last point, where the search for the next one starts.
    private int _column;
    private int _row;

    /// <summary>Takes a lane's field. Copied out, it fits the processor's cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<float> field, int lanes, int lane, MeshGather origin)
    {
        _origin = origin;
        for (int n = 0; n < _tau.Length; n++)
        {
            _tau[n] = field[(n * lanes) + lane];
        }
    }

    /// <summary>The ray from an exit back to the source, or to where it entered from the water. It is valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Position> From(Exit exit, out double waterTime)
    {
        _column = exit.Point.Column;
        _row = exit.Point.Row;
        waterTime = 0;
        var next = exit.Position;
        int count = 0;
        while (count < _path.Length - 1)
        {
            var here = RayAt(next);
            _path[count++] = here.Position;
            if (EnteredFromWater(here))
            {
                waterTime = here.Distance / mesh.Domain.Water!.Velocity;
                return _path.AsSpan(0, count);
            }

            bool farFromSource = here.Distance > ArrivalSteps * here.Step;
            if (!farFromSource)
            {
                break;
            }

            if (count % StepsPerCheck == 0 && IsTrapped(_path.AsSpan(count - StepsPerCheck, StepsPerCheck)))
            {
                count = GoStraight(count - StepsPerCheck);
                break;
            }

            next = StepBack(here);
        }

        if (_origin.Cell is not null)
        {
            _path[count++] = _origin.Position;
        }

        return _path.AsSpan(0, count);
    }

    /// <summary>
    /// Under the source, in ground many times as fast as that above, time changes less across a cell than its interpolation errs.
    /// A descent can go to and fro there. The rest of its way is straight up to the source.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsTrapped(ReadOnlySpan<Position> latest)
    {
        double travelled = 0;
        for (int n = 1; n < latest.Length; n++)
        {
            travelled += latest[n].DistanceTo(latest[n - 1]);
        }

        return latest[^1].DistanceTo(latest[0]) <= LeastHeadway * travelled;
    }

    /// <summary>Replaces the path after one of its points by equal steps toward the source, and gives its new length.</summary>
    private int GoStraight(int from)
    {
        var start = _path[from];
        int steps = _origin.Cell is null ? 1 : StepsPerCheck;
        for (int step = 1; step < steps; step++)
        {
            double share = (double)step / steps;
            _path[from + step] = new(
                double.Lerp(start.X, _origin.Position.X, share),
                double.Lerp(start.Elevation, _origin.Position.Elevation, share)
            );
        }

        return from + steps;
    }

    /// <summary>The midpoint rule: a whole step, against the direction that the ray has half a step back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Position StepBack(in RaySample here)
    {
        var midway = RayAt(here.Behind(here.Position, here.Step / 2));
        if (EnteredFromWater(midway))
        {
            // Any point above the mesh is brought down to the seafloor.
            return new(midway.Position.X, double.MaxValue);
        }

        return midway.Behind(here.Position, Math.Min(here.Step, LongestStepInCells * midway.Step));
    }

    private bool EnteredFromWater(in RaySample here) =>
        here.OnSurface && _origin.Seafloor.Contains(_column) && here.Tau * mesh.Domain.Water!.Velocity > AsSlowAsWater;

    /// <summary>The ray through the point of the mesh nearest to the one given. It runs along r ∇T = τ (Δx, Δz) + r² ∇τ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RaySample RayAt(Position point)
    {
        var cell = MoveTo(point);
        var (tau, tauByX, tauByZ) = Interpolate(cell);

        double dx = cell.X - _origin.Position.X;
        double dz = cell.Elevation - _origin.Position.Elevation;
        double rSquared = (dx * dx) + (dz * dz);
        double alongX = (tau * dx) + (rSquared * tauByX);
        double alongZ = (tau * dz) + (rSquared * tauByZ);

        bool fromAboveGround = cell.Sigma == 0 && alongZ < cell.RowSlope * alongX;
        if (fromAboveGround || (cell.Sigma == 1 && alongZ > cell.RowSlope * alongX))
        {
            // The way back leads out of the mesh, so the wave crept along its edge.
            alongX += cell.RowSlope * alongZ;
            alongZ = cell.RowSlope * alongX;
        }

        double perLength = 1 / Math.Sqrt((alongX * alongX) + (alongZ * alongZ) + double.Epsilon);
        alongX *= perLength;
        alongZ *= perLength;

        double step = StepAcross(cell, alongX, alongZ);
        var position = new Position(cell.X, cell.Elevation);
        return new(position, alongX, alongZ, step, Math.Sqrt(rSquared), tau, OnSurface: cell.Sigma == 0);
    }

    /// <summary>Finds the point of the mesh nearest to the one given, and makes its cell the current one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CellPoint MoveTo(Position point)
    {
        double[] xs = mesh.X;
        double x = double.ClampNative(point.X, xs[0], xs[^1]);
        int i = Polyline.Interval(xs, x, _column);
        double perWidth = 1 / (xs[i + 1] - xs[i]);
        double across = (x - xs[i]) * perWidth;

        double rise = mesh.Top[i + 1] - mesh.Top[i];
        double thickening = mesh.Thickness[i + 1] - mesh.Thickness[i];
        double top = mesh.Top[i] + (across * rise);
        double thickness = mesh.Thickness[i] + (across * thickening);

        double[] sigmas = mesh.Sigma;
        double sigma = double.ClampNative((top - point.Elevation) / thickness, 0, 1);
        int k = Polyline.Interval(sigmas, sigma, _row);
        double perHeight = 1 / ((sigmas[k + 1] - sigmas[k]) * thickness);

        _column = i;
        _row = k;
        return new()
        {
            X = x,
            Elevation = top - (sigma * thickness),
            Sigma = sigma,
            Across = across,
            Down = (sigma - sigmas[k]) * thickness * perHeight,
            PerWidth = perWidth,
            PerHeight = perHeight,
            RowSlope = (rise - (sigma * thickening)) * perWidth,
        };
    }

    /// <summary>τ and its gradient in the current cell, where τ = corner + u across + w down + u w twist.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Tau, double ByX, double ByZ) Interpolate(in CellPoint cell)
    {
        int left = mesh.Index(_column, _row);
        int right = left + mesh.Stride;
        double corner = _tau[left];
        double down = _tau[left + 1] - corner;
        double across = _tau[right] - corner;
        double twist = _tau[right + 1] - corner - down - across;

        double byDown = down + (cell.Across * twist);
        double byAcross = across + (cell.Down * twist);
        double tau = corner + (cell.Across * across) + (cell.Down * byDown);
        double byZ = -byDown * cell.PerHeight;
        double byX = (byAcross * cell.PerWidth) - (cell.RowSlope * byZ);
        return (tau, byX, byZ);
    }

    /// <summary>How far a ray goes in crossing one column or one row, whichever is less.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double StepAcross(in CellPoint cell, double alongX, double alongZ)
    {
        double columnsPerMetre = Math.Abs(alongX) * cell.PerWidth;
        double rowsPerMetre = Math.Abs(alongZ - (cell.RowSlope * alongX)) * cell.PerHeight;
        double cellsPerMetre = double.MaxNative(columnsPerMetre, rowsPerMetre);
        return 1 / double.MaxNative(cellsPerMetre, LeastComponent * cell.PerWidth);
    }

    /// <summary>A point, the fractions u and w of the way across and down its cell, and the cell's size and slope there.</summary>
    private readonly record struct CellPoint(
        double X,
        double Elevation,
        double Sigma,
        double Across,
        double Down,
        double PerWidth,
        double PerHeight,
        double RowSlope
    );

    /// <summary>A ray at one point: its unit direction away from the source, a cell's length that way, and r and τ.</summary>
    private readonly record struct RaySample(
        Position Position,
        double AlongX,
        double AlongZ,
        double Step,
        double Distance,
        double Tau,
        bool OnSurface
    )
    {
        /// <summary>The point that lies a given length from another, against this direction.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Position Behind(Position from, double length) =>
            new(from.X - (length * AlongX), from.Elevation - (length * AlongZ));
    }
}
