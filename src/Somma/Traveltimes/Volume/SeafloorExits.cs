using System.Numerics;
using System.Runtime.CompilerServices;
using Somma.Surveys;

namespace Somma.Traveltimes.Volume;

/// <summary>
/// Finds where a wave leaves the seafloor for a floating sensor. By Fermat's principle that is where the time on the seafloor
/// plus the straight leg through the water is least. Rough ground gives several minima, so all nodes nearby are tried first.
/// </summary>
internal sealed class SeafloorExits
{
    /// <summary>Nodes are tried out to this many times the sensor's height above the seafloor: 76° from the vertical.</summary>
    private const double ReachPerHeight = 4;

    /// <summary>The search ends at steps of this share of the height. The time then errs by under 1/5000 of the leg's.</summary>
    private const double LastStep = 0.02;

    private readonly TimeField _field;
    private readonly VolumeMesh _mesh;
    private readonly MapGrid _grid;

    // At each column: how far sound would go through water in the time of the arrival, infinite on land; and the elevation.
    private readonly float[] _range;
    private readonly float[] _elevation;

    public SeafloorExits(TimeField field)
    {
        _field = field;
        _mesh = field.Columns.Mesh;
        _grid = field.Columns.Columns;

        // A last vector may reach past the last column.
        _range = new float[_grid.Length + Vector<float>.Count];
        _elevation = new float[_range.Length];
        for (int column = 0; column < _grid.Length; column++)
        {
            var (j, i) = Math.DivRem(column, _grid.CountEast);
            var node = field.Columns.Node(i, j, 0);
            double time = field.TimeAt(i, j, 0);
            bool submerged = node.Elevation < _mesh.Water!.SeaLevel;
            _range[column] = submerged ? (float)(time * _mesh.Water.Velocity) : float.PositiveInfinity;
            _elevation[column] = (float)node.Elevation;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Point3D EarliestTo(Point3D sensor)
    {
        double height = -_mesh.Ground.DepthOf(sensor);
        var below = ExitAt(sensor.East, sensor.North, sensor);
        var (j, i) = Math.DivRem(BestColumn(sensor, (ReachPerHeight * height) + _grid.StepEast), _grid.CountEast);
        var best = Earlier(below, ExitAt(_grid.EastAt(i), _grid.NorthAt(j), sensor));

        // A compass search: move while one of four neighbours is earlier, and then halve the step.
        double step = _grid.StepEast / 2;
        while (true)
        {
            var (east, north, _) = best.Point;
            var eastOrWest = Earlier(ExitAt(east + step, north, sensor), ExitAt(east - step, north, sensor));
            var northOrSouth = Earlier(ExitAt(east, north + step, sensor), ExitAt(east, north - step, sensor));
            var neighbour = Earlier(eastOrWest, northOrSouth);
            if (neighbour.Time < best.Time)
            {
                best = neighbour;
            }
            else if (step > LastStep * height)
            {
                step /= 2;
            }
            else
            {
                return best.Point;
            }
        }
    }

    private static Exit Earlier(in Exit a, in Exit b) => b.Time < a.Time ? b : a;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Exit ExitAt(double east, double north, Point3D sensor)
    {
        var point = _mesh.Ground.PointAt(east, north);
        if (point.Elevation >= _mesh.Water!.SeaLevel || !_grid.Contains(east, north))
        {
            return new(point, double.PositiveInfinity);
        }

        return new(point, _field.RoughTimeOnGround(point) + (point.DistanceTo(sensor) / _mesh.Water.Velocity));
    }

    /// <summary>The column within reach through which the wave comes first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int BestColumn(Point3D sensor, double reach)
    {
        var southWest = MapCell.Of(_grid, sensor.East - reach, sensor.North - reach);
        var northEast = MapCell.Of(_grid, sensor.East + reach, sensor.North + reach);
        var lastEast = new Vector<int>(northEast.I + 1);
        var sensorEast = new Vector<float>((float)(sensor.East - _grid.West));
        var sensorElevation = new Vector<float>((float)sensor.Elevation);
        var least = new Vector<float>(float.PositiveInfinity);
        var best = Vector<int>.Zero;
        for (int j = southWest.J; j <= northEast.J + 1; j++)
        {
            var north = new Vector<float>((float)(_grid.NorthAt(j) - sensor.North));
            for (int i = southWest.I; i <= northEast.I + 1; i += Vector<float>.Count)
            {
                int column = (j * _grid.CountEast) + i;
                var indices = Vector.CreateSequence(i, 1);
                var east = (Vector.ConvertToSingle(indices) * (float)_grid.StepEast) - sensorEast;
                var up = new Vector<float>(_elevation, column) - sensorElevation;
                var leg = Vector.SquareRoot((east * east) + (north * north) + (up * up));
                var range = new Vector<float>(_range, column) + leg;
                var better = Vector.LessThan(range, least) & Vector.LessThanOrEqual(indices, lastEast);
                least = Vector.ConditionalSelect(better, range, least);
                best = Vector.ConditionalSelect(better, Vector.CreateSequence(column, 1), best);
            }
        }

        int winner = 0;
        for (int lane = 1; lane < Vector<float>.Count; lane++)
        {
            winner = least[lane] < least[winner] ? lane : winner;
        }

        return best[winner];
    }

    private readonly record struct Exit(Point3D Point, double Time);
}
