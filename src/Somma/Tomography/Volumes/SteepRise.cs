using Somma.Models.Volumes;

namespace Somma.Tomography.Volumes;

/// <summary>
/// Rows of one column over which velocity rises ever faster with depth. Compaction does not do that, but a boundary does, once a
/// smooth volume has smeared it. First arrivals seldom say how sharp it is.
/// </summary>
/// <param name="Top">The node at which it starts.</param>
/// <param name="Bottom">The node at which it ends.</param>
/// <param name="Lag">The most by which ln v falls short of a steady gradient between the two.</param>
internal readonly record struct SteepRise(int Top, int Bottom, double Lag)
{
    /// <summary>Between these lags a rise turns from one that the rows can draw into a step that they cannot.</summary>
    private const double GradualLag = 0.3;
    private const double SharpLag = 0.5;

    /// <summary>This share of a node's distance from a step, as a deviation, puts the step just inside its 90 % interval.</summary>
    private const double DeviationPerDistance = 0.75;

    /// <summary>The steepest rise of each column that rays sample.</summary>
    public static IEnumerable<SteepRise> In(VolumeSpace space, double[] logVelocities, double[] coverage)
    {
        for (int first = 0; first < space.Count; first += space.Rows)
        {
            int rows = coverage.AsSpan(first, space.Rows).LastIndexOfAnyExcept(0) + 1;
            double[] velocities = Array.ConvertAll(logVelocities[first..(first + rows)], Math.Exp);
            var corners = ConcaveHull(space.Depths, velocities);
            SteepRise Between(int top, int bottom) =>
                new(first + top, first + bottom, LagOf(top, bottom, space.Depths, velocities));

            if (corners.Count > 1)
            {
                yield return corners.Zip(corners.Skip(1), Between).MaxBy(rise => rise.Lag);
            }
        }
    }

    /// <summary>The deviation of ln v at one of its nodes that allows for a step. There the node would have the velocity of the nearer end.</summary>
    public double DeviationAt(int node, double[] logVelocities)
    {
        double distance = Math.Min(
            logVelocities[node] - logVelocities[Top],
            logVelocities[Bottom] - logVelocities[node]
        );
        double sharpness = Math.Clamp((Lag - GradualLag) / (SharpLag - GradualLag), 0, 1);
        return sharpness * DeviationPerDistance * Math.Max(0, distance);
    }

    private static double LagOf(int top, int bottom, double[] depths, double[] velocities) =>
        Enumerable
            .Range(top, bottom - top)
            .Max(row => Math.Log(Steady(top, bottom, row, depths, velocities) / velocities[row]));

    /// <summary>The velocity at a row, if it rose steadily between two others.</summary>
    private static double Steady(int top, int bottom, int row, double[] depths, double[] velocities) =>
        double.Lerp(velocities[top], velocities[bottom], (depths[row] - depths[top]) / (depths[bottom] - depths[top]));

    /// <summary>The rows at the corners of the least profile that is nowhere slower, and whose gradient never grows with depth.</summary>
    private static List<int> ConcaveHull(double[] depths, double[] velocities)
    {
        List<int> corners = [];
        for (int row = 0; row < velocities.Length; row++)
        {
            while (
                corners is [.., int before, int last]
                && velocities[last] <= Steady(before, row, last, depths, velocities)
            )
            {
                corners.RemoveAt(corners.Count - 1);
            }

            corners.Add(row);
        }

        return corners;
    }
}
