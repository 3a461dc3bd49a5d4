using Somma.Reports.Drawing;
using Somma.Reports.Pages;
using Somma.Reports.Sections;
using Somma.Tomography;
using Somma.Tomography.Results;

namespace Somma.Reports.Tomography;

/// <summary>The contest between the smooth section and layered ones, and the layers' depths and velocities.</summary>
internal static class LayerChapter
{
    public const string Title = "Layers";

    public static Chapter Of(TomographyResult result, ResultSections sections)
    {
        var chapter = new Chapter(Title);
        if (result.Models.Count < 2)
        {
            return chapter;
        }

        chapter
            .Paragraph(Verdicts.OfContest(result))
            .Table(
                [
                    "Model",
                    "Probability",
                    "Relative log evidence",
                    "Relative AIC",
                    "RMS residual",
                    "Effective parameters",
                ],
                result.Models.Select(model => OddsRow(model.Candidate, result)),
                result.Solution.Candidates.ToList().IndexOf(result.Solution.Reported)
            );
        if (result.LayeredReading.Value is { } reading)
        {
            return RunnerUp(chapter, reading, result, sections);
        }

        return chapter
            .Figure(Depths(result, sections))
            .LayerTable(result.Layers, result.Interfaces, sections, withIntervals: true);
    }

    private static string[] OddsRow(Candidate candidate, TomographyResult result)
    {
        var all = result.Solution.Candidates;
        double greatest = all.Max(other => other.LogEvidence);
        double leastAic = all.Min(other => other.Aic);

        return
        [
            candidate.Name,
            Verdicts.Percent(candidate.Probability),
            Invariant($"{candidate.LogEvidence - greatest:F1}").Replace('-', '−'),
            Invariant($"{candidate.Aic - leastAic:F1}"),
            Quantity.Time(candidate.Rms),
            Invariant($"{candidate.EffectiveParameters:F0}"),
        ];
    }

    private static Figure Depths(TomographyResult result, ResultSections sections)
    {
        const string Caption =
            "Each interface, and dashed the band that holds it with a probability of 90 %, over every kind of model that the picks allow. "
            + "It is faded where no ray crosses it: its depth there is carried on from its neighbours.";
        var panel = new SectionPanel(sections.View)
        {
            Overlays = [.. DepthLines.Of(result.Interfaces, withBands: true)],
        };
        return new SectionFigure(panel).ToFigure("interfaces", "Depth of the interfaces", Caption);
    }

    private static Chapter RunnerUp(
        Chapter chapter,
        LayeredReading reading,
        TomographyResult result,
        ResultSections sections
    )
    {
        int layers = reading.Candidate.Layers;
        string caption =
            Invariant(
                $"The most probable of the layered models. It fits the picks to {Quantity.Time(reading.Candidate.Rms)}, "
            )
            + Invariant(
                $"and the smooth section to {Quantity.Time(result.Rms)}. If the ground is known to be layered, "
            )
            + Invariant($"invert again with --layers {layers} to get these depths with their errors.");
        var panel = sections.VelocityPanel with
        {
            Grid = reading.Velocity,
            Coverage = reading.Coverage,
            Contours = [],
            Overlays = [.. DepthLines.Of(reading.Interfaces, withBands: false)],
        };
        return chapter
            .Figure(new SectionFigure(panel).ToFigure("layered-reading", "The best layered reading", caption))
            .LayerTable(reading.Layers, reading.Interfaces, sections, withIntervals: false);
    }

    private static Chapter LayerTable(
        this Chapter chapter,
        IReadOnlyList<LayerVelocity> layers,
        IReadOnlyList<LayerInterface> interfaces,
        ResultSections sections,
        bool withIntervals
    )
    {
        var (unit, factor) = sections.VelocityUnit;
        string[] Row(LayerVelocity layer)
        {
            string velocity = Quantity.Number(layer.Velocity * factor);
            string interval = $" ({Quantity.Number(layer.Low * factor)} to {Quantity.Number(layer.High * factor)})";
            var top = layer.Number > 1 ? interfaces[layer.Number - 2] : null;
            return
            [
                Invariant($"{layer.Number}"),
                withIntervals ? velocity + interval : velocity,
                top is null ? "the ground" : Verdicts.DepthRange(top),
                top is null || !withIntervals ? "" : Verdicts.TypicalBand(top),
            ];
        }

        string[] headers =
        [
            "Layer",
            withIntervals ? $"Velocity ({unit}), with its 90 % interval" : $"Velocity ({unit})",
            "Depth of its top",
            "Typical 90 % band",
        ];
        int columns = withIntervals ? headers.Length : headers.Length - 1;
        return chapter.Table(headers[..columns], layers.Select(layer => Row(layer)[..columns]));
    }
}
