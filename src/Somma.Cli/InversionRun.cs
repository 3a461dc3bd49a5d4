using System.Text.Json;
using Somma.Cli.Cluster;
using Somma.Compute;
using Somma.Formats.Results;
using Somma.Reports.Pages;
using Somma.Reports.Tomography;
using Somma.Reports.Volumes;
using Somma.Studies;
using Somma.Surveys;
using Somma.Tomography;
using Somma.Tomography.Results;

namespace Somma.Cli;

/// <summary>The course of an inversion, of a section or a volume: invert or resume, write the folder, and print.</summary>
internal sealed class InversionRun(Terminal terminal, string folder, bool hasReport, bool isJson)
{
    public const double ProgressAtWriting = 0.98;

    /// <summary>What the user should open.</summary>
    private string Written => hasReport ? Path.Combine(folder, TomographyReport.FileName) : folder;

    /// <summary>Loads the drawing code on a spare thread, if there will be a report.</summary>
    public void WarmUpReport(int? threads)
    {
        if (hasReport && terminal.Ranks is not { Rank: > 0 } && (threads ?? Environment.ProcessorCount) > 1)
        {
            _ = Task.Run(TomographyReport.WarmUp);
        }
    }

    public void InvertSection(Survey survey, InversionSettings settings, string?[] inputs, FolderRun run)
    {
        string[] files =
        [
            .. ResultFolder.FileNames,
            TomographyReport.FileName,
            .. hasReport ? FigureFiles.Inversion : [],
        ];
        ulong fingerprint = Fingerprint.Of(survey, Fingerprint.KnowledgeIn(settings));
        TomographyResult? result = null;
        if (run.Begin(fingerprint, files, inputs))
        {
            result = Invert(
                run,
                settings.Threads,
                solve: execution => Inversion.Solve(survey, settings, execution),
                build: ResultBuilder.Build,
                report: TomographyReport.Write,
                save: ResultFolder.Save
            );
        }

        if (run.Leads)
        {
            result ??= ResultFolder.Open(folder, terminal.Cancellation);
            Print(result.Warnings, json => ResultWriter.Summary(json, result), InversionSummary.Of(result, Written));
        }
    }

    public void InvertVolume(VolumePlan plan, FolderRun run)
    {
        var settings = plan.Settings;
        string[] files =
        [
            .. VolumeFolder.FileNames,
            .. DirectionResults.FileNames,
            TomographyReport.FileName,
            .. hasReport ? FigureFiles.Volume : [],
        ];
        var withoutThreads = settings with { Threads = null };
        ulong fingerprint = Fingerprint.Of(plan.Survey, withoutThreads, Fingerprint.KnowledgeIn(settings));
        VolumeResult? result = null;
        if (run.Begin(fingerprint, files, plan.InputFiles))
        {
            WarmUpReport(settings.Threads);
            result = Invert(
                run,
                settings.Threads,
                solve: execution => VolumeInversion.Solve(plan.Survey, settings, execution),
                build: VolumeResult.Of,
                report: VolumeReport.Write,
                save: VolumeFolder.Save
            );
        }

        if (run.Leads)
        {
            result ??= VolumeFolder.Open(folder, terminal.Cancellation);
            Print(result.Warnings, json => VolumeJson.Summary(json, result), InversionSummary.Of(result, Written));
        }
    }

    /// <summary>Every rank solves. Only the first makes the result and puts it in its folder, and the others return null.</summary>
    private TResult? Invert<TSolution, TResult>(
        FolderRun run,
        int? threads,
        Func<Execution, TSolution> solve,
        Func<TSolution, Execution, TResult> build,
        Action<TResult, string, Execution> report,
        Action<TResult, string> save
    )
        where TResult : class =>
        terminal.WithProgress(progress =>
        {
            var execution = run.Execution(threads, progress);
            var solution = solve(execution);
            if (!run.Leads)
            {
                return null;
            }

            var result = build(solution, execution);
            void Report(TResult own, string staging) => report(own, staging, execution.Local);

            Action<TResult, string>[] writers = hasReport ? [Report, save] : [save];
            execution.Report("Writing the result", ProgressAtWriting);
            run.Commit(staging => execution.For(writers.Length, w => writers[w](result, staging)));
            return result;
        });

    private void Print(IReadOnlyList<string> warnings, Action<Utf8JsonWriter> summary, string text)
    {
        void Members(Utf8JsonWriter json)
        {
            json.WriteString("output", folder);
            summary(json);
        }

        terminal.Warn(warnings);
        terminal.Output.WriteLine(isJson ? JsonWriting.Document(Members) : text);
    }
}
