using Somma.Surveys;
using Somma.Surveys.Suspects;

namespace Somma.Formats.Picks;

/// <summary>What a pick file holds, and what looks wrong with it. Lengths are in metres and times in seconds.</summary>
public sealed record PickSummary
{
    internal PickSummary(string format, Survey survey)
    {
        Format = format;
        Survey = survey;
    }

    /// <summary>The name of the file's format, for people.</summary>
    public string Format { get; }

    /// <summary>The picks in the file's order. Each one that cannot be used says why in <see cref="Pick.LeftOut"/>.</summary>
    public Survey Survey { get; }

    /// <summary>What looks wrong, including any doubt about units or phases for which reading the file would be refused.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>How many picks can be used.</summary>
    public int PicksUsed { get; internal init; }

    /// <summary>How many of those have a first arrival, t_A.</summary>
    public int FirstArrivals { get; internal init; }

    /// <summary>How many of the picks that can be used have t_B.</summary>
    public int WithTimeB { get; internal init; }

    /// <summary>How many of the picks that can be used have t_C.</summary>
    public int WithTimeC { get; internal init; }

    /// <summary>How many of the picks that can be used state an error.</summary>
    public int WithError { get; internal init; }

    /// <summary>How many different positions the shots have.</summary>
    public int Shots { get; internal init; }

    /// <summary>How many different positions the receivers have.</summary>
    public int Receivers { get; internal init; }

    /// <summary>The sensors' distances along the line, or in a volume their eastings, without those that cannot be true.</summary>
    public ValueRange? XRange { get; internal init; }

    /// <summary>In a volume, their northings; null on a line.</summary>
    public ValueRange? YRange { get; internal init; }

    /// <summary>The sensors' elevations, without those that cannot be true.</summary>
    public ValueRange? ElevationRange { get; internal init; }

    /// <summary>The distances from shot to receiver; null if no pick can be used.</summary>
    public ValueRange? OffsetRange { get; internal init; }

    /// <summary>The first arrivals' times; null if none can be used.</summary>
    public ValueRange? TimeRange { get; internal init; }

    /// <summary>The median of offset over time, in m/s; NaN if no first arrival can be used.</summary>
    public double ApparentVelocity { get; internal init; }

    /// <summary>The standard error that the picks' scatter about their neighbours implies; 0 if there are too few.</summary>
    public double Scatter { get; internal init; }

    /// <summary>The direction of increasing x, in degrees clockwise from north; null unless the positions were on a map.</summary>
    public double? LineAzimuth => Survey.Line?.AzimuthDegrees;

    /// <summary>The greatest distance of a sensor from the line.</summary>
    public double MaximumOffLine { get; internal init; }

    /// <summary>The same picks with their ground, if they were read in three dimensions.</summary>
    internal VolumeSurvey? Volume { get; init; }

    /// <summary>The sensors and picks that look mistyped. Each has its warning in <see cref="Warnings"/>.</summary>
    internal IReadOnlyList<Suspect> Suspects { get; init; } = [];
}
