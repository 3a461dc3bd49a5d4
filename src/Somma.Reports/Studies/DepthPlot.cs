using ScottPlot;
using SkiaSharp;
using Somma.Reports.Drawing;
using Somma.Reports.Sections;
using Somma.Studies;

namespace Somma.Reports.Studies;

/// <summary>Plots with depth increasing downward, in the units of a section.</summary>
internal sealed class DepthPlot((string Name, double PerMetre) length, double fastest)
{
    /// <summary>The room on either side of the curves, as a share of their range of velocity.</summary>
    private const double Margin = 0.04;

    /// <summary>A uniform section's range counts as this share of its velocity, so that the axis has a length.</summary>
    private const double LeastRange = 0.01;

    private const int DepthTicks = 8;
    private const double BandOpacity = 0.2;

    public (string Name, double PerMetre) Length { get; } = length;

    public (string Name, double Factor) Speed { get; } = ColourLegend.VelocityUnit(fastest, length);

    /// <summary>The unbroken stretches of a sequence whose items pass a test.</summary>
    public static List<List<T>> Stretches<T>(IEnumerable<T> items, Func<T, bool> passes)
    {
        List<List<T>> stretches =
        [
            [],
        ];
        foreach (var item in items)
        {
            if (passes(item))
            {
                stretches[^1].Add(item);
            }
            else
            {
                stretches.Add([]);
            }
        }

        return stretches.FindAll(stretch => stretch.Count > 0);
    }

    /// <summary>A velocity in the plots' unit.</summary>
    public string Label(double velocity) => $"{RoundTicks.Label(velocity * Speed.Factor)} {Speed.Name}";

    /// <summary>An empty plot of velocity against depth that holds the readings and their errors.</summary>
    public Plot Axes(string title, IReadOnlyCollection<SectionReading> readings)
    {
        double lowest = Math.Max(0, readings.Min(r => r.Plus(-1)));
        double highest = readings.Max(r => r.Plus(1));
        double margin = Margin * Math.Max(highest - lowest, LeastRange * highest);
        var plot = HouseStyle.NewPlot($"Velocity ({Speed.Name})", $"Depth ({Length.Name})", title);
        plot.Axes.SetLimitsX((lowest - margin) * Speed.Factor, (highest + margin) * Speed.Factor);
        SetDepths(plot, 0, readings.Max(r => r.Depth));
        return plot;
    }

    /// <summary>Depths are plotted negated and labelled positive, since an inverted axis would turn the layers' drawing over.</summary>
    public void SetDepths(Plot plot, double least, double greatest)
    {
        double top = least * Length.PerMetre;
        double bottom = greatest > least ? greatest * Length.PerMetre : top + 1;
        double[] ticks = RoundTicks.Multiples(top, bottom, RoundTicks.Step(bottom - top, DepthTicks));
        plot.Axes.Left.SetTicks([.. ticks.Select(t => -t)], RoundTicks.Labels(ticks));
        plot.Axes.SetLimitsY(-bottom, -top);
    }

    /// <summary>Adds a velocity curve: solid, in a band of one standard error, where rays pass, and dashed elsewhere.</summary>
    public void AddCurve(Plot plot, IEnumerable<SectionReading> readings, Color colour)
    {
        CurvePoint PointOf(SectionReading reading)
        {
            Coordinates At(double errors) => new(reading.Plus(errors) * Speed.Factor, -reading.Depth * Length.PerMetre);
            return new(At(0), At(-1), At(1), reading.Sampled);
        }

        AddCurve(plot, readings.Select(PointOf).ToArray(), colour);
    }

    /// <summary>Adds an isovelocity line's depth in the same way. A bound that the section never reaches is drawn at <paramref name="floor"/>.</summary>
    public void AddCurve(Plot plot, IsovelocityLine line, double floor, Color colour)
    {
        CurvePoint PointOf(IsovelocityPoint point)
        {
            Coordinates At(double depth) => new(point.X * Length.PerMetre, -depth * Length.PerMetre);
            double deepest = double.IsNaN(point.Deepest) ? floor : point.Deepest;
            return new(At(point.Depth), At(point.Shallowest), At(deepest), point.Sampled);
        }

        AddCurve(plot, line.Points.Select(PointOf).ToArray(), colour);
    }

    private static void AddCurve(Plot plot, CurvePoint[] points, Color colour)
    {
        AddBand(plot, points, colour);
        Coordinates[] whole = [.. points.Select(p => p.Middle)];
        Coordinates[] sampled = [.. points.Select(p => p.Sampled ? p.Middle : Coordinates.NaN)];
        plot.AddLines([whole], colour, 1, dashed: true);
        plot.AddLines([sampled], colour, 2);
    }

    private static void AddBand(Plot plot, CurvePoint[] points, Color colour)
    {
        var stretches = Stretches(points, p => p.Sampled).Where(stretch => stretch.Count > 1);
        plot.AddLayer(
            (canvas, pixel) =>
            {
                using var band = new SKPath();
                foreach (var stretch in stretches)
                {
                    var outline = stretch.Select(p => p.Low).Concat(stretch.Select(p => p.High).Reverse());
                    band.AddPoly([.. outline.Select(corner => pixel(corner.X, corner.Y))]);
                }

                using var paint = HouseStyle.Fill(colour.WithAlpha(BandOpacity));
                canvas.DrawPath(band, paint);
            }
        );
    }

    private readonly record struct CurvePoint(Coordinates Middle, Coordinates Low, Coordinates High, bool Sampled);
}
