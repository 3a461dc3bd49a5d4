using Somma.Appraisal;
using Somma.Compute;
using Somma.Reports.Appraisal;
using Somma.Reports.Drawing;
using Somma.Reports.Maps;
using Somma.Reports.Pages;
using Somma.Reports.Sections;
using Somma.Reports.Tomography;
using Somma.Tomography;
using Somma.Tomography.Results;

namespace Somma.Reports.Volumes;

/// <summary>The report of a volume's inversion: report.html and figures/.</summary>
public static class VolumeReport
{
    internal const string SlicesName = "slices";
    internal const string SectionsName = "sections";
    internal const string DepthMapName = "isovelocity-map";

    /// <summary>Writes report.html and figures/ into a folder, replacing any that are there.</summary>
    public static void Write(VolumeResult result, string folder)
    {
        ArgumentNullException.ThrowIfNull(result);
        Write(result, folder, new());
    }

    /// <summary>Adds the checkerboard test to the report in a volume's folder.</summary>
    public static void Add(VolumeAppraisalResult appraisal, string folder)
    {
        ArgumentNullException.ThrowIfNull(appraisal);
        Extend(appraisal.Volume, folder, folder, VolumeTestChapters.Of(appraisal));
    }

    /// <summary>Adds a recovery test to the report in a volume's folder.</summary>
    public static void Add(VolumeRecoveryResult recovery, string folder)
    {
        ArgumentNullException.ThrowIfNull(recovery);
        Extend(recovery.Volume, folder, folder, VolumeTestChapters.Of(recovery, "a known model"));
    }

    /// <summary>As <see cref="TomographyReport.Extend"/>.</summary>
    internal static void Extend(
        VolumeResult result,
        string folder,
        string destination,
        params IReadOnlyList<Chapter> chapters
    ) => Write(result, destination, ResultPage.ReadChapters(folder), chapters, new());

    internal static void Write(VolumeResult result, string folder, Execution execution) =>
        Write(result, folder, [], [], execution);

    /// <summary>The chapters that follow the explorer. One maps the depth to the velocity <paramref name="level"/>.</summary>
    internal static Chapter[] Details(VolumeResult result, VolumeScene scene, double level, FitRecord fit)
    {
        var figures = new VolumeFigures(scene);
        return
        [
            new Chapter(ResultPage.SlicesTitle).Figures(
                figures.Layout("layout"),
                figures.VelocitySlices(SlicesName),
                figures.Anomalies("anomalies"),
                figures.LevelSlices("level-slices"),
                figures.VelocitySections(SectionsName),
                IsovelocityMap.Of(scene, level, DepthMapName)
            ),
            result.PicksUsed > 0 ? new VolumeFit(result, fit, scene.View).Chapter() : new(ResultPage.FitTitle),
            .. result.Directions is { } directions
                ? [new DirectionChapter(result, directions, figures).Chapter()]
                : Array.Empty<Chapter>(),
            new Chapter(ResultPage.ErrorsTitle).Figures(
                Coverage(figures),
                Error(result, figures),
                Interval(result, figures)
            ),
            new Chapter(ResultPage.LevelsTitle)
                .Figures(ConvergenceFigure.Of(fit))
                .Paragraph(
                    "Each level starts from the one before. The prior means the same on every grid, so the finest is kept, whatever its AIC. "
                        + ResultTables.WhatEffectiveMeans
                )
                .LevelTable(fit),
        ];
    }

    private static void Write(
        VolumeResult result,
        string folder,
        IReadOnlyList<Chapter> earlier,
        IReadOnlyList<Chapter> added,
        Execution execution
    )
    {
        var page = new ResultPage(result.Warnings, earlier, added);
        var fit = FitRecord.Of(result);
        var scene = VolumeScene.Of(result);
        var view = scene.View with { Execution = execution };
        scene = scene with { View = view };
        double level = IsovelocityMap.UsualLevel(scene);
        var explorer = new Chapter(ResultPage.VolumeTitle).Explorer(result, scene, level);
        Chapter[] chapters =
        [
            page.WithHeadlines(explorer, fit, result.Levels[^1].Name),
            .. Details(result, scene, level, fit),
        ];
        var (unit, perMetre) = view.LengthUnit;
        string extent =
            $"{Quantity.Number(view.Map.Width * perMetre)} by {Quantity.Number(view.Map.Height * perMetre)} {unit}";
        string subtitle = ResultPage.Subtitle(view.Shots.Count, view.Receivers.Count, extent, result.Survey.InputFiles);
        if (result.Survey.Projection is { } origin)
        {
            subtitle += Invariant(
                $" Distances are from latitude {origin.Latitude:F5}°, longitude {origin.Longitude:F5}°."
            );
        }

        page.Write(
            folder,
            subtitle,
            chapters,
            fit,
            ResultBuilder.AsText(result.Solution.ResolvedSettings()),
            execution
        );
    }

    private static Figure Coverage(VolumeFigures figures)
    {
        var rays = figures.Scene.Coverage!;
        var panels = figures.Slices(rays, (_, most) =>
            new(ColourScale.Intensity(1, Math.Max(10, most), logarithmic: true), "Rays")
        );
        const string Caption =
            "How many rays pass through the cells round each point. Rays crowd into fast ground and avoid slow ground.";
        return new MapFigure(figures.Scene.View, panels).ToFigure("coverage", "Coverage", Caption);
    }

    private static Figure Error(VolumeResult result, VolumeFigures figures)
    {
        var percent = VolumeScene.Reader(result, reading => 100 * reading.Sigma / reading.Velocity);
        var panels = figures.Slices(percent, (least, greatest) =>
            new(ResultSections.ErrorScale(least, greatest), "Standard error (%)")
        );
        const string Caption =
            "One standard deviation of the velocity, as a percentage of it. An anomaly of less than about twice this means little.";
        return new MapFigure(figures.Scene.View, panels).ToFigure("error", "Standard error", Caption);
    }

    private static Figure Interval(VolumeResult result, VolumeFigures figures)
    {
        var legend = figures.Sections(figures.Scene.Velocity, figures.VelocityLegend)[0].Legend!;
        SectionPanel End(string probability, Func<VolumeReading, double> value)
        {
            var panel = figures.Sections(VolumeScene.Reader(result, value), (_, _) => legend)[0];
            return panel with
            {
                Title = $"{panel.Title}, {probability}",
                Contours = legend.Contours(figures.Scene.View.Style, VolumeFigures.SectionContours),
            };
        }

        const string Caption =
            "At each point of the first section, the velocity lies between these two with a probability of 90 %. Neither is itself a model that fits the picks.";
        return new SectionFigure(End("5 %", reading => reading.Low), End("95 %", reading => reading.High)).ToFigure(
            "interval",
            "The 90 % interval",
            Caption
        );
    }
}
