using Somma.Compute;
using Somma.Reports.Drawing;
using Somma.Reports.Pages;
using Somma.Reports.Sections;
using Somma.Reports.Volumes;
using Somma.Surveys;
using Somma.Synthetics;

namespace Somma.Reports.Studies;

/// <summary>The figure of a synthetic model, with its shots and receivers.</summary>
public static class TruthFigure
{
    private const string Name = "truth";
    private const string LayoutName = "layout";
    private const string SectionsName = "truth-sections";
    private const int Contours = 10;

    /// <summary>Writes figures/truth.png and .svg for each line, under a folder of its name if it has one. A volume gets its layout, slices and sections.</summary>
    public static void Write(SynthesisResult result, string folder)
    {
        foreach (var figure in result.Volume is { } volume ? Of(volume) : [])
        {
            figure.Save(folder);
        }

        foreach (var line in result.Lines)
        {
            Of(line).Save(Path.Combine(folder, line.Name));
        }
    }

    /// <summary>What <see cref="Write"/> writes for a study, relative to the folder.</summary>
    internal static IEnumerable<string> FileNames(SyntheticStudy study) =>
        study.Area is not null
            ? FigureFiles.Of(Name, LayoutName, SectionsName)
            : from line in study.Lines
            from file in FigureFiles.Of(Name)
            select Path.Combine(line.Name, file);

    private static Figure[] Of(SyntheticVolume volume)
    {
        var truth = volume.Truth;
        var map = new MapBox(truth.X.Start, truth.X.End, truth.Y.Start, truth.Y.End);
        var ground = volume.Survey.Topography!;
        var view = new VolumeView(map, ground, Depth: ground.Elevations.Median() - truth.Elevation.Start);
        var scene = new VolumeScene
        {
            View = view.WithSensors(volume.Survey.Picks),
            Velocity = volume.VelocityAt,
            Depths = VolumeScene.SliceDepths(view.Depth / VolumeScene.ViewMargin),
            Lines = SectionChoice.Cross(map, map.Middle),
        };
        var figures = new VolumeFigures(scene);
        return
        [
            figures.Layout(LayoutName),
            figures.LevelSlices(Name) ?? figures.VelocitySlices(Name),
            figures.VelocitySections(SectionsName),
        ];
    }

    private static Figure Of(SyntheticSection data)
    {
        var view = SectionView.Of(data.Truth, data.Survey.Topography!) with
        {
            Shots = [.. data.Survey.Picks.Select(p => p.Source).Distinct()],
            Receivers = [.. data.Survey.Picks.Select(p => p.Receiver).Distinct()],
        };
        var (slowest, fastest) = view.RangeOf(data.Truth, trimmed: 0);
        var legend = ColourLegend.Velocity(slowest, fastest, view);
        var panel = new SectionPanel(view, data.Truth, legend) { Contours = legend.Scale.RoundValues(Contours) };
        return new SectionFigure(panel).ToFigure(Name, "Synthetic model", caption: "");
    }
}
