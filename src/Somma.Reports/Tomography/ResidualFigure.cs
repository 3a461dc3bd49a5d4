using ScottPlot;
using SkiaSharp;
using Somma.Compute;
using Somma.Reports.Drawing;

namespace Somma.Reports.Tomography;

/// <summary>What a model leaves unexplained, by offset and by size.</summary>
internal sealed class ResidualFigure
{
    private const int MostPoints = 4000;

    /// <summary>More picks than this get smaller dots.</summary>
    private const int ManyPoints = 1500;

    /// <summary>In pixels: the figure's height, and where the histogram begins.</summary>
    private const int Height = 340;
    private const int Split = 700;

    /// <summary>The axis holds residuals up to a few times the size that nearly all stay below, and two errors at least.</summary>
    private const double NearlyAll = 0.98;
    private const double MostTail = 3;
    private const double LeastErrors = 2;

    /// <summary>A perfect fit still needs an axis, in seconds.</summary>
    private const double LeastReach = 1e-12;

    /// <summary>An axis is this much longer than its data, and a residual beyond it is marked at this share of it.</summary>
    private const double Headroom = 1.08;
    private const double Edge = 0.97;

    /// <summary>The room beside the offsets, as a share of their range, which counts as a tenth of the longest at least.</summary>
    private const double OffsetMargin = 0.02;
    private const double LeastOffsetRange = 0.1;

    /// <summary>Fewer picks to a median would show finer trends, and more noise.</summary>
    private const int PicksPerMedian = 45;
    private const int MostMedians = 24;

    private const int FewestBins = 11;
    private const int MostBins = 51;

    /// <summary>The share of a bin that is left white on each side of its bar.</summary>
    private const double BarGap = 0.05;

    private readonly FitRecord _fit;
    private readonly (string Name, double PerSecond) _time;
    private readonly string _lengthUnit;
    private readonly Coordinates[] _points;
    private readonly double _limit;

    private ResidualFigure(Arrival[] fitted, FitRecord fit, (string Name, double PerMetre) length)
    {
        var sizes = new ResidualSpread(fitted).OrdinarySizes;
        double largest = Math.Min(sizes.Max(), MostTail * sizes.Quantile(NearlyAll));
        double reach = Headroom * Math.Max(largest, Math.Max(LeastErrors * fit.Noise, LeastReach));

        _fit = fit;
        _time = Quantity.TimeUnit(reach);
        _lengthUnit = length.Name;
        _limit = reach * _time.PerSecond;
        _points = Array.ConvertAll(fitted, a => new Coordinates(
            fit.OffsetOf(a.Pick) * length.PerMetre,
            a.Residual * _time.PerSecond
        ));
    }

    private IEnumerable<Coordinates> Beyond => _points.Where(p => Math.Abs(p.Y) > _limit);

    /// <summary>Draws the arrivals that have a residual, of which there must be one at least.</summary>
    public static Figure Of(Arrival[] fitted, FitRecord fit, (string Name, double PerMetre) length)
    {
        var figure = new ResidualFigure(fitted, fit, length);
        Panel[] panels =
        [
            new(figure.ByOffset(), new(0, 0, Split, Height)),
            new(figure.Histogram(), new(Split - HouseStyle.Margins.Left, 0, Figure.PageWidth, Height)),
        ];
        return new("residuals", "Residuals by offset", figure.Caption(), Figure.PageWidth, Height, panels);
    }

