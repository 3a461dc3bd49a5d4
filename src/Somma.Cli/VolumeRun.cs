using Somma.Cli.Cluster;
using Somma.Compute;
using Somma.Formats.Results;
using Somma.Reports.Pages;
using Somma.Reports.Tomography;
using Somma.Reports.Volumes;
using Somma.Studies;
using Somma.Tomography;

namespace Somma.Cli;

/// <summary>The course that invert and survey share for a volume: invert or resume, write the folder, and print.</summary>
internal static class VolumeRun
{
    public static void Invert(VolumePlan plan, FolderRun run, Terminal terminal, InversionOutput output)
    {
        var settings = plan.Settings;
        string[] files =
        [
            .. VolumeFolder.FileNames,
            .. DirectionResults.FileNames,
            TomographyReport.FileName,
            .. output.HasReport ? FigureFiles.Volume : [],
        ];
        ulong input = Fingerprint.Of(plan.Survey, settings with { Threads = null }, Fingerprint.KnowledgeIn(settings));
        var result = run.Begin(input, files, plan.InputFiles)
            ? terminal.WithProgress(progress =>
                Solve(plan, output.HasReport, run, run.Execution(settings.Threads, progress))
            )
            : null;
        if (run.Leads)
        {
            result ??= VolumeFolder.Open(output.Folder, terminal.Cancellation);
            output.Print(
                terminal,
                result.Warnings,
                json => VolumeJson.Summary(json, result),
                InversionSummary.Of(result, output.Written)
            );
        }
    }

    /// <summary>What <see cref="VolumeInversion.Run"/> does, but only the first rank makes the result, and puts it in its folder.</summary>
    private static VolumeResult? Solve(VolumePlan plan, bool report, FolderRun run, Execution execution)
    {
        if (report && run.Leads && execution.Threads > 1)
        {
            _ = Task.Run(TomographyReport.WarmUp);
        }

        var solution = VolumeInversion.Solve(plan.Survey, plan.Settings, execution);
        if (!run.Leads)
        {
            return null;
        }

        var result = VolumeResult.Of(solution, execution);
        InversionOutput.Commit(
            result,
            report ? [VolumeReport.Write, VolumeFolder.Save] : [VolumeFolder.Save],
            run,
            execution
        );
        return result;
    }
}
