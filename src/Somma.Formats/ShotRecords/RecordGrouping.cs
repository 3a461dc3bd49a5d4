using Somma.Signals.Picking;
using Somma.Surveys;

namespace Somma.Formats.ShotRecords;

/// <summary>Sorts placed traces into records, and names their shots.</summary>
internal static class RecordGrouping
{
    /// <summary>With fewer traces than this for each shot, a shot's traces are too few to follow an arrival across.</summary>
    private const int FewestTracesPerShot = 6;

    /// <summary>Over an area they also lie far apart, so more are needed.</summary>
    private const int FewestTracesOverArea = 48;

    /// <summary>Receivers then make the records, if the shots are more than this many times as many.</summary>
    private const int ShotsPerReceiver = 2;

    public static List<ShotRecord> Group(List<ShotTrace> traces, bool areal)
    {
        var shots = ByShot(traces);

        // Air guns over a few seafloor stations: a trace's neighbours are then the next shots at the same receiver.
        var named = shots.SelectMany(record => record.Traces);
        var receivers = named.GroupBy(trace => (trace.Pick.Receiver, trace.Pick.ReceiverOffLine)).ToList();
        bool areTooFew = traces.Count < (areal ? FewestTracesOverArea : FewestTracesPerShot) * shots.Count;
        if (areTooFew && shots.Count > ShotsPerReceiver * receivers.Count)
        {
            return receivers.ConvertAll(group => new ShotRecord(
                $"Receiver {group.First().Pick.ReceiverName}",
                [.. group]
            ));
        }

        return shots;
    }

    /// <summary>Shots are named by their numbers if those tell them apart, or else by their files, or else by their order.</summary>
    private static List<ShotRecord> ByShot(List<ShotTrace> traces)
    {
        var tracesPerFile = traces.CountBy(trace => trace.Trace.File).ToDictionary();
        var shots = traces.GroupBy(trace => KeyOf(trace, tracesPerFile[trace.Trace.File])).ToList();
        string[] numbers = [.. shots.Select(shot => Invariant($"{shot.Key.Number}"))];
        string[] files = [.. shots.Select(shot => Path.GetFileName(shot.Key.File))];
        bool byNumber = TellApart(numbers);
        bool byFile = TellApart(files);

        var records = new List<ShotRecord>();
        for (int s = 0; s < shots.Count; s++)
        {
            string unnumbered = byFile ? files[s] : Invariant($"{s + 1}");
            string name = byNumber ? numbers[s] : unnumbered;
            string title = byNumber && byFile ? $"Shot {name} ({files[s]})" : $"Shot {name}";
            var record = new ShotRecord(title, [.. shots[s]]);
            records.Add(record.WithPicks((trace, _) => trace.Pick with { SourceName = name }));
        }

        return records;
    }

    private static bool TellApart(string[] names) => !names.Contains("") && names.Distinct().Count() == names.Length;

    /// <summary>Traces of one shot belong together if they share a file, or if they come from stations that each have files of their own.</summary>
    private static ShotKey KeyOf(ShotTrace placed, int tracesInFile)
    {
        var trace = placed.Trace;
        bool fileOfStation = tracesInFile == 1 || trace is { Station: not null, Channel: null };
        return new(fileOfStation ? "" : trace.File, trace.Shot, placed.Pick.Source, placed.Pick.SourceOffLine);
    }

    private readonly record struct ShotKey(string File, int? Number, Position Source, double OffLine);
}
