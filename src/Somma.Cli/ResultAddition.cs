using System.CommandLine;
using Somma.Cli.Cluster;
using Somma.Compute;
using Somma.Formats.Results;
using Somma.Reports.Pages;
using Somma.Reports.Tomography;
using Somma.Reports.Volumes;
using Somma.Tomography;
using Somma.Tomography.Results;
using Somma.Tomography.Volumes;

namespace Somma.Cli;

/// <summary>What a command has to add to a result.</summary>
/// <param name="WriteTables">Writes its files into a folder.</param>
/// <param name="Chapters">Makes its part of the report.</param>
/// <param name="Summary">What it prints.</param>
/// <param name="Json">What it prints under --json.</param>
internal sealed record Addition(Action<string> WriteTables, Func<Chapter[]> Chapters, string[] Summary, string Json)
{
    public string? Warning { get; init; }
}

/// <summary>The arguments and the course that appraise, recover and sample share: open a result, compute, and add to its folder and report.</summary>
internal sealed class ResultAddition
{
    private readonly Argument<string> _folder = SharedOptions.Result();
    private readonly Option<int?> _threads = SharedOptions.Threads();
    private readonly Option<bool> _json = JsonOutput.Flag();
    private readonly FolderRunOptions _runs;
    private readonly Terminal _terminal;
    private readonly string _table;

    /// <summary>Adds the arguments to a command.</summary>
    /// <param name="command">The command.</param>
    /// <param name="terminal">Where it talks.</param>
    /// <param name="table">The file whose presence means that an earlier run would be replaced.</param>
    public ResultAddition(Command command, Terminal terminal, string table)
    {
        command.Add(_folder);
        command.Add(_threads);
        command.Add(_json);
        _runs = new(command);
        _terminal = terminal;
        _table = table;
    }

    public bool IsOfVolume(ParseResult parsed) => VolumeFolder.HoldsVolume(parsed.GetRequiredValue(_folder));

    /// <summary>Every rank computes, and the first writes and prints.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="compute">The work.</param>
    /// <param name="input">Another file that the command reads, if any.</param>
    public void Run(ParseResult parsed, Func<TomographyResult, Execution, Addition> compute, string? input = null)
    {
        var kind = new ResultKind<Solution, TomographyResult>(
            ResultFolder.ReadSolution,
            ResultBuilder.Build,
            TomographyReport.Extend
        );
        Run(parsed, kind, compute, [_table], input);
    }

    /// <summary>The same for a volume.</summary>
    public void RunOnVolume(ParseResult parsed, Func<VolumeResult, Execution, Addition> compute, string? input = null)
    {
        var kind = new ResultKind<VolumeSolution, VolumeResult>(
            VolumeFolder.ReadSolution,
            VolumeResult.Of,
            VolumeReport.Extend
        );
        Run(parsed, kind, compute, [_table, VolumeFolder.NetCdfBeside(_table)], input);
    }

    private void Run<TSolution, TResult>(
        ParseResult parsed,
        ResultKind<TSolution, TResult> kind,
        Func<TResult, Execution, Addition> compute,
        string[] outputs,
        string? input
    )
    {
        string folder = ResultFolder.Existing(parsed.GetRequiredValue(_folder));
        using var run = _runs.Open(_terminal, parsed, folder);
        var solution = kind.Read(folder);
        byte[] saved = File.ReadAllBytes(Path.Combine(folder, ResultFolder.ResultName));
        if (!run.Begin(Fingerprint.Of(saved, input is null ? null : File.ReadAllBytes(input)), outputs, input))
        {
            if (parsed.GetValue(_json))
            {
                _terminal.PrintJson(new { output = folder, already_finished = true });
            }

            return;
        }

        var addition = _terminal.WithProgress(progress =>
        {
            var execution = run.Execution(parsed.GetValue(_threads), progress);
            var result = kind.Build(solution, execution with { Progress = null });
            var made = compute(result, execution);
            execution.Report("Writing the result", InversionRun.ProgressAtWriting);
            run.Commit(staging =>
            {
                made.WriteTables(staging);
                kind.ExtendReport(result, folder, staging, made.Chapters());
            });
            return made;
        });
        if (run.Leads)
        {
            Print(addition, folder, parsed.GetValue(_json));
        }
    }

    private void Print(Addition addition, string folder, bool json)
    {
        _terminal.Warn(addition.Warning is { } warning ? [warning] : []);
        string written =
            $"Wrote {Path.Combine(folder, _table)}, and added to {Path.Combine(folder, TomographyReport.FileName)}";
        _terminal.Output.WriteLine(
            json ? addition.Json : string.Join(Environment.NewLine, [.. addition.Summary, written])
        );
    }

    /// <summary>How a section or a volume is read from its folder, worked out, and its report added to.</summary>
    private sealed record ResultKind<TSolution, TResult>(
        Func<string, TSolution> Read,
        Func<TSolution, Execution, TResult> Build,
        Action<TResult, string, string, IReadOnlyList<Chapter>> ExtendReport
    );
}
