using Somma.Arrays;
using Somma.Formats.Tables;
using Somma.Traveltimes.Volume;
using static Somma.Formats.Volumes.ModelColumns;

namespace Somma.Formats.Volumes;

/// <summary>A velocity model in netCDF: a variable over three named axes, in any order and direction.</summary>
internal sealed class NetCdfModel(INetCdfFile file, string path, double datum, ICollection<string> warnings)
{
    private readonly NetCdfFields _fields = new(file, path);

    public EarthModel Read(string? name)
    {
        var variable = VelocityVariable.Choose(file.Variables, name, path, warnings);
        double[] velocities = _fields.Values(variable);
        new NetCdfPacking(variable).RemoveInvalid(velocities);
        RemoveNoDataMark(path, velocities, unit: 1, warnings);
        double? stated = _fields.UnitOf(variable, Velocity);
        double scale = stated ?? VelocityScale(path, velocities, warnings);

        var dimensions = Enumerable.Range(0, variable.Shape.Length).Where(d => variable.Shape[d] > 1);
        Axis[] axes = [.. dimensions.Select(d => ReadAxis(variable, d, scale == Kilo, warnOfUnit: stated is not null))];
        bool geographic = axes.Any(axis => axis.Role == Longitude);
        Axis Find(Column role) =>
            Array.Find(axes, axis => axis.Role == role)
            ?? throw InputException.In(
                path,
                $"{TextFile.Quote(variable.Name)} needs one axis each for east, north and depth or elevation, "
                    + $"and has {Names.List(variable.Dimensions)}. Rename them."
            );

        var east = Find(geographic ? Longitude : East);
        var north = Find(geographic ? Latitude : North);
        var up = Find(Elevation);
        if (geographic)
        {
            NetCdfFields.Unwrap(east.Values);
        }

        var grid = new ModelGrid(path, east.Values, north.Values, up.Values, velocities.Length);
        for (int node = 0; node < velocities.Length; node++)
        {
            grid[new(east.At(node), north.At(node), up.At(node))] = (float)(velocities[node] * scale);
        }

        return new(grid.Finish(warnings), geographic);
    }

    /// <param name="variable">The velocities.</param>
    /// <param name="dimension">Which of their dimensions to read.</param>
    /// <param name="inKilometres">Whether they came in km/s, which decides the unit of an axis that states none.</param>
    /// <param name="warnOfUnit">False if the user has already been told that.</param>
    private Axis ReadAxis(NetCdfVariable variable, int dimension, bool inKilometres, bool warnOfUnit)
    {
        var coordinate = _fields.CoordinateOf(variable, dimension);
        string name = TextFile.Quote(coordinate.Name);
        var role = NetCdfFields.RoleOf(coordinate)
            ?? throw InputException.In(
                path,
                $"it is not clear which axis {name} is. "
                    + "Name the axes east and north (or x and y, or longitude and latitude), and depth or elevation."
            );

        double? stated = role.Dimension == Dimension.Angle ? 1 : _fields.UnitOf(coordinate, role);
        if (stated is null && warnOfUnit)
        {
            string assumed = inKilometres ? "km" : "m";
            warnings.Add($"{path}: the axis {name} states no unit, and is taken as {assumed} to match the velocities.");
        }

        double unit = stated ?? (inKilometres ? Kilo : 1);
        double[] values = Array.ConvertAll(_fields.Values(coordinate), value => value * unit);
        int stride = (int)variable.CountFrom(dimension + 1);
        return role == Depth || role == Z
            ? new(Elevation, ToElevations(path, role, values, datum, warnings), stride)
            : new(role, values, stride);
    }

    /// <param name="Role">Which axis it is.</param>
    /// <param name="Values">Its coordinates, in the file's order.</param>
    /// <param name="Stride">How many velocities lie between one coordinate and the next.</param>
    private sealed record Axis(Column Role, double[] Values, int Stride)
    {
        public double At(int node) => Values[node / Stride % Values.Length];
    }
}
