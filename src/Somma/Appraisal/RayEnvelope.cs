using Somma.Models;
using Somma.Surveys;
using Somma.Tomography;

namespace Somma.Appraisal;

/// <summary>Where a result is shown as sampled.</summary>
internal static class RayEnvelope
{
    /// <summary>
    /// The result's coverage, but zero beside and below the outermost rays. Coverage counts rays that pass near a
    /// point, in cells that grow with depth, so alone it would end in steps well below the last ray.
    /// </summary>
    public static SectionGrid Sampled(TomographyResult result)
    {
        var (x, elevation) = (result.Coverage.X, result.Coverage.Elevation);
        var deepest = new double[x.Count];
        Array.Fill(deepest, double.PositiveInfinity);
        foreach (var ray in Rays(result))
        {
            Lower(deepest, x, ray);
        }

        if (deepest.All(double.IsInfinity))
        {
            return result.Coverage;
        }

        double[] values = [.. result.Coverage.Values];
        for (int i = 0; i < x.Count; i++)
        {
            for (int k = 0; k < elevation.Count && elevation[k] < deepest[i] - (1.5 * elevation.Step); k++)
            {
                values[(i * elevation.Count) + k] = double.IsNaN(result.Coverage[i, k]) ? double.NaN : 0;
            }
        }

        return new(x, elevation, values);
    }

    /// <summary>The rays of the first arrivals that were used.</summary>
    public static IEnumerable<Position[]> Rays(TomographyResult result) =>
        result.Rays.Where((ray, i) => ray.Length > 1 && result.Survey.Picks[i] is { LeftOut: null, TimeA: not null });

    /// <summary>Lowers to a ray each column that it passes, and the next one on either side.</summary>
    private static void Lower(double[] deepest, GridAxis x, Position[] ray)
    {
        for (int n = 1; n < ray.Length; n++)
        {
            var (left, right) = ray[n - 1].X <= ray[n].X ? (ray[n - 1], ray[n]) : (ray[n], ray[n - 1]);
            double from = (left.X - x.Start) / x.Step, to = (right.X - x.Start) / x.Step;
            for (int i = Math.Max(0, (int)from); i < to + 1 && i < deepest.Length; i++)
            {
                double along = to > from ? Math.Clamp((i - from) / (to - from), 0, 1) : left.Elevation < right.Elevation ? 0 : 1;
                deepest[i] = Math.Min(deepest[i], double.Lerp(left.Elevation, right.Elevation, along));
            }
        }
    }
}
