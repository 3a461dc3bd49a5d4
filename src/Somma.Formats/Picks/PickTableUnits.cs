using Somma.Formats.Tables;
using static Somma.Formats.Picks.PickColumns;

namespace Somma.Formats.Picks;

/// <summary>
/// The unit in which to read each column of a pick table. A column without a unit takes that of the main column of its kind:
/// x, or t_A. A flag replaces the main column's unit, but not another that a heading states.
/// </summary>
internal sealed class PickTableUnits(Table table, SensorColumns[] ends, PickFileOptions options, List<string> notes)
{
    private readonly Column[] _horizontal = [.. ends.Select(end => end.X), .. ends.Select(end => end.East)];
    private readonly Column[] _vertical = [.. ends.Select(end => end.Elevation), .. ends.Select(end => end.Depth)];

    /// <summary>See <see cref="PickFileOptions.InVolume"/>.</summary>
    public bool InVolume => options.InVolume;

    public Unit? OfTime(Column column)
    {
        var main = table.UnitOf(table.Has(TimeA) ? TimeA : TimeC);
        return Choose(column, main, options.GivenTime);
    }

    public Unit? OfLength(Column column)
    {
        var main = _horizontal.Select(table.UnitOf).FirstOrDefault(unit => unit is not null);
        var chosen = Choose(column, main, options.GivenLength);
        bool statesNoUnit = table.Has(column) && table.UnitOf(column) is null;
        if (chosen != Unit.Kilometre || !statesNoUnit || !_vertical.Contains(column))
        {
            return chosen;
        }

        // Distances in km often go with elevations in metres.
        bool tooHighInKm = table.OptionalNumbers(column, Unit.Kilometre).Any(PickTableSensors.IsBeyondElevations);
        var guess = tooHighInKm ? Unit.Metre : Unit.Kilometre;
        notes.Add(
            $"{table.Path}: {column.Name} states no unit, and was read in {guess.Symbol}. End its heading in _m or _km."
        );
        return guess;
    }

    private Unit? Choose(Column column, Unit? main, Unit? flag)
    {
        if (flag is not null && main is not null && flag != main)
        {
            notes.Add(
                $"{table.Path}: the headings say {main.Symbol}, but the values were read in {flag.Symbol} as asked."
            );
        }

        var stated = table.UnitOf(column);
        return stated is null || stated == main ? flag ?? main : stated;
    }
}
