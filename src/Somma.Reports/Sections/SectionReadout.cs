using SkiaSharp;
using Somma.Models;
using Somma.Reports.Drawing;
using Somma.Reports.Pages;
using Somma.Tomography;

namespace Somma.Reports.Sections;

/// <summary>The line under the section that gives position, velocity and error under the pointer. Assets/readout.js does the work.</summary>
internal static class SectionReadout
{
    /// <summary>Along either axis. A pointer cannot tell more apart.</summary>
    private const int MostNodes = 600;

    public static Chapter Readout(
        this Chapter chapter,
        Figure figure,
        SectionFrame frame,
        TomographyResult result,
        SectionGrid sampled,
        (string Name, double Factor) velocityUnit
    )
    {
        var view = frame.View;
        var x = Thinned(result.Velocity.X, view.Left);
        var elevation = Thinned(result.Velocity.Elevation, view.Bottom);
        var surface = view.Surface(view.Left, view.Right);
        string ground = string.Join(',', surface.Select(p => Invariant($"[{p.X},{p.Elevation}]")));
        string json = Object(
            ("figure", $"\"figure-{figure.Name}\""),
            ("frame", SharesOf(figure, frame.Area)),
            ("view", Box(view.Left, view.Right, view.Bottom, frame.Top)),
            ("length", Unit(view.LengthUnit)),
            ("speed", Unit(velocityUnit)),
            ("x", Axis(x)),
            ("elevation", Axis(elevation)),
            ("ground", $"[{ground}]"),
            ("seaLevel", view.SeaLevel),
            ("velocity", Packed(result.Velocity, x, elevation)),
            ("sigma", result.Sigma is null ? null : Packed(result.Sigma, x, elevation)),
            ("coverage", Packed(sampled, x, elevation))
        );
        return chapter.Data("section-data", json).Script(Asset.Text("packed.js") + Asset.Text("readout.js"));
    }

    /// <summary>Every node from just before <paramref name="from"/>, or every so many if there are more than a pointer can tell apart.</summary>
    private static GridAxis Thinned(GridAxis axis, double from)
    {
        int first = axis.Locate(from).Cell;
        int count = axis.Count - first;
        int stride = (count + MostNodes - 1) / MostNodes;
        return new(axis[first], axis.Step * stride, ((count - 1) / stride) + 1);
    }

    // Only numbers and our own words are written, so the JSON serialiser's start-up time is not worth paying.
    private static string Object(params (string Key, object? Value)[] members)
    {
        var pairs = members.Select(member => Invariant($"\"{member.Key}\":{member.Value ?? "null"}"));
        return "{" + string.Join(',', pairs) + "}";
    }

    private static string SharesOf(Figure figure, SKRect area) =>
        Box(area.Left / figure.Width, area.Right / figure.Width, area.Bottom / figure.Height, area.Top / figure.Height);

    private static string Box(double left, double right, double bottom, double top) =>
        Object(("left", left), ("right", right), ("bottom", bottom), ("top", top));

    private static string Unit((string Name, double Factor) unit) =>
        Object(("name", $"\"{unit.Name}\""), ("factor", unit.Factor));

    private static string Axis(GridAxis axis) =>
        Object(("start", axis.Start), ("step", axis.Step), ("count", axis.Count));

    /// <summary>The nodes' values, column by column.</summary>
    private static string Packed(SectionGrid grid, GridAxis x, GridAxis elevation)
    {
        static int IndexOf(GridAxis axis, double coordinate) => (int)Math.Round((coordinate - axis.Start) / axis.Step);

        var thinned = new SectionGrid(x, elevation, (across, up) =>
            grid[IndexOf(grid.X, across), IndexOf(grid.Elevation, up)]
        );
        return $"\"{PackedValues.Of(thinned.Values)}\"";
    }
}
