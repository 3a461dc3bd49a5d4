using Somma.Models;
using Somma.Reports.Maps;
using Somma.Surveys;

namespace Somma.Reports.Volumes;

/// <summary>Chooses two lines along which to cut a volume, so that the sections show ground that rays have sampled.</summary>
internal static class SectionChoice
{
    /// <summary>The lines that run east and north through the middle serve, if each shows this share of what the best line does.</summary>
    private const double GoodEnough = 0.6;

    /// <summary>Other lines are tried at these steps of azimuth, in degrees, and at so many distances to either side of the middle.</summary>
    private const int AzimuthStep = 3;
    private const int Shifts = 15;

    /// <summary>The second line crosses the first at this many degrees or more.</summary>
    private const int LeastAngle = 45;

    private const int PointsOnLine = 60;

    /// <param name="map">What the lines span.</param>
    /// <param name="sampled">On that map, how well each column is sampled.</param>
    public static MapLine[] Of(MapBox map, SectionGrid sampled)
    {
        double total = sampled.Values.Sum();
        var middle =
            total > 0
                ? new Point3D(
                    sampled.Nodes().Sum(n => n.X * n.Value) / total,
                    sampled.Nodes().Sum(n => n.Elevation * n.Value) / total,
                    0
                )
                : map.Middle;
        double Shown(MapLine line)
        {
            var points = Enumerable
                .Range(0, PointsOnLine)
                .Select(n => line.At((n + 0.5) * line.Length / PointsOnLine, 0));
            return line.Length * points.Average(point => sampled.At(point.East, point.North));
        }

        var candidates = (
            from azimuth in Enumerable.Range(0, 180 / AzimuthStep).Select(n => n * AzimuthStep)
            from shift in Enumerable.Range(-Shifts, (2 * Shifts) + 1).OrderBy(Math.Abs)
            let place = Beside(middle, azimuth, shift * map.LongerSide / (2 * Shifts))
            where map.Contains(place)
            let line = Through(map, place, azimuth)
            where line.Length > 0
            select (Line: line, Azimuth: azimuth, Shown: Shown(line))
        ).ToList();
        var first = candidates.MaxBy(candidate => candidate.Shown);
        var second = candidates
            .Where(other => Math.Abs(Math.IEEERemainder(other.Azimuth - first.Azimuth, 180)) >= LeastAngle)
            .MaxBy(other => other.Shown);

        MapLine[] usual = Cross(map, middle);
        bool serve = usual.Max(Shown) >= GoodEnough * first.Shown && usual.Min(Shown) >= GoodEnough * second.Shown;
        return serve ? usual : [first.Line with { Name = "A" }, second.Line with { Name = "B" }];
    }

    /// <summary>The lines that run east and north through a place.</summary>
    public static MapLine[] Cross(MapBox map, Point3D place) =>
        [Through(map, place, azimuth: 90) with { Name = "A" }, Through(map, place, azimuth: 0) with { Name = "B" }];

    private static Point3D Beside(Point3D place, double azimuth, double distance) =>
        Ahead(place, azimuth + 90, distance);

    private static Point3D Ahead(Point3D place, double azimuth, double distance) =>
        new(
            place.East + (distance * double.SinPi(azimuth / 180)),
            place.North + (distance * double.CosPi(azimuth / 180)),
            0
        );

    /// <summary>From edge to edge of the map.</summary>
    private static MapLine Through(MapBox map, Point3D place, double azimuth)
    {
        Point3D Edge(double heading)
        {
            double east = double.SinPi(heading / 180);
            double north = double.CosPi(heading / 180);
            double toSide = Math.Abs(((east > 0 ? map.East : map.West) - place.East) / east);
            double toEnd = Math.Abs(((north > 0 ? map.North : map.South) - place.North) / north);
            return Ahead(place, heading, double.MinNumber(toSide, toEnd));
        }

        return new("", Edge(azimuth + 180), Edge(azimuth));
    }
}
