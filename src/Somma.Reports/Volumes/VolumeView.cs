using Somma.Compute;
using Somma.Formats.Sections;
using Somma.Models;
using Somma.Reports.Drawing;
using Somma.Reports.Maps;
using Somma.Reports.Sections;
using Somma.Surveys;

namespace Somma.Reports.Volumes;

/// <summary>The part of a volume that is drawn, with its ground, water and sensors. It reads any quantity on maps and sections.</summary>
/// <param name="Map">Its extent on the map.</param>
/// <param name="Ground">The surface, or the seafloor.</param>
/// <param name="Depth">How far it reaches below the ground, in metres.</param>
internal sealed record VolumeView(MapBox Map, GroundSurface Ground, double Depth)
{
    /// <summary>Maps and sections are read at this many steps along their longer side, and sections at the next down theirs.</summary>
    private const int Steps = 150;
    private const int StepsDown = 100;

    /// <summary>A sensor is drawn on a section if it lies within this share of the section's length from it.</summary>
    private const double NearSection = 0.015;

    /// <summary>A colour scale leaves out this share of the values at each end.</summary>
    private const double Trimmed = 0.002;

    /// <summary>Up to this many receivers on the map are drawn large.</summary>
    private const int FewReceivers = 40;

    public double? SeaLevel { get; init; }

    public IReadOnlyList<Point3D> Shots { get; init; } = [];

    public IReadOnlyList<Point3D> Receivers { get; init; } = [];

    public IReadOnlyList<Borehole> Boreholes { get; init; } = [];

    public FigureStyle Style { get; init; } = FigureStyle.Usual;

    /// <summary>Where maps are read. Its threads call one function at once.</summary>
    public Execution Execution { get; init; } = new() { Threads = 1 };

    public (string Name, double PerMetre) LengthUnit => Style.LengthUnit ?? Quantity.LengthUnit(Map.LongerSide);

    public MapMarks[] SensorMarks
    {
        get
        {
            MapMarks[] both =
            [
                new(new("shot", Symbol.Star, SectionPainter.ShotColour), Shots, Size: 13),
                new(
                    new("receiver", Symbol.Triangle, HouseStyle.Ink),
                    Receivers,
                    Size: Receivers.DistinctBy(place => (place.East, place.North)).Count() > FewReceivers ? 6 : 10
                ),
            ];

            // The fewer are drawn last, and so are not hidden.
            return [.. both.OrderByDescending(marks => marks.Places.Count)];
        }
    }

    /// <summary>The range of some grids' values where rays pass, or everywhere if they pass nowhere.</summary>
    public static (double Min, double Max) RangeOf(IEnumerable<(SectionGrid Grid, SectionGrid? Coverage)> grids)
    {
        double[] values = [.. grids.SelectMany(pair => Sampled(pair.Grid, pair.Coverage)).Order()];
        if (values.Length == 0)
        {
            values = [.. grids.SelectMany(pair => Sampled(pair.Grid, null)).DefaultIfEmpty(double.NaN).Order()];
        }

        return (Statistics.SortedQuantile(values, Trimmed), Statistics.SortedQuantile(values, 1 - Trimmed));
    }

    /// <summary>A grid's values at the nodes where it has one and rays pass.</summary>
    public static IEnumerable<double> Sampled(SectionGrid grid, SectionGrid? coverage) =>
        grid.Values.Where((value, node) => double.IsFinite(value) && (coverage is null || coverage.Values[node] > 0));

    /// <summary>The same with the shots and receivers of some picks.</summary>
    public VolumeView WithSensors(IReadOnlyList<Pick> picks) =>
        this with
        {
            Shots = [.. picks.Select(pick => pick.SourcePoint).Distinct()],
            Receivers = [.. picks.Select(pick => pick.ReceiverPoint).Distinct()],
        };

