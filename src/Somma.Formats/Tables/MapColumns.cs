using Somma.Surveys;

namespace Somma.Formats.Tables;

/// <summary>The columns that put a table's rows on the map.</summary>
internal static class MapColumns
{
    // Both are about a millimetre.
    private const int MetreDecimals = 3;
    private const int DegreeDecimals = 8;

    /// <summary>Metres east and north, then latitude and longitude if the metres were projected from those.</summary>
    public static IEnumerable<CsvColumn> Of(
        Func<int, (double East, double North)> place,
        MapProjection? projection,
        string prefix = ""
    )
    {
        yield return CsvColumn.Number(prefix + "east_m", i => Math.Round(place(i).East, MetreDecimals));
        yield return CsvColumn.Number(prefix + "north_m", i => Math.Round(place(i).North, MetreDecimals));
        if (projection is null)
        {
            yield break;
        }

        foreach (var column in InDegrees(i => projection.ToGeographic(place(i).East, place(i).North), prefix))
        {
            yield return column;
        }
    }

    public static CsvColumn[] InDegrees(Func<int, (double Latitude, double Longitude)> place, string prefix = "") =>
        [
            CsvColumn.Number(prefix + "latitude", i => Math.Round(place(i).Latitude, DegreeDecimals)),
            CsvColumn.Number(prefix + "longitude", i => Math.Round(place(i).Longitude, DegreeDecimals)),
        ];

    /// <summary>For rows at places of a volume, many of which may be the same; none if its map was not made from degrees.</summary>
    public static CsvColumn[] InDegrees(MapProjection? projection, Func<int, Point3D> place, string prefix = "")
    {
        if (projection is null)
        {
            return [];
        }

        // The inverse projection is slow.
        var known = new Dictionary<Point3D, (double, double)>();
        (double, double) Geographic(Point3D point) =>
            known.TryGetValue(point, out var degrees)
                ? degrees
                : known[point] = projection.ToGeographic(point.East, point.North);
        return InDegrees(row => Geographic(place(row)), prefix);
    }

    /// <summary>The same for the shots and the receivers of some picks.</summary>
    public static CsvColumn[] OfSensorsInDegrees(MapProjection? projection, IReadOnlyList<Pick> picks) =>
        [
            .. InDegrees(projection, row => picks[row].SourcePoint, "source_"),
            .. InDegrees(projection, row => picks[row].ReceiverPoint, "receiver_"),
        ];

    /// <summary>For rows at distances along a line; none if the line is not on a map.</summary>
    public static IEnumerable<CsvColumn> Along(ProfileLine? line, Func<int, double> x) =>
        line is { IsOnMap: true } ? Of(i => line.ToMap(x(i)), line.Projection) : [];

    /// <summary>For each pick's shot and receiver, where they stood; none if the line is not on a map.</summary>
    public static IEnumerable<CsvColumn> OfSensors(ProfileLine? line, IReadOnlyList<Pick> picks)
    {
        if (line is not { IsOnMap: true })
        {
            return [];
        }

        var sources = Of(i => line.ToMap(picks[i].Source.X, picks[i].SourceOffLine), line.Projection, "source_");
        var receivers = Of(
            i => line.ToMap(picks[i].Receiver.X, picks[i].ReceiverOffLine),
            line.Projection,
            "receiver_"
        );
        return sources.Concat(receivers);
    }
}
