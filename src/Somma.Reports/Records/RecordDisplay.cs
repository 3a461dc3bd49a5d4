namespace Somma.Reports.Records;

/// <summary>How shot records are shown, in record sections and at the editor's start.</summary>
internal sealed record RecordDisplay
{
    /// <summary>The band's lower corner, in hertz.</summary>
    public double? LowCut { get; init; }

    /// <summary>The band's upper corner, in hertz.</summary>
    public double? HighCut { get; init; }

    /// <summary>The window of the automatic gain control, in seconds. Without it each trace is scaled to its first arrival.</summary>
    public double? Agc { get; init; }

    /// <summary>The velocity v, in m/s, of the reduced time t − offset / v.</summary>
    public double? Reduction { get; init; }

    /// <summary>The latest time shown, in seconds, reduced if times are.</summary>
    public double? Latest { get; init; }
}
