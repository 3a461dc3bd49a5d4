using Somma.Compute;
using Somma.Tomography.Searches;

namespace Somma.Tomography;

/// <summary>Fits a model again under a multiple of the smoothness that the picks chose. Its errors stay those of the picks' own choice.</summary>
internal static class ExtraSmoothing
{
    private const int Steps = 6;

    public static Candidate Apply(Candidate candidate, Problem problem, Execution execution)
    {
        if (problem.Settings.Smoothing is not { } factor || factor == 1)
        {
            return candidate;
        }

        var best = candidate.Best;
        double[] parameters = execution.Step(() => Refit(best, factor, problem, execution.Local));
        double[] times = execution.Step(() => problem.ConvergedTimes(best.Space, parameters, execution));
        return candidate with { Best = best with { Parameters = parameters }, Rms = problem.Data.Rms(times) };
    }

    private static double[] Refit(Optimum best, double factor, Problem problem, Execution execution)
    {
        var smoother = best with { Prior = best.Prior.Widened(1 / factor, best.Space.Count) };
        var posterior = problem.Posterior(smoother, problem.SolverNear(best.Model, problem.Fineness, execution));
        var refinement = best.Space.Interfaces > 0 ? Refinement.ForLayers : new();
        return refinement.Descend(posterior, best.Parameters, Steps, execution);
    }
}
