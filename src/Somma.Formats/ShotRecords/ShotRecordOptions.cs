namespace Somma.Formats.ShotRecords;

/// <summary>What the headers of shot records do not say, or say wrongly.</summary>
public sealed record ShotRecordOptions
{
    /// <summary>The path of a station file that places the receivers.</summary>
    public string? Stations { get; init; }

    /// <summary>The path of a table that places the shots. If it also times them, they are cut from continuous records.</summary>
    public string? Shots { get; init; }

    /// <summary>The path of a table that places source and receiver for each trace.</summary>
    public string? Geometry { get; init; }

    /// <summary>The path of a table of the ground, or over an area a grid, for sensors that have no elevations.</summary>
    public string? Topography { get; init; }

    /// <summary>The time of the first sample after the shot, in seconds, in place of the headers'.</summary>
    public double? Delay { get; init; }

    /// <summary>How many seconds after each shot are used.</summary>
    public double? Duration { get; init; }

    /// <summary>The last letters of the channel code to pick, where stations have several. By default Z.</summary>
    public string? Component { get; init; }

    /// <summary>Whether the sensors spread over an area. They then keep their places on the map, and are not projected on a line.</summary>
    public bool Areal { get; init; }

    internal void Check()
    {
        Require.Positive("--length", Duration);
        Require.That(double.IsFinite(Delay ?? 0), Invariant($"--delay must be a number of seconds, not {Delay}."));
    }
}
