using Somma.Compute;
using Somma.Surveys;
using Somma.Tomography.Layers;
using Somma.Tomography.Results;
using Somma.Tomography.Schedules;
using Somma.Tomography.Searches;

namespace Somma.Tomography;

/// <summary>
/// Bayesian multi-scale traveltime tomography. Sections and equations are those of Zollo et al. (2002). What differs
/// from one method to another is in <see cref="Method"/>.
/// </summary>
public static class Inversion
{
    /// <summary>Turns first-arrival picks into a velocity section.</summary>
    /// <exception cref="InputException">The picks or the settings cannot be used.</exception>
    public static TomographyResult Run(
        Survey survey,
        InversionSettings? settings = null,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        settings ??= new();
        var execution = Execution.Of(settings.Threads, progress, cancellation);
        return ResultBuilder.Build(Solve(survey, settings, execution), execution);
    }

    internal static Solution Solve(Survey survey, InversionSettings settings, Execution execution) =>
        Solve(survey, settings, Presets.MethodOf(settings), execution);

    /// <summary>
    /// For each level, from coarse to fine: refine the model, search, and score. Then choose (sections 4.3 and 4.4).
    /// Last, where the method has layered models, weigh those against the chosen level.
    /// </summary>
    internal static Solution Solve(Survey survey, InversionSettings settings, Method method, Execution execution)
    {
        settings.Check(method);
        survey = Problem.Screen(survey, settings);
        var extent = Extent.Of(survey, settings, method.Extent);
        var problem = new Problem(survey.Picks, extent.Domain, settings, method)
        {
            LevelsOffAt = extent.LevelsOffAt,
            ExpectedDelay = extent.ExpectedDelay,
        };
        var schedule = method.Schedule(problem, extent);
        var contest = new Contest(problem, extent);
        var progress = new LevelProgress(schedule.ExpectedLevels, contest.ProgressAtStart, execution);

        var fits = new List<Fit>();
        while (fits.Count < (settings.MaximumLevels ?? int.MaxValue) && schedule.Next(fits) is { } stage)
        {
            progress.Begin(stage.Name);
            var estimate = Estimate.AtStartOf(stage, problem, fits.LastOrDefault()?.Best, execution);
            var context = new SearchContext(
                problem,
                fits.Count,
                new RandomStream(settings.Seed, fits.Count),
                execution
            );
            foreach (var search in method.Searches)
            {
                estimate = search.Improve(estimate, context);
            }

            fits.Add(Score(problem, stage.Name, estimate, execution));
            progress.End(fits[^1].Level);
        }

        int chosen = method.Choice(fits, problem.Data);
        var candidates = contest.Run(fits[chosen], execution);
        return new(survey, settings, method, [.. fits.Select(fit => fit.Level)], chosen, candidates)
        {
            LevelModels = [.. fits.Select(fit => fit.Best.Model)],
        };
    }

    /// <summary>Scores a level by AIC, equation 6, with a converged solver, whichever one searched for it.</summary>
    private static Fit Score(Problem problem, string name, Estimate estimate, Execution execution)
    {
        var posterior = estimate.Posterior;
        double[] times = execution.Step(() => problem.ConvergedTimes(posterior.Space, estimate.Parameters, execution));

        double count = estimate.EffectiveParameters;
        var mostLikelyNoise = problem.NoiseIn(times, fitted: 0);
        var noise = problem.StatedNoise ?? problem.NoiseIn(times, fitted: count);
        var scoredNoise = problem.Method.Criterion == Criterion.Akaike ? problem.StatedNoise ?? mostLikelyNoise : noise;
        double deviance = posterior
            .Likelihood.With(scoredNoise)
            .Deviance(estimate.Parameters, times, problem.DevianceUnit);
        var level = new Level
        {
            Name = name,
            Parameters = posterior.Space.Count,
            EffectiveParameters = count,
            Aic = deviance + (2 * count),
            Rms = problem.Data.Rms(times),
            Searches = estimate.Searches,
        };
        return new(
            level,
            new(posterior.Space, estimate.Parameters, posterior.Prior, noise),
            mostLikelyNoise.StandardError
        );
    }
}
