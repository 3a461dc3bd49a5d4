using Somma.Compute;
using Somma.Models.Volumes;
using Somma.Surveys;
using Somma.Tomography.Directions;
using Somma.Tomography.Posteriors;
using Somma.Tomography.Searches;

namespace Somma.Tomography.Volumes;

/// <summary>A level of a volume after it is searched.</summary>
internal sealed record VolumeFit(Level Level, VolumeOptimum Best, VolumeRays Rays);

/// <summary>
/// Fits the levels of a volume. Each costly part is one step of the journal, which the first rank takes while all ranks trace
/// their share of the rays.
/// </summary>
internal sealed class LevelFitter(VolumeProblem problem, VolumeExtent extent, Execution execution)
{
    private const int SmoothingSteps = 4;

    /// <summary>
    /// Each level starts close to its answer, and the next goes on from where it ends, so a few steps are enough. With few picks
    /// the prior counts for more and takes longer to settle, so a level may trace about so many rays in all. Directions are far
    /// less linear than times, and get the most steps.
    /// </summary>
    private const int FewestSteps = 4;
    private const int MostSteps = 10;
    private const int RaysPerLevel = 4000;

    private readonly Refinement _search = SearchOf(
        problem.Directions.Count > 0
            ? MostSteps
            : Math.Clamp(RaysPerLevel / problem.Data.Picks.Length, FewestSteps, MostSteps)
    );

    public VelocityBounds Bounds { get; } = new(extent.Flat.MinimumVelocity, extent.Flat.MaximumVelocity);

    private Execution Unjournalled => execution with { Journal = null };

    /// <summary>Fits a grid, from the model, the noise, the strengths and the delays that the level before ended on.</summary>
    public VolumeFit Fit(VolumeSpace space, VolumeOptimum? previous, bool isLast, int level)
    {
        var rays = problem.Rays(space, MeshSize.For(space, isLast, problem.Directions.Count > 0));
        double[] reference = space.Sample(ReferenceAfter(previous));
        double[] model = previous is null ? reference : space.Sample(previous.VelocityAt);
        var noise = previous?.Noise ?? FirstNoise(rays, model);
        var prior = problem.Prior(space, reference, Bounds, noise);
        prior = previous is null ? prior : prior.WithStrengths(StrengthsAfter(previous, prior));
        double[] start = prior.Box.Clamp([.. model, .. previous?.Delays ?? FirstDelays()]);

        var posterior = problem.Posterior(rays, prior, noise);

        var random = new RandomStream(problem.Settings.Seed, level);
        NoiseLevel NoiseIn(Objective current, Prediction at, double fitted) =>
            problem.NoiseIn(at.Times, fitted, FittedToDirections(current, at, random));
        var refined = Lead(rays, () => _search.Iterate(posterior, start, NoiseIn, random, Unjournalled));
        var best = new VolumeOptimum(space, refined.Found.Point, prior.WithStrengths(refined.Strengths), refined.Noise);
        double[] times = Lead(rays, () => new Numbers(posterior.Times(best.Parameters, Unjournalled))).Values;
        return new(Score(best, refined, posterior.Likelihood.With(best.Noise), times), best, rays);
    }

    /// <summary>The model under the user's multiple of the smoothness that the picks chose. Its prior stays that of their choice.</summary>
    public VolumeOptimum Smoothed(VolumeFit fit)
    {
        var best = fit.Best;
        if (problem.Settings.Smoothing is not { } factor || factor == 1)
        {
            return best;
        }

        var smoother = problem.Posterior(fit.Rays, best.Prior.Widened(1 / factor, best.Space.Count), best.Noise);
        var found = Lead(fit.Rays, () =>
            new Numbers(_search.Descend(smoother, best.Parameters, SmoothingSteps, Unjournalled))
        );
        return best with { Parameters = found.Values };
    }

