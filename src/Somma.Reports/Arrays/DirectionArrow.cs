using ScottPlot;
using SkiaSharp;
using Somma.Arrays.DoubleArrays;
using Somma.Reports.Drawing;

namespace Somma.Reports.Arrays;

/// <summary>Draws one end of a path: a line for the prediction, and for the observation an arrow in the fan of its error.</summary>
internal static class DirectionArrow
{
    /// <summary>The prediction is this many times as long as the arrow, so that it shows where they agree.</summary>
    private const float PredictionLength = 1.2f;

    /// <summary>The straight pieces on each side of the fan's arc.</summary>
    private const int FanSteps = 6;

    // The head's sides and the part of the shaft that it covers, in pixels, and the sides' angle to the shaft in degrees.
    private const float HeadSide = 10;
    private const float HeadOverlap = 6;
    private const double HeadAngle = 20;

    public static Color WithinError => HouseStyle.Series(0);

    public static Color BeyondError => HouseStyle.Series(1);

    /// <summary>The centre and the length are in pixels.</summary>
    public static void Draw(SKCanvas canvas, SKPoint centre, PathEnd end, float length)
    {
        if (end.PredictedBackAzimuth is { } expected)
        {
            DrawPredicted(canvas, centre, expected, length);
        }

        if (end.Observed is { Significant: true, BackAzimuth: { } azimuth, BackAzimuthSigma: { } sigma })
        {
            DrawObserved(canvas, centre, azimuth, sigma, end.BackAzimuthExceedsError is true, length);
        }
    }

    public static void DrawPredicted(SKCanvas canvas, SKPoint centre, double azimuth, float length)
    {
        using var line = HouseStyle.Stroke(HouseStyle.Ink, 1.8f);
        canvas.DrawLine(centre, Toward(centre, azimuth, PredictionLength * length), line);
    }

    public static void DrawObserved(
        SKCanvas canvas,
        SKPoint centre,
        double azimuth,
        double sigma,
        bool misses,
        float length
    )
    {
        var colour = misses ? BeyondError : WithinError;
        var arc = Enumerable.Range(-FanSteps, (2 * FanSteps) + 1).Select(i => azimuth + (sigma * i / FanSteps));
        Fill(canvas, [centre, .. arc.Select(bearing => Toward(centre, bearing, length))], colour.WithAlpha(0.22));

        using var shaft = HouseStyle.Stroke(colour, 1.6f);
        canvas.DrawLine(centre, Toward(centre, azimuth, length - HeadOverlap), shaft);

        var tip = Toward(centre, azimuth, length);
        double back = azimuth + 180;
        Fill(canvas, [tip, Toward(tip, back - HeadAngle, HeadSide), Toward(tip, back + HeadAngle, HeadSide)], colour);
    }

    private static void Fill(SKCanvas canvas, SKPoint[] corners, Color colour)
    {
        using var paint = HouseStyle.Fill(colour);
        using var path = new SKPath();
        path.AddPoly(corners);
        canvas.DrawPath(path, paint);
    }

    private static SKPoint Toward(SKPoint from, double azimuth, float length)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(azimuth));
        return new(from.X + (length * (float)sin), from.Y - (length * (float)cos));
    }
}
