using Somma.Formats.Tables;
using Somma.Signals;

namespace Somma.Formats.Stations;

/// <summary>A table of stations or shot points, including the text form that FDSN web services give.</summary>
internal static class StationTable
{
    private static readonly Column
        Name = new("station", Dimension.Text, "id", "station_id", "station_code", "station_name", "sta", "code", "name", "receiver", "geophone", "sensor", "shot", "source", "point", "number"),
        Network = new("network", Dimension.Text, "net"),
        Location = new("location", Dimension.Text, "loc"),
        Channel = new("channel", Dimension.Text, "cha", "chan"),
        TraceNumber = new("trace", Dimension.Text),
        Latitude = new("latitude", Dimension.Angle, "lat", "stla"),
        Longitude = new("longitude", Dimension.Angle, "lon", "long", "lng", "stlo"),
        East = new("east", Dimension.Length, "easting", "x", "utm_x", "utm_e", "distance"),
        North = new("north", Dimension.Length, "northing", "y", "utm_y", "utm_n"),
        Elevation = new("elevation", Dimension.Length, "elev", "z", "height", "altitude", "alt", "stel"),
        From = new("start_time", Dimension.Text, "start_date"),
        To = new("end_time", Dimension.Text, "end_date"),
        PickTime = new("t_a", Dimension.Time, "t_c", "t", "time", "traveltime", "pick", "first_break");

    private static readonly Column[] Columns = [Name, Network, Location, Channel, TraceNumber, Latitude, Longitude, East, North, Elevation, From, To];

    /// <summary>Whether the file is a table whose headings name stations and their places, and no traveltime.</summary>
    public static bool Recognises(string path)
    {
        try
        {
            var table = Table.Read(path, [.. Columns, PickTime]);
            return KeyOf(table) is not null && (table.Has(Latitude) || table.Has(East)) && !table.Has(PickTime);
        }
        catch (InputException)
        {
            return false;
        }
    }

    public static StationList Read(string path, ICollection<string> warnings)
    {
        var table = Table.Read(path, Columns, new()
        {
            WithoutHeadings = count => count == 4 ? [Name, East, North, Elevation] : null,
            Remedy = "A station table has station, then latitude and longitude or east_m and north_m, and elevation_m.",
        });
        var key = KeyOf(table) ?? throw table.Missing(Name);
        bool geographic = table.Has(Latitude) ? table.Has(Longitude) || !table.Has(East) : table.Has(Longitude) && !table.Has(East);
        double[] east = table.Numbers(geographic ? Longitude : East), elevations = table.OptionalNumbers(Elevation);
        double[] north = geographic ? table.Numbers(Latitude) : table.Has(North) ? table.Numbers(North) : new double[table.RowCount];
        string[] ids = Ids(table, key);
        DateTime?[] from = Times(table, From), to = Times(table, To);

        var stations = new OrderedDictionary<(string, DateTime?), Station>();
        for (int row = 0; row < table.RowCount; row++)
        {
            if (geographic && (Math.Abs(north[row]) > 90 || Math.Abs(east[row]) > 360))
            {
                throw table.ErrorAt(row, "the latitude or longitude is out of range. Check that they are not swapped; metres belong under east_m and north_m.");
            }

            var site = new Site(east[row], north[row], double.IsNaN(elevations[row]) ? 0 : elevations[row], geographic);
            if (!stations.TryAdd((ids[row], from[row]), new(ids[row], site) { From = from[row], To = to[row] }) && stations[(ids[row], from[row])].Site != site)
            {
                throw table.ErrorAt(row, $"{TextFile.Quote(ids[row])} is listed twice, at different places. Remove or rename one.");
            }
        }

        foreach (string note in table.Notes)
        {
            warnings.Add(note);
        }

        if (table.Has(Elevation) && Array.FindIndex(elevations, double.IsNaN) is >= 0 and int blank)
        {
            warnings.Add(Invariant($"{path}, line {table.LineOf(blank)}: a missing elevation is taken as 0."));
        }

        return new([.. stations.Values], byTraceNumber: key == TraceNumber);
    }

    private static Column? KeyOf(Table table) => table.Has(Name) ? Name : table.Has(Channel) ? Channel : table.Has(TraceNumber) ? TraceNumber : null;

    private static string[] Ids(Table table, Column key)
    {
        string?[] networks = table.Texts(Network), locations = table.Texts(Location), channels = table.Texts(Channel);
        return [.. table.Texts(key).Select((name, row) =>
            name is null ? throw table.ErrorAt(row, "the station has no name. Fill it in, or remove the row.")
            : name.Contains('.') || networks[row] is null ? name
            : channels[row] is null ? $"{networks[row]}.{name}"
            : $"{networks[row]}.{name}.{locations[row]}.{channels[row]}")];
    }

    private static DateTime?[] Times(Table table, Column column) =>
    [
        .. table.Texts(column).Select((text, row) => text is null ? (DateTime?)null
            : StationXml.ParseTime(text) ?? throw table.ErrorAt(row, $"{TextFile.Quote(text)} is not a date. Write it as 2012-08-14T03:07:00.")),
    ];
}
