using ScottPlot;
using SkiaSharp;
using Somma.Reports.Drawing;
using Somma.Tomography;

namespace Somma.Reports.Tomography;

/// <summary>How the misfit fell from level to level, and the cost within each search. On both plots, level l runs from l to l + 1.</summary>
internal sealed class ConvergenceFigure
{
    /// <summary>In pixels. The upper panel has no axis label, so the two can overlap.</summary>
    private const int PanelHeight = 250;
    private const int Pitch = PanelHeight - 30;

    /// <summary>Wild picks rule the RMS if they make it this many times that of the others.</summary>
    private const double RulingRatio = 3;

    /// <summary>The room above and below the data, as a share of their range.</summary>
    private const double Margin = 0.08;

    /// <summary>The share of its width that is left free on each side of a search.</summary>
    private const double SearchGap = 0.06;

    /// <summary>Costs or misfits that vary by more than this factor get a logarithmic axis, on which large labels get an exponent.</summary>
    private const double LogarithmicRatio = 10;
    private const double LeastWithExponent = 1e5;
    private const int LogarithmicTicks = 6;

    private const int MostIterations = 200;
    private const int MostDots = 25;
    private const int MostNames = 12;

    private readonly IReadOnlyList<Level> _levels;
    private readonly int _chosen;
    private readonly double[] _costs;
    private readonly bool _logarithmic;

    private ConvergenceFigure(FitRecord fit, double[] costs)
    {
        _levels = fit.Levels;
        _chosen = fit.ChosenLevel;
        _costs = costs;
        _logarithmic = VaryWidely(costs);
    }

    /// <summary>Null if no search kept its history.</summary>
    public static Figure? Of(FitRecord fit)
    {
        double[] costs = [.. fit.Levels.SelectMany(l => l.Searches).SelectMany(s => s.Costs).Where(IsCost)];
        if (costs.Length == 0)
        {
            return null;
        }

        var figure = new ConvergenceFigure(fit, costs);
        bool hasPicks = !double.IsNaN(fit.Rms);
        bool wild = hasPicks && fit.Rms > RulingRatio * new ResidualSpread(fit.Arrivals).Rms;
        string above =
            !hasPicks ? "Above, the AIC of each level"
            : wild ? "Above, the AIC of each level, since a few wild picks rule the RMS"
            : "Above, the misfit at the end of each level";
        string caption =
            $"{above}; the chosen level is shaded. Below, the best cost after each iteration, with every search stretched to one width. "
            + "Each should end flat. Costs compare only along an unbroken line: they are measured against the noise and the prior, and step up when those are estimated anew.";
        Panel[] panels =
        [
            new(
                wild || !hasPicks ? figure.Criteria() : figure.Misfits(),
                SKRect.Create(0, 0, Figure.PageWidth, PanelHeight)
            ),
            new(figure.Costs(), SKRect.Create(0, Pitch, Figure.PageWidth, PanelHeight)),
        ];
        return new("convergence", "Convergence", caption, Figure.PageWidth, Pitch + PanelHeight, panels);
    }

    // Searches give the largest number to a model that cannot be traced.
    private static bool IsCost(double cost) => Math.Abs(cost) < double.MaxValue;

    private static CoordinateRange Around(IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        double range = finite.Max() - finite.Min();
        double margin = Margin * (range > 0 ? range : 1);
        return new(finite.Min() - margin, finite.Max() + margin);
    }

    private static bool VaryWidely(double[] values) =>
        values.Min() > 0 && values.Max() > LogarithmicRatio * values.Min();

    /// <summary>Labels the vertical axis of a plot of decimal logarithms with the values themselves.</summary>
    private static void LabelLogarithms(Plot plot, CoordinateRange range)
    {
        static string Label(double value) =>
            value >= LeastWithExponent ? Invariant($"{value:0e0}") : RoundTicks.Label(value);

        var scale = ColourScale.Sequential(Math.Pow(10, range.Min), Math.Pow(10, range.Max), logarithmic: true);
        double[] ticks = scale.RoundValues(LogarithmicTicks);
        plot.Axes.Left.SetTicks(Array.ConvertAll(ticks, Math.Log10), Array.ConvertAll(ticks, Label));
    }

