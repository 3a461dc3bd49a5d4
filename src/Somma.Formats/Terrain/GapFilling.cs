using Somma.Surveys;

namespace Somma.Formats.Terrain;

/// <summary>Spans the gaps of a grid as a membrane would. A grid of half the resolution, filled likewise, gives the first guess.</summary>
internal static class GapFilling
{
    /// <summary>From that guess, this many passes of averaging make a gap meet its edge smoothly.</summary>
    private const int Passes = 30;

    /// <summary>Replaces every NaN. At least one value must be known.</summary>
    public static void Fill(MapGrid grid, double[] values)
    {
        int[] gaps = [.. Enumerable.Range(0, values.Length).Where(node => double.IsNaN(values[node]))];
        if (gaps.Length == 0)
        {
            return;
        }

        int width = grid.CountEast;
        var half = grid with { CountEast = (width + 1) / 2, CountNorth = (grid.CountNorth + 1) / 2 };
        int Parent(int node) => (node / width / 2 * half.CountEast) + (node % width / 2);
        var sums = new double[half.Length];
        var counts = new int[half.Length];
        foreach (int node in Enumerable.Range(0, values.Length).Where(node => !double.IsNaN(values[node])))
        {
            sums[Parent(node)] += values[node];
            counts[Parent(node)]++;
        }

        double[] coarse = [.. sums.Zip(counts, (sum, count) => sum / count)];
        Fill(half, coarse);
        Array.ForEach(gaps, node => values[node] = coarse[Parent(node)]);
        for (int pass = 0; pass < Passes; pass++)
        {
            Array.ForEach(gaps, node => values[node] = MeanOfNeighbours(values, width, node));
        }
    }

    /// <summary>At an edge the node stands in for its missing neighbour.</summary>
    private static double MeanOfNeighbours(double[] values, int width, int node)
    {
        int column = node % width;
        double west = values[column > 0 ? node - 1 : node];
        double east = values[column < width - 1 ? node + 1 : node];
        double south = values[node >= width ? node - width : node];
        double north = values[node + width < values.Length ? node + width : node];
        return (west + east + south + north) / 4;
    }
}
