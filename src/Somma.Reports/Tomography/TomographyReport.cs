using Somma.Appraisal;
using Somma.Compute;
using Somma.Reports.Appraisal;
using Somma.Reports.Drawing;
using Somma.Reports.Pages;
using Somma.Reports.Sections;
using Somma.Tomography;

namespace Somma.Reports.Tomography;

/// <summary>The report of an inversion: report.html and figures/.</summary>
public static class TomographyReport
{
    internal const string FileName = "report.html";

    /// <summary>Writes report.html and figures/ into a folder, replacing any that are there.</summary>
    public static void Write(TomographyResult result, string folder) => Write(result, folder, new());

    /// <summary>Adds the cross-section errors and the checkerboard test to the report in a result's folder.</summary>
    public static void Add(AppraisalResult appraisal, string folder) =>
        Extend(appraisal.Section, folder, folder, AppraisalChapters.Of(appraisal));

    /// <summary>Adds a recovery test to the report in a result's folder.</summary>
    public static void Add(RecoveryResult recovery, string folder) =>
        Extend(recovery.Section, folder, folder, RecoveryChapter.Of(recovery, "a known model"));

    /// <summary>Adds the sampled posterior to the report in a result's folder.</summary>
    public static void Add(SamplingResult posterior, string folder) =>
        Extend(posterior.Section, folder, folder, PosteriorChapter.Of(posterior));

    /// <summary>
    /// Writes the report to a destination with more chapters, before the warnings. It keeps those under other titles
    /// that earlier commands added to the folder's report.
    /// </summary>
    internal static void Extend(
        TomographyResult result,
        string folder,
        string destination,
        params IReadOnlyList<Chapter> chapters
    ) => Write(result, destination, ResultPage.ReadChapters(folder), chapters, new());

    internal static void Write(TomographyResult result, string folder, Execution execution) =>
        Write(result, folder, [], [], execution);

    /// <summary>The chapters that follow the section itself.</summary>
    internal static Chapter[] Details(TomographyResult result, ResultSections sections, FitRecord fit) =>
        [LayerChapter.Of(result, sections), Fit(result, fit, sections.View), Resolution(result, sections), Levels(fit)];

    /// <summary>Loads the drawing libraries and the font. Calling it on another thread beforehand takes that off the report's time.</summary>
    internal static void WarmUp()
    {
        var plot = HouseStyle.NewPlot("x", "y", "z");
        plot.AddRaster(1, 1, (_, _) => 0, new(0, 1, 0, 1), ColourScale.Sequential(0, 1), smooth: true);
        Figure.Of("warm-up", "", "", plot, 120, 120).Render();
    }

    private static void Write(
        TomographyResult result,
        string folder,
        IReadOnlyList<Chapter> earlier,
        IReadOnlyList<Chapter> added,
        Execution execution
    )
    {
        var page = new ResultPage(result.Warnings, earlier, added);
        var fit = FitRecord.Of(result);
        var sections = new ResultSections(result);
        var view = sections.View;
        Chapter[] chapters =
        [
            page.WithHeadlines(Section(result, sections), fit, Verdicts.ModelName(result)),
            .. Details(result, sections, fit),
        ];
        string subtitle = ResultPage.Subtitle(
            view.Shots.Count,
            view.Receivers.Count,
            Quantity.Length(view.Width),
            result.Survey.InputFiles
        );
        page.Write(folder, subtitle, chapters, fit, result.SettingsTable, execution);
    }

    private static Chapter Section(TomographyResult result, ResultSections sections)
    {
        var (figure, frame) = sections.Velocity();
        return new Chapter(ResultPage.SectionTitle)
            .Figure(figure)
            .Readout(figure, frame, result, result.Coverage, sections.VelocityUnit);
    }

    private static Chapter Fit(TomographyResult result, FitRecord fit, SectionView view)
    {
        var gathers = Gather.Of(fit.Arrivals);
        var chapter = new Chapter(ResultPage.FitTitle).Figures(TraveltimeFigures.Of(gathers, view));
        var fitted = Array.FindAll(fit.Arrivals, a => double.IsFinite(a.Residual));
        if (fitted.Length > 0)
        {
            chapter.Figure(ResidualFigure.Of(fitted, fit, view.LengthUnit)).Figure(ResidualMap.Of(gathers));
        }

        return chapter.Delays(result);
    }

    private static Chapter Resolution(TomographyResult result, ResultSections sections)
    {
        var chapter = new Chapter(ResultPage.ErrorsTitle).Figures(
            sections.Rays(),
            sections.RelativeError(result.Sigma),
            sections.Interval(result.Low, result.High, "interval"),
            sections.Density(result.RayDensity)
        );
        return result.ShortestWavelength is not var (x, z)
            ? chapter
            : chapter.Paragraph(
                $"Shortest wavelength that the model resolves: {Quantity.Wavelength(x)} along the line, and {Quantity.Wavelength(z)} in depth."
            );
    }

    private static Chapter Levels(FitRecord fit)
    {
        var chapter = new Chapter(ResultPage.LevelsTitle).Figures(ConvergenceFigure.Of(fit));
        return fit.Levels.Count == 0
            ? chapter
            : chapter
                .Paragraph(
                    "These are the levels of the smooth section. A finer one can fit better by fitting the noise. Akaike's information criterion (AIC) charges each level for the parameters that it effectively uses, and the least is best. "
                        + ResultTables.WhatEffectiveMeans
                )
                .LevelTable(fit);
    }
}
