namespace Somma.Models;

/// <summary>The depth of an isovelocity line, which stands in for a layer's top in a smooth section.</summary>
internal static class Isovelocity
{
    /// <summary>A fast layer thinner than one of these steps can be passed over.</summary>
    private const int Steps = 100;

    private const int Halvings = 8;

    /// <summary>
    /// How far below the ground at <paramref name="x"/> the velocity first reaches <paramref name="level"/>:
    /// zero if it does so at the ground, and NaN if it does not above the domain's base.
    /// </summary>
    /// <param name="velocity">A function of distance and elevation.</param>
    /// <param name="domain">The ground and the base.</param>
    /// <param name="x">The distance along the line.</param>
    /// <param name="level">The velocity sought.</param>
    public static double Depth(Func<double, double, double> velocity, Domain domain, double x, double level)
    {
        double ground = domain.Ground.ElevationAt(x);
        return Depth(depth => velocity(x, ground - depth), domain.ThicknessAt(x), level);
    }

    /// <summary>The same in one column of some thickness, whose velocity is a function of depth.</summary>
    public static double Depth(Func<double, double> velocity, double thickness, double level)
    {
        (double Depth, double Excess) Probe(double depth) => (depth, velocity(depth) - level);

        var above = Probe(0);
        if (above.Excess >= 0)
        {
            return 0;
        }

        for (int step = 1; step <= Steps; step++)
        {
            // Steps lengthen with depth, as structure does.
            double fraction = (double)step / Steps;
            var below = Probe(thickness * fraction * (1 + fraction) / 2);
            if (below.Excess >= 0)
            {
                for (int halving = 0; halving < Halvings; halving++)
                {
                    var middle = Probe((above.Depth + below.Depth) / 2);
                    (above, below) = middle.Excess >= 0 ? (above, middle) : (middle, below);
                }

                return double.IsNaN(above.Excess)
                    ? below.Depth
                    : double.Lerp(above.Depth, below.Depth, above.Excess / (above.Excess - below.Excess));
            }

            above = below;
        }

        return double.NaN;
    }

    /// <summary>Refuses a velocity that the section never has, as one in km/s would be.</summary>
    public static void CheckReached(IEnumerable<double> levels, SectionGrid velocity) =>
        CheckReached(levels, velocity.Values, "section");

    /// <summary>The same for the velocities of a "section" or a "volume".</summary>
    public static void CheckReached(IEnumerable<double> levels, IEnumerable<double> velocities, string model)
    {
        double slowest = velocities.Where(double.IsFinite).Min();
        double fastest = velocities.Where(double.IsFinite).Max();
        foreach (double level in levels)
        {
            Require.That(
                level > slowest && level < fastest,
                Invariant(
                    $"--isovelocity {level} lies outside the {model}'s velocities, which run from {Quantity.Number(slowest)} to {Quantity.Number(fastest)} m/s. Give one between them, in m/s."
                )
            );
        }
    }
}