    /// <summary>A function of easting and northing, as a <see cref="MapPanel"/> takes it.</summary>
    public SectionGrid OnMap(Func<double, double, double> valueAt, int steps = Steps)
    {
        GridAxis Across(double from, double length) =>
            Evenly(from, length, (int)Math.Ceiling(steps * length / Map.LongerSide));
        var east = Across(Map.West, Map.Width);
        var north = Across(Map.South, Map.Height);
        var values = new double[east.Count * north.Count];
        Execution.For(east.Count, i =>
        {
            for (int j = 0; j < north.Count; j++)
            {
                values[(i * north.Count) + j] = valueAt(east[i], north[j]);
            }
        });
        return new(east, north, values);
    }

    /// <summary>A quantity at one depth below the ground.</summary>
    public SectionGrid AtDepth(Func<Point3D, double> valueAt, double depth) =>
        OnMap((east, north) => valueAt(Ground.PointAt(east, north, depth)));

    /// <summary>A quantity at one elevation; NaN above the ground.</summary>
    public SectionGrid AtElevation(Func<Point3D, double> valueAt, double elevation) =>
        OnMap(
            (east, north) =>
                elevation > Ground.ElevationAt(east, north) ? double.NaN : valueAt(new(east, north, elevation))
        );

    /// <summary>The vertical sections along some lines, which all span the same elevations.</summary>
    public SectionView[] Along(IReadOnlyList<MapLine> lines)
    {
        Ground[] grounds = [.. lines.Select(GroundAlong)];
        double[] elevations = [.. grounds.SelectMany(ground => ground.Points, (_, point) => point.Elevation)];
        double top = Math.Max(elevations.Max(), SeaLevel ?? double.NegativeInfinity);
        double bottom = elevations.Min() - Style.Depth ?? Math.Min(elevations.Average() - Depth, elevations.Min());
        SectionView View(MapLine line, Ground ground) =>
            new(ground, 0, line.Length, bottom, top)
            {
                SeaLevel = SeaLevel,
                Shots = Beside(line, Shots),
                Receivers = Beside(line, Receivers),
                Boreholes = HolesBeside(line),
                Style = Style,
            };
        return [.. lines.Zip(grounds, View)];
    }

    /// <summary>A quantity in a section. A node above the ground takes the value at the ground.</summary>
    public static SectionGrid InSection(Func<Point3D, double> valueAt, MapLine line, SectionView view) =>
        new(Evenly(0, line.Length, Steps), Evenly(view.Bottom, view.Height, StepsDown), (x, elevation) =>
            valueAt(line.At(x, Math.Min(elevation, view.Ground.ElevationAt(x))))
        );

    private static GridAxis Evenly(double from, double length, int steps) => new(from, length / steps, steps + 1);

    private Ground GroundAlong(MapLine line)
    {
        var distances = Evenly(0, line.Length, 2 * Steps);
        Position OnGround(int i) => new(distances[i], Ground.DepthOf(line.At(distances[i], elevation: 0)));
        return new(Enumerable.Range(0, distances.Count).Select(OnGround));
    }

    private Borehole[] HolesBeside(MapLine line)
    {
        var near =
            from hole in Boreholes
            let place = new Point3D(hole.X, hole.Y, 0)
            let along = line.DistanceAlong(place)
            where
                along >= 0
                && along <= line.Length
                && line.At(along, 0).MapDistanceTo(place) <= BoreholePainter.NearSection * line.Length
            select hole with
            {
                X = along,
            };
        return [.. near];
    }

    /// <summary>The sensors near a line. Each keeps its depth below the ground, unless it floats.</summary>
    private Position[] Beside(MapLine line, IReadOnlyList<Point3D> sensors)
    {
        List<Position> near = [];
        foreach (var sensor in sensors)
        {
            double along = line.DistanceAlong(sensor);
            var foot = line.At(along, sensor.Elevation);
            if (foot.MapDistanceTo(sensor) <= NearSection * line.Length)
            {
                bool floats =
                    sensor.Elevation - Ground.ElevationAt(sensor.East, sensor.North) > SeaLevel - sensor.Elevation;
                double rise = Ground.DepthOf(foot) - Ground.DepthOf(sensor);
                near.Add(new(along, sensor.Elevation + (floats ? 0 : rise)));
            }
        }

        return [.. near];
    }
}
