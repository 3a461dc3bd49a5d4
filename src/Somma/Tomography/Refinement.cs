using System.Numerics.Tensors;
using Somma.Compute;
using Somma.Search;

namespace Somma.Tomography;

/// <summary>
/// Polishes a model with derivatives. Between Gauss-Newton steps it sets the noise and the prior's strength to the
/// values that make the picks most probable with the model integrated out: the evidence rule of MacKay (1992).
/// </summary>
internal static class Refinement
{
    private static int MostSteps => (int)Tune.Get("STEPS", 16);
    private static int StepsPerUpdate => (int)Tune.Get("UPD", 2);

    /// <summary>The range of the prior's strength. At the least, velocity may stray by a factor of several from the reference.</summary>
    private static readonly double Weakest = Tune.Get("WEAKEST", 0.0001), Strongest = 1e3;

    /// <summary>The refined model, with the posterior whose noise and strength go with it.</summary>
    public static Refined Run(Posterior posterior, double[] model, bool estimateNoise, Execution execution)
    {
        double[] outcome = execution.Step(() =>
        {
            var refined = Iterate(posterior, model, estimateNoise, execution.Local);
            return [refined.Posterior.Likelihood.Noise, refined.Posterior.Prior.Strength, refined.EffectiveParameters, .. refined.Minimum.Point, .. refined.Minimum.History];
        });
        return new(
            posterior with { Likelihood = posterior.Likelihood with { Noise = outcome[0] }, Prior = posterior.Prior with { Strength = outcome[1] } },
            new(outcome[3..(3 + model.Length)], outcome[(3 + model.Length)..]),
            outcome[2]);
    }

    private static Refined Iterate(Posterior posterior, double[] model, bool estimateNoise, Execution execution)
    {
        var search = new GaussNewton(posterior.Prior.Box, (matrix, damping) => posterior.Prior.AddPrecision(matrix, damping), execution);
        var history = new List<double>();
        double effective = 0, gained = double.PositiveInfinity;
        for (int step = 0; ; step++)
        {
            var (times, jacobian) = posterior.Derivatives(model, execution);
            var data = posterior.Likelihood.Linearise(times, jacobian, execution);
            if (step > 0 && step % StepsPerUpdate == 0)
            {
                var before = posterior;
                (posterior, effective) = Reweigh(posterior, model, times, data.Hessian, estimateNoise, execution);
                double noiseChange = posterior.Likelihood.Noise / before.Likelihood.Noise, strengthChange = posterior.Prior.Strength / before.Prior.Strength;
                if (Tune.Get("V", 0) > 0) Console.Error.WriteLine(Invariant($"   step {step} rms {posterior.Likelihood.Data.Rms(times):G4} noise {posterior.Likelihood.Noise:G4} strength {posterior.Prior.Strength:G3} eff {effective:F1} gained {gained:F1} cost {history[^1]:F1}"));
                if (step >= MostSteps || (gained < Tune.Get("TOL", 0.004) * history[^1] && Math.Abs(Math.Log(strengthChange)) < 0.2))
                {
                    return new(posterior, new(model, history), effective);
                }

                data = new(posterior.Likelihood.Cost(times), jacobian.TransposeTimes(posterior.Likelihood.Derivatives(times).Slopes), data.Hessian.Set(data.Hessian, 1 / (noiseChange * noiseChange)));
                gained = 0;
            }

            TensorPrimitives.Add(data.Gradient, posterior.Prior.Gradient(model), data.Gradient);
            var local = new Quadratic(data.Cost + posterior.Prior.Cost(model), data.Gradient, posterior.Prior.AddPrecision(data.Hessian));
            (model, double cost) = search.Step(model, local, trial => posterior.Cost(trial, execution)) ?? (model, local.Cost);
            gained += local.Cost - cost;
            history.Add(cost);
        }
    }

    /// <summary>With γ parameters determined by the data, the strength is γ over the roughness, and γ degrees of freedom are spent.</summary>
    private static (Posterior Posterior, double Effective) Reweigh(Posterior posterior, double[] model, double[] times, SquareMatrix hessian, bool estimateNoise, Execution execution)
    {
        var (likelihood, prior) = (posterior.Likelihood, posterior.Prior);
        double determined = model.Length - (prior.Strength * prior.Roughness!.TraceWith(posterior.Precision(hessian, execution).Inverse(execution)));
        double change = Math.Clamp(Tune.Get("LAM", 0.7) * determined / (2 * prior.Cost(model)), 0.2, 5);
        double effective = determined + (likelihood.ShotDelays ? likelihood.Data.Shots.Length : 0);
        return (posterior with
        {
            Likelihood = estimateNoise ? likelihood.Rescaled(times, effective) : likelihood,
            Prior = prior with { Strength = Math.Clamp(prior.Strength * (double.IsNaN(change) ? 1 : change), Weakest, Strongest) },
        }, effective);
    }
}

/// <summary>A polished model.</summary>
internal sealed record Refined(Posterior Posterior, Minimum Minimum, double EffectiveParameters);
