using Somma.Compute;

namespace Somma.Surveys;

/// <summary>What can look wrong with where the sensors are. Each check gives a warning, or null.</summary>
internal sealed class LayoutChecks(Survey survey, IReadOnlyList<Pick> picks)
{
    // These are shares of the line's length.

    /// <summary>Ground may be steeper than 45° over this height, as at a bank or a quarry's face, without a warning.</summary>
    private const double TallestCliff = 0.25;

    /// <summary>Topography may stop this far short of the sensors, as it often does of a shot off the end.</summary>
    private const double UncoveredEnd = 0.1;

    /// <summary>A line whose sensors are all this close to it is straight but for rounding.</summary>
    private const double Straight = 1e-4;

    /// <summary>With a sensor this far off the line, the rays no longer keep near one section.</summary>
    private const double TooCrooked = 0.1;

    private readonly SensorSet _sensors = new(picks);

    /// <summary>The largest and the root-mean-square distance of the sensors from the line.</summary>
    public static (double Largest, double Rms) OffLine(IReadOnlyList<Pick> picks)
    {
        var shots = picks.Select(p => (Place: p.Source, Distance: p.SourceOffLine));
        var receivers = picks.Select(p => (Place: p.Receiver, Distance: p.ReceiverOffLine));
        double[] distances = [.. shots.Union(receivers).Select(sensor => sensor.Distance)];
        return (distances.Max(Math.Abs), distances.Rms());
    }

    public IEnumerable<string?> Warnings(double? seaLevel) =>
        [.. GroundWarnings(seaLevel), FarShot(), Crookedness(), MovedShot()];

    private static string Coordinates(Position place) => Invariant($"({place.X:0.##}, {place.Elevation:0.##})");

    private string?[] GroundWarnings(double? seaLevel)
    {
        var elevations = new ElevationChecks(_sensors);
        if (survey.Topography is { } topography)
        {
            return [elevations.Against(topography, seaLevel), ShortTopography(topography)];
        }

        return seaLevel is null ? [elevations.WithoutTopography(), SteepGround()] : [InferredSeafloor()];
    }

    /// <summary>Sensors down a slanting borehole look like a cliff.</summary>
    private string? SteepGround()
    {
        var points = survey.SurfaceInUse().Points;
        double cliffs = 0;
        foreach (var (left, right) in points.Zip(points.Skip(1)))
        {
            double rise = Math.Abs(right.Elevation - left.Elevation);
            if (rise > right.X - left.X)
            {
                cliffs += rise;
            }
        }

        if (cliffs <= TallestCliff * _sensors.Length)
        {
            return null;
        }

        return $"The ground through the sensors is steeper than 45° over a height of {Quantity.Length(cliffs)}. "
            + "If they are in slanting boreholes, give the true ground with --topography.";
    }

    private string InferredSeafloor() =>
        $"The seafloor is taken to run through the deeper sensors, down to elevation {Quantity.Length(_sensors.Lowest)}. "
        + "If they float, or the seafloor differs between them, give it with --topography.";

    private string? ShortTopography(Ground topography)
    {
        double from = topography.Points[0].X;
        double to = topography.Points[^1].X;
        double margin = UncoveredEnd * _sensors.Length;
        bool stopsShort = from > _sensors.Left + margin || to < _sensors.Right - margin;
        if (!stopsShort || topography.Points.Count == 1)
        {
            return null;
        }

        return Invariant($"The topography covers x = {from:0.##} to {to:0.##} m, ")
            + Invariant($"but the sensors run from {_sensors.Left:0.##} to {_sensors.Right:0.##} m. ")
            + "The ground is taken as level beyond it; check its unit and origin.";
    }

    /// <summary>A shot farther from the spread than the spread is long.</summary>
    private string? FarShot()
    {
        double first = _sensors.Receivers.Min(r => r.X);
        double last = _sensors.Receivers.Max(r => r.X);
        double Beyond(Position shot) => Math.Max(first - shot.X, shot.X - last);

        var farthest = _sensors.Shots.MaxBy(Beyond);
        bool receiversAreSpread = _sensors.Receivers.Length > _sensors.Shots.Length && _sensors.HasSurfaceSpread;
        if (!receiversAreSpread || Beyond(farthest) <= last - first)
        {
            return null;
        }

        return Invariant($"A shot lies far outside the spread: at x = {farthest.X:0.##} m, ")
            + $"{Quantity.Length(Beyond(farthest))} beyond receivers that span {Quantity.Length(last - first)}. "
            + "It is used, but the ground between is poorly known; check its position.";
    }

    private string? Crookedness()
    {
        var (largest, rms) = OffLine(picks);
        if (largest <= Straight * _sensors.Length)
        {
            return null;
        }

        string advice =
            largest > TooCrooked * _sensors.Length
                ? ", but a section is a poor picture of so crooked a line: split it into straighter parts, or invert it as a volume with --dimensions 3"
                : "";
        return $"The sensors lie up to {Quantity.Length(largest)} off the line ({Quantity.Length(rms)} RMS). "
            + $"The times are modelled over the true distances{advice}.";
    }

    // Receivers are not checked: their names are often channel numbers, which roll along with the spread.
    private string? MovedShot()
    {
        foreach (var shot in picks.Where(p => p.SourceName is not null).GroupBy(p => p.SourceName))
        {
            Position[] places = [.. shot.Select(p => p.Source).Distinct()];
            if (places.Length > 1)
            {
                return $"Shot {shot.Key} has more than one position: "
                    + $"{Coordinates(places[0])} and {Coordinates(places[1])} m. "
                    + "The positions are used, not the names; check for a slip.";
            }
        }

        return null;
    }
}
