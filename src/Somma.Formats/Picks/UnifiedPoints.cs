using Somma.Formats.Tables;
using Somma.Surveys;

namespace Somma.Formats.Picks;

/// <summary>A list of points of the unified format. On a map, x is the easting or longitude; otherwise the northings are 0.</summary>
internal sealed class UnifiedPoints
{
    /// <summary>A y that rises this much for each metre of x, from end to end, is steeper (27°) than most lines are laid.</summary>
    private const double SteepSlope = 0.5;

    /// <summary>A y that keeps within this share of its range from a straight line is more like a spread's course than its ground.</summary>
    private const double Straight = 0.05;

    private static readonly Column X = new("x", Dimension.Length, "distance", "dist", "easting", "east");
    private static readonly Column Y = new("y", Dimension.Length);
    private static readonly Column North = new("northing", Dimension.Length, "north");
    private static readonly Column Depth = new("depth", Dimension.Length);
    private static readonly Column Longitude = new("longitude", Dimension.Angle, "lon", "long");
    private static readonly Column Latitude = new("latitude", Dimension.Angle, "lat");
    private static readonly Column Z = new(
        "z",
        Dimension.Length,
        "h",
        "elevation",
        "elev",
        "ele",
        "height",
        "altitude",
        "alt",
        "topography",
        "topo"
    );

    private readonly CountedList _list;
    private readonly Dictionary<Column, ColumnPlace> _columns;
    private readonly Unit? _givenUnit;
    private readonly HashSet<int> _read = [];
    private readonly List<string> _notes = [];

    /// <summary>Of two coordinates the second is the elevation. Of three, y is too if z is zero throughout, as pyGIMLi writes a section.</summary>
    public UnifiedPoints(CountedList list, Unit? givenUnit, bool inVolume = false)
    {
        _list = list;
        _givenUnit = givenUnit;
        Column[] unnamed = [X, Y, Z];
        _columns = list.Columns ?? CountedList.InOrder(unnamed.Take(Math.Max(1, list.Width ?? 0)));

        bool inDegrees = _columns.ContainsKey(Longitude) && !_columns.ContainsKey(X);
        bool namesNorth = inDegrees || _columns.ContainsKey(North);
        double[] x = Values(inDegrees ? Longitude : X);
        double[] y = inDegrees ? Latitudes() : Values(namesNorth ? North : Y);
        double[] z = Values(Z);

        bool hasZ = z.Any(v => v != 0);
        bool onMap =
            namesNorth
            || (inVolume && _columns.ContainsKey(Y) && _columns.ContainsKey(Z))
            || (y.Any(v => v != 0) && (hasZ || y.Any(PickTableSensors.IsBeyondElevations)));
        var mapKind = inDegrees ? Coordinates.Geographic : Coordinates.Map;
        Coordinates = onMap ? mapKind : Coordinates.AlongLine;
        Positions = [.. x.Zip(hasZ || onMap ? z : y, (along, up) => new Position(along, up))];
        Northings = onMap ? y : new double[y.Length];
        Depths = Values(Depth);

        AccountForUnreadColumns();
        if (!onMap && IsThirdOfThree(Z) && CouldBeMap(x, y))
        {
            _notes.Add(
                $"{list.Count.Path}: y was read as elevation, as z is 0 throughout. "
                    + "If it is a map coordinate, head the points '# easting northing z'; if not, '# x z y'."
            );
        }
    }

    public static Column[] Columns { get; } = [X, Y, Z, North, Depth, Longitude, Latitude];

    public Coordinates Coordinates { get; }

    public Position[] Positions { get; }

    public double[] Northings { get; }

    /// <summary>How far under its position each point lies.</summary>
    public double[] Depths { get; }

    public bool HasElevations => Positions.Any(point => point.Elevation != 0);

    public IReadOnlyList<string> Notes => _notes;

    /// <summary>Whether some named columns are enough to be the heading of points.</summary>
    public static bool IsHeading(Dictionary<Column, ColumnPlace> named) =>
        named.ContainsKey(X) || named.ContainsKey(Longitude);

    /// <summary>Whether y varies as a northing does, or x is too far from 0 to be a distance along the line.</summary>
    private static bool CouldBeMap(double[] x, double[] y)
    {
        if (y.Distinct().Count() < 2)
        {
            return false;
        }

        int first = Array.IndexOf(x, x.Min());
        int last = Array.IndexOf(x, x.Max());
        double length = x[last] - x[first];
        double rise = y[last] - y[first];
        double relief = y.Max() - y.Min();
        if (relief > SteepSlope * length || x.Min(Math.Abs) > length)
        {
            return true;
        }

        double Departure(double along, double up) => Math.Abs(up - y[first] - (rise * (along - x[first]) / length));
        return x.Zip(y, Departure).Max() < Straight * relief;
    }

    private bool IsThirdOfThree(Column column) => _columns.TryGetValue(column, out var place) && place.Index == 2;

    /// <summary>A column that is not understood is refused if it may be the only height, and otherwise named in a note.</summary>
    private void AccountForUnreadColumns()
    {
        string[] unread = _list.UnreadColumns(_read);
        if (unread.Length > 0 && !HasElevations && Depths.All(depth => depth == 0))
        {
            throw _list.Count.Error(
                $"the points have a column that Somma does not know: {unread[0]}. "
                    + "If it is their height, head it z (positive up) or depth (positive down); if not, remove it."
            );
        }

        _notes.AddRange(_list.Notes("points", _read, assumed: _list.Width > 2 ? "x y z" : "x z"));
    }

    private double[] Latitudes()
    {
        double[] latitudes = Values(Latitude);
        return _columns.ContainsKey(Latitude) && latitudes.All(latitude => Math.Abs(latitude) <= 90)
            ? latitudes
            : throw _list.Count.Error(
                "the points need a latitude within ±90° beside their longitude. Check the heading."
            );
    }

    /// <summary>A coordinate of each point, in metres or degrees; 0 if the list lacks it.</summary>
    private double[] Values(Column column)
    {
        if (!_columns.TryGetValue(column, out var place))
        {
            return new double[_list.Rows.Length];
        }

        _read.Add(place.Index);
        var unit = column.Dimension == Dimension.Length ? _givenUnit ?? place.Unit : null;
        return Array.ConvertAll(_list.Rows, row => unit?.ToBase(row[place.Index]) ?? row[place.Index]);
    }
}
