using Somma.Compute;
using Somma.Search;
using Somma.Tomography.Posteriors;

namespace Somma.Tomography.Searches;

/// <summary>
/// Gauss-Newton steps. Between them it sets the noise and the prior's strengths to the values that make the picks most
/// probable with the model integrated out.
/// </summary>
internal sealed record Refinement : ISearch
{
    private const int StepsPerUpdate = 2;

    /// <summary>A grid with more parameters starts close to its answer, and its late steps cost most and change least.</summary>
    private const int FineGrid = 1500;

    public int MostStepsOnFineGrid { get; init; } = 6;

    /// <summary>It ends when the steps between two updates gain less than this share of the cost, and the prior has settled.</summary>
    public double Tolerance { get; init; } = 0.008;

    /// <summary>The prior has settled when an update changes the logarithm of its cost by less than this.</summary>
    private const double PriorTolerance = 0.15;

    public int MostSteps { get; init; } = 12;

    /// <summary>Fewer for the first levels, which only give the next one its start. A user's starting model gets them all, to keep what it says of ground without rays.</summary>
    public int[] MostStepsOnFirstLevels { get; init; } = [];

    /// <summary>The error that the solver adds afresh to each time at each step, over the noise.</summary>
    public double Roughness { get; init; }

    /// <summary>See <see cref="GaussNewton.PinningPasses"/>.</summary>
    public int PinningPasses { get; init; }

    /// <summary>
    /// Layers are few enough to solve a step again, and their gradients often rest at zero. Their tops cut through the mesh, which
    /// makes the cost rough.
    /// </summary>
    public static Refinement ForLayers { get; } =
        new()
        {
            Tolerance = 0.003,
            Roughness = 0.1,
            PinningPasses = 2,
        };

    /// <summary>What the solver's roughness adds to a cost, or takes from it, by chance.</summary>
    public double CostError(Observations data) => Roughness * Math.Sqrt(data.Timed.Length);

    /// <summary>So many steps, with the noise and the prior left as they are.</summary>
    public double[] Descend(Objective posterior, double[] parameters, int steps, Execution execution)
    {
        var descent = Descent(posterior, execution);
        for (int step = 0; step < steps; step++)
        {
            using var local = posterior.Linearise(posterior.Predict(parameters, execution), execution);
            parameters = descent.Step(parameters, local, trial => posterior.Cost(trial, execution)).Point;
        }

        return parameters;
    }

    /// <summary>The whole refinement is one step of the journal.</summary>
    public Estimate Improve(Estimate estimate, SearchContext context)
    {
        var (problem, _, random, execution) = context;
        NoiseLevel NoiseIn(Objective _, Prediction at, double fitted) =>
            problem.StatedNoise ?? problem.NoiseIn(at.Times, fitted);
        var outcome = execution.Step(() =>
            OnLevel(context).Iterate(estimate.Posterior, estimate.Parameters, NoiseIn, random, execution.Local)
        );
        var tuned = estimate.Posterior with
        {
            Likelihood = estimate.Posterior.Likelihood.With(outcome.Noise),
            Prior = estimate.Posterior.Prior.WithStrengths(outcome.Strengths),
        };
        return estimate.MovedTo(outcome.Found, "Gauss-Newton") with
        {
            Posterior = tuned,
            Determined = outcome.Determined,
        };
    }

    /// <summary>Random numbers are drawn only for a posterior that is not solved directly.</summary>
    public Refined Iterate(
        Objective posterior,
        double[] parameters,
        NoiseRule noiseIn,
        RandomStream random,
        Execution execution
    )
    {
        int mostSteps = posterior.ModelCount > FineGrid ? MostStepsOnFineGrid : MostSteps;
        var descent = Descent(posterior, execution);
        var history = new List<double>();
        var prediction = posterior.Predict(parameters, execution);
        double gained = double.PositiveInfinity;
        while (true)
        {
            for (int step = 0; step < StepsPerUpdate; step++)
            {
                using var local = posterior.Linearise(prediction, execution);
                (parameters, double cost) = descent.Step(parameters, local, trial => posterior.Cost(trial, execution));
                gained += local.Cost - cost;
                history.Add(cost);
                prediction = posterior.Predict(parameters, execution);
            }

            double[][] byGroup = Determined(posterior, prediction, random, execution);
            var (prior, determined) = posterior.Prior.Reweighed(parameters, byGroup);
            var noise = noiseIn(posterior, prediction, determined);

            double priorChange = Math.Abs(Math.Log(prior.Cost(parameters) / posterior.Prior.Cost(parameters)));
            bool moving = priorChange > PriorTolerance || gained > Tolerance * history[^1];
            if (!moving || history.Count >= mostSteps)
            {
                return new(new(parameters, history), prior.Strengths, noise, determined);
            }

            posterior = posterior with { Prior = prior, Likelihood = posterior.Likelihood.With(noise) };
            gained = 0;
        }
    }

    /// <summary>How many parameters the data determine against each group of each block of the prior.</summary>
    private static double[][] Determined(Objective posterior, Prediction at, RandomStream random, Execution execution)
    {
        if (!posterior.IsSolvedDirectly)
        {
            return new LinearDraws(posterior, at).Determined(random, execution);
        }

        using var covariance = posterior.Covariance(at, execution);
        return posterior.Prior.Determined(covariance);
    }

    private Refinement OnLevel(SearchContext context)
    {
        var settings = context.Problem.Settings;
        bool isLast = context.Level + 1 == settings.MaximumLevels;
        bool isShort = context.Level < MostStepsOnFirstLevels.Length && !isLast && !settings.HasStart;
        return isShort ? this with { MostSteps = MostStepsOnFirstLevels[context.Level] } : this;
    }

    /// <summary>Levenberg-Marquardt steps within a posterior's box.</summary>
    public GaussNewton Descent(Objective posterior, Execution execution) =>
        new(posterior.Prior.Box, execution)
        {
            PinningPasses = PinningPasses,
            Roughness = CostError(posterior.Likelihood.Arrivals.Data),
        };
}
