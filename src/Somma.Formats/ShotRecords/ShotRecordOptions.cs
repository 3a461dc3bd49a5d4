namespace Somma.Formats.ShotRecords;

/// <summary>What the headers of shot records do not say, or say wrongly.</summary>
internal sealed record ShotRecordOptions
{
    /// <summary>A station file that places the receivers.</summary>
    public string? Stations { get; init; }

    /// <summary>A table that places the shots, and may time them.</summary>
    public string? Shots { get; init; }

    /// <summary>A table that places source and receiver for each trace.</summary>
    public string? Geometry { get; init; }

    /// <summary>The ground, for sensors that have no elevations.</summary>
    public string? Topography { get; init; }

    /// <summary>The time of the first sample after the shot, in seconds, in place of the headers'.</summary>
    public double? Delay { get; init; }

    /// <summary>How many seconds after each shot are used.</summary>
    public double? Length { get; init; }

    /// <summary>The last letters of the channel code to pick, where stations have several.</summary>
    public string? Component { get; init; }
}
