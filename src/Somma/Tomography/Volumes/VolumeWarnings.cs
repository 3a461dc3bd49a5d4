using Somma.Compute;
using Somma.Surveys;
using Somma.Tomography.Posteriors;
using Somma.Tomography.Results;

namespace Somma.Tomography.Volumes;

/// <summary>What only the fitted volume can show to be wrong with the picks or the settings.</summary>
internal sealed class VolumeWarnings(VolumeSolution solution, Observations data, IReadOnlyList<SolvedDelay> delays)
{
    /// <summary>A fault of less of the rays' length is not worth a warning.</summary>
    private const double NotableShare = 0.02;

    /// <summary>A velocity within this share of a bound stands at it.</summary>
    private const double AtBound = 0.02;

    /// <summary>A delay is named if the scatter of its kind would give one as large in fewer surveys than this share.</summary>
    private const double Chance = 0.1;

    /// <summary>It must also be this many times its own error, and the noise.</summary>
    private const double DelayOverError = 4;
    private const double DelayOverNoise = 3;
    private const int ListedDelays = 5;

    /// <summary>A rise that typically lags by this much may be a boundary. A sharp one between 900 and 1,700 m/s lags by 0.15.</summary>
    private const double NotableLag = 0.12;

    private double[] Coverage => solution.Errors.Coverage;

    public IEnumerable<string> All()
    {
        var residuals = new ResidualWarnings(
            data,
            solution.Errors.Times,
            solution.Best.Noise,
            solution.Settings,
            "volume"
        );
        string?[] warnings =
        [
            LargeDelays(DelayKind.Shot, "shot"),
            LargeDelays(DelayKind.Receiver, "receiver"),
            residuals.MisstatedError(),
            residuals.Outliers(Presets.Default.ErrorLaw, pick =>
                $"from {pick.SourcePoint.Label} to {pick.ReceiverPoint.Label}"
            ),
            residuals.BrokenBounds(),
            RaysAlongBase(),
            VelocityAt(solution.Bounds.Least, "--vmin"),
            VelocityAt(solution.Bounds.Greatest, "--vmax"),
            FasterThanRock(),
            SmearedBoundary(),
            data.Timed.Length > 0 ? residuals.LargeResiduals(data.Rms(solution.Errors.Times)) : null,
        ];
        return warnings.OfType<string>();
    }

    private static string Describe(SolvedDelay found)
    {
        string sensor = found.Name is null ? $"the one at {found.Place.Label}" : $"{found.Name} at {found.Place.Label}";
        string sense = found.Delay > 0 ? "late" : "early";
        return $"{sensor} is {Quantity.Time(Math.Abs(found.Delay))} {sense}";
    }

    private string? LargeDelays(DelayKind kind, string noun)
    {
        SolvedDelay[] ofKind = [.. delays.Where(found => found.Kind == kind)];
        double scatter = ofKind.Select(found => found.Delay).Scatter();
        double squares = ofKind.Sum(found => found.Delay * found.Delay);

        // A Gaussian exceeds z deviations with a probability under exp(−z² / 2).
        double deviations = Math.Sqrt(2 * Math.Log(ofKind.Length / Chance));
        bool IsLarge(SolvedDelay found)
        {
            // The robust scatter of a dozen stations is itself rough, and the others' RMS is better unless several are wrong.
            double ofOthers = Math.Sqrt(Math.Max(0, squares - (found.Delay * found.Delay)) / (ofKind.Length - 1));
            double usual = Math.Max(
                deviations * double.MinNumber(scatter, ofOthers),
                DelayOverNoise * solution.Best.Noise.StandardError
            );
            return Math.Abs(found.Delay) > Math.Max(usual, DelayOverError * found.Error);
        }

        SolvedDelay[] large = [.. ofKind.Where(IsLarge).OrderByDescending(found => Math.Abs(found.Delay))];
        if (large.Length == 0)
        {
            return null;
        }

        string list = string.Join("; ", large.Take(ListedDelays).Select(Describe));
        string more = large.Length > ListedDelays ? "; and others" : "";
        return $"All the times of {Quantity.Count(large.Length, noun)} are shifted: {list}{more}. "
            + "The shifts were solved for and kept out of the volume; check the clock, the trigger and the position.";
    }

    private string? RaysAlongBase()
    {
        int rows = solution.Best.Space.Rows;
        double share = ShareOfRays(node => node % rows == rows - 1);
        return share <= NotableShare || data.Picks.Any(IsNearBase)
            ? null
            : "Rays run along the bottom of the volume, which may be too shallow for them. "
                + Invariant($"Try --bottom below {solution.Domain.Bottom:G6}.");
    }

    /// <summary>Rays between boreholes reach the lowest rows because their ends do.</summary>
    private bool IsNearBase(Pick pick)
    {
        var space = solution.Best.Space;
        return Math.Max(space.Locate(pick.SourcePoint).Row, space.Locate(pick.ReceiverPoint).Row) > space.Rows - 4;
    }

    private string? VelocityAt(double bound, string flag)
    {
        double logarithm = Math.Log(bound);
        return ShareOfRays(node => Math.Abs(solution.Best.Parameters[node] - logarithm) < AtBound) <= NotableShare
            ? null
            : $"Velocity stands at its bound of {Quantity.Number(bound)} m/s along some rays. If the ground can go beyond that, set {flag}.";
    }

    private string? FasterThanRock()
    {
        var space = solution.Best.Space;
        double Velocity(int node) => Math.Exp(solution.Best.Parameters[node]);
        bool IsTooFast(int node) =>
            Coverage[node] > 0 && Velocity(node) > RockVelocity.LimitAt(space.Depths[node % space.Rows]);
        if (solution.Bounds.Least > RockVelocity.SlowestRadar || ShareOfRays(IsTooFast) <= RockVelocity.NotableShare)
        {
            return null;
        }

        int fastest = Enumerable.Range(0, space.Count).Where(IsTooFast).MaxBy(Velocity);
        return RockVelocity.Warning(Velocity(fastest), space.Node(fastest).Label);
    }

    private string? SmearedBoundary()
    {
        var space = solution.Best.Space;
        SteepRise[] rises = [.. SteepRise.In(space, solution.Best.Parameters, Coverage)];
        if (rises.Length == 0 || rises.Select(rise => rise.Lag).Median() < NotableLag)
        {
            return null;
        }

        double depth = rises.Select(rise => space.Depths[rise.Bottom % space.Rows]).Median();
        return $"Velocity rises steeply above a depth of about {Quantity.Length(depth)}, as it would at the top of bedrock. "
            + "If that is a sharp boundary the volume smears it, and near it errs by more than its intervals may allow. For its depth, invert single lines as sections.";
    }

    private double ShareOfRays(Func<int, bool> atNode) =>
        Enumerable.Range(0, Coverage.Length).Where(atNode).Sum(node => Coverage[node]) / Coverage.Sum();
}
