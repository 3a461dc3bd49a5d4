using Somma.Compute;

namespace Somma.Surveys;

/// <summary>How close together sensors stand in three dimensions.</summary>
internal static class SensorSpacing
{
    /// <summary>The median is taken over at most this many sensors, since each is compared with all the others.</summary>
    private const int MostProbed = 200;

    /// <summary>The median distance to the nearest other sensor, in metres; NaN if there is only one.</summary>
    public static double Usual(Point3D[] sensors)
    {
        int stride = 1 + (sensors.Length / MostProbed);
        return sensors.Length < 2
            ? double.NaN
            : sensors.Where((_, n) => n % stride == 0).Select(sensor => ToNearest(sensor, sensors)).Median();
    }

    public static double ToNearest(Point3D sensor, Point3D[] sensors) =>
        sensors.Where(other => other != sensor).Min(sensor.DistanceTo);
}
