using Somma.Appraisal;
using Somma.Reports.Drawing;
using Somma.Reports.Maps;
using Somma.Reports.Pages;
using Somma.Reports.Sections;
using Somma.Reports.Volumes;
using Somma.Surveys;

namespace Somma.Reports.Appraisal;

/// <summary>The chapters that appraise and recover add to a volume's report.</summary>
internal static class VolumeTestChapters
{
    /// <summary>Slices go through the middles of this many tiers of the checkerboard's cells, if the view has them.</summary>
    private const int Tiers = 3;

    public static Chapter Of(VolumeAppraisalResult appraisal)
    {
        var scene = VolumeScene.Of(appraisal.Volume);
        var middles = Enumerable.Range(0, Tiers).Select(tier => (tier + 0.5) * appraisal.CellHeight);
        double[] depths = [.. middles.Where(depth => depth < scene.View.Depth).DefaultIfEmpty(scene.View.Depth)];
        var figures = new VolumeFigures(scene with { Depths = depths });

        double amplitude = appraisal.CheckerboardInput.Values.Where(float.IsFinite).Max(Math.Abs);
        var change = new ColourLegend(ColourScale.Diverging(amplitude), "Change (%)");
        var agreement = new ColourLegend(ColourScale.Sequential(AppraisalChapters.LeastAgreementShown, 1), "Agreement");
        var input = figures
            .Slices(appraisal.InputAt, (_, _) => change)
            .Select(panel => panel with { Title = $"{panel.Title}: input", Coverage = null });
        var recovered = figures
            .Slices(appraisal.RecoveredAt, (_, _) => change)
            .Select(panel => panel with { Title = $"{panel.Title}: recovered", Veil = VolumeFigures.GreyVeil });
        var resolved = figures
            .Slices(appraisal.AgreementAt, (_, _) => agreement)
            .Select(panel => panel with { Contours = [Checkerboard.WellResolved] });

        string cells = $"{Quantity.Length(appraisal.CellWidth)} wide and {Quantity.Length(appraisal.CellHeight)} high";
        string resolvedCaption =
            "The semblance of input and recovery, over one cell and over two, whichever is least: 1 is perfect, and 0.5 is nothing recovered, or a smear. "
            + Invariant($"Above {Checkerboard.WellResolved}, cells {cells} count as resolved.");
        return new Chapter("Checkerboard test")
            .Paragraph(
                $"Cells {cells}, alternately faster and slower, were added to the volume, and their delays along its rays inverted. "
                    + Invariant(
                        $"They are resolved in {appraisal.ResolvedPercent:F0} % of the ground that rays sample; smaller structure may not be."
                    )
            )
            .Figure(
                new MapFigure(scene.View, [.. input, .. recovered]).ToFigure(
                    "checkerboard",
                    "Checkerboard test",
                    $"Each slice goes through the middle of a tier of cells. {VolumeFigures.Faded}"
                )
            )
            .Figure(
                new MapFigure(scene.View, [.. resolved]).ToFigure(
                    "resolved",
                    "The well-resolved region",
                    resolvedCaption
                )
            );
    }

    public static Chapter Of(VolumeRecoveryResult test, string modelName)
    {
        var scene = VolumeScene.Of(test.Recovered);
        var figures = new VolumeFigures(scene);
        double Difference(Point3D point) => 100 * ((scene.Velocity(point) / test.TruthAt(point)) - 1);
        var differences = figures.Slices(Difference, (least, greatest) =>
            new(ColourScale.Diverging(Math.Max(-least, greatest)), "Recovered − true (%)")
        );

        var truth = figures.Sections(test.TruthAt, figures.VelocityLegend);
        var legend = truth[0].Legend!;
        var contours = legend.Scale.RoundValues(VolumeFigures.SectionContours);
        SectionPanel[] Pair(SectionPanel real, SectionPanel found) =>
            [
                real with
                {
                    Title = $"{real.Title}, true",
                    Coverage = null,
                    Contours = contours,
                },
                found with
                {
                    Title = $"{found.Title}, recovered",
                    Contours = contours,
                },
            ];
        var pairs = truth.Zip(figures.Sections(scene.Velocity, (_, _) => legend), Pair).SelectMany(pair => pair);

        string caption =
            $"What is lacking here, this survey could not have shown in the real volume either. {VolumeFigures.Faded}";
        return new Chapter("Recovery test")
            .Paragraph(
                $"Synthetic picks through {modelName} were made at this survey's shots and receivers, given its noise, and inverted as the real picks were."
            )
            .Facts(
                ("RMS residual", Quantity.Time(test.Recovered.Rms)),
                ("Velocity error where rays pass", Invariant($"{test.ErrorPercent:F1} %")),
                ("The 90 % interval holds", Invariant($"{test.WithinIntervalPercent:F0} %"))
            )
            .Figure(new SectionFigure([.. pairs]).ToFigure("recovery", "True and recovered sections", caption))
            .Figure(
                new MapFigure(
                    scene.View,
                    [.. differences.Select(panel => panel with { Veil = VolumeFigures.GreyVeil })]
                ).ToFigure(
                    "recovery-slices",
                    "Errors of the recovery",
                    $"Red is too slow, and blue too fast. {VolumeFigures.Faded}"
                )
            );
    }
}
