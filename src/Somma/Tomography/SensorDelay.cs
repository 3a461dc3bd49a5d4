using Somma.Surveys;

namespace Somma.Tomography;

/// <summary>A time that an inversion added to every first arrival of one shot or receiver.</summary>
public sealed class SensorDelay
{
    internal SensorDelay(Position position, double delay)
    {
        Position = position;
        Delay = delay;
    }

    /// <summary>Where the shot or receiver is.</summary>
    public Position Position { get; }

    /// <summary>Its northing in a volume, in metres, where the position's x is the easting; otherwise 0.</summary>
    public double Y { get; internal init; }

    /// <summary>The time, in seconds.</summary>
    public double Delay { get; }
}
