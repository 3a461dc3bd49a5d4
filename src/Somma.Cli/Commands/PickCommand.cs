using System.CommandLine;
using Somma.Formats.Results;
using Somma.Formats.ShotRecords;
using Somma.Formats.Waveforms;
using Somma.Reports.Records;
using Somma.Signals.Picking;

namespace Somma.Cli.Commands;

/// <summary>somma pick: shot records to a pick table, record sections and an editor.</summary>
internal static class PickCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "pick",
            "Pick first breaks on shot records, and write a pick table, record sections and an editor."
        );
        var flags = new PickingFlags(command);
        command.SetAction(parsed => Run(flags.Read(parsed), terminal));
        return command;
    }

    private static void Run(PickingRequest request, Terminal terminal)
    {
        string table = request.Table;
        string editor = RecordReport.EditorPath(table);
        var paths = terminal.Caller?.Traces is null ? WaveformPaths.Expand(request.Files) : [];
        string?[] inputs = [.. paths, .. request.InputTables];
        OutputGuard.CheckFiles(terminal, [table, editor], request.Force, inputs);

        var records = ShotRecordReader.Arrange(WaveformArguments.Read(paths, terminal), request.Records);
        var sections = RecordReport.SectionFiles(request.Report.Sections ? records.Records.Count : 0);
        OutputGuard.CheckUnlistedFolder(terminal, RecordReport.SectionFolder(table), sections, request.Force, inputs);
        var model = request.ResultFolder is { } folder ? TimesThrough(folder) : null;

        var (picked, report) = terminal.WithProgress(progress =>
        {
            var result = request.Picks is { } given
                ? RecordPicks.Read(given, records)
                : FirstBreakPicking.Run(records, request.Picking, progress, terminal.Cancellation);
            var execution = terminal.Execution(request.Picking.Threads, progress);
            return (result, RecordReport.Write(result, table, request.Report, model, execution));
        });

        terminal.Warn(report.Warnings);
        Require.That(
            picked.Picks.Count > 0,
            $"No arrival was found, so no table was written. Look at the records in {editor}, where they can also be picked by hand."
        );
        RecordPicks.Write(picked, table);
        if (request.Json)
        {
            PrintJson(picked, table, report, terminal);
        }
        else
        {
            Print(picked, table, report, terminal.Output);
        }
    }

    private static TraceTimes TimesThrough(string folder) =>
        VolumeFolder.HoldsVolume(folder)
            ? RecordReport.TimesThrough(VolumeFolder.ReadSolution(folder))
            : RecordReport.TimesThrough(ResultFolder.ReadSolution(folder));

    private static void PrintJson(PickingResult picked, string table, RecordReport report, Terminal terminal) =>
        terminal.PrintJson(
            new
            {
                Output = table,
                report.Editor,
                report.Sections,
                Records = picked.Records.Count,
                Traces = picked.TraceCount,
                picked.FirstArrivals,
                picked.LaterArrivals,
                ReciprocalPicks = picked.ReciprocalMismatches.Count,
                ReciprocalMismatchS = picked.MedianReciprocalMismatch,
                report.Warnings,
            }
        );

    private static void Print(PickingResult picked, string table, RecordReport report, TextWriter output)
    {
        string records = picked.Records.Count == 1 ? "1 record" : Invariant($"{picked.Records.Count} records");
        int unpicked = picked.TraceCount - picked.Picks.Count;
        output.WriteLine(
            Invariant($"{picked.TraceCount} traces in {records}: t_A on {picked.FirstArrivals}, ")
                + Invariant($"only t_C on {picked.LaterArrivals}, nothing on {unpicked}.")
        );
        int reversed = picked.ReciprocalMismatches.Count;
        if (reversed > 0)
        {
            string mismatch = Quantity.Time(picked.MedianReciprocalMismatch);
            output.WriteLine(
                Invariant($"{reversed} picks have a reverse shot, and differ from it by a median of {mismatch}.")
            );
        }

        output.WriteLine($"Picks:    {table}");
        if (report.Sections is not null)
        {
            output.WriteLine($"Sections: {report.Sections}");
        }

        if (report.Editor is not null)
        {
            output.WriteLine($"Editor:   {report.Editor} (open it in a browser to check and correct the picks)");
        }
    }
}
