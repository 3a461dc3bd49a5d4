using Somma.Formats.Studies;
using Somma.Reports.Drawing;
using Somma.Reports.Pages;
using Somma.Reports.Sections;
using Somma.Reports.Tomography;
using Somma.Studies;
using Somma.Tomography;

namespace Somma.Reports.Studies;

/// <summary>The chapters that compare several profiles, after Figures 6 and 7 and Table 1 of Zollo et al. (2002).</summary>
internal sealed class SurveyChapters
{
    private const int SectionsPerFigure = 6;
    private const int Contours = 6;

    /// <summary>The share of each section's velocities, at either end of their range, that the colour scale leaves out.</summary>
    private const double Trimmed = 0.01;

    private readonly SurveyResult _survey;
    private readonly SectionView[] _views;
    private readonly ColourLegend _legend;
    private readonly DepthPlot _depths;
    private readonly SurveyMaps _maps;

    public SurveyChapters(SurveyResult survey)
    {
        SectionView AboutCentre(PlacedSection section) =>
            SectionView.Of(section.Result) with
            {
                Origin = survey.Centre.DistanceAlong(section),
            };
        static (double Min, double Max) Velocities(PlacedSection section, SectionView view) =>
            view.RangeOf(section.Result.Velocity, section.Result.Coverage, Trimmed);

        _survey = survey;
        _views = SectionView.Aligned([.. survey.Sections.Select(AboutCentre)]);
        var ranges = survey.Sections.Zip(_views, Velocities).ToList();
        _legend = ColourLegend.Velocity(ranges.Min(r => r.Min), ranges.Max(r => r.Max), _views[0]);
        _depths = new(_views[0].LengthUnit, _legend.Scale.Max);
        _maps = new(survey);
    }

    /// <summary>The chapters in order. One that has nothing to show is empty.</summary>
    public Chapter[] All() =>
        [
            Layout(),
            Sections(),
            Levels(),
            Mean(),
            Isovelocities(),
            new CrossingsChapter(_survey.Crossings, _depths).Build(),
        ];

    private Chapter Layout()
    {
        var failures = _survey.Failures.Select(failure => failure.Message);
        string links = string.Join(", ", _survey.Sections.Select(LinkTo));
        return new Chapter("Layout")
            .Warnings([.. failures, .. _survey.Warnings])
            .Figure(_maps.Layout())
            .Table(
                ["Profile", "Input", "Length", "Azimuth", "Picks used", "Model", "RMS residual", "Warnings"],
                _survey.Sections.Select(LayoutRow)
            )
            .Markup($"<p>Each profile has a report of its own: {links}.</p>");
    }

    private static string[] LayoutRow(PlacedSection section) =>
        [
            section.Name,
            string.Join(", ", section.Result.Survey.InputFiles),
            Quantity.Length(section.Probe.Length),
            Azimuth(section),
            Invariant($"{section.Result.PicksUsed}"),
            Verdicts.ModelName(section.Result),
            Quantity.Time(section.Result.Rms),
            Invariant($"{section.Result.Warnings.Count}"),
        ];

    private static string LinkTo(PlacedSection section)
    {
        string[] folders = SurveyFolder.FolderOf(section.Name).Split(Path.DirectorySeparatorChar);
        string address = string.Join('/', folders.Select(Uri.EscapeDataString));
        return $"<a href=\"{address}/{SurveyReport.FileName}\">{Chapter.Escape(section.Name)}</a>";
    }

    private Chapter Sections()
    {
        string caption =
            $"On one colour scale, with distance measured from the point of each profile that is nearest {_survey.Centre.Name}. "
            + "No ray crosses the faded ground.";
        if (_survey.Sections.Any(section => section.Result.Interfaces.Count > 0))
        {
            caption += " A layered section has its interfaces in place of contours; its own report has their bands.";
        }

        var chapter = new Chapter("Sections");
        var panels = _survey.Sections.Zip(_views, PanelOf);
        foreach (var (index, some) in panels.Chunk(SectionsPerFigure).Index())
        {
            chapter.Figure(new SectionFigure(some).ToFigure(Numbered("sections", index), "Velocity sections", caption));
        }

        return chapter;
    }

