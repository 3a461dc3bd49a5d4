using Somma.Compute;
using Somma.Models;
using Somma.Search;
using Somma.Traveltimes;

namespace Somma.Tomography.Posteriors;

/// <summary>Computed times, with any delays, and their derivatives with respect to all of a posterior's parameters.</summary>
internal sealed record Prediction(double[] Parameters, double[] Times, Jacobian Jacobian);

/// <summary>
/// The probability of some parameters given the data: equation 4 of Zollo et al. (2002). Its cost, the negative
/// logarithm, is the sum of the data's terms and the prior's. The parameters are the model's, then any delays.
/// </summary>
internal sealed record Posterior(ModelSpace Space, ITraveltimeSolver Solver, Likelihood Likelihood, Prior Prior)
{
    public SensorDelays Delays { get; init; } = SensorDelays.None;

    private int Paths => Likelihood.Arrivals.Data.Picks.Length;

    public double[] Times(double[] parameters, Execution execution) =>
        Delayed(Solver.Trace(parameters, execution), parameters);

    public double Cost(double[] parameters, Execution execution) => Cost(parameters, Times(parameters, execution));

    /// <summary>The costs of many points, spread over lanes, threads and ranks.</summary>
    public double[] Costs(double[][] points, Execution execution)
    {
        // Batches are equal and even in number, so that no thread idles at the end. Their size must not depend on the threads.
        int batches = (points.Length + Solver.Batch - 1) / Solver.Batch;
        batches += batches > 1 ? batches % 2 : 0;
        void CostBatch(int batch, double[] costs)
        {
            int first = points.Length * batch / batches;
            int end = points.Length * (batch + 1) / batches;
            double[][] times = [.. Enumerable.Range(first, end - first).Select(_ => new double[Paths])];
            Solver.Solve(points.AsSpan(first..end), times);
            for (int n = first; n < end; n++)
            {
                costs[n] = Cost(points[n], Delayed(times[n - first], points[n]));
            }
        }

        return execution.Share(batches, points.Length, CostBatch);
    }

    public Prediction Predict(double[] parameters, Execution execution, RayVisitor? visit = null)
    {
        var (times, rows) = Sensitivities.Of(new(Space, parameters), Solver, Paths, execution, visit);
        Delays.ExtendRows(rows, first: Space.Count);
        return new(parameters, Delayed(times, parameters), new(rows, Space.Count + Delays.Count));
    }

    /// <summary>The cost near a prediction, with its gradient and its Gauss-Newton Hessian.</summary>
    public Quadratic Linearise(Prediction at, Execution execution, SquareMatrix? reuse = null)
    {
        var data = Likelihood.Linearise(at);
        double[] gradient = data.Gradient();
        double cost = Likelihood.Cost(at.Parameters, at.Times) + Prior.Cost(at.Parameters, gradient);
        return new(cost, gradient, Prior.AddPrecision(data.Hessian(execution, reuse)));
    }

    /// <summary>The inverse covariance of the Gaussian that matches the posterior at a prediction.</summary>
    public Cholesky Precision(Prediction at, Execution execution, SquareMatrix? reuse = null)
    {
        var hessian = Likelihood.Linearise(at).Hessian(execution, reuse);
        hessian.Set(hessian, Likelihood.Arrivals.Law.CurvatureRatio);
        return new(Prior.AddPrecision(hessian), execution);
    }

    private double Cost(double[] parameters, double[] times) =>
        Likelihood.Cost(parameters, times) + Prior.Cost(parameters);

    private double[] Delayed(double[] times, double[] parameters) =>
        Delays.AddTo(times, parameters.AsSpan(Space.Count));
}
