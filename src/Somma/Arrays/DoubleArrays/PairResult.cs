namespace Somma.Arrays.DoubleArrays;

/// <summary>A source array and a receiver array, and what each saw of the path between them.</summary>
public sealed record PairResult
{
    internal PairResult(GroupPair groups) => Groups = groups;

    /// <summary>The source array's name.</summary>
    public string SourceArray => Groups.Sources.Name;

    /// <summary>The receiver array's name.</summary>
    public string ReceiverArray => Groups.Receivers.Name;

    /// <summary>The names of the source array's shots.</summary>
    public IReadOnlyList<string> Shots => Groups.Sources.MemberNames;

    /// <summary>The names of the receiver array's sensors.</summary>
    public IReadOnlyList<string> Receivers => Groups.Receivers.MemberNames;

    /// <summary>The horizontal distance between the arrays' centres, in metres.</summary>
    public double Distance => Groups.Distance;

    /// <summary>The wave as it left the shots; null if they are too few or could not be analysed.</summary>
    public PathEnd? AtSource { get; internal init; }

    /// <summary>The wave as it crossed the sensors; null if they are too few or could not be analysed.</summary>
    public PathEnd? AtReceiver { get; internal init; }

    internal GroupPair Groups { get; }

    internal IEnumerable<PathEnd> Ends => new[] { AtSource, AtReceiver }.OfType<PathEnd>();
}
