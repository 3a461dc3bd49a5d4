using Somma.Compute;
using Somma.Models;

namespace Somma.Tomography.Schedules;

/// <summary>What the picks' times against their offsets say of a flat earth, for a section or a volume.</summary>
/// <param name="Profile">Velocity against depth.</param>
/// <param name="BetweenBoreholes">Whether the sensors are so deep that rays run between them, and not down and up again.</param>
/// <param name="MinimumVelocity">The least to allow, in m/s.</param>
/// <param name="MaximumVelocity">The greatest to allow.</param>
internal sealed record FlatReading(
    VelocityProfile Profile,
    bool BetweenBoreholes,
    double MinimumVelocity,
    double MaximumVelocity
)
{
    /// <summary>Sensors are in boreholes if they are buried by this share of the longest offset.</summary>
    private const double BoreholeBurial = 0.05;

    /// <summary>The quantiles of apparent velocity that count as its ends. Short offsets give wild high ones.</summary>
    private const double SlowestShare = 0.01;
    private const double FastestShare = 0.95;

    /// <summary>The power of the room that is left above. The picks show the greatest velocity better than the least.</summary>
    private const double RoomAbove = 0.75;

    /// <summary>The least ratio of the bounds, where the user gives only one.</summary>
    private const double LeastRange = 2;

    /// <summary>Rows that widen downward make spare depth cheap; evenly spaced ones do not.</summary>
    private static readonly DepthRule UnderLevelRows = new(TimesDeepestRay: 1.3, OffsetsPerDepth: 5);
    private static readonly DepthRule UnderHungRows = new(TimesDeepestRay: 2, OffsetsPerDepth: 4);

    /// <param name="curve">Each pick's time on the ground, against its offset.</param>
    /// <param name="burial">The depth that a quarter of the sensors exceed, in metres.</param>
    /// <param name="settings">Any bounds that the user gave.</param>
    /// <param name="rule">How much room to leave.</param>
    public static FlatReading Of(
        IReadOnlyList<CurvePoint> curve,
        double burial,
        InversionSettings settings,
        ExtentRule rule
    )
    {
        Require.That(
            curve.Count > 0,
            "No pick has travelled far through the ground: all are close to the direct water wave. Check --water-velocity and the topography."
        );
        double[] apparent = [.. curve.Select(p => p.Offset / p.Time)];
        bool boreholes = AreBoreholes(burial, curve.Max(p => p.Offset));
        var profile = boreholes ? new([0], [apparent.Median()]) : HerglotzWiechert.Profile(TraveltimeCurve.Fit(curve));

        double room = boreholes ? rule.RoomBetweenBoreholes : rule.VelocityRoom;
        double least = Math.Min(apparent.Quantile(SlowestShare), profile.Velocities[0]) / room;
        double greatest = Math.Max(apparent.Quantile(FastestShare), profile.Velocities[^1]) * Math.Pow(room, RoomAbove);
        greatest *= boreholes ? rule.RoomDownHole : 1;
        least = settings.MinimumVelocity ?? Math.Min(least, (settings.MaximumVelocity ?? greatest) / LeastRange);
        greatest = settings.MaximumVelocity ?? Math.Max(greatest, LeastRange * least);
        return new(profile, boreholes, least, greatest);
    }

    public static bool AreBoreholes(double burial, double longestOffset) => burial > BoreholeBurial * longestOffset;

    /// <summary>How deep to model, in metres.</summary>
    public double Depth(double longestOffset, bool levelRows) =>
        (levelRows ? UnderLevelRows : UnderHungRows).Depth(Profile.Depths[^1], longestOffset);

    /// <summary>A model goes some way below the deepest ray, but at least a share of the longest offset and at most half.</summary>
    private sealed record DepthRule(double TimesDeepestRay, double OffsetsPerDepth)
    {
        public double Depth(double deepestRay, double longestOffset) =>
            Math.Clamp(TimesDeepestRay * deepestRay, longestOffset / OffsetsPerDepth, longestOffset / 2);
    }
}
