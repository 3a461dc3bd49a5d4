using System.Text.RegularExpressions;
using Somma.Formats.Tables;
using Somma.Reports.Plots;
using Sheet = Somma.Reports.Plots.Sheet;

namespace Somma.Cli;

/// <summary>A figure's size as a user types it: "180x90mm", "7x3in", "1600x900px", or a width alone, "85mm".</summary>
internal static partial class SheetSize
{
    /// <summary>The settings with that size. One in pixels is a page wide, unless a resolution is given too.</summary>
    public static PlotSettings Apply(PlotSettings settings, string? size, double? dpi)
    {
        settings = settings with { Dpi = dpi ?? settings.Dpi };
        if (size is null)
        {
            return settings;
        }

        var parts = Pattern().Match(size.Replace(" ", "", StringComparison.Ordinal));
        Require.That(
            parts.Success,
            $"--size takes a width and a height with their unit, such as 180x90mm, 7x3in or 1600x900px, or a width alone, such as 85mm, not {TextFile.Quote(size)}."
        );
        double width = NumberText.Parse(parts.Groups["width"].Value)!.Value;
        double? height = parts.Groups["height"].Success ? NumberText.Parse(parts.Groups["height"].Value) : null;
        string unit = parts.Groups["unit"].Value.ToLowerInvariant();
        if (unit == "px" && dpi is null)
        {
            settings = settings with { Dpi = width * Sheet.MillimetresPerInch / Sheet.PageMillimetres };
        }

        double millimetres = unit switch
        {
            "cm" => 10,
            "in" => Sheet.MillimetresPerInch,
            "px" => Sheet.MillimetresPerInch / settings.Dpi,
            _ => 1,
        };
        return settings with { WidthMillimetres = width * millimetres, HeightMillimetres = height * millimetres };
    }

    [GeneratedRegex(
        @"^(?<width>[0-9]{1,9}(\.[0-9]+)?)([x×](?<height>[0-9]{1,9}(\.[0-9]+)?))?(?<unit>mm|cm|in|px)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Pattern();
}
