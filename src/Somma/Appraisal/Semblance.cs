using Somma.Models;

namespace Somma.Appraisal;

/// <summary>
/// The agreement of a pattern a and its recovery b: Σ (a + b)² / 2 Σ (a² + b²) over a window. It is 1 where they are the
/// same, ½ where nothing came back, and 0 where they are opposite.
/// </summary>
internal static class Semblance
{
    public const double NothingRecovered = 0.5;

    /// <summary>
    /// The least over three windows. One cell keeps the measure local, but holds one sign of the pattern, and so is content
    /// with any smear of that sign. Two cells side by side, and two above each other, hold both signs, and score a smear ½.
    /// </summary>
    public static SectionGrid Of(SectionGrid input, SectionGrid recovered, CellSize cell, SectionGrid coverage)
    {
        // What comes back where no ray passes is the prior's guess, and does not count.
        var sampled = new SectionGrid(input.X, input.Elevation, coverage.At);
        var seen = recovered.Combine(sampled, (change, rays) => rays > 0 ? change : 0);
        var together = input.Combine(seen, Together);
        var apart = input.Combine(seen, Apart);
        SectionGrid Over(CellSize window) => WindowSums(together, window).Combine(WindowSums(apart, window), Ratio);

        return Over(cell)
            .Combine(Over(cell with { Width = 2 * cell.Width }), Math.Min)
            .Combine(Over(cell with { Height = 2 * cell.Height }), Math.Min)
            .Combine(sampled, (agreement, rays) => Math.Min(agreement, rays > 0 ? 1 : NothingRecovered))
            .Combine(input, (agreement, inGround) => double.IsNaN(inGround) ? double.NaN : agreement);
    }

    public static double Together(double a, double b) => (a + b) * (a + b);

    public static double Apart(double a, double b) => 2 * ((a * a) + (b * b));

    /// <summary>From the sums of those two over a window.</summary>
    public static double Ratio(double together, double apart) => apart > 0 ? together / apart : NothingRecovered;

    /// <summary>How many nodes a window of some length holds on each side of its middle.</summary>
    public static int Reach(double length, GridAxis axis) => Math.Max(1, (int)Math.Round(length / 2 / axis.Step));

    private static SectionGrid WindowSums(SectionGrid grid, CellSize window)
    {
        int rows = grid.Elevation.Count;
        double[] values = [.. grid.Values.Select(value => double.IsNaN(value) ? 0 : value)];
        values = SumsAlong(values, stride: 1, rows, Reach(window.Height, grid.Elevation));
        values = SumsAlong(values, stride: rows, grid.X.Count, Reach(window.Width, grid.X));
        return new(grid.X, grid.Elevation, values);
    }

    /// <summary>Each value summed with those within reach of it along one axis.</summary>
    public static double[] SumsAlong(double[] values, int stride, int count, int reach)
    {
        var sums = new double[values.Length];
        for (int n = 0; n < values.Length; n++)
        {
            int place = n / stride % count;
            for (int shift = Math.Max(-reach, -place); shift <= reach && place + shift < count; shift++)
            {
                sums[n] += values[n + (shift * stride)];
            }
        }

        return sums;
    }
}
