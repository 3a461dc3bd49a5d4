using System.Text.RegularExpressions;
using Somma.Formats.Tables;
using Somma.Surveys;

namespace Somma.Formats.Terrain;

/// <summary>An ESRI ASCII grid: lines of a keyword and a number, and then the cells, row by row from the north.</summary>
internal sealed partial class EsriGrid
{
    /// <summary>The format's mark of a missing value, unless the header gives another.</summary>
    private const double DefaultNoData = -9999;

    private readonly string _path;
    private readonly Dictionary<string, double> _header = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<float> _cells = [];

    private EsriGrid(string path)
    {
        _path = path;
        foreach (var (number, line) in TextFile.Lines(TextFile.Read(path)))
        {
            string[] words = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (_cells.Count == 0 && words is [var keyword, var value] && Keyword().IsMatch(keyword))
            {
                _header[keyword] = Number(value, number);
            }
            else
            {
                _cells.AddRange(words.Select(word => (float)Number(word, number)));
            }
        }
    }

    public static bool Recognises(string firstText) => Keyword().IsMatch(firstText.TrimStart());

    public static IElevationGrid Read(string path) => new EsriGrid(path).Grid();

    /// <summary>Writes a ground whose cells are square.</summary>
    public static void Write(GroundSurface ground, string path) => WholeFile.WriteText(path, text =>
        {
            var grid = ground.Grid;
            text.WriteLine(Invariant($"ncols {grid.CountEast}"));
            text.WriteLine(Invariant($"nrows {grid.CountNorth}"));
            text.WriteLine($"xllcenter {NumberText.Format(grid.West)}");
            text.WriteLine($"yllcenter {NumberText.Format(grid.South)}");
            text.WriteLine($"cellsize {NumberText.Format(grid.StepEast)}");
            foreach (double[] row in ground.Elevations.Chunk(grid.CountEast).Reverse())
            {
                text.WriteLine(string.Join(' ', row.Select(NumberText.Format)));
            }
        });

    [GeneratedRegex(@"^(n(col|row)s|[xy]ll(corner|center)|cellsize|d[xy]|nodata_value)(\s|$)", RegexOptions.IgnoreCase)]
    private static partial Regex Keyword();

    private ElevationArray Grid()
    {
        double columns = Required("ncols");
        double rows = Required("nrows");
        if (columns * rows != _cells.Count || !double.IsInteger(columns))
        {
            throw InputException.In(
                _path,
                Invariant(
                    $"the header announces {columns} by {rows} cells, and {_cells.Count} follow. Export the grid again."
                )
            );
        }

        double stepEast = _header.TryGetValue("dx", out double dx) ? dx : Required("cellsize");
        double stepNorth = _header.TryGetValue("dy", out double dy) ? dy : Required("cellsize");
        var nodes = new MapGrid(
            FirstCentre("x", stepEast),
            FirstCentre("y", stepNorth),
            stepEast,
            stepNorth,
            (int)columns,
            (int)rows
        );
        float noData = (float)_header.GetValueOrDefault("nodata_value", DefaultNoData);
        double ElevationAt(int i, int j)
        {
            float cell = _cells[((nodes.CountNorth - 1 - j) * nodes.CountEast) + i];
            return cell == noData ? double.NaN : cell;
        }

        return new(nodes, inDegrees: null, ElevationAt);
    }

    private double FirstCentre(string axis, double step) =>
        _header.TryGetValue($"{axis}llcenter", out double centre) ? centre : Required($"{axis}llcorner") + (step / 2);

    private double Required(string keyword) =>
        _header.TryGetValue(keyword, out double value)
            ? value
            : throw InputException.In(_path, $"the header of this ESRI grid lacks {keyword}. Export the grid again.");

    private double Number(string word, int line)
    {
        if (word.TrimStart('-').Equals("nan", StringComparison.OrdinalIgnoreCase))
        {
            return double.NaN;
        }

        return NumberText.Parse(word)
            ?? throw InputException.AtLine(
                _path,
                line,
                $"{TextFile.Quote(word)} is not a number. Export the grid again."
            );
    }
}
