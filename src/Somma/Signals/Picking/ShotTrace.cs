using Somma.Surveys;

namespace Somma.Signals.Picking;

/// <summary>One trace of a shot record, placed on the profile or the map.</summary>
public sealed record ShotTrace
{
    internal ShotTrace(Trace trace, Pick pick)
    {
        Trace = trace;
        Pick = pick;
    }

    /// <summary>The samples. Its delay is the true time of the first sample after the shot.</summary>
    public Trace Trace { get; internal init; }

    /// <summary>The trace's source and receiver, and its readings once it has been picked.</summary>
    public Pick Pick { get; internal init; }

    /// <summary>The horizontal distance from shot to receiver, negative toward smaller x.</summary>
    internal double SignedOffset
    {
        get
        {
            var (along, across) = MapOffset;
            return Math.CopySign(double.Hypot(along, across), along);
        }
    }

    /// <summary>From shot to receiver: along the line and to its left, or over an area east and north.</summary>
    internal (double X, double Y) MapOffset => (Pick.Receiver.X - Pick.Source.X, Pick.ReceiverY - Pick.SourceY);

    internal double HeightAboveShot => Pick.Receiver.Elevation - Pick.Source.Elevation;
}