    private Plot Misfits()
    {
        var (unit, perSecond) = Quantity.TimeUnit(_levels[_chosen].Rms);
        double[] misfits = [.. _levels.Select(level => level.Rms * perSecond)];
        string label = $"RMS residual ({unit})";
        if (!VaryWidely(misfits))
        {
            return PointPerLevel(label, misfits, new(0, Around([0, .. misfits]).Max));
        }

        double[] logarithms = Array.ConvertAll(misfits, Math.Log10);
        var range = Around(logarithms);
        var plot = PointPerLevel(label, logarithms, range);
        LabelLogarithms(plot, range);
        return plot;
    }

    private Plot Criteria()
    {
        double[] criteria = [.. _levels.Select(level => level.Aic)];
        return PointPerLevel("AIC", criteria, Around(criteria));
    }

    private Plot PointPerLevel(string label, double[] values, CoordinateRange range)
    {
        Coordinates[] points = [.. values.Select((value, level) => new Coordinates(level + 0.5, value))];
        var plot = ByLevel("", label, range);
        plot.AddLines([points], HouseStyle.Ink);
        plot.AddMarks(points, Symbol.Dot, HouseStyle.Ink, 6);
        return plot;
    }

    private Plot Costs()
    {
        var range = Around(_costs.Select(HeightOf));
        List<string> methods = [.. _levels.SelectMany(l => l.Searches).Select(s => s.Method).Distinct()];
        var plot = ByLevel("Level", "Cost (− log posterior)", range);
        foreach (var (number, level) in _levels.Index())
        {
            double width = 1.0 / level.Searches.Count;
            foreach (var (index, search) in level.Searches.Index())
            {
                var colour = HouseStyle.Series(methods.IndexOf(search.Method));
                AddSearch(plot, search, left: number + (index * width), width, colour);
            }
        }

        if (_logarithmic)
        {
            LabelLogarithms(plot, range);
        }

        plot.AddKey([.. methods.Select((method, m) => new KeyEntry(method, Symbol.Line, HouseStyle.Series(m)))]);
        return plot;
    }

    private double HeightOf(double cost)
    {
        if (!IsCost(cost))
        {
            return double.NaN;
        }

        return _logarithmic ? Math.Log10(cost) : cost;
    }

    private void AddSearch(Plot plot, SearchHistory search, double left, double width, Color colour)
    {
        double[] costs = Thinning.Evenly(search.Costs, MostIterations);
        double start = left + (SearchGap * width);
        double step = (1 - (2 * SearchGap)) * width / Math.Max(1, costs.Length - 1);
        Coordinates[] curve = [.. costs.Select((cost, i) => new Coordinates(start + (i * step), HeightOf(cost)))];

        // A best cost cannot rise, unless the posterior itself has changed. The line breaks there.
        plot.AddLines([.. Runs.Split(curve, (before, after) => after.Y > before.Y)], colour, 1.6f);
        plot.AddMarks(curve.Length <= MostDots ? curve : [], Symbol.Dot, colour, 3.5f);
    }

    /// <summary>An empty plot with the levels named and ruled off, and the chosen one shaded.</summary>
    private Plot ByLevel(string xLabel, string yLabel, CoordinateRange range)
    {
        void Shade(SKCanvas canvas, Func<double, double, SKPoint> pixel)
        {
            using var shade = HouseStyle.Fill(HouseStyle.Water.WithAlpha(0.6));
            var topLeft = pixel(_chosen, range.Max);
            var bottomRight = pixel(_chosen + 1, range.Min);
            canvas.DrawRect(new SKRect(topLeft.X, topLeft.Y, bottomRight.X, bottomRight.Y), shade);
        }

        Coordinates[] Rule(int level) => [new(level, range.Min), new(level, range.Max)];

        var plot = HouseStyle.NewPlot(xLabel, yLabel);
        plot.AddLayer(Shade);
        plot.AddLines([.. Enumerable.Range(1, _levels.Count - 1).Select(Rule)], HouseStyle.Muted, 0.5f);

        int stride = (int)Math.Ceiling((double)_levels.Count / MostNames);
        int[] named = [.. Enumerable.Range(0, _levels.Count).Where(level => (level - _chosen) % stride == 0)];
        double[] middles = Array.ConvertAll(named, level => level + 0.5);
        plot.Axes.Bottom.SetTicks(middles, Array.ConvertAll(named, level => _levels[level].Name));
        plot.Axes.SetLimits(0, _levels.Count, range.Min, range.Max);
        return plot;
    }
}
