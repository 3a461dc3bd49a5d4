using Somma.Formats.Picks;
using Somma.Formats.Tables;
using Somma.Surveys;

namespace Somma.Formats.Terrain;

/// <summary>The ground of an area from a table of points, scattered or on a grid.</summary>
internal static class GroundPoints
{
    private const string Remedy =
        "The topography of a volume is a grid, or a table with the columns x_m, y_m and elevation_m, or longitude, latitude and elevation_m. "
        + "Or name the columns in order, as in --topography-columns y,x,elevation.";

    /// <summary>So many points beyond the survey's area are kept, the nearest, since sparse ones shape the ground within it.</summary>
    private const int KeptOutside = 64;

    /// <summary>Points count as covering this share of their rectangle's diagonal beyond it.</summary>
    private const double Slack = 0.05;

    private static readonly Column X = new("x", Dimension.Length, "easting", "east", "utm_x", "e");
    private static readonly Column Y = new("y", Dimension.Length, "northing", "north", "utm_y", "n");
    private static readonly Column Longitude = new("longitude", Dimension.Angle, "lon", "long");
    private static readonly Column Latitude = new("latitude", Dimension.Angle, "lat");
    private static readonly Column Elevation = TopographyFile.Elevation;
    private static readonly Column Depth = TopographyFile.Depth;

    public static GroundSurface Read(string path, string? columns, SurveyArea area, List<string> notes)
    {
        var table = Table.Read(
            path,
            [X, Y, Longitude, Latitude, Elevation, Depth],
            new()
            {
                Columns = columns,
                ColumnsFlag = "--topography-columns",
                WithoutHeadings = count => count == 3 ? [X, Y, Elevation] : null,
                Remedy = Remedy,
            }
        );
        Point3D[] points =
        [
            .. Places(table, area.Projection)
                .Zip(Elevations(table), (place, z) => new Point3D(place.East, place.North, z)),
        ];
        notes.AddRange(table.Notes);
        Point3D[] known = Array.FindAll(points, point => SurveyArea.IsElevation(point.Elevation));
        if (known.Length == 0)
        {
            throw InputException.In(path, $"no row has an elevation. {Remedy}");
        }

        var covered = MapBox.Of(known);
        SurveyArea.CheckCover(path, covered.Widened(Slack * covered.Diagonal), [.. area.Sensors], notes);
        return GroundSurface.Through(Thinned(known, area.Box));
    }

    private static IEnumerable<(double East, double North)> Places(Table table, MapProjection? projection)
    {
        if (projection is null)
        {
            return table.Has(Latitude) && !table.Has(Y)
                ? throw SurveyArea.OtherKind(table.Path, inDegrees: true)
                : table.Numbers(X).Zip(table.Numbers(Y));
        }

        // GDAL and GMT write longitude and latitude under the names x and y, or under none.
        double[] latitudes = table.Numbers(table.Has(Latitude) ? Latitude : Y);
        double[] longitudes = table.Numbers(table.Has(Latitude) ? Longitude : X);
        bool inMetres = table.UnitOf(Y) is not null || latitudes.Any(latitude => Math.Abs(latitude) > 90);
        return inMetres && !table.Has(Latitude)
            ? throw SurveyArea.OtherKind(table.Path, inDegrees: false)
            : latitudes.Zip(longitudes, projection.ToLocal);
    }

    private static double[] Elevations(Table table)
    {
        var vertical = Array.Find([Elevation, Depth], table.Has) ?? throw table.Missing(Elevation);
        if (table.UnitOf(vertical) is null && table.UnitOf(X) is { Size: not 1 } unit)
        {
            throw InputException.In(
                table.Path,
                $"x is in {unit.Symbol}, but {vertical.Name} states no unit. End its heading in _m or _{unit.Symbol}."
            );
        }

        double sign = vertical == Depth ? -1 : 1;
        return Array.ConvertAll(table.OptionalNumbers(vertical), value => sign * value);
    }

    /// <summary>The points in and near a rectangle, with those that share one of its finest cells replaced by their mean.</summary>
    private static Point3D[] Thinned(Point3D[] points, MapBox box)
    {
        double Beyond(Point3D point) =>
            double.Hypot(
                point.East - Math.Clamp(point.East, box.West, box.East),
                point.North - Math.Clamp(point.North, box.South, box.North)
            );
        var outside = points.Where(point => !box.Contains(point)).OrderBy(Beyond).Take(KeptOutside);
        double cell = box.LongerSide / SurveyArea.MostCells;
        var cells = points
            .Where(box.Contains)
            .GroupBy(point => (Math.Floor(point.East / cell), Math.Floor(point.North / cell)));
        return [.. cells.Select(same => Point3D.Centre([.. same])), .. outside];
    }
}
