using ScottPlot;
using Somma.Reports.Drawing;
using Somma.Reports.Pages;
using Somma.Studies;

namespace Somma.Reports.Studies;

/// <summary>The chapter of a survey's report that compares the sections where they cross.</summary>
internal sealed class CrossingsChapter(IReadOnlyList<Crossing> crossings, DepthPlot depths)
{
    private const int MostPlots = 12;
    private const int MostColumns = 3;
    private const int PlotWidth = 360;
    private const int PlotHeight = 300;

    public Chapter Build()
    {
        var chapter = new Chapter("Crossings");
        if (crossings.Count == 0)
        {
            return chapter.Paragraph("No two profiles cross.");
        }

        chapter.Paragraph(
            "Where two profiles cross they measure the same ground with different picks. "
                + "They agree if the mismatch is no more than about the expected one, and most depths are within two standard errors. "
                + "They may still share an error, such as a smeared boundary or a hidden layer. "
                + "A gap between their ground elevations means that a line is misplaced."
        );
        string unit = depths.Speed.Name;
        chapter.Table(
            ["Profiles", $"RMS mismatch ({unit})", $"Expected ({unit})", "Within 2σ (%)", "Ground gap (m)"],
            crossings.Select(Row)
        );

        // A curve needs two points.
        Crossing[] compared = [.. crossings.Where(c => c.Pairs.Count > 1)];
        return compared.Length > 0 ? chapter.Figure(Curves(compared)) : chapter;
    }

    private static string NameOf(Crossing crossing) => $"{crossing.First.Name} and {crossing.Second.Name}";

    private static string Cell(double value) => double.IsNaN(value) ? "–" : Quantity.Number(value);

    private string[] Row(Crossing crossing) =>
        [
            NameOf(crossing),
            Cell(crossing.Mismatch * depths.Speed.Factor),
            Cell(crossing.ExpectedMismatch * depths.Speed.Factor),
            Cell(Math.Round(100 * crossing.Agreement)),
            Cell(Math.Round(crossing.GroundGap, 1)),
        ];

    private Figure Curves(Crossing[] compared)
    {
        var worst = compared.OrderByDescending(c => c.Mismatch / c.ExpectedMismatch).Take(MostPlots).ToHashSet();
        Crossing[] drawn = [.. compared.Where(worst.Contains)];
        var pairs = drawn.SelectMany(crossing => crossing.Pairs);
        SectionReading[] all = [.. pairs.Select(p => p.First), .. pairs.Select(p => p.Second)];
        Plot[] plots = [.. drawn.Select(crossing => PlotOf(crossing, all))];

        string caption = "Each profile in a band of one standard error, where the rays of both pass.";
        if (drawn.Length < compared.Length)
        {
            caption += Invariant($" The {drawn.Length} crossings that agree least are drawn.");
        }

        int columns = Math.Min(plots.Length, MostColumns);
        int width = Math.Min(Figure.PageWidth, PlotWidth * columns);
        return Figure.Grid("crossings", "Velocity at the crossings", caption, plots, columns, PlotHeight, width);
    }

    /// <summary>Both curves are drawn against the depth below the first profile's ground.</summary>
    private Plot PlotOf(Crossing crossing, SectionReading[] all)
    {
        var plot = depths.Axes(NameOf(crossing), all);
        var first = crossing.Pairs.Select(pair => pair.First);
        var second = crossing.Pairs.Select(pair => pair.Second with { Depth = pair.First.Depth });
        depths.AddCurve(plot, first, HouseStyle.Series(0));
        depths.AddCurve(plot, second, HouseStyle.Series(1));
        plot.AddCornerKey(
            new KeyEntry(crossing.First.Name, Symbol.Line, HouseStyle.Series(0)),
            new KeyEntry(crossing.Second.Name, Symbol.Line, HouseStyle.Series(1))
        );
        return plot;
    }
}
