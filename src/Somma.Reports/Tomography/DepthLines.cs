using ScottPlot;
using Somma.Models;
using Somma.Reports.Drawing;
using Somma.Reports.Sections;
using Somma.Surveys;
using Somma.Tomography;

namespace Somma.Reports.Tomography;

/// <summary>A boundary on a section: a solid line, between dashed ones that bound its 90 % interval.</summary>
internal static class DepthLines
{
    private const float LineWidth = 2;
    private const float BandWidth = 1.2f;
    private const double FadedOpacity = 0.3;

    /// <summary>Colours that stand out against the velocity scale.</summary>
    public static Color Colour(int index) =>
        index switch
        {
            0 => HouseStyle.Series(1),
            1 => HouseStyle.Ink,
            _ => HouseStyle.Series(index + 1),
        };

    public static SectionLines[] Of(IReadOnlyList<DepthInterval> points, Color colour, string name) =>
        Lines(points, colour, name, withBand: true, _ => true);

    /// <summary>The interfaces where rays cross them, all alike, for sections that differ in their layers and share a key.</summary>
    public static IEnumerable<SectionLines> Plain(IReadOnlyList<LayerInterface> interfaces) =>
        interfaces.SelectMany(boundary =>
            Lines(boundary.Points, HouseStyle.Ink, "interface", withBand: false, n => boundary.Points[n].Coverage > 0)
        );

    /// <summary>The interfaces, faded where no ray crosses them. The deepest has the first colour.</summary>
    public static IEnumerable<SectionLines> Of(IReadOnlyList<LayerInterface> interfaces, bool withBands)
    {
        foreach (var boundary in interfaces)
        {
            var points = boundary.Points;
            var colour = Colour(interfaces.Count - boundary.Number);
            string name = interfaces.Count == 1 ? "interface" : Invariant($"interface {boundary.Number}");
            SectionLines[] faded = Lines(points, colour.WithAlpha(FadedOpacity), "", withBands, NearUncrossed);
            foreach (var lines in faded.Concat(Lines(points, colour, name, withBands, n => points[n].Coverage > 0)))
            {
                yield return lines;
            }

            // A faded stretch reaches to the crossed points on either side, so that the line has no gap.
            bool NearUncrossed(int n) => points.Skip(n - 1).Take(n == 0 ? 2 : 3).Any(point => point.Coverage == 0);
        }
    }

    private static SectionLines[] Lines(
        IReadOnlyList<DepthInterval> points,
        Color colour,
        string name,
        bool withBand,
        Func<int, bool> isDrawn
    )
    {
        var line = new SectionLines(Pieces(points, p => p.Depth, isDrawn), colour, LineWidth) { Name = name };
        Position[][] band = [.. Pieces(points, p => p.Shallowest, isDrawn), .. Pieces(points, p => p.Deepest, isDrawn)];
        return withBand ? [line, new(band, colour, BandWidth, Dashed: true)] : [line];
    }

    /// <summary>The line breaks where it has no depth, or is not drawn.</summary>
    private static Position[][] Pieces(
        IReadOnlyList<DepthInterval> points,
        Func<DepthInterval, double> depth,
        Func<int, bool> isDrawn
    )
    {
        List<List<Position>> pieces =
        [
            [],
        ];
        foreach (var (index, point) in points.Index())
        {
            if (double.IsNaN(depth(point)) || !isDrawn(index))
            {
                pieces.Add([]);
            }
            else
            {
                pieces[^1].Add(new(point.X, point.GroundElevation - depth(point)));
            }
        }

        return [.. pieces.Where(piece => piece.Count > 1).Select(piece => piece.ToArray())];
    }
}
