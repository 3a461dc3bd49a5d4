using ScottPlot;
using SkiaSharp;
using Somma.Reports.Drawing;
using Somma.Tomography;

namespace Somma.Reports.Tomography;

/// <summary>How the cost fell in each search of each level.</summary>
internal static class ConvergenceFigure
{
    /// <summary>Null if no search kept its history.</summary>
    public static Figure? Of(IReadOnlyList<Level> levels, int chosen)
    {
        double[] costs = [.. levels.SelectMany(l => l.Searches).SelectMany(s => s.Costs).Where(double.IsFinite)];
        if (costs.Length == 0)
        {
            return null;
        }

        double least = costs.Min(), greatest = costs.Max();
        bool logarithmic = least > 0 && greatest > 10 * least;
        double Height(double cost) => logarithmic ? Math.Log10(cost) : cost;
        double margin = 0.06 * (greatest > least ? Height(greatest) - Height(least) : 1), bottom = Height(least) - margin, top = Height(greatest) + margin;
        List<string> methods = [.. levels.SelectMany(l => l.Searches).Select(s => s.Method).Distinct()];

        var plot = HouseStyle.NewPlot("Level", "Cost (− log posterior)");
        plot.AddLayer((canvas, pixel) =>
        {
            using var shade = HouseStyle.Fill(HouseStyle.Water.WithAlpha(0.5));
            SKPoint topLeft = pixel(chosen, top), bottomRight = pixel(chosen + 1, bottom);
            canvas.DrawRect(new SKRect(topLeft.X, topLeft.Y, bottomRight.X, bottomRight.Y), shade);
        });
        plot.AddLines([.. Enumerable.Range(1, levels.Count - 1).Select(l => new Coordinates[] { new(l, bottom), new(l, top) })], HouseStyle.Muted, 0.5f);
        for (int l = 0; l < levels.Count; l++)
        {
            var searches = levels[l].Searches;
            for (int s = 0; s < searches.Count; s++)
            {
                double[] history = Thinning.Evenly(searches[s].Costs, 200);
                double start = l + 0.05 + (0.9 * s / searches.Count), step = 0.9 / searches.Count / Math.Max(1, history.Length - 1);
                Coordinates[] curve = [.. history.Select((cost, i) => new Coordinates(start + (i * step), Height(cost)))];
                var colour = HouseStyle.Series(methods.IndexOf(searches[s].Method));
                plot.AddLines([curve], colour, 1.6f);
                plot.AddMarks(curve.Length * levels.Count * searches.Count <= 150 ? curve : [], Symbol.Dot, colour, 4);
            }
        }

        int[] named = Thinning.Evenly([.. Enumerable.Range(0, levels.Count)], 12);
        plot.Axes.Bottom.SetTicks([.. named.Select(l => l + 0.5)], [.. named.Select(l => levels[l].Name)]);
        if (logarithmic)
        {
            double[] ticks = ColourScale.Sequential(Math.Pow(10, bottom), Math.Pow(10, top), logarithmic: true).RoundValues(8);
            plot.Axes.Left.SetTicks([.. ticks.Select(Math.Log10)], [.. ticks.Select(t => t >= 1e5 ? Invariant($"{t:0e0}") : RoundTicks.Label(t))]);
        }

        plot.AddKey([.. methods.Select((method, m) => new KeyEntry(method, Symbol.Line, HouseStyle.Series(m)))]);
        plot.Axes.SetLimits(0, levels.Count, bottom, top);
        const string Caption = "The best cost after each iteration, level by level; the chosen level is shaded. Each search is stretched to the same width, "
            + "and should end flat. The cost can jump between searches, where the prior or the estimate of the noise changes.";
        return Figure.Of("convergence", "Convergence", Caption, plot, 320);
    }
}
