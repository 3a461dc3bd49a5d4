using ScottPlot;
using Somma.Reports.Drawing;
using Somma.Reports.Pages;
using Somma.Reports.Sections;
using Somma.Reports.Tomography;
using Somma.Reports.Volumes;
using Somma.Studies;
using Somma.Tomography;

namespace Somma.Reports.Studies;

/// <summary>The chapters on vertical profiles and isovelocity lines in an inversion's report.</summary>
public static class ProfileReport
{
    private const int MostProfiles = 48;
    private const int MostLines = 6;

    /// <summary>The decimals of a metre in a title.</summary>
    private const int Centimetres = 2;

    /// <summary>The width and the height of a profile's plot, in pixels.</summary>
    private const int PlotSide = 400;

    /// <summary>The plot of the lines' depths goes down to this multiple of the deepest, to leave room for their errors.</summary>
    private const double DepthRoom = 1.3;

    /// <summary>Writes the section's report.html and figures/ with these chapters. It keeps others that were added earlier.</summary>
    /// <exception cref="InputException">There are more than 48 profiles or 6 lines.</exception>
    public static void Write(ProfilingResult result, string folder) => Write(result, folder, folder);

    /// <summary>Writes to a destination the report that is to replace the folder's.</summary>
    internal static void Write(ProfilingResult result, string folder, string destination)
    {
        CheckRoom(result.Profiles.Count, result.Isovelocities.Count);
        if (result.Volume is { } volume)
        {
            VolumeReport.Extend(volume, folder, destination, [.. OfVolume(VolumeScene.Of(volume), result)]);
            return;
        }

        var section = result.Section!;
        List<Chapter> chapters = [];
        if (result.Profiles.Count > 0)
        {
            var view = SectionView.Of(section);
            chapters.Add(Profiles(result.Profiles, view.LengthUnit, reading => reading.Elevation >= view.Bottom));
        }

        if (result.Isovelocities.Count > 0)
        {
            chapters.Add(Isovelocities(section, result.Isovelocities));
        }

        TomographyReport.Extend(section, folder, destination, chapters);
    }

    internal static void CheckRoom(int profiles, int lines) =>
        Require.That(
            profiles <= MostProfiles && lines <= MostLines,
            Invariant(
                $"A report has room for {MostProfiles} profiles and {MostLines} isovelocity lines. 'somma export' writes more."
            )
        );

    private static IEnumerable<Chapter> OfVolume(VolumeScene scene, ProfilingResult result)
    {
        if (result.Profiles.Count > 0)
        {
            yield return Profiles(result.Profiles, scene.View.LengthUnit, reading => reading.Depth <= scene.View.Depth);
        }

        if (result.Isovelocities.Count > 0)
        {
            var maps = result.Isovelocities.Select(
                (line, n) => IsovelocityMap.Of(scene, line.Velocity, Invariant($"isovelocity-{n + 1}"))
            );
            yield return new Chapter("Isovelocity maps")
                .Paragraph(
                    "The numbers, with their errors, are in isovelocity.csv. A velocity that rays do not reach has no map."
                )
                .Figures([.. maps]);
        }
    }

    private static Chapter Profiles(
        IReadOnlyList<VerticalProfile> profiles,
        (string Name, double PerMetre) length,
        Func<SectionReading, bool> isInView
    )
    {
        // A curve stops at the foot of the section's figure, but it needs two points.
        SectionReading[] Shown(VerticalProfile profile) =>
            [.. profile.Readings.Where((reading, k) => k < 2 || isInView(reading))];

        // No band is drawn where no ray passes, so the errors there must not widen the axes.
        SectionReading[] all = [.. profiles.SelectMany(Shown).Select(r => r.Sampled ? r : r with { Sigma = 0 })];
        var depths = new DepthPlot(length, all.Max(r => r.Velocity));
        List<Plot> plots = [];
        foreach (var profile in profiles)
        {
            string Label(double metres) => RoundTicks.Label(Math.Round(metres, Centimetres) * length.PerMetre);
            string place = profile.Y is { } y ? $"({Label(profile.X)}, {Label(y)})" : $"x = {Label(profile.X)}";
            var plot = depths.Axes($"{place} {length.Name}", all);
            depths.AddCurve(plot, Shown(profile), HouseStyle.Series(0));
            plots.Add(plot);
        }

        // Three go in a row, unless that would leave a fourth alone.
        int columns = plots.Count == 4 ? 4 : Math.Min(plots.Count, 3);
        int width = Math.Min(Figure.PageWidth, PlotSide * columns);
        const string Title = "Velocity profiles";
        const string Caption =
            "Velocity against depth below the ground, in a band of one standard error. "
            + "No ray passes where the line is dashed. The numbers are in profiles.csv.";
        return new Chapter(Title).Figure(Figure.Grid("profiles", Title, Caption, plots, columns, PlotSide, width));
    }

    private static Chapter Isovelocities(TomographyResult result, IReadOnlyList<IsovelocityLine> lines)
    {
        const string Title = "Isovelocity lines";
        const string Caption = "The lines on the section, where rays pass.";
        var sections = new ResultSections(result);
        var depths = new DepthPlot(sections.View.LengthUnit, sections.VelocityPanel.Legend!.Scale.Max);
        var panel = sections.VelocityPanel with { Contours = [], Overlays = IsovelocityOverlays.Of(lines, depths) };
        return new Chapter(Title)
            .Figure(new SectionFigure(panel).ToFigure("isovelocity-section", Title, Caption))
            .Figure(DepthFigure(lines, sections.View, depths));
    }

    private static Figure DepthFigure(IReadOnlyList<IsovelocityLine> lines, SectionView view, DepthPlot depths)
    {
        var reached = lines.SelectMany(line => line.Points).Select(p => p.Depth).Where(double.IsFinite);
        double floor = DepthRoom * reached.DefaultIfEmpty(0).Max();
        var (unit, perMetre) = depths.Length;
        var plot = HouseStyle.NewPlot($"Distance ({unit})", $"Depth ({unit})");
        List<KeyEntry> key = [];
        foreach (var (index, line) in lines.Index())
        {
            var colour = IsovelocityOverlays.ColourOf(index);
            depths.AddCurve(plot, line, floor, colour);
            key.Add(new(depths.Label(line.Velocity), Symbol.Line, colour));
        }

        plot.Axes.SetLimitsX(view.Left * perMetre, view.Right * perMetre);
        depths.SetDepths(plot, 0, floor);
        plot.AddKey([.. key]);
        const string Caption =
            "The depth below the ground at which the velocity first reaches each value. "
            + "The band runs between the depths at which the velocity plus and minus one standard error do, "
            + "and to the foot of the figure where the second never does. "
            + "No ray passes where the line is dashed. The numbers are in isovelocity.csv.";
        return Figure.Of("isovelocity", "Depth of the isovelocity lines", Caption, plot, height: 320);
    }
}
