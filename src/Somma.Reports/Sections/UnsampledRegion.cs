using SkiaSharp;
using Somma.Models;
using Somma.Surveys;

namespace Somma.Reports.Sections;

/// <summary>The ground that no ray crosses, with the steps of the grid rounded off its edge.</summary>
internal static class UnsampledRegion
{
    /// <summary>The distance between the mask's nodes, in pixels.</summary>
    private const int Pitch = 3;

    /// <summary>How many nodes the mask reaches beyond the frame on each side.</summary>
    private const int Border = 3;

    /// <summary>Two passes of a running mean make a smooth edge, where one leaves corners.</summary>
    private const int BlurPasses = 2;

    /// <summary>The outline is this contour of the blurred mask. A little under a half keeps thin bundles of rays in view.</summary>
    private const double EdgeLevel = 0.45;

    /// <summary>An unsampled hole of fewer square pixels would only look like a blot.</summary>
    private const int SmallestHole = 400;

    /// <summary>The region in the figure's pixels.</summary>
    public static SKPath Outline(SectionGrid coverage, SectionFrame frame, int smallestHole = SmallestHole)
    {
        var across = MaskAxis(frame.Area.Left, frame.Area.Width);
        var down = MaskAxis(frame.Area.Top, frame.Area.Height);
        double[] mask = Mask(coverage, frame, across, down);
        for (int pass = 0; pass < BlurPasses; pass++)
        {
            mask = Blurred(mask, stride: 1, down.Count, radius: 1);
            mask = Blurred(mask, stride: down.Count, across.Count, radius: 2);
        }

        ClearRim(mask, across.Count, down.Count);
        var path = new SKPath { FillType = SKPathFillType.EvenOdd };
        path.AddRect(new SKRect((float)across.Start, (float)down.Start, (float)across.End, (float)down.End));
        foreach (var loop in Isolines.Of(new SectionGrid(across, down, mask), EdgeLevel))
        {
            // Holes run the other way round, so their area is negative.
            double area = SignedArea(loop);
            if (area > 0 || area < -smallestHole)
            {
                path.AddPoly([.. loop.Select(p => new SKPoint((float)p.X, (float)p.Elevation))]);
            }
        }

        return path;
    }

    private static GridAxis MaskAxis(float start, float length) =>
        new(start - (Border * Pitch), Pitch, (int)(length / Pitch) + (2 * Border) + 2);

    /// <summary>1 where rays pass and 0 elsewhere, column by column.</summary>
    private static double[] Mask(SectionGrid coverage, SectionFrame frame, GridAxis across, GridAxis down)
    {
        int RowOf(int k) => Nearest(coverage.Elevation, frame.ElevationAt(down[k]));

        int[] rows = [.. Enumerable.Range(0, down.Count).Select(RowOf)];
        var mask = new double[across.Count * down.Count];
        for (int i = 0; i < across.Count; i++)
        {
            int column = Nearest(coverage.X, frame.DistanceAt(across[i]));
            for (int k = 0; k < down.Count; k++)
            {
                mask[(i * down.Count) + k] = coverage[column, rows[k]] > 0 ? 1 : 0;
            }
        }

        return mask;
    }

    /// <summary>An unsampled rim outside the frame closes every contour.</summary>
    private static void ClearRim(double[] mask, int columns, int rows)
    {
        for (int node = 0; node < mask.Length; node++)
        {
            var (column, row) = Math.DivRem(node, rows);
            if (column == 0 || row == 0 || column == columns - 1 || row == rows - 1)
            {
                mask[node] = 0;
            }
        }
    }

    /// <summary>The shoelace formula.</summary>
    private static double SignedArea(Position[] loop) =>
        loop.Zip(loop.Skip(1), (a, b) => (a.X * b.Elevation) - (b.X * a.Elevation)).Sum() / 2;

    private static int Nearest(GridAxis axis, double coordinate) =>
        (int)Math.Clamp(Math.Round((coordinate - axis.Start) / axis.Step), 0, axis.Count - 1);

    /// <summary>A running mean along one axis, which has <paramref name="count"/> nodes <paramref name="stride"/> apart in the array.</summary>
    private static double[] Blurred(double[] values, int stride, int count, int radius)
    {
        var blurred = new double[values.Length];
        for (int node = 0; node < values.Length; node++)
        {
            int along = node / stride % count;
            int from = -Math.Min(radius, along);
            int to = Math.Min(radius, count - 1 - along);
            double sum = 0;
            for (int step = from; step <= to; step++)
            {
                sum += values[node + (step * stride)];
            }

            blurred[node] = sum / (to - from + 1);
        }

        return blurred;
    }
}
