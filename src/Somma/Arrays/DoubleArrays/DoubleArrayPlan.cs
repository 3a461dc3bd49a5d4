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

/// <summary>A velocity model as its file gives it: east and north are degrees of longitude and latitude if <paramref name="Geographic"/>.</summary>
internal sealed record EarthModel(VelocityVolume Volume, bool Geographic = false);

/// <summary>How the first arrival is found.</summary>
internal enum ArrivalTime
{
    /// <summary>In the traces.</summary>
    Picked,

    /// <summary>In the model.</summary>
    Predicted,
}

/// <summary>A double-array study: the records, the arrays to form from them, and the model to test.</summary>
/// <param name="Traces">Shot records, or continuous records with <see cref="Shots"/> giving the times.</param>
internal sealed record DoubleArrayPlan(IReadOnlyList<Trace> Traces)
{
    public IReadOnlyList<ShotEntry> Shots { get; init; } = [];

    /// <summary>Empty to group neighbouring shots automatically.</summary>
    public IReadOnlyList<NamedArray> SourceArrays { get; init; } = [];

    /// <summary>Empty to group neighbouring receivers automatically.</summary>
    public IReadOnlyList<NamedArray> ReceiverArrays { get; init; } = [];

    /// <summary>The most shots in an automatic group.</summary>
    public int? GroupSize { get; init; }

    /// <summary>How far a shot or receiver may lie from its automatic group's centre, in metres.</summary>
    public double? GroupRadius { get; init; }

    /// <summary>Null to predict straight lines.</summary>
    public EarthModel? Model { get; init; }

    /// <summary>The place where east and north are zero, which joins positions in degrees to positions in metres.</summary>
    public MapProjection? Origin { get; init; }

    /// <summary>The eikonal solver's horizontal spacing, in metres.</summary>
    public double? SolverSpacing { get; init; }

    /// <summary>The elevation at which the map cuts the model, in metres.</summary>
    public double? SliceElevation { get; init; }

    /// <summary>The analysis at both ends. Its start, end, step and kind are not used.</summary>
    public ArraySettings Settings { get; init; } = new();

    /// <summary>δt for source arrays, in seconds, where it differs from the receivers'.</summary>
    public double? SourceTimingError { get; init; }

    public ArrivalTime Arrival { get; init; }

    /// <summary>How long before the first arrival a window begins, in seconds.</summary>
    public double? Lead { get; init; }
}
