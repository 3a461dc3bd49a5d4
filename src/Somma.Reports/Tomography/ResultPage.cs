using Somma.Compute;
using Somma.Reports.Pages;
using Somma.Surveys;

namespace Somma.Reports.Tomography;

/// <summary>What the reports of sections and volumes share: the chapters that later commands add, the warnings and the settings.</summary>
internal sealed class ResultPage
{
    public const string SectionTitle = "Section";
    public const string VolumeTitle = "Volume";
    public const string SlicesTitle = "Slices and sections";
    public const string FitTitle = "Fit to the picks";
    public const string DirectionsTitle = "Directions";
    public const string ErrorsTitle = "Rays and errors";
    public const string LevelsTitle = "Choice of model";
    private const string WarningsTitle = "Warnings";
    private const string SettingsTitle = "Settings";
    private const string WarningsAnchor = "warnings";

    /// <summary>The chapters that are made anew from the result. Any other in an earlier report was added by a later command.</summary>
    private static readonly string[] OwnTitles =
    [
        SectionTitle,
        VolumeTitle,
        SlicesTitle,
        LayerChapter.Title,
        FitTitle,
        DirectionsTitle,
        ErrorsTitle,
        LevelsTitle,
        WarningsTitle,
        SettingsTitle,
    ];

    private readonly Chapter[] _later;
    private readonly string[] _warnings;

    /// <param name="warnings">The result's own.</param>
    /// <param name="earlier">The chapters of the report that this one replaces.</param>
    /// <param name="added">Those that a command adds now.</param>
    public ResultPage(IReadOnlyList<string> warnings, IReadOnlyList<Chapter> earlier, IReadOnlyList<Chapter> added)
    {
        string[] rewritten = [.. OwnTitles, .. added.Select(c => c.Title)];
        _later = [.. earlier.Where(c => !rewritten.Contains(c.Title)), .. added];
        _warnings = [.. warnings, .. _later.SelectMany(c => c.ListedWarnings, (c, warning) => $"{c.Title}: {warning}")];
    }

    public static IReadOnlyList<Chapter> ReadChapters(string folder) =>
        Page.ReadChapters(Path.Combine(folder, TomographyReport.FileName));

    public static string Subtitle(int shots, int receivers, string extent, IReadOnlyList<string> inputFiles)
    {
        string input = inputFiles.Count > 0 ? $", from {string.Join(", ", inputFiles)}" : "";
        string? version = typeof(Page).Assembly.GetName().Version?.ToString(3);
        return $"{Quantity.Count(shots, "shot")} and {Quantity.Count(receivers, "receiver")} over {extent}{input}. Made by Somma {version}.";
    }

    /// <summary>Adds the headline numbers to the first chapter. Any warnings are many screens below, so it leads to them.</summary>
    public Chapter WithHeadlines(Chapter first, FitRecord fit, string model)
    {
        int bounds = fit.Picks.Count(p => p is { LeftOut: null, TimeC: not null });
        (string Name, string Value)[] facts =
        [
            ("RMS residual", Quantity.Time(fit.Rms)),
            ("Error of a typical pick", Quantity.Time(fit.Noise)),
            ("Picks used", Invariant($"{fit.Picks.Count(p => p is { LeftOut: null, TimeA: not null })}")),
            ("t_C readings", bounds > 0 ? Invariant($"{bounds}") : ""),
            ("Left out", Invariant($"{fit.Picks.Count(p => p.LeftOut is not null)}")),
            ("Model", model),
            ("Warnings", Invariant($"{_warnings.Length}")),
        ];
        first.Facts(facts.Where(fact => fact.Value != ""));
        if (_warnings.Length == 0)
        {
            return first;
        }

        string link = $"<a href=\"#{WarningsAnchor}\">{Quantity.Count(_warnings.Length, "warning")}</a>";
        return first.Markup($"<p class=\"caution\">Read the {link} before you use this result.</p>");
    }

    /// <summary>Writes the result's own chapters, and then the rest. Empty ones are left out.</summary>
    public void Write(
        string folder,
        string subtitle,
        Chapter[] own,
        FitRecord fit,
        IEnumerable<(string Key, string Value)> settings,
        Execution execution
    )
    {
        Chapter[] chapters =
        [
            .. own,
            .. _later,
            Warnings(fit),
            new Chapter(SettingsTitle).Table(["Setting", "Value"], settings.Select(s => new[] { s.Key, s.Value })),
        ];
        var page = new Page("Traveltime tomography", [.. chapters.Where(c => c.Blocks.Count > 0)])
        {
            Subtitle = subtitle,
            Execution = execution,
        };
        page.Write(Path.Combine(folder, TomographyReport.FileName));
    }

    private Chapter Warnings(FitRecord fit)
    {
        var chapter = new Chapter(WarningsTitle).Markup($"<div id=\"{WarningsAnchor}\"></div>").Warnings(_warnings);
        Pick[] leftOut = [.. fit.Picks.Where(p => p.LeftOut is not null)];
        if (leftOut.Length == 0)
        {
            return chapter.Paragraph(
                _warnings.Length == 0 ? "There are no warnings, and no pick was left out." : "No pick was left out."
            );
        }

        return chapter.Heading($"{Quantity.Count(leftOut.Length, "pick")} left out").LeftOutTable(leftOut, fit);
    }
}
