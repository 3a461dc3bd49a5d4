namespace Somma.Arrays;

/// <summary>A horizontal slowness vector in s/km. It points the way the wave travels.</summary>
internal readonly record struct Slowness(double East, double North)
{
    public double Magnitude => double.Hypot(East, North);

    /// <summary>Degrees clockwise from north, from 0 up to 360, toward where the wave came from.</summary>
    public double BackAzimuth => (double.RadiansToDegrees(Math.Atan2(-East, -North)) + 360) % 360;

    public static Slowness From(double backAzimuth, double magnitude)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(backAzimuth));
        return new(-magnitude * sin, -magnitude * cos);
    }

    public double DistanceTo(Slowness other) => double.Hypot(other.East - East, other.North - North);
}