    /// <summary>A model that was found without the directions, with what it predicts of them on the mesh of a fit.</summary>
    public UndirectedModel Undirected(double[] model, VolumeFit fit)
    {
        double[] computed = Lead(fit.Rays, () => new Numbers(fit.Rays.Trace(model, Unjournalled).Times)).Values;
        return new(model, computed[problem.Data.Picks.Length..]);
    }

    public VolumeErrors Errors(VolumeFit fit)
    {
        var posterior = problem.Posterior(fit.Rays, fit.Best.Prior, fit.Best.Noise);
        return Lead(fit.Rays, () => VolumeErrors.Of(posterior, fit.Best.Parameters, problem, Unjournalled));
    }

    private static Refinement SearchOf(int steps) => new() { MostSteps = steps, MostStepsOnFineGrid = steps };

    /// <summary>A profile's roughness says nothing of a grid's, so the first grid starts from the usual strengths.</summary>
    private static double[] StrengthsAfter(VolumeOptimum previous, Prior usual)
    {
        double[] ofModel = (previous.Space.IsProfile ? usual : previous.Prior).Blocks[0].Strengths;
        return [.. ofModel, .. previous.Prior.Strengths[ofModel.Length..]];
    }

    /// <summary>What the model keeps near where no ray passes: the user's starting volume, or else the best profile.</summary>
    private Func<Point3D, double> ReferenceAfter(VolumeOptimum? previous)
    {
        if (problem.Settings.StartingVolume is { } volume)
        {
            return volume.At;
        }

        if (previous is not null)
        {
            double[] kept = previous.Space.IsProfile ? previous.Parameters : previous.Prior.Mean;
            return point => previous.Space.VelocityAt(kept, point);
        }

        var profile = problem.Settings.StartingProfile ?? extent.Flat.Profile;
        return point => profile.VelocityAt(extent.Domain.Ground.DepthOf(point));
    }

    /// <summary>How many of the determined parameters are owed to slowness vectors.</summary>
    private double FittedToDirections(Objective posterior, Prediction at, RandomStream random)
    {
        if (problem.Directions.Count == 0)
        {
            return 0;
        }

        double[][] draws = new LinearDraws(posterior, at).Errors(random, Unjournalled);
        return posterior.Likelihood.Others.OfType<DirectionTerm>().Single().Leverage(at, draws);
    }

    private double[] FirstDelays() =>
        [
            .. problem.Delays.Sensors.Select(sensor =>
                sensor.Kind == DelayKind.Common ? extent.ExpectedDelay / problem.Delays.Unit : 0
            ),
            .. new double[problem.Corrections.Count],
        ];

    private NoiseLevel FirstNoise(VolumeRays rays, double[] model)
    {
        double[] times = Lead(rays, () => new Numbers(rays.Trace(model, Unjournalled).Times)).Values;
        return problem.NoiseIn(problem.Delays.AddTo(times, FirstDelays()), fitted: 0, toDirections: 0);
    }

    private Level Score(VolumeOptimum best, Refined refined, Likelihood likelihood, double[] times)
    {
        double unit = problem.Settings.Error ?? problem.Delays.Unit;
        return new()
        {
            Name = best.Space.Name,
            Parameters = best.Space.Count,
            EffectiveParameters = refined.Determined,
            Aic = likelihood.Deviance(best.Parameters, times, unit) + (2 * refined.Determined),
            Rms = problem.Data.Rms(times),
            Searches = [new("Gauss-Newton", refined.Found.History)],
        };
    }

    private T Lead<T>(VolumeRays rays, Func<T> compute)
        where T : IOutcome<T> => execution.Lead(compute, model => rays.Assist(model, Unjournalled));

    private sealed record Numbers(double[] Values) : IOutcome<Numbers>
    {
        public static Numbers Read(OutcomeReader reader) => new(reader.Array());

        public void Write(OutcomeWriter writer) => writer.Add(Values);
    }
}
