using Somma.Formats.Tables;
using Somma.Surveys;
using static Somma.Formats.Picks.PickColumns;

namespace Somma.Formats.Picks;

/// <summary>Reads the unified data format of pyGIMLi and BERT: a counted list of points, one of picks, and perhaps one of ground points.</summary>
internal sealed class UnifiedReader(string path, FieldLine[] lines, PickFileOptions options)
{
    /// <summary>Three coordinates and a label.</summary>
    private const int MostFieldsOfPoint = 4;

    private static readonly Column Shot = new("s", Dimension.Number, "shot", "source", "src");
    private static readonly Column Geophone = new("g", Dimension.Number, "geophone", "receiver", "r", "rec", "geo");
    private static readonly Column[] DataColumns = [Shot, Geophone, TimeA, TimeB, TimeC, Error, Valid];

    /// <summary>Whether a count alone on its line, after any titles, is followed by a point.</summary>
    public static bool Recognises(IReadOnlyList<FieldLine> top)
    {
        int start = CountedListReader.FirstCount(top);
        if (start < 0)
        {
            return false;
        }

        // A heading may come between the count and the first point.
        FieldLine[] rest = [.. top.Skip(start + 1)];
        var point = rest.Take(2).FirstOrDefault(line => line.StartsWithNumber);
        if (point is null || point.Count > MostFieldsOfPoint)
        {
            return false;
        }

        // A year or a line number above a plain table is no count: a second count must follow, or the columns be named.
        bool named = point.Comments.Any(comment => Column.Key(comment) is "xy" or "xz" or "xyz");
        bool runsPastTop = top.Count == PickFormats.LinesToRecognise && top[start].Whole(0) >= rest.Length;
        return named || rest.Any(CountedListReader.IsCount) || (runsPastTop && point.Count == 2);
    }

    public PickList Read()
    {
        var lists = new CountedListReader(lines);
        var pointList = lists.Read("points", UnifiedPoints.Columns, UnifiedPoints.IsHeading);
        var data = lists.Read("picks", DataColumns, named => named.ContainsKey(Shot) && named.ContainsKey(Geophone));
        var groundList = lists.Next is null
            ? null
            : lists.Read("ground points", UnifiedPoints.Columns, UnifiedPoints.IsHeading);
        if (lists.Next is { } extra)
        {
            throw extra.Error(
                "the file goes on after its last counted list. Correct the count, or remove what follows."
            );
        }

        var list = ReadPicks(data, new(pointList, options.GivenLength, options.InVolume));
        return groundList is { Rows.Length: > 0 } ? WithGround(list, groundList) : list;
    }

    private static Dictionary<Column, ColumnPlace> UnnamedDataColumns(CountedList data) =>
        data.Width switch
        {
            null or 3 => CountedList.InOrder([Shot, Geophone, TimeA]),
            4 => CountedList.InOrder([Shot, Geophone, TimeA, Error]),
            _ => throw data.Count.Error(
                "the columns of the picks are not named. Add a line such as '# s g t err' under this count."
            ),
        };

    private PickList ReadPicks(CountedList data, UnifiedPoints points)
    {
        var columns = data.Columns ?? UnnamedDataColumns(data);
        if (options.RequireTimes && !columns.ContainsKey(TimeA))
        {
            throw data.Count.Error("the picks have no column t. Name the columns in a line such as '# s g t err'.");
        }

        int shotField = columns[Shot].Index;
        int geophoneField = columns[Geophone].Index;
        var numbering = new UnifiedNumbering(data.Rows, shotField, geophoneField, points);
        var picks = new Pick[data.Rows.Length];
        var burial = new (double Source, double Receiver)[picks.Length];
        foreach (var (i, row) in data.Rows.Index())
        {
            int shot = numbering.IndexIn(row, shotField);
            int geophone = numbering.IndexIn(row, geophoneField);
            var untimed = new Pick(points.Positions[shot], points.Positions[geophone])
            {
                SourceOffLine = points.Northings[shot],
                ReceiverOffLine = points.Northings[geophone],
            };
            picks[i] = WithTimes(untimed, row, columns);
            burial[i] = (points.Depths[shot], points.Depths[geophone]);
        }

        numbering.RefuseSeparateNumbers(picks);
        bool guessesErrors = data.Columns is null && columns.ContainsKey(Error);
        var read = columns.Values.Select(place => place.Index);
        var list = new PickList(path, "unified format (.sgt)", picks)
        {
            Coordinates = points.Coordinates,
            SourceElevations = points.HasElevations,
            ReceiverElevations = points.HasElevations,
            Burial = burial,
            Notes = [.. points.Notes, .. data.Notes("picks", read, assumed: guessesErrors ? "s g t err" : "s g t")],
        };
        return guessesErrors && data.Headings.Length == 0
            ? list.Noting(
                $"{path}: the picks' fourth column was read as their error. If it is not, add a line such as '# s g t valid'."
            )
            : list;
    }

    private PickList WithGround(PickList list, CountedList groundList)
    {
        var ground = new UnifiedPoints(groundList, options.GivenLength);
        if (list.Coordinates != Coordinates.AlongLine || ground.Coordinates != Coordinates.AlongLine)
        {
            return list.Noting(
                $"{path}: the ground points were not used, as they are on a map. Give them with --topography."
            );
        }

        if (groundList.Rows.Length == 1)
        {
            return list.Noting($"{path}: the one ground point was not used. A ground needs at least two.");
        }

        var points = ground.Positions.Zip(ground.Depths, (at, depth) => at with { Elevation = at.Elevation - depth });
        return list with { Topography = new(points), Notes = [.. list.Notes.Union(ground.Notes)] };
    }

    private Pick WithTimes(Pick pick, FieldLine row, Dictionary<Column, ColumnPlace> columns)
    {
        bool valid = !columns.TryGetValue(Valid, out var flag) || row[flag.Index] > 0;

        // The format writes 0 for no value. A row with only t_C is marked invalid so that other programs pass over it.
        double? Stated(Column column) => Time(row, columns, column) is { } time and not 0 ? time : null;
        bool onlyBound = Stated(TimeA) is null && Stated(TimeC) is not null;
        return pick with
        {
            TimeA = onlyBound ? null : Time(row, columns, TimeA),
            TimeB = Stated(TimeB),
            TimeC = Stated(TimeC),
            Error = Stated(Error),
            LeftOut = valid || onlyBound ? null : PickFile.MarkedInvalid,
            Line = row.Number,
        };
    }

    /// <summary>A time in seconds; null if the column is absent or the field blank. A column without a unit takes that of t.</summary>
    private double? Time(FieldLine row, Dictionary<Column, ColumnPlace> columns, Column column)
    {
        if (!columns.TryGetValue(column, out var place) || row.IsBlank(place.Index))
        {
            return null;
        }

        var unit = options.GivenTime ?? place.Unit ?? columns.GetValueOrDefault(TimeA).Unit ?? Unit.Second;
        return unit.ToBase(row[place.Index]);
    }
}
