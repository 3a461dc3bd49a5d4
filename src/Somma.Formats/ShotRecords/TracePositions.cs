using Somma.Formats.Stations;
using Somma.Signals;

namespace Somma.Formats.ShotRecords;

/// <summary>Gives each trace of a shot record a source and a receiver.</summary>
internal static class TracePositions
{
    /// <summary>Offsets are those of one record if more than this share of them differ. A few traces may be auxiliary.</summary>
    private const double DistinctOffsetShare = 0.9;

    /// <summary>Applies the user's tables. The stations and the shots each replace what the geometry table says.</summary>
    public static List<Trace> FromTables(List<Trace> traces, ShotRecordOptions options, List<string> warnings)
    {
        if (options.Geometry is { } geometry)
        {
            traces = GeometryTable.Apply(geometry, traces, warnings);
        }

        if (options.Stations is { } stations)
        {
            traces = AtStations(stations, traces, warnings);
        }

        if (options.Shots is { } shots)
        {
            traces = ShotPlacement.Apply(shots, traces, options.Duration, warnings);
        }

        return traces;
    }

    /// <summary>The traces, each with both positions. A single record that has only offsets is a line through its fixed end.</summary>
    public static List<Trace> Complete(List<Trace> traces, List<string> warnings)
    {
        int shots = traces.DistinctBy(trace => trace.Shot).Count();
        bool oneRecord = shots == 1 || shots == traces.Count;
        if (oneRecord && HaveOnlyOffsets(traces))
        {
            warnings.Add(
                $"{traces[0].File}: the headers give offsets and no positions, so the source was put at x = 0."
            );
            return traces.ConvertAll(trace => AtOffset(trace) with { Shot = shots == 1 ? trace.Shot : null });
        }

        if (traces.Find(trace => trace.Source is null || trace.Receiver is null) is { } lost)
        {
            string lack = lost.Receiver is null
                ? "receiver position. Give --stations"
                : "source position. Give --shots";
            throw InputException.In(
                lost.Origin,
                Invariant($"trace {lost.Number} has no {lack}, or --geometry with a row for each trace.")
            );
        }

        return traces;
    }

    private static bool HaveOnlyOffsets(List<Trace> traces) =>
        traces.TrueForAll(trace => trace is { Source: null, Receiver: null, Offset: not null })
        && traces.TrueForAll(trace => trace.File == traces[0].File)
        && traces.DistinctBy(trace => trace.Offset).Count() > DistinctOffsetShare * traces.Count;

    private static Trace AtOffset(Trace trace) =>
        trace with
        {
            Source = new Site(0, 0, 0),
            Receiver = new Site(trace.Offset!.Value, 0, 0),
        };

    private static List<Trace> AtStations(string path, List<Trace> traces, List<string> warnings)
    {
        var stations = StationFile.Read(path, warnings);
        var placed = traces.ConvertAll(trace => trace with { Receiver = stations.SiteOf(trace) });
        if (placed.Find(trace => trace.Receiver is null) is not { } unlisted)
        {
            return placed;
        }

        int missing = placed.RemoveAll(trace => trace.Receiver is null);
        if (placed.Count == 0)
        {
            throw InputException.In(
                path,
                $"it lists no station of these records, such as that of {unlisted.Id}. "
                    + "Name stations by their codes, or by their station or channel numbers."
            );
        }

        warnings.Add(
            Invariant($"{path}: {missing} traces, the first of them {unlisted.Id}, ")
                + "are at stations that it does not list, and were left out."
        );
        return placed;
    }
}
