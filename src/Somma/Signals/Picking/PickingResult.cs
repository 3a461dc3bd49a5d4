using Somma.Compute;
using Somma.Surveys;

namespace Somma.Signals.Picking;

/// <summary>Shot records with their first breaks.</summary>
public sealed record PickingResult
{
    internal PickingResult(IReadOnlyList<ShotRecord> records)
    {
        Records = records;
        Picks = [.. Picked.Select(trace => trace.Pick)];
    }

    /// <summary>The records, each trace with its readings.</summary>
    public IReadOnlyList<ShotRecord> Records { get; }

    /// <summary>The picks that have a t_A or a t_C, record after record. A <see cref="Survey"/> of them can be inverted, or over an area a <see cref="VolumeSurvey"/>.</summary>
    public IReadOnlyList<Pick> Picks { get; }

    /// <summary>How many traces the records hold, picked or not.</summary>
    public int TraceCount => Records.Sum(record => record.Traces.Count);

    /// <summary>How many traces have a t_A.</summary>
    public int FirstArrivals => Picks.Count(pick => pick.TimeA is not null);

    /// <summary>How many traces have only a t_C.</summary>
    public int LaterArrivals => Picks.Count - FirstArrivals;

    /// <summary>For each trace that has a reverse shot, its t_A less that shot's, in seconds.</summary>
    public IReadOnlyList<double> ReciprocalMismatches { get; internal init; } = [];

    /// <summary>The median size of <see cref="ReciprocalMismatches"/>, in seconds; NaN if there are none.</summary>
    public double MedianReciprocalMismatch => ReciprocalMismatches.Select(Math.Abs).Median();

    /// <summary>What a user should look at, including the records' own warnings.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The traces of <see cref="Picks"/>.</summary>
    internal IEnumerable<ShotTrace> Picked =>
        Records.SelectMany(record => record.Traces).Where(trace => (trace.Pick.TimeA ?? trace.Pick.TimeC) is not null);
}
