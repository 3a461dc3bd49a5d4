using ScottPlot;
using Somma.Arrays;
using Somma.Reports.Drawing;
using Somma.Surveys;

namespace Somma.Reports.Arrays;

/// <summary>The figures of one window, after figure 3 of Nisii and Saccorotti.</summary>
internal static class WindowFigures
{
    /// <summary>The top of an axis whose values reach 1, with room for the marks.</summary>
    public const double AboveOne = 1.02;

    // The height of the figure of traces, in pixels.
    private const int AxesHeight = 100;
    private const int RowHeight = 18;
    private const int LeastHeight = 280;
    private const int GreatestHeight = 760;

    /// <summary>The layout's axes reach this many times as far as its outermost element.</summary>
    private const double LayoutRoom = 1.1;

    public static Figure Traces(WindowView view)
    {
        var record = view.Scan.Record;

        // A dated record may have begun hours before, so time counts from the window.
        bool dated = record.Epoch is not null;
        var traces = new TracePlot(view, zero: dated ? view.Start : 0);
        return Figure.Of(
            "traces",
            "Traces and window",
            $"The channels filtered to {ArraySummary.Band(view.Scan.Settings)} and each scaled to its own peak, "
                + "from the top in the order that the strongest wave reaches them. "
                + "The shaded window is what was analysed. A channel in orange was left out, and a reversed one is drawn set right.",
            traces.Draw("", dated ? record.Describe(view.Start) : "the first sample"),
            Math.Clamp(AxesHeight + (RowHeight * traces.Rows), LeastHeight, GreatestHeight)
        );
    }

    public static Figure SpectrumAndCoherency(WindowView view)
    {
        CoherencyPoint[][] curves = [.. view.Coherency()];
        string left = view.Geometry.IsLine
            ? "the spectrum along the line, with the waves found dashed"
            : "the spectrum, with a cross on each wave found; its bearing from the centre is the back-azimuth";
        string lines = curves.Length > 1 ? ", a line for each sub-window" : "";
        return Figure.Grid(
            "spectrum",
            "Slowness spectrum and coherency",
            $"Left: {left}. Right: the mean correlation between channels aligned on the highest peak{lines}. "
                + "A pure plane wave gives 1 and noise 0.",
            [SlownessPlot.Spectrum("Slowness spectrum", view), Coherency(curves, view.Scan.Transform)],
            2,
            SlownessPlot.Height
        );
    }

    public static Figure LayoutAndResponse(WindowView view) =>
        Figure.Grid(
            "response",
            "Layout and array response",
            "Left: the elements, in orange if left out. Right: the beam of a wave that arrives vertically with this window's spectrum. "
                + "Any other wave gives this pattern about its own slowness, so its side lobes show where false peaks can appear.",
            [Layout(view), SlownessPlot.Response("Array response", view)],
            2,
            SlownessPlot.Height
        );

    private static Plot Coherency(CoherencyPoint[][] curves, WindowTransform transform)
    {
        var plot = HouseStyle.NewPlot("Frequency (Hz)", "Coherency", "Coherency");
        foreach (var (index, curve) in curves.Index())
        {
            var points = Array.ConvertAll(curve, point => new Coordinates(point.Frequency, point.Coherency));
            plot.AddLines([points], HouseStyle.Series(index), 1.4f);
            plot.AddMarks(points, Symbol.Dot, HouseStyle.Series(index), 3);
        }

        double margin = transform.BinWidth / 2;
        double lowest = curves.SelectMany(curve => curve).Select(point => point.Coherency).Append(0).Min();
        plot.Axes.SetLimits(transform.Frequencies[0] - margin, transform.Frequencies[^1] + margin, lowest, AboveOne);
        return plot;
    }

    private static Plot Layout(WindowView view)
    {
        var whole = view.Scan.Record.Geometry;
        var (unit, perMetre) = Quantity.LengthUnit(whole.Aperture);
        Coordinates Place(Point3D point) =>
            new((point.East - whole.Centre.East) * perMetre, (point.North - whole.Centre.North) * perMetre);

        var plot = HouseStyle.NewPlot($"East of the centre ({unit})", $"North of the centre ({unit})", "Layout");
        var symbol = view.Scan.Record.Kind == ArrayKind.Source ? Symbol.Star : Symbol.Triangle;
        var used = view.Geometry.Positions;
        plot.AddMarks([.. used.Select(Place)], symbol, HouseStyle.Series(0), 10);
        plot.AddMarks([.. whole.Positions.Except(used).Select(Place)], symbol, HouseStyle.Series(1), 10);

        // The margin of a colour bar makes the panel as square as its neighbour.
        var margins = HouseStyle.Margins;
        plot.Layout.Fixed(new PixelPadding(margins.Left, Keys.ColourBarMargin, margins.Bottom, margins.Top));
        double reach = LayoutRoom * whole.Positions.Select(Place).Max(p => Math.Max(Math.Abs(p.X), Math.Abs(p.Y)));
        plot.Axes.SetLimits(-reach, reach, -reach, reach);
        return plot;
    }
}
