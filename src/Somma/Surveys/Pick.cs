namespace Somma.Surveys;

/// <summary>The readings on one trace, after Zollo et al. (2002). Times are in seconds after the shot.</summary>
/// <param name="Source">Where the shot was fired.</param>
/// <param name="Receiver">Where it was recorded.</param>
public sealed record Pick(Position Source, Position Receiver)
{
    /// <summary>t_A, the first arrival; null where none was read.</summary>
    public double? TimeA { get; init; }

    /// <summary>t_B, the latest time that the first arrival could have.</summary>
    public double? TimeB { get; init; }

    /// <summary>t_C, a later arrival that bounds an unseen first arrival from above.</summary>
    public double? TimeC { get; init; }

    /// <summary>The stated standard error of <see cref="TimeA"/>.</summary>
    public double? Error { get; init; }

    /// <summary>In a <see cref="VolumeSurvey"/>, the shot's northing, in metres. On a line, how far it lies to the left.</summary>
    public double SourceY
    {
        get => SourceOffLine;
        init => SourceOffLine = value;
    }

    /// <summary>The same for the receiver.</summary>
    public double ReceiverY
    {
        get => ReceiverOffLine;
        init => ReceiverOffLine = value;
    }

    /// <summary>The shot's name, if the file gives one.</summary>
    public string? SourceName { get; init; }

    /// <summary>The receiver's name, if the file gives one.</summary>
    public string? ReceiverName { get; init; }

    /// <summary>Why the pick takes no part in an inversion; null if it does.</summary>
    public string? LeftOut { get; init; }

    /// <summary>The line of the file that the pick came from, counted from 1; 0 if it came from none.</summary>
    public int Line { get; internal init; }

    /// <summary>The file or worksheet that the pick came from, if the survey was read from several; otherwise null.</summary>
    public string? Origin { get; internal init; }

    /// <summary><see cref="Line"/> as a message gives it after the word "line": "7", or "7 of shot2.vs".</summary>
    internal string LineLabel => Origin is null ? Invariant($"{Line}") : Invariant($"{Line} of {Origin}");

    /// <summary>How far the shot lies to the left of the line, in metres.</summary>
    internal double SourceOffLine { get; init; }

    /// <summary>How far the receiver lies to the left of the line, in metres.</summary>
    internal double ReceiverOffLine { get; init; }

    /// <summary>Whether a program made the pick and nobody has corrected it.</summary>
    internal bool Automatic { get; init; }

    /// <summary>t_A, of a pick that is known to have one.</summary>
    internal double Time => TimeA!.Value;

    /// <summary>Offset over time, of a pick that is known to have a first arrival.</summary>
    internal double Speed => TrueOffset / Time;

    /// <summary>Where the shot of a volume's pick is.</summary>
    internal Point3D SourcePoint => new(Source.X, SourceOffLine, Source.Elevation);

    internal Point3D ReceiverPoint => new(Receiver.X, ReceiverOffLine, Receiver.Elevation);

    internal PickPath Path => new(Source, SourceOffLine, Receiver, ReceiverOffLine);

    /// <summary>A pick of a volume, as yet without readings.</summary>
    internal static Pick Between(Point3D source, Point3D receiver) =>
        new Pick(default, default).MovedTo(source, receiver);

    /// <summary>The same readings between two places of a volume.</summary>
    internal Pick MovedTo(Point3D source, Point3D receiver) =>
        this with
        {
            Source = new(source.East, source.Elevation),
            SourceY = source.North,
            Receiver = new(receiver.East, receiver.Elevation),
            ReceiverY = receiver.North,
        };

    /// <summary>The same reading with its t_A, if it has one, moved to another time, and t_B with it.</summary>
    internal Pick ArrivingAt(double time) =>
        TimeA is null ? this : this with { TimeA = time, TimeB = TimeB - TimeA + time };

    /// <summary>The same pick with a delay taken off all its readings.</summary>
    internal Pick EarlierBy(double delay) =>
        this with
        {
            TimeA = TimeA - delay,
            TimeB = TimeB - delay,
            TimeC = TimeC - delay,
        };

    /// <summary>The straight distance from shot to receiver within the section.</summary>
    internal double Offset => Source.DistanceTo(Receiver);

    /// <summary>The straight distance in three dimensions, which exceeds <see cref="Offset"/> on a crooked line.</summary>
    internal double TrueOffset => double.Hypot(Offset, SourceOffLine - ReceiverOffLine);
}
