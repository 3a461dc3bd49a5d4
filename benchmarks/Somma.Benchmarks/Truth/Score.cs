using Somma.Models;
using Somma.Surveys;
using Somma.Tomography;

namespace Somma.Benchmarks.Truth;

/// <summary>How near a result comes to a known truth, over the ground that true rays sample. All are in per cent.</summary>
/// <param name="Error">The mean absolute error of velocity.</param>
/// <param name="Holds">How often the 90 % interval holds the true velocity.</param>
/// <param name="Interval">The interval score of Gneiting and Raftery (2007) on 100 ln v. Lower is better.</param>
/// <param name="DepthError">The mean absolute error of the deepest interface; NaN without one.</param>
/// <param name="DepthHolds">How often its band holds the true depth.</param>
internal sealed record Score(double Error, double Holds, double Interval, double DepthError, double DepthHolds)
{
    /// <summary>What a miss costs beside the width: 2/α, for a 90 % interval.</summary>
    private const double MissPenalty = 20;

    public static Score Of(TomographyResult result, KnownTruth truth)
    {
        var points = truth.Sampled.Select(at => Compare(result, at.Point, at.Velocity)).OfType<Score>();
        var velocity = MeanOf([.. points]);
        if (truth.Bedrock.Length == 0 || result.Interfaces.Count == 0)
        {
            return velocity;
        }

        var found = result.Interfaces[^1].Points;
        double[] x = [.. found.Select(point => point.X)];
        double[] best = [.. found.Select(point => point.Depth)];
        double[] shallowest = [.. found.Select(point => point.Shallowest)];
        double[] deepest = [.. found.Select(point => point.Deepest)];
        bool Held((double X, double Depth) rock) =>
            Polyline.Interpolate(x, shallowest, rock.X) <= rock.Depth
            && rock.Depth <= Polyline.Interpolate(x, deepest, rock.X);
        double Miss((double X, double Depth) rock) =>
            Math.Abs((Polyline.Interpolate(x, best, rock.X) / rock.Depth) - 1);

        return velocity with
        {
            DepthError = 100 * truth.Bedrock.Average(Miss),
            DepthHolds = 100.0 * truth.Bedrock.Count(Held) / truth.Bedrock.Length,
        };
    }

    /// <summary>The same for a volume. A point just above its ground is read at the ground.</summary>
    public static Score Of(VolumeResult result, IEnumerable<(Point3D Point, double Velocity)> truth)
    {
        Score? Compare(Point3D point, double velocity)
        {
            double elevation = Math.Min(point.Elevation, result.GroundAt(point.East, point.North));
            return result.At(point.East, point.North, elevation) is { } found
                ? OfRatios(found.Velocity / velocity, found.Low / velocity, found.High / velocity)
                : null;
        }

        return MeanOf([.. truth.Select(at => Compare(at.Point, at.Velocity)).OfType<Score>()]);
    }

    public static Score MeanOf(IReadOnlyList<Score> scores)
    {
        double Mean(Func<Score, double> figure) =>
            scores.Select(figure).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();

        return new(
            Mean(score => score.Error),
            Mean(score => score.Holds),
            Mean(score => score.Interval),
            Mean(score => score.DepthError),
            Mean(score => score.DepthHolds)
        );
    }

    /// <summary>The score of one point; null if it lies outside the section.</summary>
    private static Score? Compare(TomographyResult result, Position point, double truth)
    {
        // A point just under the ground can lie above a grid's top node.
        double RatioIn(SectionGrid grid)
        {
            double value = grid.At(point.X, point.Elevation);
            double below = grid.At(point.X, point.Elevation - (2 * grid.Elevation.Step));
            return (double.IsNaN(value) ? below : value) / truth;
        }

        return OfRatios(RatioIn(result.Velocity), RatioIn(result.Low), RatioIn(result.High));
    }

    /// <summary>From a velocity and the ends of its interval, each over the truth.</summary>
    private static Score? OfRatios(double best, double lowEnd, double highEnd)
    {
        double error = 100 * Math.Abs(best - 1);
        double low = 100 * Math.Log(lowEnd);
        double high = 100 * Math.Log(highEnd);
        double miss = Math.Max(0, Math.Max(low, -high));
        return double.IsNaN(error)
            ? null
            : new(error, miss == 0 ? 100 : 0, high - low + (MissPenalty * miss), double.NaN, double.NaN);
    }
}
