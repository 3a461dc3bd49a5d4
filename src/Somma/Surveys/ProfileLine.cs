namespace Somma.Surveys;

/// <summary>A straight profile on a map in metres.</summary>
/// <param name="OriginEast">The easting of x = 0.</param>
/// <param name="OriginNorth">The northing of x = 0.</param>
/// <param name="AzimuthDegrees">The direction of increasing x, clockwise from north.</param>
internal sealed record ProfileLine(double OriginEast, double OriginNorth, double AzimuthDegrees)
{
    public (double East, double North) ToMap(double x)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(AzimuthDegrees));
        return (OriginEast + (x * sin), OriginNorth + (x * cos));
    }

    /// <summary>The distance along the line, and the distance to its left.</summary>
    public (double X, double OffLine) FromMap(double east, double north)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(AzimuthDegrees));
        double de = east - OriginEast, dn = north - OriginNorth;
        return ((de * sin) + (dn * cos), (dn * sin) - (de * cos));
    }
}
