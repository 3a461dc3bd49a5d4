using System.Text.Json;
using Somma.Cli.Cluster;
using Somma.Cli.Commands;
using Somma.Compute;
using Somma.Formats.Results;
using Somma.Reports.Tomography;

namespace Somma.Cli;

/// <summary>Where an inversion's result goes, whether it has a report, and whether it is printed as JSON.</summary>
internal sealed record InversionOutput(string Folder, bool HasReport, bool IsJson)
{
    /// <summary>What the user should open.</summary>
    public string Written => HasReport ? Path.Combine(Folder, TomographyReport.FileName) : Folder;

    /// <summary>Runs the writers side by side, and puts their files in place.</summary>
    public static void Commit<TResult>(
        TResult result,
        Action<TResult, string>[] writers,
        FolderRun run,
        Execution execution
    )
    {
        execution.Report("Writing the result", InvertCommand.ProgressAtWriting);
        run.Commit(staging => execution.For(writers.Length, w => writers[w](result, staging)));
    }

    public void Print(Terminal terminal, IReadOnlyList<string> warnings, Action<Utf8JsonWriter> summary, string text)
    {
        void Members(Utf8JsonWriter json)
        {
            json.WriteString("output", Folder);
            summary(json);
        }

        terminal.Warn(warnings);
        terminal.Output.WriteLine(IsJson ? JsonWriting.Document(Members) : text);
    }
}
