using Somma.Formats.Picks;
using Somma.Reports.Drawing;
using Somma.Reports.Pages;

namespace Somma.Reports.Picks;

/// <summary>The report of <c>somma info</c>: the layout, the traveltime curves and the reciprocal times, with the suspects marked.</summary>
public static class PickReport
{
    internal const string FileName = "report.html";

    /// <summary>The files that the report may write.</summary>
    internal static IReadOnlyList<string> FileNames { get; } = [FileName, .. FigureFiles.Picks];

    /// <summary>Writes report.html and figures/ into a folder, replacing any that are there.</summary>
    /// <param name="summary">What <see cref="PickInspection"/> found.</param>
    /// <param name="folder">It is created if need be.</param>
    public static void Write(PickSummary summary, string folder)
    {
        ArgumentNullException.ThrowIfNull(summary);
        var view = new PickView(summary);
        bool isArea = summary.Volume is not null;
        List<Chapter> chapters = [Findings(summary), Layout(view, isArea)];
        if (view.Arrivals.Length > 0)
        {
            chapters.Add(
                new Chapter("Traveltimes")
                    .Figure(isArea ? AreaFigures.ByGather(view) : CurveFigures.ByShot(view))
                    .Figure(CurveFigures.ByOffset(view))
            );
            chapters.Add(Reciprocals(isArea ? AreaFigures.Reciprocals(view) : ReciprocalFigure.Of(view)));
        }

        string input = string.Join(", ", summary.Survey.InputFiles);
        var page = new Page("Picks before inversion", chapters) { Subtitle = $"From {input} ({summary.Format})." };
        page.Write(Path.Combine(folder, FileName));
    }

    private static Chapter Findings(PickSummary summary)
    {
        var picks = summary.Survey.Picks;
        var chapter = new Chapter("Findings")
            .Facts(
                ("Shots", Invariant($"{summary.Shots}")),
                ("Receivers", Invariant($"{summary.Receivers}")),
                ("Picks used", Invariant($"{summary.PicksUsed}")),
                ("Left out", Invariant($"{picks.Count - summary.PicksUsed}")),
                ("Scatter", Quantity.Time(summary.Scatter)),
                ("Warnings", Invariant($"{summary.Warnings.Count}"))
            )
            .Warnings(summary.Warnings);
        return summary.Warnings.Count == 0 ? chapter.Paragraph("Nothing looks wrong.") : chapter;
    }

    private static Chapter Layout(PickView view, bool isArea) =>
        new Chapter("Layout")
            .Figure(isArea ? AreaFigures.Sensors(view) : LayoutFigures.Sensors(view))
            .Figure(isArea ? AreaFigures.Traces(view) : LayoutFigures.Traces(view));

    private static Chapter Reciprocals(Figure? figure)
    {
        var chapter = new Chapter("Reciprocal times");
        return figure is not null
            ? chapter.Figure(figure)
            : chapter.Paragraph("No two shots were each recorded at the other's place, so there are none to compare.");
    }
}
