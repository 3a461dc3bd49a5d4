using ScottPlot;
using Somma.Arrays;
using Somma.Arrays.DoubleArrays;
using Somma.Formats.Arrays;
using Somma.Reports.Drawing;
using Somma.Reports.Pages;

namespace Somma.Reports.Arrays;

/// <summary>The report of a double-array study: report.html and figures/.</summary>
public static class DoubleArrayReport
{
    private const int MostPairsDrawn = 12;

    /// <summary>The files of a finished result folder.</summary>
    internal static IReadOnlyList<string> FileNames { get; } =
    [
        DoubleArrayFiles.Json,
        DoubleArrayFiles.Pairs,
        DoubleArrayFiles.Picks,
        DirectionFile.TableName,
        ArrayReport.Page,
        .. FigureFiles.DoubleArray,
    ];

    /// <summary>
    /// Writes report.html and figures/ into a folder, replacing any that are there. The traces are drawn, so the files
    /// that they came from must still exist.
    /// </summary>
    public static void Write(DoubleArrayResult result, string folder)
    {
        ArgumentNullException.ThrowIfNull(result);
        var summary = new Chapter("Result")
            .Paragraph(DoubleArraySummary.Verdict(result))
            .Warnings(result.Warnings)
            .Figure(DirectionMap.Overview(result));
        var page = new Page("Double-array analysis", [summary, Numbers(result), EachPair(result)]);
        page.Write(Path.Combine(folder, ArrayReport.Page));
    }

    private static Chapter Numbers(DoubleArrayResult result)
    {
        var table = DoubleArraySummary.Table(result);
        bool published = result.Ends.Any(end => end.Analysis.Settings.Procedure.Errors == ErrorRule.Published);
        string errors = published
            ? "follow equations 3 and 4 of Nisii and Saccorotti"
            : "are those of a plane fitted to the delays";
        return new Chapter("Observed and predicted")
            .Paragraph(
                "At the source end the back-azimuth points from the shots toward the receiver. Deviations are observed less predicted, clockwise, "
                    + $"and errors {errors}."
            )
            .Table(table.Headings, table.Rows);
    }

    private static Chapter EachPair(DoubleArrayResult result)
    {
        // Of many pairs, those that the model explains worst are the ones to look at.
        var worst = result.Pairs.OrderByDescending(pair => pair.Ends.Max(DeviationInSigmas)).Take(MostPairsDrawn);
        var drawn = result.Pairs.Intersect(worst).ToList();
        var chapter = new Chapter("Each pair");
        if (drawn.Count < result.Pairs.Count)
        {
            chapter.Paragraph(
                Invariant(
                    $"These are the {drawn.Count} of {result.Pairs.Count} pairs that deviate most for their errors."
                )
            );
        }

        if (drawn.Count > 1)
        {
            chapter.Figure(DirectionMap.Panels(result, drawn));
        }

        foreach (var (index, pair) in result.Pairs.Index().Where(entry => drawn.Contains(entry.Item)))
        {
            chapter.Figure(Windows(pair, index + 1));
        }

        return chapter;
    }

    private static double? DeviationInSigmas(PathEnd end) =>
        end.BackAzimuthExceedsError is null
            ? 0
            : Math.Abs(end.BackAzimuthDeviation!.Value) / end.Observed.BackAzimuthSigma;

    private static Figure Windows(PairResult pair, int number)
    {
        bool predicted = pair.Ends.Any(end => end.PredictedSlowness is not null);
        return Figure.Grid(
            Invariant($"pair-{number}"),
            pair.Groups.Name,
            "The filtered traces with the window shaded, and the slowness spectrum. A cross marks each wave found"
                + (predicted ? ", and a white ring the model's." : "."),
            [.. pair.Ends.SelectMany(TracesAndSpectrum)],
            2,
            SlownessPlot.Height
        );
    }

    private static Plot[] TracesAndSpectrum(PathEnd end)
    {
        var view = end.Analysis.ClearestView;
        string title =
            end.Kind == ArrayKind.Source
                ? $"Source array at {ArrayEnd.Label(ArrayKind.Receiver, end.End.Far)}"
                : $"Receiver array of {ArrayEnd.Label(ArrayKind.Source, end.End.Far)}";
        var spectrum = SlownessPlot.Spectrum(ArraySummary.Band(end.Analysis.Settings), view);
        if (end.PredictedSlowness is { } expected && !view.Geometry.IsLine)
        {
            spectrum.AddMarks([SlownessPlot.Place(expected)], Symbol.Ring, Colors.White, 9);
        }

        return [new TracePlot(view).Draw(title, "the shot"), spectrum];
    }
}
