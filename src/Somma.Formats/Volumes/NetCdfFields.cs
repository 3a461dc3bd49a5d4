using Somma.Formats.Tables;
using static Somma.Formats.Volumes.ModelColumns;

namespace Somma.Formats.Volumes;

/// <summary>Reads a netCDF file's variables by the CF conventions: their values, units and coordinates.</summary>
internal sealed class NetCdfFields(INetCdfFile file, string path)
{
    /// <summary>The shortenings, in order, that turn "kilometers per second" into "kms" once its spaces are gone.</summary>
    private static readonly (string Long, string Short)[] UnitSpellings =
    [
        ("kilo", "k"),
        ("per", ""),
        // Kept apart from the word before it until that is shortened, since "meter" and "s" would read as "meters".
        ("second", "/"),
        ("meters", "m"),
        ("metres", "m"),
        ("meter", "m"),
        ("metre", "m"),
        ("/", "s"),
    ];

    /// <summary>Which axis a coordinate is, by the attributes of the CF conventions or by its name.</summary>
    public static Column? RoleOf(NetCdfVariable coordinate)
    {
        var byUnit = Column.Key(coordinate.Text("units")) switch
        {
            "degreeseast" or "degreeeast" => Longitude,
            "degreesnorth" or "degreenorth" => Latitude,
            _ => null,
        };
        var bySense = Column.Key(coordinate.Text("positive")) switch
        {
            "down" => Depth,
            "up" => Elevation,
            _ => null,
        };
        var byName = Column.Match(coordinate.Name, [East, North, Longitude, Latitude, Elevation, Depth, Z])?.Column;
        var byLetter = coordinate.Text("axis") switch
        {
            "X" => East,
            "Y" => North,
            "Z" => Z,
            _ => null,
        };
        return byUnit ?? bySense ?? byName ?? byLetter;
    }

    /// <summary>A regional model may cross the line where longitudes wrap.</summary>
    public static void Unwrap(double[] longitudes)
    {
        for (int i = 1; i < longitudes.Length; i++)
        {
            longitudes[i] -= 360 * Math.Round((longitudes[i] - longitudes[i - 1]) / 360);
        }
    }

    /// <summary>A variable's values, unpacked, and with NaN where they are missing.</summary>
    public double[] Values(NetCdfVariable variable)
    {
        if (variable.Shape.Aggregate(1.0, (product, length) => product * length) > ModelGrid.MostNodes)
        {
            throw InputException.In(
                path,
                Invariant($"'{variable.Name}' has more than {ModelGrid.MostNodes:N0} values. ")
                    + "Cut it down to the survey, or thin it."
            );
        }

        double[] values = file.ReadStored(variable);
        new NetCdfPacking(variable).Unpack(values);
        return values;
    }

    /// <summary>The variable over a dimension alone that has its name, or else that is known as an axis.</summary>
    public NetCdfVariable CoordinateOf(NetCdfVariable variable, int index)
    {
        string dimension = variable.Dimensions[index];
        long length = variable.Shape[index];
        var candidates = file
            .Variables.Where(v => v.Dimensions.SequenceEqual([dimension]) && v.Shape[0] == length)
            .ToList();
        return candidates.Find(v => v.Name == dimension)
            ?? candidates.Find(v => RoleOf(v) is not null)
            ?? throw InputException.In(
                path,
                $"the dimension {TextFile.Quote(dimension)} has no coordinates. Add a variable of that name that holds them."
            );
    }

    /// <summary>The size of the unit in a variable's attribute or name; null if it states none.</summary>
    public double? UnitOf(NetCdfVariable variable, Column column)
    {
        string text = variable.Text("units");
        if (text == "")
        {
            return Column.Match(variable.Name, [column])?.Unit?.Size;
        }

        string symbol = Column.Key(text);
        foreach (var (word, shortened) in UnitSpellings)
        {
            symbol = symbol.Replace(word, shortened, StringComparison.Ordinal);
        }

        var unit = Unit.Find(text, column.Dimension) ?? Unit.Find(symbol, column.Dimension);
        return unit?.Size
            ?? throw InputException.In(
                path,
                $"the unit of {TextFile.Quote(variable.Name)}, {TextFile.Quote(text)}, "
                    + $"is not one of {Unit.Symbols(column.Dimension)}. Convert it."
            );
    }
}
