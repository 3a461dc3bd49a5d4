using Somma.Tomography.Schedules;

namespace Somma.Tomography.Results;

/// <summary>The P velocities that hardly any rock exceeds.</summary>
internal static class RockVelocity
{
    /// <summary>A model that exceeds them along a smaller share of its rays is not worth a warning.</summary>
    public const double NotableShare = 0.005;

    /// <summary>A model that is typically faster than this, in m/s, is one of radar waves.</summary>
    public const double SlowestRadar = 1e6;

    /// <summary>In m/s: where cracks are open, in the upper crust, and below that. The first is where a smooth section levels off, so one that presses beyond that is warned of.</summary>
    private const double FastestCracked = Extent.HardRock;
    private const double FastestShallow = 7000;
    private const double Fastest = 9000;

    /// <summary>The depths, in metres, that part those three.</summary>
    private const double CracksClose = 100;
    private const double CrustBegins = 2000;

    /// <summary>An error counts toward the limit up to this share of the velocity. One beyond that says only that the ground is ill sampled.</summary>
    private const double MostCountedError = 0.1;

    /// <summary>Times hardly change as fast ground gets faster, so a fit overshoots there. That shows as a velocity whose error reaches the limit.</summary>
    public static bool MayBeExceeded(double velocity, double error, double depth) =>
        velocity + Math.Min(error, MostCountedError * velocity) > LimitAt(depth);

    public static double LimitAt(double depth) =>
        depth switch
        {
            < CracksClose => FastestCracked,
            < CrustBegins => FastestShallow,
            _ => Fastest,
        };

    public static string Warning(double velocity, string place) =>
        $"Velocity reaches {Quantity.Number(velocity)} m/s near {place}, "
        + "which is, or within its error may be, beyond almost any rock at that depth. Check the positions and times there, or set --vmax.";
}
