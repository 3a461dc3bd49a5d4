using Somma.Compute;
using Somma.Models;
using Somma.Search;
using Somma.Traveltimes;

namespace Somma.Tomography;

/// <summary>The probability of a model given the picks: equation 4 of Zollo et al. (2002). Its cost is the negative logarithm.</summary>
internal sealed record Posterior(ModelSpace Space, ITraveltimeSolver Solver, Likelihood Likelihood, Prior Prior)
{
    private int Picks => Likelihood.Data.Picks.Length;

    public double Cost(double[] model, Execution execution) => Likelihood.Cost(Solver.Trace(model, execution)) + Prior.Cost(model);

    /// <summary>The costs of many models, spread over lanes, threads and ranks.</summary>
    public double[] Costs(double[][] models, Execution execution)
    {
        int size = Solver.Batch;
        return execution.Share((models.Length + size - 1) / size, models.Length, (batch, costs) =>
        {
            var mine = models.AsSpan(batch * size, Math.Min(size, models.Length - (batch * size)));
            double[][] times = [.. Enumerable.Range(0, mine.Length).Select(_ => new double[Picks])];
            Solver.Solve(mine, times);
            for (int m = 0; m < mine.Length; m++)
            {
                costs[(batch * size) + m] = Likelihood.Cost(times[m]) + Prior.Cost(mine[m]);
            }
        });
    }

    public (double[] Times, Jacobian Jacobian) Derivatives(double[] model, Execution execution, RayVisitor? visit = null) =>
        Sensitivities.Of(new(Space, model), Solver, Picks, execution, visit);

    /// <summary>Adds the prior, in place, to the likelihood's quadratic at a model.</summary>
    public Quadratic WithPrior(Quadratic data, double[] model) => new(data.Cost + Prior.Cost(model, data.Gradient), data.Gradient, Prior.AddPrecision(data.Hessian));

    /// <summary>The inverse covariance of the Gaussian that matches the posterior where the data's Hessian was taken.</summary>
    public Cholesky Precision(SquareMatrix dataHessian, Execution execution) =>
        new(Prior.AddPrecision(new SquareMatrix(dataHessian.Size).Set(dataHessian, Likelihood.Law.CurvatureRatio)), execution);
}
