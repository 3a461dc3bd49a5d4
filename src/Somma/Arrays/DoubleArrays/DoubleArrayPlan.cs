using Somma.Signals;
using Somma.Surveys;
using Somma.Traveltimes.Volume;

namespace Somma.Arrays.DoubleArrays;

/// <summary>A shot as a shot table lists it. What it leaves out comes from the records' headers.</summary>
internal sealed record ShotEntry(string Name, Site? Site, DateTime? Time);

/// <summary>An array of shots or of receivers.</summary>
/// <param name="Name">Its name in the results.</param>
/// <param name="Members">Names, wildcard patterns, or ranges of numbers such as 20-29.</param>
/// <param name="Reference">The member that the array at the other end uses; by default the most central that has data.</param>
internal sealed record NamedArray(string Name, IReadOnlyList<string> Members, string? Reference = null);

/// <summary>How the first arrival is found.</summary>
internal enum ArrivalTime
{
    /// <summary>In the traces.</summary>
    Picked,

    /// <summary>In the model.</summary>
    Predicted,
}

/// <summary>
/// A double-array study as a plan file describes it: the records, the arrays to form from them, and the model to test.
/// </summary>
public sealed record DoubleArrayPlan
{
    internal DoubleArrayPlan(IReadOnlyList<Trace> traces) => Traces = traces;

    /// <summary>The analysis at both ends, as the plan gives it.</summary>
    public ArraySettings Settings { get; internal init; } = new();

    /// <summary>Shot records, or continuous records with <see cref="Shots"/> giving the times.</summary>
    internal IReadOnlyList<Trace> Traces { get; init; }

    internal IReadOnlyList<ShotEntry> Shots { get; init; } = [];

    /// <summary>Empty to group neighbouring shots automatically.</summary>
    internal IReadOnlyList<NamedArray> SourceArrays { get; init; } = [];

    /// <summary>Empty to group neighbouring receivers automatically.</summary>
    internal IReadOnlyList<NamedArray> ReceiverArrays { get; init; } = [];

    /// <summary>The most shots in an automatic group.</summary>
    internal int? GroupSize { get; init; }

    /// <summary>How far a shot or receiver may lie from its automatic group's centre, in metres.</summary>
    internal double? GroupRadius { get; init; }

    /// <summary>Null to predict straight lines.</summary>
    internal EarthModel? Model { get; init; }

    /// <summary>Null unless the model is the result of an inversion.</summary>
    internal InvertedModel? Inverted { get; init; }

    /// <summary>The place where east and north are zero, which joins positions in degrees to positions in metres.</summary>
    internal MapProjection? Origin { get; init; }

    /// <summary>The eikonal solver's horizontal spacing, in metres.</summary>
    internal double? SolverSpacing { get; init; }

    /// <summary>The elevation at which the map cuts the model, in metres.</summary>
    internal double? SliceElevation { get; init; }

    /// <summary>δt for source arrays, in seconds, where it differs from the receivers'.</summary>
    internal double? SourceTimingError { get; init; }

    internal ArrivalTime Arrival { get; init; }

    /// <summary>How long before the first arrival a window begins, in seconds.</summary>
    internal double? Lead { get; init; }

    /// <summary>What looked wrong when the files were read. The result's warnings begin with these.</summary>
    internal IReadOnlyList<string> Warnings { get; init; } = [];

    internal void Check()
    {
        Settings.Check();
        Require.That(
            Arrival != ArrivalTime.Predicted || Model is not null,
            "Predicted arrivals need a model. Name one in the plan, or remove the arrival setting."
        );
    }
}
