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
    private const int MostStepsOnFineGrid = 8;

    /// <summary>It ends when the steps between two updates gain less than this share of the cost, and the prior has settled.</summary>
    public double Tolerance { get; init; } = 0.008;

    /// <summary>The prior has settled when an update changes the logarithm of its cost by less than this.</summary>
    private const double PriorTolerance = 0.15;

    public int MostSteps { get; init; } = 12;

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

    /// <summary>Levenberg-Marquardt steps, whose size is measured by the prior of a posterior that may change between them.</summary>
    private GaussNewton Descent(Func<Posterior> posterior, Execution execution, double damping = 1) =>
        new(posterior().Prior.Box, (matrix, multiple) => posterior().Prior.AddPrecision(matrix, multiple), execution)
        {
            Damping = damping,
            PinningPasses = PinningPasses,
            Roughness = CostError(posterior().Likelihood.Arrivals.Data),
        };

    /// <summary>So many steps, with the noise and the prior left as they are.</summary>
    public double[] Descend(Posterior posterior, Prediction start, int steps, Execution execution, double damping = 1)
    {
        var descent = Descent(() => posterior, execution, damping);
        var hessian = new SquareMatrix(start.Parameters.Length);
        double[] parameters = start.Parameters;
        for (int step = 0; step < steps; step++)
        {
            var prediction = step == 0 ? start : posterior.Predict(parameters, execution);
            var local = posterior.Linearise(prediction, execution, hessian);
            parameters = descent.Step(parameters, local, trial => posterior.Cost(trial, execution)).Point;
        }

        return parameters;
    }

    /// <summary>The whole refinement is one step of the journal.</summary>
    public Estimate Improve(Estimate estimate, SearchContext context)
    {
        var (problem, _, _, execution) = context;
        var outcome = execution.Step(() => Iterate(estimate.Posterior, estimate.Parameters, problem, execution.Local));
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

    private Outcome Iterate(Posterior posterior, double[] parameters, Problem problem, Execution execution)
    {
        int mostSteps = posterior.Space.Count > FineGrid ? MostStepsOnFineGrid : MostSteps;
        var descent = Descent(() => posterior, execution);
        var hessian = new SquareMatrix(parameters.Length);
        var covariance = new SquareMatrix(parameters.Length);
        var history = new List<double>();
        var prediction = posterior.Predict(parameters, execution);
        double gained = double.PositiveInfinity;
        while (true)
        {
            for (int step = 0; step < StepsPerUpdate; step++)
            {
                var local = posterior.Linearise(prediction, execution, hessian);
                (parameters, double cost) = descent.Step(parameters, local, trial => posterior.Cost(trial, execution));
                gained += local.Cost - cost;
                history.Add(cost);
                prediction = posterior.Predict(parameters, execution);
            }

            posterior.Precision(prediction, execution, hessian).Inverse(execution, covariance);
            var (prior, determined) = posterior.Prior.Reweighed(parameters, covariance);
            var noise = problem.StatedNoise ?? problem.NoiseIn(prediction.Times, determined);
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

    private sealed record Outcome(Minimum Found, double[] Strengths, NoiseLevel Noise, double Determined)
        : IOutcome<Outcome>
    {
        public static Outcome Read(OutcomeReader reader) =>
            new(
                new(reader.Array(), reader.Array()),
                reader.Array(),
                new(reader.Number(), reader.Number()),
                reader.Number()
            );

        public void Write(OutcomeWriter writer) =>
            writer
                .Add(Found.Point)
                .Add(Found.History)
                .Add(Strengths)
                .Add(Noise.StandardError)
                .Add(Noise.ErrorExponent)
                .Add(Determined);
    }
}
