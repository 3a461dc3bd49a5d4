using Somma.Compute;

namespace Somma.Surveys;

/// <summary>What can look wrong with the sensors' elevations: depths taken for them, or a datum other than the topography's.</summary>
internal sealed class ElevationChecks(SensorSet sensors)
{
    public const string WrongSign =
        "The elevations look like depths, in the picks or in the topography: the sensors lie on the ground only if one of the two changes sign. Add --depths for the picks, or head the topography's column depth_m.";

    public const string DepthRemedy =
        "Elevation is positive up: add --depths, or head the columns source_depth_m and receiver_depth_m.";

    /// <summary>Fewer stacked sensors than this may be a slip, and say nothing of the sign.</summary>
    private const int FewestInBoreholes = 4;

    // A sensor stands clear above a line by these shares of the line's spacing and of its relief, which errors of levelling
    // and bumps between the line's points could explain.
    private const double ClearOfSpacing = 0.05;
    private const double ClearOfRelief = 0.25;

    // A sensor is on the topography within the lesser of these shares of the line's length and of the sensors' spacing.
    private const double ToleranceOfLength = 0.005;
    private const double ToleranceOfSpacing = 0.5;

    /// <summary>The sign is wrong if changing it leaves only this share of the sensors' distance from the topography.</summary>
    private const double MisfitWithOtherSign = 0.1;

    /// <summary>Sensors whose depths differ by less than this share of the line's length follow the ground, at another datum.</summary>
    private const double ParallelToGround = 0.25;

    /// <summary>Shot holes are seldom deeper than this share of the line's length.</summary>
    private const double DeepestShotHole = 0.1;

    public static string ShotsAtZero(double lowestReceiver) =>
        $"Every shot has elevation 0, and the receivers are at {Quantity.Length(lowestReceiver)} or higher. "
        + "If the shots were on the ground, give their elevations or remove that column.";

    public static string UnderGround(double least) =>
        $"Every sensor lies under the topography, by {Quantity.Length(least)} or more. "
        + "Check that both have the same datum. To put the sensors on the ground, leave out their elevations.";

    /// <summary>Depths taken for elevations stand boreholes on top of the ground, and put buried shots or seafloor stations in the air.</summary>
    public string? WithoutTopography()
    {
        Position[] surface = [.. SensorGround.OnSurface(sensors.Shots), .. SensorGround.OnSurface(sensors.Receivers)];
        Position[] inBoreholes = [.. sensors.All.Except(surface)];
        if (inBoreholes.Length > 0)
        {
            return RisingBoreholes(inBoreholes, surface);
        }

        return ShotsAtZero()
            ?? InTheAir("shot", sensors.Shots, sensors.Receivers)
            ?? InTheAir("receiver", sensors.Receivers, sensors.Shots);
    }

    public string? Against(Ground topography, double? seaLevel)
    {
        int mostOfAKind = Math.Max(sensors.Shots.Length, sensors.Receivers.Length);
        double length = sensors.Length;
        double tolerance = Math.Min(ToleranceOfLength * length, ToleranceOfSpacing * length / mostOfAKind);
        if (
            HasWrongSign(sensors.Shots, topography, tolerance) || HasWrongSign(sensors.Receivers, topography, tolerance)
        )
        {
            return WrongSign;
        }

        return AboveGround(topography, seaLevel, tolerance)
            ?? (seaLevel is null ? UnderGround(topography, tolerance) : null);
    }

    private static string? InTheAir(string kind, Position[] suspects, Position[] others)
    {
        if (others.Length <= suspects.Length || !suspects.All(s => s.Elevation > 0))
        {
            return null;
        }

        var line = new Ground(others);
        double spacing = line.Length / line.Points.Count;
        double relief = others.Max(s => s.Elevation) - others.Min(s => s.Elevation);
        double clearance = Math.Max(ClearOfSpacing * spacing, ClearOfRelief * relief);
        double[] heights = [.. suspects.Where(s => line.Spans(s.X)).Select(line.HeightOf)];
        if (heights.Length < 2 || heights.Min() <= clearance)
        {
            return null;
        }

        string height = Quantity.Length(heights.Median());
        return $"The elevations look like depths: every {kind} within the line stands above it, by about {height}. {DepthRemedy}";
    }

    private static bool HasWrongSign(Position[] group, Ground topography, double tolerance)
    {
        var mirrored = group.Select(s => s with { Elevation = -s.Elevation });
        double misfit = Misfit(group);
        return misfit > tolerance && Misfit(mirrored) < MisfitWithOtherSign * misfit;

        double Misfit(IEnumerable<Position> places) => places.Select(s => Math.Abs(topography.HeightOf(s))).Median();
    }

    /// <summary>Shots that were never levelled, under receivers that were.</summary>
    private string? ShotsAtZero()
    {
        double lowest = sensors.Receivers.Min(r => r.Elevation);
        if (sensors.Shots.Any(s => s.Elevation != 0) || lowest <= DeepestShotHole * sensors.Length)
        {
            return null;
        }

        return ShotsAtZero(lowest);
    }

    private string? RisingBoreholes(Position[] inBoreholes, Position[] surface)
    {
        double lowest = sensors.Lowest;
        double highest = sensors.Highest;
        bool startNearZero = lowest >= 0 && lowest <= (highest - lowest) / 2;
        double surfaceTop = surface.Select(s => s.Elevation).DefaultIfEmpty(lowest).Max();
        bool overSurface = inBoreholes.Select(s => s.Elevation).Median() > surfaceTop;
        if (inBoreholes.Length < FewestInBoreholes || !startNearZero || !overSurface)
        {
            return null;
        }

        string range = $"from {Quantity.Length(lowest)} to {Quantity.Length(highest)}";
        return $"The elevations look like depths: sensors in boreholes rise {range}. {DepthRemedy}";
    }

    private string? AboveGround(Ground topography, double? seaLevel, double tolerance)
    {
        bool InWater(Position sensor) => seaLevel is { } level && sensor.Elevation <= level + tolerance;

        Position[] above = [.. sensors.All.Where(s => topography.HeightOf(s) > tolerance && !InWater(s))];
        if (above.Length == 0)
        {
            return null;
        }

        string count = Invariant($"{above.Length} of {sensors.All.Length} sensors");
        string most = Quantity.Length(above.Max(topography.HeightOf));
        return $"{count} lie above the topography, by up to {most}. "
            + "Check that both have the same datum and origin. On a marine line, give --water-velocity.";
    }

    private string? UnderGround(Ground topography, double tolerance)
    {
        double least = -sensors.All.Max(topography.HeightOf);
        double greatest = -sensors.All.Min(topography.HeightOf);
        bool followGround = greatest - least < ParallelToGround * sensors.Length;
        if (least <= tolerance || !followGround || !sensors.HasSurfaceSpread)
        {
            return null;
        }

        return UnderGround(least);
    }
}