    private SectionPanel PanelOf(PlacedSection section, SectionView view) =>
        new(view, section.Result.Velocity, _legend)
        {
            Title = $"{section.Name}, toward {Azimuth(section)}",
            Coverage = section.Result.Coverage,
            Contours = section.Result.Interfaces.Count > 0 ? [] : _legend.Scale.RoundValues(Contours),
            Overlays =
            [
                .. DepthLines.Plain(section.Result.Interfaces),
                .. IsovelocityOverlays.Of(section.Isovelocities, _depths),
            ],
        };

    private Chapter Levels()
    {
        var results = _survey.Sections.Select(s => s.Result).ToList();
        List<string[]> rows = [];
        foreach (int level in Enumerable.Range(0, results.Max(r => r.Levels.Count)))
        {
            rows.Add([Invariant($"{level + 1}"), .. results.Select(result => LevelCell(result, level))]);
        }

        rows.Add(["Model reported", .. results.Select(Verdicts.ModelName)]);
        rows.Add(["Its RMS", .. results.Select(result => Quantity.Time(result.Rms))]);
        return new Chapter("Choice of model")
            .Paragraph(
                "Akaike's information criterion at each level of the smooth section, with the level's size. The best is ticked. "
                    + "Compare down a column only: each profile has its own picks. "
                    + "Where the picks favour layers, or the plan asks for them, those are reported instead."
            )
            .Table(["Level", .. _survey.Sections.Select(s => s.Name)], rows);
    }

    /// <summary>Levels of one number have different sizes on lines of different lengths, so each cell names its own.</summary>
    private static string LevelCell(TomographyResult result, int index)
    {
        if (index >= result.Levels.Count)
        {
            return "";
        }

        var level = result.Levels[index];
        string tick = index == result.ChosenLevel ? " ✓" : "";
        return Invariant($"{level.Aic:F0} ({level.Name}){tick}").Replace('-', '−');
    }

    private Chapter Mean()
    {
        var chapter = new Chapter("Mean velocity");
        if (_survey.MeanProfile.Count == 0)
        {
            return chapter;
        }

        SectionReading[] readings = [.. _survey.MeanProfile.Select(AsReading)];
        var plot = _depths.Axes("", readings);
        _depths.AddCurve(plot, readings, HouseStyle.Series(0));
        string caption =
            $"The mean of the sections within {Quantity.Length(_survey.Centre.Radius)} of {_survey.Centre.Name}, "
            + "against depth below the ground, where rays pass. The band is one standard deviation, "
            + "which counts both the variation from place to place and the sections' own errors. "
            + "The numbers are in mean_profile.csv.";
        var figure = Figure.Of("mean-profile", "Mean velocity profile", caption, plot, height: 480, width: 440);
        return chapter.Figure(figure);
    }

    private static SectionReading AsReading(MeanVelocity mean) =>
        new()
        {
            Depth = mean.Depth,
            Velocity = mean.Velocity,
            Sigma = mean.Sigma,
            Coverage = mean.Profiles,
        };

    private Chapter Isovelocities()
    {
        var chapter = new Chapter("Isovelocity depth");
        foreach (var (index, velocity) in _survey.Plan.Isovelocities.Index())
        {
            if (_maps.Depths(index, Numbered("isovelocity-map", index), _depths.Label(velocity)) is { } map)
            {
                chapter.Figure(map);
            }
        }

        return chapter;
    }

    private static string Azimuth(PlacedSection section) => Invariant($"{Math.Round(section.Azimuth) % 360}°");

    private static string Numbered(string name, int index) => index == 0 ? name : Invariant($"{name}-{index + 1}");
}
