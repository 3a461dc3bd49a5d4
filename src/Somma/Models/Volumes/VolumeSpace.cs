using System.Runtime.CompilerServices;
using Somma.Surveys;

namespace Somma.Models.Volumes;

/// <summary>A place in a volume's grid, in steps east, north and down from its first node.</summary>
internal readonly record struct GridPlace(float Column, float Line, float Row);

/// <summary>
/// The logarithm of velocity at nodes that hang from the ground, and trilinear between them. Columns stand on an even, square
/// grid, and rows are at even levels of the domain. Rows vary fastest among the parameters, and then the easting. A space of
/// one column is a model that changes only with depth.
/// </summary>
internal sealed class VolumeSpace(VolumeDomain domain, GridAxis east, GridAxis north, int rows)
{
    /// <summary>How many nodes surround a point.</summary>
    public const int Corners = 8;

    private readonly double _rowsPerLogarithm = (rows - 1) / domain.LevelRange;

    public VolumeDomain Domain => domain;

    public GridAxis East => east;

    public GridAxis North => north;

    public int Rows => rows;

    /// <summary>Each row's depth below the ground, in metres.</summary>
    public double[] Depths { get; } = domain.Depths(rows);

    public int Count => east.Count * north.Count * rows;

    /// <summary>The side of a cell on the map, in metres.</summary>
    public double Cell => east.Step;

    public bool IsProfile => east.Count == 1;

    public string Name => IsProfile ? "1-D" : Invariant($"{east.Count}×{north.Count}×{rows}");

    public static VolumeSpace Profile(VolumeDomain domain, int rows)
    {
        var map = domain.Map;
        double side = map.LongerSide;
        return new(domain, new((map.West + map.East) / 2, side, 1), new((map.South + map.North) / 2, side, 1), rows);
    }

    public static VolumeSpace Grid(VolumeDomain domain, double cell, int rows)
    {
        var (west, east, south, north) = domain.Map;
        return new(domain, GridAxis.Covering(west, east, cell), GridAxis.Covering(south, north, cell), rows);
    }

    public Point3D Node(int parameter)
    {
        var (column, row) = Math.DivRem(parameter, rows);
        var (j, i) = Math.DivRem(column, east.Count);
        return domain.Ground.PointAt(east[i], north[j], Depths[row]);
    }

    /// <summary>A point outside the grid takes the nearest place within it.</summary>
    public GridPlace Locate(Point3D point) => Locate(point.East, point.North, domain.Ground.DepthOf(point));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public GridPlace Locate(double x, double y, double depth)
    {
        double column = Math.Clamp((x - east.Start) / east.Step, 0, east.Count - 1);
        double line = Math.Clamp((y - north.Start) / north.Step, 0, north.Count - 1);
        double row = depth > 0 ? _rowsPerLogarithm * MathF.Log((float)(1 + (depth / domain.SurfaceScale))) : 0;
        return new((float)column, (float)line, (float)(row < rows - 1 ? row : rows - 1));
    }

    /// <summary>Writes the nodes round a place, and the share of each in a value there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Surround(GridPlace place, Span<int> nodes, Span<float> shares)
    {
        int i = Math.Max(0, Math.Min((int)place.Column, east.Count - 2));
        int j = Math.Max(0, Math.Min((int)place.Line, north.Count - 2));
        int k = Math.Min((int)place.Row, rows - 2);
        float eastward = place.Column - i;
        float northward = place.Line - j;
        float downward = place.Row - k;
        int first = (((j * east.Count) + i) * rows) + k;
        int toEast = east.Count > 1 ? rows : 0;
        int toNorth = north.Count > 1 ? east.Count * rows : 0;
        SetColumn(nodes, shares, first, (1 - eastward) * (1 - northward), downward);
        SetColumn(nodes[2..], shares[2..], first + toEast, eastward * (1 - northward), downward);
        SetColumn(nodes[4..], shares[4..], first + toNorth, (1 - eastward) * northward, downward);
        SetColumn(nodes[6..], shares[6..], first + toEast + toNorth, eastward * northward, downward);
    }

    /// <summary>Interpolates any values that are given at the nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Interpolate(double[] values, GridPlace place)
    {
        Span<int> nodes = stackalloc int[Corners];
        Span<float> shares = stackalloc float[Corners];
        Surround(place, nodes, shares);
        double sum = 0;
        for (int corner = 0; corner < Corners; corner++)
        {
            sum += shares[corner] * values[nodes[corner]];
        }

        return sum;
    }

    public double VelocityAt(double[] parameters, Point3D point) => Math.Exp(Interpolate(parameters, Locate(point)));

    /// <summary>The parameters that give a field's velocity at every node.</summary>
    public double[] Sample(Func<Point3D, double> velocity) =>
        [.. Enumerable.Range(0, Count).Select(p => Math.Log(velocity(Node(p))))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SetColumn(Span<int> nodes, Span<float> shares, int upper, float share, float downward)
    {
        nodes[0] = upper;
        nodes[1] = upper + 1;
        shares[0] = share * (1 - downward);
        shares[1] = share * downward;
    }
}
