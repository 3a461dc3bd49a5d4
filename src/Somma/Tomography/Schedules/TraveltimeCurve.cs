using Somma.Models;
using Somma.Search;
using Somma.Surveys;

namespace Somma.Tomography.Schedules;

/// <summary>A time at an offset.</summary>
internal readonly record struct CurvePoint(double Offset, double Time);

/// <summary>
/// Time against offset for all shots at once: t(x) = p x + Σ a L tanh(x / L). With every a ≥ 0 it is concave, as a
/// first-arrival curve over a flat earth must be.
/// </summary>
/// <param name="LongestOffset">Where the curve ends.</param>
/// <param name="LeastSlope">p, in s/m.</param>
/// <param name="Lengths">The offsets L at which it bends.</param>
/// <param name="Amounts">How much slope a it loses at each.</param>
internal sealed record TraveltimeCurve(double LongestOffset, double LeastSlope, double[] Lengths, double[] Amounts)
{
    private const int Bends = 10;

    /// <summary>No ground is taken to be more than this many times as fast as the fastest mean velocity from a shot.</summary>
    private const double MostOverApparent = 3;

    /// <summary>A bend at this multiple of the longest offset is a straight line.</summary>
    private const double Straight = 1e3;

    /// <summary>Beyond this, the hyperbolic cosine's square only nears overflow.</summary>
    private const double LargestArgument = 30;

    /// <summary>The picks as times on the ground: legs through water are taken off as if they were vertical.</summary>
    public static List<CurvePoint> OnGround(IEnumerable<Pick> picks, Func<Pick, double> waterLegs, Water? water)
    {
        var points = new List<CurvePoint>();
        foreach (var pick in picks)
        {
            double legs = water is null ? 0 : waterLegs(pick);
            double? time = pick.TimeA - (water is null ? 0 : legs / water.Velocity);
            if (time > 0 && pick.TrueOffset > 2 * legs)
            {
                points.Add(new(pick.TrueOffset, time.Value));
            }
        }

        return points;
    }

    public static TraveltimeCurve Fit(IReadOnlyList<CurvePoint> points)
    {
        double longest = points.Max(p => p.Offset);
        var bins = CurveBin.Of(points);
        double shortest = bins.Min(bin => bin.Offset);
        double leastSlope = bins.Min(bin => bin.Time / bin.Offset) / MostOverApparent;

        double BendAt(int bend) => shortest * Math.Pow(longest / 2 / shortest, bend / (Bends - 1.0));
        double[] lengths = [.. Enumerable.Range(0, Bends).Select(BendAt), Straight * longest];
        double[] Column(double length) =>
            Array.ConvertAll(bins, bin => bin.Weight * length * Math.Tanh(bin.Offset / length));
        double[] wanted = Array.ConvertAll(bins, bin => bin.Weight * (bin.Time - (leastSlope * bin.Offset)));
        return new(
            longest,
            leastSlope,
            lengths,
            NonNegativeLeastSquares.Solve(Array.ConvertAll(lengths, Column), wanted)
        );
    }

    /// <summary>dt/dx, the slowness where the ray to this offset turns.</summary>
    public double SlopeAt(double offset)
    {
        double Part(double length, double amount) =>
            amount / Math.Pow(Math.Cosh(Math.Min(offset / length, LargestArgument)), 2);
        return LeastSlope + Lengths.Zip(Amounts, Part).Sum();
    }
}
