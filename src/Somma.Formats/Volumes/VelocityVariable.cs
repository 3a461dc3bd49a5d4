using System.Text.RegularExpressions;
using Somma.Arrays;
using Somma.Formats.Tables;

namespace Somma.Formats.Volumes;

/// <summary>Chooses the variable of a netCDF file that holds the velocity of first arrivals, which are P waves.</summary>
internal static partial class VelocityVariable
{
    /// <summary>The 3-D variable of that name, or else the one whose name is most like velocity's, or else the only one.</summary>
    public static NetCdfVariable Choose(
        IReadOnlyList<NetCdfVariable> variables,
        string? name,
        string path,
        ICollection<string> warnings
    )
    {
        var volumes = variables.Where(IsVolume).ToList();
        if (volumes.Count == 0)
        {
            throw InputException.In(path, "no variable has three dimensions. Give a 3-D model, or a table for layers.");
        }

        InputException Unclear() =>
            InputException.In(
                path,
                $"the 3-D variables are {Names.List(volumes.Select(v => v.Name))}. "
                    + "Set model_variable to the one that holds velocity."
            );

        if (name is not null)
        {
            return volumes.Find(v => v.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? throw Unclear();
        }

        if (volumes.Where(v => Rank(v) is not null && !IsShear(v)).MinBy(Rank) is { } velocity)
        {
            return velocity;
        }

        var only = volumes.Count == 1 ? volumes[0] : throw Unclear();
        string choice = $"set model_variable = \"{only.Name}\"";
        if (IsShear(only))
        {
            throw InputException.In(
                path,
                $"the only 3-D variable, {TextFile.Quote(only.Name)}, is an S velocity, and first arrivals are P waves. "
                    + $"Give a model of P velocity or, if the records are of S waves, {choice}."
            );
        }

        warnings.Add(
            $"{path}: the only 3-D variable, {TextFile.Quote(only.Name)}, is taken as P velocity. If it is, {choice}."
        );
        return only;
    }

    private static bool IsVolume(NetCdfVariable variable) =>
        variable.Shape.Count(length => length > 1) == 3 && !variable.Shape.Contains(0);

    private static int? Rank(NetCdfVariable variable) => Column.Match(variable.Name, [ModelColumns.Velocity])?.Rank;

    /// <summary>A name such as vp outweighs a description, which may say that it was scaled from an S velocity.</summary>
    private static bool IsShear(NetCdfVariable variable)
    {
        string description = $"{variable.Name}; {variable.Text("long_name")}; {variable.Text("standard_name")}";
        string words = description.Replace('_', ' ');
        return ShearWords().IsMatch(words) && !variable.Name.StartsWith("vp", StringComparison.OrdinalIgnoreCase);
    }

    [GeneratedRegex(@"\b(vs[vh]?|beta|shear|s[vh]?[ -]?(wave|vel\w*)|velocity s)\b", RegexOptions.IgnoreCase)]
    private static partial Regex ShearWords();
}
