namespace Somma.Surveys;

/// <summary>
/// Metres east and north of a centre on the WGS 84 ellipsoid, in the azimuthal equidistant projection: distances and azimuths
/// from the centre are true.
/// </summary>
/// <param name="Latitude">The centre's latitude, in degrees.</param>
/// <param name="Longitude">The centre's longitude, in degrees.</param>
internal sealed record MapProjection(double Latitude, double Longitude)
{
    public const double EquatorialRadius = 6378137;
    public const double Flattening = 1 / 298.257223563;
    private const double EccentricitySquared = Flattening * (2 - Flattening);

    /// <summary>Within this many metres of the centre the Earth is flat, and the formulas would divide by nearly 0.</summary>
    private const double AtCentre = 1e-6;

    /// <summary>Below this angle, in radians, dip / sin(dip) is 1 in double precision.</summary>
    private const double NegligibleDip = 1e-8;

    /// <summary>Each step of the inverse gains two figures, so this many reach double precision.</summary>
    private const int InverseSteps = 8;

    /// <summary>The projection about the middle of some places, which may lie either side of the date line.</summary>
    public static MapProjection About(IEnumerable<(double Latitude, double Longitude)> places)
    {
        var (x, y, z) = places
            .Select(p => Normal(p.Latitude, p.Longitude))
            .Aggregate((a, b) => (a.X + b.X, a.Y + b.Y, a.Z + b.Z));
        return new(
            double.RadiansToDegrees(Math.Atan2(z, double.Hypot(x, y))),
            double.RadiansToDegrees(Math.Atan2(y, x))
        );
    }

    public (double East, double North) ToLocal(double latitude, double longitude)
    {
        // The chord from the centre, in the centre's east, north and up, is bent onto the normal section through both points.
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(Latitude));
        var (x0, _, z0) = Geocentric(Latitude, 0);
        var (x, east, z) = Geocentric(latitude, longitude - Longitude);
        double north = (cos * (z - z0)) - (sin * (x - x0));
        double up = (cos * (x - x0)) + (sin * (z - z0));
        double level = double.Hypot(east, north);
        if (level < AtCentre)
        {
            return (east, north);
        }

        // A circle's arc exceeds its chord by the factor dip / sin(dip), where dip is the chord's angle under the tangent.
        double dip = Math.Atan2(Math.Abs(up), level);
        double arcOverChord = dip < NegligibleDip ? 1 : dip / Math.Sin(dip);
        double stretch = double.Hypot(level, up) / level * arcOverChord;

        // The geodesic leaves the centre at an azimuth smaller than the normal section's by e² (s/a)² cos²φ sin 2α / 12.
        double turn = EccentricitySquared * cos * cos * east * north / (6 * EquatorialRadius * EquatorialRadius);
        return ((east - (turn * north)) * stretch, (north + (turn * east)) * stretch);
    }

    public (double Latitude, double Longitude) ToGeographic(double east, double north)
    {
        // The sphere's inverse is within 1 %, and is aimed off by its own miss.
        double aimEast = east;
        double aimNorth = north;
        var place = (Latitude, Longitude);
        for (int step = 0; step < InverseSteps; step++)
        {
            place = OnSphere(aimEast, aimNorth);
            var reached = ToLocal(place.Latitude, place.Longitude);
            aimEast = aimEast + east - reached.East;
            aimNorth = aimNorth + north - reached.North;
        }

        return place;
    }

    private (double Latitude, double Longitude) OnSphere(double east, double north)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(Latitude));
        var (level, up) = Math.SinCos(double.Hypot(east, north) / EquatorialRadius);
        var (toEast, toNorth) = Math.SinCos(Math.Atan2(east, north));
        double x = (up * cos) - (level * toNorth * sin);
        double y = level * toEast;
        double z = (up * sin) + (level * toNorth * cos);
        return (
            double.RadiansToDegrees(Math.Atan2(z, double.Hypot(x, y))),
            Math.IEEERemainder(Longitude + double.RadiansToDegrees(Math.Atan2(y, x)), 360)
        );
    }

    private static (double X, double Y, double Z) Normal(double latitude, double longitude)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(latitude));
        var (y, x) = Math.SinCos(double.DegreesToRadians(longitude));
        return (cos * x, cos * y, sin);
    }

    private static (double X, double Y, double Z) Geocentric(double latitude, double longitude)
    {
        var (x, y, z) = Normal(latitude, longitude);
        double primeVertical = EquatorialRadius / Math.Sqrt(1 - (EccentricitySquared * z * z));
        return (primeVertical * x, primeVertical * y, primeVertical * (1 - EccentricitySquared) * z);
    }
}
