using Somma.Compute;
using Somma.Formats;
using Somma.Signals.Picking;
using Somma.Surveys;
using Somma.Synthetics;
using Somma.Tomography;
using Somma.Tomography.Volumes;

namespace Somma.Reports.Records;

/// <summary>The times through a result of some picks, which are placed as those of a record are.</summary>
internal delegate double[] TraceTimes(Pick[] picks, ShotRecord record, Execution execution);

/// <summary>What is written beside a pick table NAME.csv: the editor NAME.html, and a record section of each record in NAME-sections.</summary>
public sealed record RecordReport
{
    internal RecordReport() { }

    /// <summary>The path of the editor; null if the records have too many traces for one page.</summary>
    public string? Editor { get; internal init; }

    /// <summary>The folder of the record sections; null if none were asked for.</summary>
    public string? Sections { get; internal init; }

    /// <summary>The warnings of the picks, and any of the report's own.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Writes the editor and the record sections, replacing any that are there.</summary>
    /// <param name="picked">The records with their readings.</param>
    /// <param name="table">The path of the pick table, which the files are named after. It is not written here.</param>
    /// <param name="settings">How to show the records.</param>
    /// <param name="progress">Is told the share of the records that are drawn.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">A setting is out of range, or a sensor lies outside the result's section.</exception>
    public static RecordReport Write(
        PickingResult picked,
        string table,
        RecordReportSettings? settings = null,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(picked);
        ArgumentException.ThrowIfNullOrWhiteSpace(table);
        settings ??= new();
        var execution = Execution.Of(settings.Threads, progress, cancellation);
        return Write(
            picked,
            table,
            settings,
            settings.Result is { } section ? TimesThrough(section.Solution) : null,
            execution
        );
    }

    /// <summary>The same with the times of a saved solution in place of the settings' result, whose errors and rays are not needed.</summary>
    internal static RecordReport Write(
        PickingResult picked,
        string table,
        RecordReportSettings settings,
        TraceTimes? model,
        Execution execution
    )
    {
        var records = picked.Records;
        settings.Check();
        new PickingSettings { LowCut = settings.LowCut, HighCut = settings.HighCut }.Check(records);
        double[][]? computed = model is null ? null : ComputedTimes(records, model, execution);
        int traceCount = picked.TraceCount;
        string? editor = traceCount <= PickEditor.MaxTraces ? EditorPath(table) : null;
        string? folder = settings.Sections ? SectionFolder(table) : null;

        var editorRecords = new object[records.Count];
        int done = 0;
        execution.For(records.Count, r =>
        {
            var shown = new ShownRecord(records[r], computed?[r]);
            if (editor is not null)
            {
                editorRecords[r] = PickEditor.Describe(shown, settings, traceCount);
            }

            if (folder is not null)
            {
                WriteSection(folder, SectionName(r), shown, settings);
            }

            execution.Report("Drawing", (double)Interlocked.Increment(ref done) / records.Count);
        });

        List<string> warnings = [.. picked.Warnings];
        if (editor is not null)
        {
            PickEditor.Write(editor, table, editorRecords, records[0], settings, warnings);
        }
        else
        {
            warnings.Add(
                Invariant($"No editor was written, as it holds at most {PickEditor.MaxTraces:N0} traces. ")
                    + "Pick the shots in batches to get one."
            );
        }

        return new()
        {
            Editor = editor,
            Sections = folder,
            Warnings = warnings,
        };
    }

    internal static TraceTimes TimesThrough(Solution section) =>
        (picks, record, execution) =>
        {
            Require.That(!record.IsAreal, "--result is a section, and the records cover an area. Give it a volume.");
            return section.TimesOf(new Survey(picks), solver: null, execution);
        };

    internal static TraceTimes TimesThrough(VolumeSolution volume) =>
        (picks, record, execution) =>
        {
            Require.That(
                record.IsAreal,
                "--result is a volume, and the records are placed on a line. Add --dimensions 3."
            );
            var survey = new VolumeSurvey(picks) { Projection = record.Projection };
            var settings = new ForwardSettings { Threads = execution.Threads };
            return
            [
                .. VolumeModelling
                    .ThroughSolution(volume, survey, settings, execution.Cancellation)
                    .Picks.Select(pick => pick.TimeA ?? 0),
            ];
        };

    internal static string EditorPath(string table) => Path.ChangeExtension(table, ".html");

    internal static string SectionFolder(string table) => Path.ChangeExtension(table, null) + "-sections";

    /// <summary>The names of the files in that folder, for so many records.</summary>
    internal static IEnumerable<string> SectionFiles(int records)
    {
        for (int r = 0; r < records; r++)
        {
            yield return SectionName(r) + ".png";
            yield return SectionName(r) + ".svg";
        }
    }

    private static string SectionName(int record) => Invariant($"record-{record + 1:000}");

    /// <summary>For each record, the time of each of its traces through a model.</summary>
    private static double[][] ComputedTimes(IReadOnlyList<ShotRecord> records, TraceTimes model, Execution execution)
    {
        double[] times = model(
            [.. records.SelectMany(record => record.Traces).Select(trace => trace.Pick)],
            records[0],
            execution
        );
        var byRecord = new double[records.Count][];
        int first = 0;
        for (int r = 0; r < records.Count; r++)
        {
            byRecord[r] = times[first..(first + records[r].Traces.Count)];
            first += byRecord[r].Length;
        }

        return byRecord;
    }

    private static void WriteSection(string folder, string name, ShownRecord shown, RecordReportSettings settings)
    {
        var (png, svg) = RecordSection.Draw(name, shown, settings).Render();
        WholeFile.Write(Path.Combine(folder, name + ".png"), stream => stream.Write(png));
        WholeFile.WriteText(Path.Combine(folder, name + ".svg"), writer => writer.Write(svg));
    }
}
