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

    /// <summary>The refined model, with the posterior whose noise and strength go with it.</summary>
    public static Refined Run(Posterior posterior, double[] model, bool estimateNoise, Execution execution)
    {
        double[] outcome = execution.Step(() =>
        {
            var refined = Iterate(posterior, model, estimateNoise, execution.Local);
            return [refined.Posterior.Likelihood.Level.StandardError, refined.Posterior.Likelihood.Level.Trust, refined.EffectiveParameters, .. refined.Posterior.Prior.Strengths, .. refined.Minimum.Point, .. refined.Minimum.History];
        });
        int point = 3 + posterior.Prior.Strengths.Length, history = point + model.Length;
        return new(
            posterior with { Likelihood = posterior.Likelihood.With(new(outcome[0], outcome[1])), Prior = posterior.Prior with { Strengths = outcome[3..point] } },
            new(outcome[point..history], outcome[history..]),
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
                double noiseChange = posterior.Likelihood.Level.StandardError / before.Likelihood.Level.StandardError, strengthChange = posterior.Prior.Cost(model) / before.Prior.Cost(model);
                if (Tune.Get("V", 0) > 0) Console.Error.WriteLine(Invariant($"   step {step} rms {posterior.Likelihood.Data.Rms(times):G4} noise {posterior.Likelihood.Level.StandardError:G4} strength {string.Join(" ", posterior.Prior.Strengths.Select(s => Invariant($"{s * 1e3:F1}")))} eff {effective:F1} gained {gained:F1} cost {history[^1]:F1}"));
                if (step >= MostSteps || (gained < Tune.Get("TOL", 0.004) * history[^1] && Math.Abs(Math.Log(strengthChange)) < 0.2))
                {
                    return new(posterior, new(model, history), effective);
                }

                data = posterior.Likelihood.Level.Trust != before.Likelihood.Level.Trust ? posterior.Likelihood.Linearise(times, jacobian, execution) : new(posterior.Likelihood.Cost(times), jacobian.TransposeTimes(posterior.Likelihood.Derivatives(times).Slopes), data.Hessian.Set(data.Hessian, 1 / (noiseChange * noiseChange)));
                gained = 0;
            }

            var local = new Quadratic(data.Cost + posterior.Prior.Cost(model, data.Gradient), data.Gradient, posterior.Prior.AddPrecision(data.Hessian));
            (model, double cost) = search.Step(model, local, trial => posterior.Cost(trial, execution)) ?? (model, local.Cost);
            gained += local.Cost - cost;
            history.Add(cost);
        }
    }

    /// <summary>With γ parameters determined by the data, the strength is γ over the roughness, and γ degrees of freedom are spent.</summary>
    private static (Posterior Posterior, double Effective) Reweigh(Posterior posterior, double[] model, double[] times, SquareMatrix hessian, bool estimateNoise, Execution execution)
    {
        var likelihood = posterior.Likelihood;
        var (prior, determined) = posterior.Prior.Reweighed(model, posterior.Precision(hessian, execution).Inverse(execution));
        double effective = determined + (likelihood.ShotDelays ? likelihood.Data.Shots.Length : 0);
        return (posterior with { Likelihood = estimateNoise ? likelihood.Rescaled(times, effective) : likelihood, Prior = prior }, effective);
    }
}

/// <summary>A polished model.</summary>
internal sealed record Refined(Posterior Posterior, Minimum Minimum, double EffectiveParameters);