    private Plot ByOffset()
    {
        double nearest = _points.Min(p => p.X);
        double farthest = _points.Max(p => p.X);
        double margin = OffsetMargin * Math.Max(farthest - nearest, LeastOffsetRange * farthest);
        Coordinates[] Across(double residual) => [new(nearest - margin, residual), new(farthest + margin, residual)];

        double noise = _fit.Noise * _time.PerSecond;
        var colour = HouseStyle.Series(0);
        var atEdge = Beyond.Select(p => new Coordinates(p.X, Math.CopySign(Edge * _limit, p.Y)));
        float dotSize = _points.Length > ManyPoints ? 2.5f : 4;

        var plot = HouseStyle.NewPlot($"Offset ({_lengthUnit})", $"Observed − computed ({_time.Name})");
        plot.AddLines([Across(0)], HouseStyle.Ink, 0.6f);
        plot.AddMarks(Thinning.Scattered(_points, MostPoints), Symbol.Dot, colour.WithAlpha(0.7), dotSize);
        plot.AddMarks([.. atEdge], Symbol.Square, colour, 6);
        plot.AddLines([Across(noise), Across(-noise)], HouseStyle.Ink, 0.9f, dashed: true);
        List<KeyEntry> key = [new("pick", Symbol.Dot, colour)];
        if (Beyond.Any())
        {
            key.Add(new("off the axis", Symbol.Square, colour));
        }

        if (RunningMedian() is { Length: > 1 } medians)
        {
            plot.AddLines([medians], HouseStyle.Series(1), 2);
            key.Add(new("running median", Symbol.Line, HouseStyle.Series(1)));
        }

        plot.AddKey(key);
        plot.Axes.SetLimits(nearest - margin, farthest + margin, -_limit, _limit);
        return plot;
    }

    private string Caption()
    {
        string rms = Quantity.Time(_fit.Rms);
        string noise = Quantity.Time(_fit.Noise);
        string caption =
            $"The RMS is {rms}, and the dashed lines lie at ± {noise}, the standard error of a typical pick. "
            + "A median that strays from zero means structure at some depth that the model does not explain.";
        if (_points.Length > MostPoints)
        {
            caption += Invariant(
                $" About {MostPoints} of the {_points.Length} picks are drawn; the median and the histogram count all."
            );
        }

        if (Beyond.Any())
        {
            string worst = Quantity.Time(Beyond.Max(p => Math.Abs(p.Y)) / _time.PerSecond);
            caption += Invariant(
                $" Squares at the edge stand for residuals beyond the axis ({Beyond.Count()}), up to {worst}."
            );
        }

        return caption;
    }

    private Coordinates[] RunningMedian()
    {
        Coordinates[] sorted = [.. _points.OrderBy(p => p.X)];
        var medians = new Coordinates[Math.Clamp(sorted.Length / PicksPerMedian, 1, MostMedians)];
        for (int bin = 0; bin < medians.Length; bin++)
        {
            int from = bin * sorted.Length / medians.Length;
            int to = (bin + 1) * sorted.Length / medians.Length;
            var points = sorted[from..to];
            medians[bin] = new(points.Select(p => p.X).Median(), points.Select(p => p.Y).Median());
        }

        return medians;
    }

    private Plot Histogram()
    {
        // The number of bins is odd, so that one is centred on zero.
        var counts = new int[Math.Clamp((int)Math.Sqrt(_points.Length) | 1, FewestBins, MostBins)];
        double width = 2 * _limit / counts.Length;
        foreach (var point in _points)
        {
            counts[(int)Math.Clamp((point.Y + _limit) / width, 0, counts.Length - 1)]++;
        }

        void DrawBars(SKCanvas canvas, Func<double, double, SKPoint> pixel)
        {
            using var fill = HouseStyle.Fill(HouseStyle.Series(0));
            foreach (var (bin, count) in counts.Index())
            {
                var topLeft = pixel(0, ((bin + 1 - BarGap) * width) - _limit);
                var bottomRight = pixel(count, ((bin + BarGap) * width) - _limit);
                canvas.DrawRect(new SKRect(topLeft.X, topLeft.Y, bottomRight.X, bottomRight.Y), fill);
            }
        }

        var plot = HouseStyle.NewPlot("Picks", "");
        plot.AddLayer(DrawBars);
        plot.Axes.Left.TickLabelStyle.IsVisible = false;
        plot.Axes.Bottom.TickGenerator = new RoundTicks(1);
        plot.Axes.SetLimits(0, Headroom * counts.Max(), -_limit, _limit);
        return plot;
    }
}
