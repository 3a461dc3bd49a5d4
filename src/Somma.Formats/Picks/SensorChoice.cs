using Somma.Formats.Tables;
using Somma.Surveys;

namespace Somma.Formats.Picks;

/// <summary>One item of --exclude-shots or --exclude-receivers, which may be a name or a position.</summary>
internal sealed class SensorChoice(IReadOnlyList<Pick> picks, PickEnd end, string item)
{
    private const string PositionPrefix = "x=";
    private const string NamePrefix = "name=";

    /// <summary>A message lists at most this many sensors.</summary>
    private const int Listed = 12;

    private string Flag => $"--exclude-{end.Noun}s";

    /// <exception cref="InputException">The item matches no sensor, or one by name and another by position.</exception>
    public Exclusion Find()
    {
        if (item.StartsWith(PositionPrefix, StringComparison.OrdinalIgnoreCase))
        {
            return ByPosition(item[PositionPrefix.Length..]) ?? throw NoMatch();
        }

        if (item.StartsWith(NamePrefix, StringComparison.OrdinalIgnoreCase))
        {
            return ByName(item[NamePrefix.Length..]) ?? throw NoMatch();
        }

        var named = ByName(item);
        var placed = ByPosition(item);
        if (named is not null && placed is not null && picks.Any(pick => named.Covers(pick) != placed.Covers(pick)))
        {
            throw new InputException(
                $"{Flag}: {TextFile.Quote(item)} is the name of one {end.Noun} and the position of another. "
                    + $"Write {NamePrefix}{item} or {PositionPrefix}{item}."
            );
        }

        return named ?? placed ?? throw NoMatch();
    }

    private Exclusion? ByName(string text)
    {
        var numbers = NumberRange.Parse(text);
        bool Covers(Pick pick)
        {
            string? name = end.NameOf(pick);
            bool inRange = name is not null && NumberText.Parse(name) is { } number && numbers?.Holds(number) == true;
            return inRange || string.Equals(name, text, StringComparison.OrdinalIgnoreCase);
        }

        return picks.Any(Covers) ? new($"{end.Noun} {text} excluded", Covers) : null;
    }

    private Exclusion? ByPosition(string text)
    {
        string[] parts = text.Split('@', 2);
        string[] onMap = parts[0].Split('/', 2);
        var x = NumberRange.Parse(onMap[0]);
        var y = onMap.Length > 1 ? NumberRange.Parse(onMap[1]) : null;
        var elevation = parts.Length > 1 ? NumberRange.Parse(parts[1]) : null;
        if (x is null || (onMap.Length > 1 && y is null) || (parts.Length > 1 && elevation is null))
        {
            return null;
        }

        bool Covers(Pick pick)
        {
            var place = end.PositionOf(pick);
            bool atElevation = elevation?.Holds(place.Elevation, Exclusions.Tolerance) ?? true;
            bool atNorthing = y?.Holds(end.NorthingOf(pick), Exclusions.Tolerance) ?? true;
            return atElevation && atNorthing && x.Holds(place.X, Exclusions.Tolerance);
        }

        string level = elevation is null ? "" : $" and elevation {elevation.InMetres()}";
        string north = y is null ? "" : $", y = {y.InMetres()}";
        return picks.Any(Covers) ? new($"{end.Noun} at x = {x.InMetres()}{north}{level} excluded", Covers) : null;
    }

    /// <summary>Lists the sensors, or of many those nearest to what was asked for.</summary>
    private InputException NoMatch()
    {
        double wanted = NumberText.Parse(item.Split('=')[^1].Split(':', '@', '/')[0]) ?? 0;
        Pick[] sensors = [.. picks.DistinctBy(Describe)];
        var nearest = sensors.OrderBy(pick => Math.Abs(end.PositionOf(pick).X - wanted)).Take(Listed);
        string list = string.Join(", ", nearest.OrderBy(pick => end.PositionOf(pick).X).Select(Describe));
        string which = sensors.Length > Listed ? "Among them are" : "They are";
        return new($"{Flag}: no {end.Noun} matches {TextFile.Quote(item)}. {which}: {list}.");
    }

    private string Describe(Pick pick)
    {
        string place = Invariant($"{PositionPrefix}{end.PositionOf(pick).X:0.##}");
        return end.NameOf(pick) is { } name ? $"{TextFile.Quote(name)} at {place}" : place;
    }
}
