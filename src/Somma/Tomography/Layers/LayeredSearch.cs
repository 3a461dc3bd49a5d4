using Somma.Compute;
using Somma.Tomography.Posteriors;
using Somma.Tomography.Searches;
using Somma.Traveltimes;

namespace Somma.Tomography.Layers;

/// <summary>Finds the best layered model from one start.</summary>
/// <param name="start">Where it begins.</param>
/// <param name="delayScale">The noise against which small delays are measured.</param>
/// <param name="problem">The picks and the settings.</param>
/// <param name="execution">Where it runs.</param>
internal sealed class LayeredSearch(LayeredStart start, NoiseLevel delayScale, Problem problem, Execution execution)
{
    /// <summary>The steps before the mesh is corrected, and after.</summary>
    private static readonly Steps OnCoarseMesh = new(Most: 12, Regrading: 3);
    private static readonly Steps OnCorrectedMesh = new(Most: 6, Regrading: 4);

    /// <summary>Layers vary slowly along the line, so this share of the problem's columns serves.</summary>
    private const double ShareOfColumns = 0.5;

    private readonly Fineness _mesh = problem.Fineness.Times(ShareOfColumns, LayeredStart.Fineness);

    /// <summary>The coarse mesh blurs the tops. Once the model is near, its times are corrected to the converged ones, and it is improved again.</summary>
    public Estimate Run()
    {
        var coarse = Solvers.Eikonal(start.Space, problem.Layout, _mesh, execution.Lanes);
        var near = Improve(start.Estimate(delayScale, problem, execution).With(coarse), OnCoarseMesh);
        near = Transitions.Settle(near, start.Space, problem, execution);
        var corrected = problem.SolverNear(new(start.Space, near.Parameters), _mesh, execution);
        return Improve(near.With(corrected), OnCorrectedMesh);
    }

    private Estimate Improve(Estimate estimate, Steps steps)
    {
        if (start.Regraded is not null)
        {
            return Regrade(estimate, steps.Regrading);
        }

        var refinement = Refinement.ForLayers with { MostSteps = steps.Most };
        return refinement.Improve(estimate, new(problem, 0, new RandomStream(problem.Settings.Seed), execution));
    }

    /// <summary>It keeps the noise and the strengths of the first fit. With looser ones it could fit better at no charge.</summary>
    private Estimate Regrade(Estimate estimate, int steps) =>
        estimate with
        {
            Parameters = Refinement.ForLayers.Descend(estimate.Posterior, estimate.Parameters, steps, execution),
        };

    /// <summary>The most steps of a first fit, and the steps of one under another grading.</summary>
    private sealed record Steps(int Most, int Regrading);
}
