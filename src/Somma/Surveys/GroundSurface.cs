namespace Somma.Surveys;

/// <summary>The ground or seafloor of an area: bilinear between the nodes of a grid, and level beyond its edges.</summary>
internal sealed class GroundSurface(MapGrid grid, double[] elevations)
{
    public MapGrid Grid => grid;

    /// <summary>In metres, at each node of the grid.</summary>
    public IReadOnlyList<double> Elevations => elevations;

    public static GroundSurface Flat(double elevation) =>
        new(new(0, 0, 1, 1, 2, 2), [elevation, elevation, elevation, elevation]);

    /// <summary>A smooth surface through scattered points, which goes neither above the highest nor below the lowest.</summary>
    public static GroundSurface Through(IReadOnlyList<Point3D> points) => ScatteredSurface.Through(points);

    public double ElevationAt(double east, double north) => grid.Interpolate(elevations, east, north);

    /// <summary>How far a point lies below the ground; negative above it.</summary>
    public double DepthOf(Point3D point) => ElevationAt(point.East, point.North) - point.Elevation;

    /// <summary>The point at a depth below the ground.</summary>
    public Point3D PointAt(double east, double north, double depth = 0) =>
        new(east, north, ElevationAt(east, north) - depth);
}
