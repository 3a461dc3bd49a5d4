using Somma.Signals;

namespace Somma.Formats.Stations;

/// <summary>Where a sensor or a shot point stood.</summary>
/// <param name="Id">NET.STA.LOC.CHA, its first parts, a station code alone, or a number.</param>
/// <param name="Site">The sensor's place.</param>
internal sealed record Station(string Id, Site Site)
{
    /// <summary>When the entry begins to hold, in UTC; null if it always did.</summary>
    public DateTime? From { get; init; }

    /// <summary>When the entry ceases to hold, in UTC; null if it still does.</summary>
    public DateTime? To { get; init; }

    /// <summary>Metres below the local ground. The elevation of <see cref="Site"/> is already that of the sensor.</summary>
    public double? Depth { get; init; }

    /// <summary>The component's direction, in degrees clockwise from north.</summary>
    public double? Azimuth { get; init; }

    /// <summary>The component's direction, in degrees down from the horizontal.</summary>
    public double? Dip { get; init; }

    public double? SampleRate { get; init; }

    /// <summary>Counts per unit of ground motion.</summary>
    public double? Sensitivity { get; init; }

    public bool Covers(DateTime? time) => !(time < From || time > To);
}
