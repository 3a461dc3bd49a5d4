using Somma.Arrays;
using Somma.Formats.Tables;
using Somma.Formats.Volumes;
using Somma.Surveys;
using static Somma.Formats.Volumes.ModelColumns;

namespace Somma.Formats.Terrain;

/// <summary>Elevations in netCDF, as GMT, GDAL, GEBCO and xarray write them: a variable over two even axes, in either order and direction.</summary>
internal sealed class NetCdfTerrain(INetCdfFile file, string path)
{
    /// <summary>A coordinate may lie off an even axis by this share of a step, as in single precision it does.</summary>
    private const double Unevenness = 0.3;

    private static readonly Column Height = new(
        "elevation",
        Dimension.Length,
        "z",
        "topo",
        "topography",
        "altitude",
        "height",
        "dem",
        "band1",
        "bathymetry"
    );

    private readonly NetCdfFields _fields = new(file, path);

    public IElevationGrid Read()
    {
        var variable = Choose();
        Axis[] axes =
        [
            .. Enumerable
                .Range(0, variable.Shape.Length)
                .Where(d => variable.Shape[d] > 1)
                .Select(d => ReadAxis(variable, d)),
        ];
        Axis Find(Column planar, Column angular) =>
            Array.Find(axes, axis => axis.Role == planar || axis.Role == angular)
            ?? throw InputException.In(
                path,
                $"it is not clear which of {Names.List(variable.Dimensions)} runs east and which north. Name them x and y, or longitude and latitude."
            );
        var east = Find(East, Longitude);
        var north = Find(North, Latitude);

        double[] values = _fields.Values(variable);
        bool isDepth =
            Column.Key(variable.Text("positive")) == "down" || Column.Match(variable.Name, [Depth]) is not null;
        double scale = (_fields.UnitOf(variable, Height) ?? 1) * (isDepth ? -1 : 1);
        return new ElevationArray(
            new MapGrid(east.Least, north.Least, east.Step, north.Step, east.Count, north.Count),
            inDegrees: east.Role == Longitude ? true : null,
            (i, j) => scale * values[east.Offset(i) + north.Offset(j)]
        );
    }

    private NetCdfVariable Choose()
    {
        var maps = file.Variables.Where(v => v.Shape.Count(length => length > 1) == 2 && !v.Shape.Contains(0)).ToList();
        int? Rank(NetCdfVariable variable) => Column.Match(variable.Name, [Height, Depth])?.Rank;
        var named = maps.Where(variable => Rank(variable) is not null).MinBy(Rank);
        string found =
            maps.Count == 0
                ? "no variable has two dimensions"
                : $"the 2-D variables are {Names.List(maps.Select(v => v.Name))}";
        return named
            ?? (
                maps.Count == 1
                    ? maps[0]
                    : throw InputException.In(path, $"{found}. Give a grid whose variable is named elevation.")
            );
    }

    private Axis ReadAxis(NetCdfVariable variable, int dimension)
    {
        var coordinate = _fields.CoordinateOf(variable, dimension);
        var role = NetCdfFields.RoleOf(coordinate);
        double[] values = _fields.Values(coordinate);
        if (role == Longitude)
        {
            NetCdfFields.Unwrap(values);
        }

        double step = (values[^1] - values[0]) / (values.Length - 1);
        if (
            !values
                .Index()
                .All(node => Math.Abs(node.Item - values[0] - (node.Index * step)) < Unevenness * Math.Abs(step))
        )
        {
            throw InputException.In(
                path,
                $"the axis {TextFile.Quote(coordinate.Name)} is not evenly spaced. Resample the grid, or give its nodes as a table."
            );
        }

        double unit = role?.Dimension == Dimension.Length ? _fields.UnitOf(coordinate, role) ?? 1 : 1;
        double least = Math.Min(values[0], values[^1]);
        return new(
            role,
            unit * least,
            unit * Math.Abs(step),
            values.Length,
            step < 0,
            (int)variable.CountFrom(dimension + 1)
        );
    }

    private sealed record Axis(Column? Role, double Least, double Step, int Count, bool Descends, int Stride)
    {
        /// <summary>How far into the values the node lies that is so many steps from the least coordinate.</summary>
        public int Offset(int node) => Stride * (Descends ? Count - 1 - node : node);
    }
}
