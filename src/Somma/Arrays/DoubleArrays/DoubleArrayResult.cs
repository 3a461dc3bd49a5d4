using Somma.Models;
using Somma.Surveys;

namespace Somma.Arrays.DoubleArrays;

/// <summary>The outcome of a double-array study.</summary>
public sealed record DoubleArrayResult
{
    internal DoubleArrayResult() { }

    /// <summary>Every pair of which at least one end was analysed.</summary>
    public IReadOnlyList<PairResult> Pairs { get; internal init; } = [];

    /// <summary>What was wrong with the files and the data, and what was done about it.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The latitude at which east and north are zero, in degrees; null if the survey is only in metres.</summary>
    public double? OriginLatitude => Projection?.Latitude;

    /// <summary>The longitude at which east and north are zero, in degrees; null if the survey is only in metres.</summary>
    public double? OriginLongitude => Projection?.Longitude;

    internal MapProjection? Projection { get; init; }

    /// <summary>The model in the survey's frame; null if straight lines were predicted.</summary>
    internal VelocityVolume? Model { get; init; }

    /// <summary>Where the map cuts the model, in metres.</summary>
    internal double SliceElevation { get; init; }

    internal IEnumerable<PathEnd> Ends => Pairs.SelectMany(pair => pair.Ends);
}
