using System.Numerics;
using System.Runtime.CompilerServices;
using Somma.Models;
using Somma.Surveys;

namespace Somma.Traveltimes.Volume;

/// <summary>
/// First arrivals from one source, held as T = (r + c) τ, where r is the distance from the source and c its
/// <see cref="HeadStart"/>. Unlike T, τ is smooth near the source.
/// </summary>
/// <param name="columns">Where the nodes are.</param>
/// <param name="tau">τ at the nodes in s/m, with depth varying fastest and north slowest.</param>
/// <param name="near">The finer field round the source, if there is one.</param>
/// <param name="headStart">c, in metres.</param>
internal sealed class TimeField(SourceMesh columns, ArraySegment<float> tau, TimeField? near, double headStart)
{
    private readonly MapGrid _grid = columns.Columns;
    private readonly double[] _depths = columns.Mesh.Depths;
    private readonly double _nearRadius = SourceMesh.NearRadius * columns.Spacing;

    public SourceMesh Columns => columns;

    public Point3D Source { get; } = columns.Source;

    /// <summary>The field that is the more accurate at a distance from the source.</summary>
    public TimeField Serving(double distance) =>
        distance < _nearRadius && near is not null ? near.Serving(distance) : this;

    public double TimeAt(int i, int j, int row) =>
        TauAt(i, j, row) * Factor(columns.Node(i, j, row).DistanceTo(Source));

    /// <summary>The time at a point in the ground, in seconds: cubic across the columns, and linear between rows.</summary>
    public double TimeAt(Point3D point)
    {
        double distance = point.DistanceTo(Source);
        var field = Serving(distance);
        return field.Factor(distance) * field.CubicTau(point.East, point.North, columns.Mesh.Ground.DepthOf(point));
    }

    /// <summary>The time at a point on the ground, bilinear between columns, which is cheaper.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double RoughTimeOnGround(Point3D point)
    {
        double distance = point.DistanceTo(Source);
        var field = Serving(distance);
        var (i, j, east, north) = MapCell.Of(field._grid, point.East, point.North);
        double toSouth = double.Lerp(field.TauAt(i, j, 0), field.TauAt(i + 1, j, 0), east);
        double toNorth = double.Lerp(field.TauAt(i, j + 1, 0), field.TauAt(i + 1, j + 1, 0), east);
        return field.Factor(distance) * double.Lerp(toSouth, toNorth, north);
    }

    /// <summary>The wave at a point, from trilinear τ. The row is that of the cell which holds the depth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WaveSample Sample(double east, double north, double depth, int row)
    {
        var cell = MapCell.Of(_grid, east, north);
        int rows = _depths.Length;
        int column = (cell.J * _grid.CountEast) + cell.I;
        double rowHeight = _depths[row + 1] - _depths[row];
        double down = (depth - _depths[row]) / rowHeight;

        var ground = Bilinear.In<double>(columns.Ground, column, 1, _grid.CountEast, cell);
        var upper = Bilinear.In<float>(tau, (column * rows) + row, rows, _grid.CountEast * rows, cell);
        var lower = Bilinear.In<float>(tau, (column * rows) + row + 1, rows, _grid.CountEast * rows, cell);
        double perSpacing = 1 / _grid.StepEast;
        double dipEast = -ground.ByEast * perSpacing;
        double dipNorth = -ground.ByNorth * perSpacing;

        // The derivative at a fixed elevation is that along the row, less the dip times that with depth.
        double value = double.Lerp(upper.Value, lower.Value, down);
        double byDepth = (lower.Value - upper.Value) / rowHeight;
        double byEast = (double.Lerp(upper.ByEast, lower.ByEast, down) * perSpacing) - (dipEast * byDepth);
        double byNorth = (double.Lerp(upper.ByNorth, lower.ByNorth, down) * perSpacing) - (dipNorth * byDepth);

        // r ∇T = τ (x, y, z) + r (r + c) ∇τ, with z down from the source.
        double x = east - Source.East;
        double y = north - Source.North;
        double z = Source.Elevation - ground.Value + depth;
        double distance = Math.Sqrt((x * x) + (y * y) + (z * z));
        double scale = distance * Factor(distance);
        return new()
        {
            East = (value * x) + (scale * byEast),
            North = (value * y) + (scale * byNorth),
            Down = (value * z) + (scale * byDepth),
            DipEast = dipEast,
            DipNorth = dipNorth,

            Distance = distance,
            RowHeight = rowHeight,
        };
    }

    private float TauAt(int i, int j, int row) => tau[(((j * _grid.CountEast) + i) * _depths.Length) + row];

    private double Factor(double distance) => distance + headStart;

    /// <summary>Lagrange weights of the four nodes nearest a coordinate, given in cells. It returns the first of them.</summary>
    private static int CubicWeights(double at, int nodes, Span<double> weights)
    {
        int first = Math.Clamp((int)at - 1, 0, nodes - 4);
        double u = at - first;
        weights[0] = -(u - 1) * (u - 2) * (u - 3) / 6;
        weights[1] = u * (u - 2) * (u - 3) / 2;
        weights[2] = -u * (u - 1) * (u - 3) / 2;
        weights[3] = u * (u - 1) * (u - 2) / 6;
        return first;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double CubicTau(double east, double north, double depth)
    {
        Span<double> alongEast = stackalloc double[4];
        Span<double> alongNorth = stackalloc double[4];
        int west = CubicWeights((east - _grid.West) / _grid.StepEast, _grid.CountEast, alongEast);
        int south = CubicWeights((north - _grid.South) / _grid.StepNorth, _grid.CountNorth, alongNorth);
        int row = Polyline.Interval(_depths, depth);
        double down = Math.Clamp((depth - _depths[row]) / (_depths[row + 1] - _depths[row]), 0, 1);
        double sum = 0;
        for (int j = 0; j < 4; j++)
        {
            for (int i = 0; i < 4; i++)
            {
                double inColumn = double.Lerp(
                    TauAt(west + i, south + j, row),
                    TauAt(west + i, south + j, row + 1),
                    down
                );
                sum += alongEast[i] * alongNorth[j] * inColumn;
            }
        }

        return sum;
    }

    /// <summary>A value within a cell, and its change across the whole cell each way.</summary>
    private readonly record struct Bilinear(double Value, double ByEast, double ByNorth)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Bilinear In<T>(ReadOnlySpan<T> values, int southWest, int toEast, int toNorth, in MapCell cell)
            where T : IFloatingPoint<T>
        {
            double corner = double.CreateTruncating(values[southWest]);
            double east = double.CreateTruncating(values[southWest + toEast]) - corner;
            double north = double.CreateTruncating(values[southWest + toNorth]) - corner;
            double twist = double.CreateTruncating(values[southWest + toEast + toNorth]) - corner - east - north;
            double byNorth = north + (cell.East * twist);
            return new(corner + (cell.East * east) + (cell.North * byNorth), east + (cell.North * twist), byNorth);
        }
    }
}

/// <summary>A wave at one point.</summary>
/// <param name="East">With the next two, the direction in which it travels, not of unit length.</param>
/// <param name="North">The northward part of that direction.</param>
/// <param name="Down">The downward part of that direction.</param>
/// <param name="DipEast">How far the ground descends for each metre toward the east.</param>
/// <param name="DipNorth">The same toward the north.</param>
/// <param name="Distance">From the source.</param>
/// <param name="RowHeight">The height of the cell.</param>
internal readonly record struct WaveSample(
    double East,
    double North,
    double Down,
    double DipEast,
    double DipNorth,
    double Distance,
    double RowHeight
);
