namespace Somma.Surveys;

/// <summary>The part of a slowness vector along one horizontal axis, in s/km, with its standard error.</summary>
/// <param name="East">The east part of the axis's unit vector.</param>
/// <param name="North">Its north part.</param>
/// <param name="Value">The slowness along it.</param>
/// <param name="Sigma">The stated error of that.</param>
internal readonly record struct SlownessComponent(double East, double North, double Value, double Sigma);

/// <summary>
/// The plane wave that an array measured from one shot. By reciprocity, an array of shots that one receiver recorded is the same.
/// </summary>
/// <param name="Centre">The middle of the array.</param>
/// <param name="Other">The far end of the path.</param>
internal sealed record MeasuredDirection(Point3D Centre, Point3D Other)
{
    /// <summary>An error in azimuth is arctan(σ / s), which says nothing more of σ as it nears a right angle.</summary>
    private const double WidestAzimuthError = 89;

    /// <summary>The array's name, if it has one. Directions without one belong to the same array if they share a centre.</summary>
    public string? ArrayName { get; init; }

    /// <summary>The array's width, in metres.</summary>
    public required double Aperture { get; init; }

    /// <summary>Where its elements are, if that is known.</summary>
    public IReadOnlyList<Point3D> Elements { get; init; } = [];

    /// <summary>Degrees clockwise from north toward where the wave came from. On a linear array, the bearing of that end.</summary>
    public required double BackAzimuth { get; init; }

    /// <summary>In degrees; null on a linear array.</summary>
    public required double? BackAzimuthSigma { get; init; }

    /// <summary>In s/km.</summary>
    public required double Slowness { get; init; }

    public required double SlownessSigma { get; init; }

    /// <summary>The correlation between the errors of the slowness and of the back-azimuth.</summary>
    public double Correlation { get; init; }

    public bool IsAlongLine => BackAzimuthSigma is null;

    public string ArrayLabel => ArrayName ?? $"the array at {Centre.Label}";

    /// <summary>The one or two parts whose errors are independent: those along the axes of the error ellipse.</summary>
    public SlownessComponent[] Components()
    {
        if (BackAzimuthSigma is not { } azimuthError)
        {
            return [Turned(0, SlownessSigma * SlownessSigma)];
        }

        double acrossSigma = Slowness * Math.Tan(double.DegreesToRadians(Math.Min(azimuthError, WidestAzimuthError)));
        double along = SlownessSigma * SlownessSigma;
        double across = acrossSigma * acrossSigma;
        double shared = Correlation * SlownessSigma * acrossSigma;

        // The variances along the principal axes are mean ± spread.
        double mean = (along + across) / 2;
        double spread = double.Hypot((along - across) / 2, shared);
        double turn = Math.Atan2(2 * shared, along - across) / 2;
        return [Turned(turn, mean + spread), Turned(turn + (Math.PI / 2), mean - spread)];
    }

    /// <summary>The same measurement with another vector, in s/km, and errors of the same size.</summary>
    public MeasuredDirection Showing(double east, double north)
    {
        double slowness = double.Hypot(east, north);
        double? across = BackAzimuthSigma is { } error ? Slowness * Math.Tan(double.DegreesToRadians(error)) : null;
        return this with
        {
            Slowness = slowness,
            BackAzimuth = (double.RadiansToDegrees(Math.Atan2(-east, -north)) + 360) % 360,
            BackAzimuthSigma = across is { } sigma ? double.RadiansToDegrees(Math.Atan2(sigma, slowness)) : null,
        };
    }

    /// <summary>The part along an axis that lies some radians clockwise of the way the wave travels.</summary>
    private SlownessComponent Turned(double turn, double variance)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(BackAzimuth) + turn);
        return new(-sin, -cos, Slowness * Math.Cos(turn), Math.Sqrt(variance));
    }
}
