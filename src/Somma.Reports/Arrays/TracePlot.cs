using ScottPlot;
using ScottPlot.TickGenerators;
using Somma.Arrays;
using Somma.Reports.Drawing;

namespace Somma.Reports.Arrays;

/// <summary>The filtered traces round one window, a row for each channel, with the window shaded.</summary>
internal sealed class TracePlot
{
    private const int MostRows = 48;

    /// <summary>A longer trace is drawn by its extremes, which looks the same at the figure's width.</summary>
    private const int MostPoints = 2400;

    /// <summary>A trace's peak, in rows.</summary>
    private const double PeakHeight = 0.8;

    /// <summary>Windows shorter than this many seconds are shown in a smaller unit.</summary>
    private const double ShortWindow = 0.2;

    // What fits beside a panel: the number of names, their characters, and their margin in pixels.
    private const int MostPanelLabels = 14;
    private const int LongestLabel = 12;
    private const float LabelMargin = 96;

    private readonly WindowView _view;
    private readonly List<IGrouping<string, FilteredTrace>> _channels;
    private readonly string _unit;
    private readonly double _perSecond;
    private readonly double _zero;

    /// <param name="view">The window.</param>
    /// <param name="zero">The zero of the time axis, in seconds on the record's clock.</param>
    public TracePlot(WindowView view, double zero = 0)
    {
        _view = view;
        _zero = zero;
        var all = view.Traces().GroupBy(trace => trace.Name).ToList();
        int stride = (all.Count + MostRows - 1) / MostRows;
        _channels = [.. all.Where((_, index) => index % stride == 0)];
        (_unit, _perSecond) = view.Duration < ShortWindow ? Quantity.TimeUnit(view.Duration) : ("s", 1);
    }

    public int Rows => _channels.Count;

    /// <param name="title">A panel's heading. A plot without one is a figure of its own, with room to name every row.</param>
    /// <param name="origin">What time is counted from.</param>
    public Plot Draw(string title, string origin)
    {
        var plot = HouseStyle.NewPlot($"Time after {origin} ({_unit})", "", title);
        ShadeWindow(plot);
        int labelStride = title == "" ? 1 : 1 + (Rows / MostPanelLabels);
        var labels = new NumericManual();
        foreach (var (row, channel) in _channels.Index())
        {
            var colour = channel.First().Used ? HouseStyle.Ink : HouseStyle.Series(1);
            plot.AddLines(Curves(channel, row), colour, 0.8f);
            if (row % labelStride == 0)
            {
                labels.AddMajor(-row, Shortened(channel.Key));
            }
        }

        var margins = HouseStyle.Margins;
        plot.Axes.Left.TickGenerator = labels;
        plot.Layout.Fixed(new PixelPadding(LabelMargin, margins.Right, margins.Bottom, margins.Top));

        var traces = _channels.SelectMany(channel => channel).ToList();
        double begin = traces.Min(trace => trace.Begin);
        double end = traces.Max(trace => trace.TimeOf(trace.Samples.Length));
        plot.Axes.SetLimits(OnAxis(begin), OnAxis(end), -Rows, 1);
        return plot;
    }

    private static string Shortened(string name) =>
        name.Length > LongestLabel ? "…" + name[^(LongestLabel - 1)..] : name;

    /// <summary>Every index of a short trace; of a long one, each stretch's lowest and highest sample.</summary>
    private static IEnumerable<int> Extremes(double[] samples)
    {
        IEnumerable<int> LowestAndHighest(int[] stretch)
        {
            int lowest = stretch.MinBy(i => samples[i]);
            int highest = stretch.MaxBy(i => samples[i]);
            return [Math.Min(lowest, highest), Math.Max(lowest, highest)];
        }

        var all = Enumerable.Range(0, samples.Length);
        return samples.Length <= MostPoints
            ? all
            : all.Chunk(2 * samples.Length / MostPoints).SelectMany(LowestAndHighest);
    }

    private double OnAxis(double time) => (time - _zero) * _perSecond;

    private void ShadeWindow(Plot plot)
    {
        double from = OnAxis(_view.Start);
        double to = OnAxis(_view.Start + _view.Duration);
        plot.AddLayer(
            (canvas, pixel) =>
            {
                using var shade = HouseStyle.Fill(HouseStyle.Water);
                var topLeft = pixel(from, 1);
                var bottomRight = pixel(to, -Rows);
                canvas.DrawRect(new(topLeft.X, topLeft.Y, bottomRight.X, bottomRight.Y), shade);
            }
        );
    }

    /// <summary>A curve for each of a channel's segments, all scaled to the channel's peak.</summary>
    private Coordinates[][] Curves(IEnumerable<FilteredTrace> segments, int row)
    {
        var finite = segments.SelectMany(trace => trace.Samples).Where(double.IsFinite);
        double peak = finite.Select(Math.Abs).DefaultIfEmpty().Max();
        Coordinates Point(FilteredTrace trace, int i)
        {
            double height = peak > 0 ? PeakHeight * trace.Samples[i] / peak : 0;
            return new(OnAxis(trace.TimeOf(i)), height - row);
        }

        Coordinates[] Curve(FilteredTrace trace) => [.. Extremes(trace.Samples).Select(i => Point(trace, i))];
        return [.. segments.Select(Curve)];
    }
}
