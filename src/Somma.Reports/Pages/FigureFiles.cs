namespace Somma.Reports.Pages;

/// <summary>The figures that each report may write, so that a command can name those in its way before it computes.</summary>
internal static class FigureFiles
{
    public static IEnumerable<string> Inversion =>
        Of(
            "section",
            "traveltimes",
            "traveltimes-borehole",
            "residuals",
            "residual-map",
            "rays",
            "error",
            "interval",
            "interfaces",
            "layered-reading",
            "ray-density",
            "convergence"
        );

    public static IEnumerable<string> Volume =>
        Of(
            "layout",
            "slices",
            "anomalies",
            "level-slices",
            "sections",
            "isovelocity-map",
            "traveltimes",
            "residuals",
            "residual-map",
            "delays",
            "directions",
            "direction-change",
            "coverage",
            "error",
            "interval",
            "convergence"
        );

    public static IEnumerable<string> Survey => Of("map", "sections", "mean-profile", "isovelocity-map", "crossings");

    public static IEnumerable<string> Array => Of("time", "traces", "spectrum", "response");

    public static IEnumerable<string> DoubleArray => Of("map", "map-pairs");

    public static IEnumerable<string> Picks => Of("layout", "traces", "traveltimes", "offsets", "reciprocal-times");

    /// <summary>The PNG and the SVG of each figure, relative to its page.</summary>
    public static IEnumerable<string> Of(params string[] names) =>
        names.SelectMany(name => new[] { $"figures/{name}.png", $"figures/{name}.svg" });
}
