using Somma.Appraisal;
using Somma.Models;
using Somma.Reports.Drawing;
using Somma.Reports.Pages;
using Somma.Reports.Sections;
using Somma.Reports.Tomography;

namespace Somma.Reports.Appraisal;

/// <summary>The chapters that appraise adds to a report.</summary>
internal static class AppraisalChapters
{
    /// <summary>A little under the agreement of ground where nothing came back.</summary>
    public const double LeastAgreementShown = 0.4;

    public static Chapter[] Of(AppraisalResult appraisal)
    {
        var sections = new ResultSections(appraisal.Section);
        return
        [
            CrossSections(appraisal.Errors, appraisal.Section.Coverage, sections),
            CheckerboardTest(appraisal.Checkerboard, appraisal.Section.Coverage, sections),
        ];
    }

    private static Chapter CrossSections(CrossSectionErrors errors, SectionGrid coverage, ResultSections sections)
    {
        var (unit, factor) = sections.VelocityUnit;
        var (least, greatest) = sections.View.RangeOf(errors.Sigma);
        var map = new SectionPanel(
            sections.View,
            errors.Sigma,
            new(ResultSections.ErrorScale(least, greatest), $"1σ ({unit})", factor)
        )
        {
            Coverage = coverage,
        };
        const string Caption =
            "The standard deviation of each cross-section. Where they are flat it only reflects the range that was searched. "
            + "No ray crosses the faded ground.";
        return new Chapter("Cross-section errors")
            .Paragraph(
                "A cross-section error is how far one parameter can move, with all the others held still, before the fit suffers. "
                    + "It ignores that parameters can trade against each other, and so runs small. The inversion's own errors and the sampled ones allow for that."
            )
            .Facts(
                ("Parameters", Invariant($"{errors.Sections.Length}")),
                ("Flat", Invariant($"{errors.Flat}")),
                ("Multi-modal", Invariant($"{errors.Multimodal}"))
            )
            .Figure(new CrossSectionFigure(errors, sections.View).ToFigure())
            .Figure(new SectionFigure(map).ToFigure("cross-section-error", "Cross-section error", Caption));
    }

    private static Chapter CheckerboardTest(Checkerboard test, SectionGrid coverage, ResultSections sections)
    {
        double amplitude = test.Input.Values.Where(double.IsFinite).Max(Math.Abs);
        var (least, greatest) = sections.View.RangeOf(test.Recovered, coverage, trimmed: 0);
        double reach = Math.Max(amplitude, Math.Max(-least, greatest));
        var change = new ColourLegend(ColourScale.Diverging(reach), "Change (%)");
        var agreement = new ColourLegend(ColourScale.Sequential(LeastAgreementShown, 1), "Agreement");
        var outline = new SectionLines(test.Outline, HouseStyle.Series(1), 2, Dashed: true) { Name = "well resolved" };
        var panels = new SectionFigure(
            new SectionPanel(sections.View, test.Input, change) { Title = "(a) Input" },
            new SectionPanel(sections.View, test.Recovered, change) { Title = "(b) Recovered", Coverage = coverage },
            new SectionPanel(sections.View, test.Agreement, agreement) { Title = "(c) Agreement", Overlays = [outline] }
        );
        var resolved = new SectionFigure(sections.VelocityPanel with { Overlays = [outline] });

        string cells = $"{Quantity.Length(test.Cell.Width)} wide and {Quantity.Length(test.Cell.Height)} high";
        const string PanelsCaption =
            "No ray crosses the faded ground. Agreement is the semblance of input and recovery, over one cell and over two, whichever is least: "
            + "1 is perfect, and 0.5 is nothing recovered, or a smear.";
        string resolvedCaption = Invariant(
            $"Within the dashed line, cells {cells} came back with an agreement above {Checkerboard.WellResolved}."
        );
        return new Chapter("Checkerboard test")
            .Paragraph(
                $"Cells {cells}, alternately faster and slower, were added to the section, and their times inverted. "
                    + "Where they come back, structure of that size is resolved; smaller structure may not be."
            )
            .Figure(panels.ToFigure("checkerboard", "Checkerboard test", PanelsCaption))
            .Figure(resolved.ToFigure("resolved", "The well-resolved region", resolvedCaption));
    }
}
