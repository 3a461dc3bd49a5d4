using Somma.Compute;
using Somma.Search;

namespace Somma.Tomography.Posteriors;

/// <summary>Computed times, with any delays, and their derivatives with respect to all of a posterior's parameters.</summary>
internal sealed record Prediction(double[] Parameters, double[] Times, Jacobian Jacobian);

/// <summary>
/// The negative logarithm of a posterior, equation 4 of Zollo et al. (2002): the sum of the data's terms and the prior's. The
/// parameters are the model's, then any delays. A section and a volume differ only in how they compute times and rays.
/// </summary>
internal abstract record Objective(Likelihood Likelihood, Prior Prior)
{
    public SensorDelays Delays { get; init; } = SensorDelays.None;

    /// <summary>The order that keeps its equations sparse, if the parameters' own does not.</summary>
    public Arrangement? Arrangement { get; init; }

    /// <summary>How many of the parameters are the model's.</summary>
    public abstract int ModelCount { get; }

    /// <summary>Whether its normal equations are small enough to factorise. If not, they are solved by iteration.</summary>
    public abstract bool IsSolvedDirectly { get; }

    /// <summary>The terms that count as evidence for the errors, and for how many parameters are determined.</summary>
    public virtual Likelihood Evidence => Likelihood;

    /// <summary>The computed times, with any delays.</summary>
    public abstract double[] Times(double[] parameters, Execution execution);

    public abstract Prediction Predict(double[] parameters, Execution execution);

    public double Cost(double[] parameters, Execution execution) => Cost(parameters, Times(parameters, execution));

    /// <summary>The cost near a prediction, with its gradient and its Gauss-Newton Hessian. Steps are measured by the prior.</summary>
    public Quadratic Linearise(Prediction at, Execution execution)
    {
        var data = Likelihood.Linearise(at);
        ICurvature curvature = IsSolvedDirectly
            ? new NormalEquations(data.Weighted(), Prior.Precision(execution, Arrangement), execution)
            : data.Curvature(Prior.Forms());
        return Near(at, data, curvature);
    }

    /// <summary>The same with the data's part of the Hessian taken from a prediction nearby.</summary>
    public Quadratic Linearise(Prediction at, DataSquares nearby, Execution execution) =>
        Near(at, Likelihood.Linearise(at), new NormalEquations(nearby, Prior.Precision(execution, Arrangement)));

    /// <summary>The data's part of the Hessian at a prediction, summed once for many steps near it.</summary>
    public DataSquares SquaresAt(Prediction at, Execution execution)
    {
        using var prior = Prior.Precision(execution, Arrangement);
        var squares = new DataSquares(Likelihood.Linearise(at).Weighted(), prior, execution);
        squares.Hold(execution);
        return squares;
    }

    /// <summary>The factors of the inverse covariance of the Gaussian that matches the posterior at a prediction.</summary>
    public Cholesky Precision(Prediction at, Execution execution) =>
        Precision(at, Prior.Precision(execution, Arrangement), execution);

    /// <summary>That covariance, between any two parameters that the prior couples, or that one of some sets of rows holds.</summary>
    public TiledMatrix Covariance(Prediction at, Execution execution, params SparseRow[][] wanted)
    {
        var prior = Prior.Precision(execution, Arrangement);
        foreach (var rows in wanted)
        {
            prior.MakeRoomFor(new RowBundle(rows, prior.Arrangement).Touched);
        }

        return Precision(at, prior, execution).Invert();
    }

    protected double Cost(double[] parameters, double[] times) =>
        Likelihood.Cost(parameters, times) + Prior.Cost(parameters);

    private Quadratic Near(Prediction at, LeastSquares data, ICurvature curvature)
    {
        double[] gradient = data.Gradient();
        double cost = Likelihood.Cost(at.Parameters, at.Times) + Prior.Cost(at.Parameters, gradient);
        return new(cost, gradient, curvature);
    }

    private Cholesky Precision(Prediction at, TiledMatrix prior, Execution execution)
    {
        var data = Evidence.Linearise(at).Weighted(Likelihood.Arrivals.Law.CurvatureRatio);
        using var equations = new NormalEquations(data, prior, execution);
        return equations.Factorise(execution);
    }
}
