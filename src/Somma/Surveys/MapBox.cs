namespace Somma.Surveys;

/// <summary>A rectangle on the map, in metres.</summary>
internal readonly record struct MapBox(double West, double East, double South, double North)
{
    public double Width => East - West;

    public double Height => North - South;

    public double LongerSide => Math.Max(Width, Height);

    public double Diagonal => double.Hypot(Width, Height);

    public Point3D Middle => new((West + East) / 2, (South + North) / 2, 0);

    public static MapBox Of(IReadOnlyCollection<Point3D> points) =>
        new(points.Min(p => p.East), points.Max(p => p.East), points.Min(p => p.North), points.Max(p => p.North));

    public MapBox Widened(double margin) => new(West - margin, East + margin, South - margin, North + margin);

    public bool Contains(Point3D point) =>
        point.East >= West && point.East <= East && point.North >= South && point.North <= North;

    /// <summary>The grid of square cells that starts at the south-west corner and just covers the rectangle.</summary>
    public MapGrid Grid(double step) => new(West, South, step, step, NodesAlong(Width, step), NodesAlong(Height, step));

    private static int NodesAlong(double length, double step) => Math.Max(2, (int)Math.Ceiling(length / step) + 1);
}
