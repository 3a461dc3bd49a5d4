using Somma.Surveys;

namespace Somma.Formats.Terrain;

/// <summary>Finds how a survey's metres turn into the coordinates of an elevation grid.</summary>
internal static class GridFrame
{
    /// <summary>The place in the grid of an easting and a northing of the survey; null if both are in the same metres.</summary>
    /// <exception cref="InputException">One is in degrees and the other in metres, and nothing joins them.</exception>
    public static Func<double, double, Point3D>? Of(
        string path,
        IElevationGrid file,
        SurveyArea area,
        List<string> notes
    )
    {
        var nodes = file.Nodes;
        bool couldBeDegrees = file.InDegrees ?? nodes is { West: >= -360, East: <= 360, South: >= -90, North: <= 90 };
        if (area.Projection is not { } projection)
        {
            if (couldBeDegrees && OnlyZone(nodes, Point3D.Centre(area.Sensors)) is { } only)
            {
                notes.Add(
                    $"{path} is in degrees, so the picks were taken to be in {only.Name} on WGS 84, the only zone that puts them on it."
                );
                return (east, north) => InDegrees(nodes, only.ToGeographic(east, north));
            }

            return file.InDegrees == true ? throw SurveyArea.OtherKind(path, inDegrees: true) : null;
        }

        if (couldBeDegrees)
        {
            return (east, north) => InDegrees(nodes, projection.ToGeographic(east, north));
        }

        var zone = file.Zone ?? throw SurveyArea.OtherKind(path, inDegrees: false);
        return (east, north) =>
        {
            var (latitude, longitude) = projection.ToGeographic(east, north);
            var place = zone.ToMap(latitude, longitude);
            return new(place.East, place.North, 0);
        };
    }

    /// <summary>Picks do not name their zone, but a grid that is narrower than a zone leaves only one in which they lie on it.</summary>
    private static UtmZone? OnlyZone(MapGrid nodes, Point3D centre)
    {
        bool Fits(UtmZone zone)
        {
            var place = InDegrees(nodes, zone.ToGeographic(centre.East, centre.North));
            return nodes.Contains(place.East, place.North);
        }

        return UtmZone.CouldHold(centre) && UtmZone.All.Where(Fits).ToList() is [var only] ? only : null;
    }

    /// <summary>The longitude is put in the grid's own turn of the globe.</summary>
    private static Point3D InDegrees(MapGrid nodes, (double Latitude, double Longitude) place)
    {
        double middle = (nodes.West + nodes.East) / 2;
        return new(middle + Math.IEEERemainder(place.Longitude - middle, 360), place.Latitude, 0);
    }
}
