using Somma.Compute;
using Somma.Models;
using Somma.Surveys;

namespace Somma.Tomography.Results;

/// <summary>
/// The error of the smooth section over its velocity. One part is linearised: what the noise and the prior leave open. The other
/// is detail finer than any grid. Ground is rough on all scales, so that is judged from the finest detail that the picks did resolve.
/// </summary>
/// <param name="Linearised">The first part, as a function of distance and elevation.</param>
/// <param name="Unresolved">The second.</param>
internal sealed record SmoothErrors(Func<double, double, double> Linearised, double Unresolved)
{
    /// <summary>Detail is what a running mean removes. It reaches this share of the columns of a spread, and of the rows, to either side.</summary>
    private const double ReachAlong = 0.04;
    private const double ReachDown = 0.08;
    private const int StepsEachSide = 2;

    /// <summary>
    /// The variance of ground below some scale, over that in the octave above it. It is 1 / (4^H − 1) for a Hurst exponent H,
    /// which in velocity logs is about 0.2.
    /// </summary>
    private const double UnresolvedOverResolved = 3.1;

    private const int PointsProbed = 2000;

    public double At(double x, double elevation) => double.Hypot(Linearised(x, elevation), Unresolved);

    public static SmoothErrors Of(Solution solution, TracedModel reported, Problem problem, Execution execution)
    {
        var best = solution.Candidates[0].Best;
        var traced = solution.Reported.Layers == 1 ? reported : new TracedModel(best, problem, execution);
        var posterior = traced.Posterior with { Prior = solution.PriorForErrors(best, width: null) };
        var linearised = LinearErrors.Relative(posterior, traced.Prediction, problem.Across, execution);
        double unresolved =
            solution.FormatVersion == 1 ? 0 : FineDetail(best, traced.Rays.OfFirstArrivals(), problem.Across);
        return new(linearised, unresolved);
    }

    /// <summary>The standard deviation of ln v on scales that the section does not hold.</summary>
    private static double FineDetail(Optimum smooth, Position[][] rays, Stretch across)
    {
        var domain = smooth.Space.Domain;
        var down = domain.Down();
        double reachAlong = ReachAlong / domain.Spreads;
        var velocity = smooth.Model.Field();
        var reference = new VelocityModel(smooth.Space, smooth.Prior.Mean).Field();
        double Departure(double along, double below)
        {
            double x = across.CoordinateAt(along);
            double elevation = domain.ElevationAt(x, down.CoordinateAt(below));
            return Math.Log(velocity(x, elevation) / reference(x, elevation));
        }

        double Detail(Position point)
        {
            // The window stays centred, so that a steady trend leaves no detail.
            double along = Math.Clamp(across.FractionAt(point.X), reachAlong, 1 - reachAlong);
            double below = Math.Clamp(
                down.FractionAt(domain.SigmaAt(point.X, point.Elevation)),
                ReachDown,
                1 - ReachDown
            );
            var shifts = Enumerable
                .Range(-StepsEachSide, (2 * StepsEachSide) + 1)
                .Select(step => (double)step / StepsEachSide);
            double mean = shifts.Average(a =>
                shifts.Average(b => Departure(along + (a * reachAlong), below + (b * ReachDown)))
            );
            return Departure(along, below) - mean;
        }

        double resolved = SomePoints(rays).Select(Detail).DefaultIfEmpty().Scatter();
        return Math.Sqrt(UnresolvedOverResolved) * resolved;
    }

    /// <summary>Points at an even stride through all the rays, one after another.</summary>
    private static IEnumerable<Position> SomePoints(Position[][] rays)
    {
        int stride = 1 + (rays.Sum(ray => ray.Length) / PointsProbed);
        int next = 0;
        foreach (var ray in rays)
        {
            for (; next < ray.Length; next += stride)
            {
                yield return ray[next];
            }

            next -= ray.Length;
        }
    }
}
