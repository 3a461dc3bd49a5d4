using Somma.Compute;
using Somma.Search;
using Somma.Tomography.Posteriors;
using Somma.Tomography.Schedules;
using Somma.Traveltimes;

namespace Somma.Tomography.Searches;

/// <summary>One of the searches that a method runs on each level.</summary>
internal interface ISearch
{
    Estimate Improve(Estimate estimate, SearchContext context);
}

/// <summary>What the searches of one level share.</summary>
/// <param name="Problem">The picks and the settings.</param>
/// <param name="Level">The level's index, from 0.</param>
/// <param name="Random">The level's own random numbers.</param>
/// <param name="Execution">Where the work runs.</param>
internal sealed record SearchContext(Problem Problem, int Level, RandomStream Random, Execution Execution);

/// <summary>How far the search of a level has come.</summary>
/// <param name="Posterior">What is maximised. A search may tune its noise and its prior.</param>
/// <param name="Parameters">The best so far.</param>
/// <param name="Near">The box that searches without derivatives explore.</param>
internal sealed record Estimate(Posterior Posterior, double[] Parameters, Box Near)
{
    /// <summary>How many parameters the data determine, where a search has found that out.</summary>
    public double? Determined { get; init; }

    /// <summary>How many parameters AIC counts.</summary>
    public double EffectiveParameters => Determined ?? Parameters.Length;

    public IReadOnlyList<SearchHistory> Searches { get; init; } = [];

    public Estimate With(ITraveltimeSolver solver) => this with { Posterior = Posterior with { Solver = solver } };

    public Estimate MovedTo(Minimum found, string search) =>
        this with
        {
            Parameters = found.Point,
            Searches = [.. Searches, new(search, found.History)],
        };

    /// <summary>
    /// Sets up a level's posterior, equation 4 of Zollo et al. (2002), with the noise, the prior's strengths and the delays that
    /// the last level ended on. Delays are measured against that noise, unless another is given.
    /// </summary>
    public static Estimate AtStartOf(
        Stage stage,
        Problem problem,
        Optimum? previous,
        Execution execution,
        NoiseLevel? delayScale = null
    )
    {
        var (space, model) = stage.Start;
        var solver = problem.Solver(space, stage.Fineness, execution);
        var noise = problem.StatedNoise
            ?? previous?.Noise
            ?? problem.NoiseIn(problem.Delays.AddTo(solver.Trace(model, execution), problem.FirstDelays()), fitted: 0);
        var prior = problem.Delays.Extend(problem.Method.Prior.For(stage, previous?.Prior), delayScale ?? noise);

        // Delays count as near while they are within the noise of the last ones.
        var allowed = prior.Box.Slice(space.Count..);
        double[] delays = allowed.Clamp(previous?.Delays ?? problem.FirstDelays());
        var near = Box.Join(stage.Near, allowed.Around(delays, _ => noise.StandardError / problem.Delays.Unit));
        double[] parameters = [.. model, .. delays];
        return new(problem.Posterior(new(space, parameters, prior, noise), solver), parameters, near);
    }
}
