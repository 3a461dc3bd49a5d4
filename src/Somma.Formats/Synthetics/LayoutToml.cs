using Somma.Compute;
using Somma.Formats.Picks;
using Somma.Formats.Settings;
using Somma.Formats.Tables;
using Somma.Surveys;
using Somma.Synthetics;

namespace Somma.Formats.Synthetics;

/// <summary>Reads the tables of a study that place its sensors: [[shots]] and [[receivers]], alone or within each [[line]].</summary>
internal static class LayoutToml
{
    private const int MostSensors = 100_000;
    private const int MostLines = 100;

    /// <summary>Positions are rounded to a micrometre, so that those of two ranges coincide where they should.</summary>
    private const int Decimals = 6;

    /// <summary>A scattered position is rounded to a centimetre.</summary>
    private const int ScatterDecimals = 2;

    /// <summary>A range includes its end if rounding leaves it short by less than this share of a step.</summary>
    private const double StepTolerance = 1e-9;

    private static readonly string[] Units = ["m", "km", "cm", "ft"];

    /// <summary>The study's lines; none if it has no layout and needs none.</summary>
    public static SyntheticLine[] Read(TomlSection file, bool needed)
    {
        var lines = file.Sections("line");
        if (lines.Count > MostLines)
        {
            throw file.Error(
                "line",
                Invariant($"there are more lines than the limit of {MostLines}. Split the study.")
            );
        }

        if (lines.Count > 0)
        {
            return [.. lines.Zip(lines.FolderNames(), (line, name) => Line(line, name, PlaceOf(line)))];
        }

        bool hasLayout = needed || file.Has("shots") || file.Has("receivers");
        return hasLayout ? [Line(file, "", SyntheticLine.Eastward)] : [];
    }

    /// <summary>The layout of a study whose shots or receivers have a y; null for any other.</summary>
    public static SyntheticArea? ReadArea(TomlSection file)
    {
        var groups = file.Has("line") ? [] : file.Sections("shots").Concat(file.Sections("receivers"));
        return groups.Any(group => Lengths(group, "y") is not null) ? Layout(file, onMap: true) : null;
    }

    private static ProfileLine PlaceOf(TomlSection line) =>
        new(
            line.Length("east") ?? 0,
            line.Length("north") ?? 0,
            line.Measure("azimuth", Dimension.Angle) ?? throw line.Missing("azimuth_deg")
        );

    private static SyntheticLine Line(TomlSection line, string name, ProfileLine map)
    {
        var (shots, receivers) = Layout(line, onMap: false);
        return new(name, map, shots, receivers);
    }

    private static SyntheticArea Layout(TomlSection line, bool onMap)
    {
        var shots = Sensors(line, "shots", onMap);
        var receivers = Sensors(line, "receivers", onMap);
        if ((long)shots.Length * receivers.Length > PickFile.MaxPicks)
        {
            throw line.Error(
                "receivers",
                Invariant(
                    $"{shots.Length} shots and {receivers.Length} receivers make more than the limit of {PickFile.MaxPicks:N0} picks. Use fewer."
                )
            );
        }

        return new(shots, receivers);
    }

    /// <summary>Each table puts a sensor at every one of its depths under every one of its distances, or every pair of its x and y.</summary>
    private static Sensor[] Sensors(TomlSection line, string key, bool onMap)
    {
        List<Sensor> sensors = [];
        foreach (var group in line.Sections(key))
        {
            double[] distances = Lengths(group, "x") ?? throw group.Missing("x_m");
            double[] northings = onMap ? Lengths(group, "y") ?? throw group.Missing("y_m") : [0];
            double scatter = onMap ? group.NotNegative("scatter", Dimension.Length) ?? 0 : 0;
            double[] depths = Lengths(group, "depth") ?? [0];
            if (depths.Any(depth => depth < 0))
            {
                const string Problem = "a depth is measured down from the ground, and cannot be negative.";
                throw group.Error(group.Spelled("depth"), Problem);
            }

            if (sensors.Count + ((double)distances.Length * northings.Length * depths.Length) > MostSensors)
            {
                throw TooMany(group, "x");
            }

            var random = new RandomStream(seed: key == "shots" ? 1 : 2, sensors.Count);
            double Scattered(double place) =>
                scatter == 0 ? place : Math.Round(place + random.Uniform(-scatter, scatter), ScatterDecimals);
            foreach (var (x, y) in northings.SelectMany(_ => distances, (y, x) => (Scattered(x), Scattered(y))))
            {
                sensors.AddRange(depths.Select(depth => new Sensor(x, y, depth)));
            }
        }

        return sensors.Count > 0 ? [.. sensors.Distinct()] : throw line.Missing(key);
    }

    /// <summary>The lengths under a name, in the unit that ends its key or else in metres; null if there is no such key.</summary>
    private static double[]? Lengths(TomlSection group, string name)
    {
        foreach (string unit in Units)
        {
            if (Lengths(group, $"{name}_{unit}", Unit.Find(unit, Dimension.Length)!) is { } metres)
            {
                return metres;
            }
        }

        return Lengths(group, name, Unit.Metre);
    }

    /// <summary>A key's value is one number, a list, or a range.</summary>
    private static double[]? Lengths(TomlSection group, string key, Unit unit)
    {
        // Asking the table for each possible key would have them all suggested in place of a misspelt one.
        if (group.Entries.FirstOrDefault(e => TomlSection.Normal(e.Key) == key) is not { } entry)
        {
            return null;
        }

        var values = entry.Value is TomlSection ? Range(group.Section(key)!) : group.Numbers(key);
        double[] metres = [.. values.Select(value => Math.Round(unit.ToBase(value), Decimals))];
        if (metres.Length == 0 || !metres.All(length => Math.Abs(length) <= TomlQuantities.Longest))
        {
            throw group.Error(key, $"{key} needs at least one position, within the size of the Earth.");
        }

        return metres;
    }

    /// <summary>The numbers of { from, to, step } or of { from, to, count }.</summary>
    private static IEnumerable<double> Range(TomlSection range)
    {
        double from = range.Number("from") ?? throw range.Missing("from");
        double to = range.Number("to") ?? throw range.Missing("to");
        double? step = range.Number("step");
        int? count = range.Whole("count");
        if (step > 0 && count is null)
        {
            double steps = Math.Floor((Math.Abs(to - from) / step.Value) + StepTolerance);
            return Evenly(steps + 1, Math.CopySign(step.Value, to - from));
        }

        if (count > 1 && step is null)
        {
            return Evenly(count.Value, (to - from) / (count.Value - 1));
        }

        throw range.Error(
            "step",
            "a range needs either a positive step or a count of at least 2, as in { from = 0, to = 100, step = 5 }."
        );

        IEnumerable<double> Evenly(double howMany, double apart) =>
            howMany <= MostSensors
                ? Enumerable.Range(0, (int)howMany).Select(i => from + (i * apart))
                : throw TooMany(range, "step");
    }

    private static InputException TooMany(TomlSection section, string key) =>
        section.Error(
            section.Spelled(key),
            Invariant($"this makes more than the limit of {MostSensors:N0} positions. Space them more widely.")
        );
}
