namespace Somma.Surveys;

/// <summary>The two ends of a trace, with their distances off the line. Picks of one trace have equal paths.</summary>
internal readonly record struct PickPath(
    Position Source,
    double SourceOffLine,
    Position Receiver,
    double ReceiverOffLine
)
{
    /// <summary>Whether the receiver lies right of the shot, or else above it, or else north of it. Of a path and its reverse, at most one does.</summary>
    public bool RunsForward =>
        (Source.X, Source.Elevation, SourceOffLine).CompareTo((Receiver.X, Receiver.Elevation, ReceiverOffLine)) < 0;

    public PickPath Reversed() => new(Receiver, ReceiverOffLine, Source, SourceOffLine);
}
