using Somma.Compute;
using Somma.Search;

namespace Somma.Tomography.Posteriors;

/// <summary>One kind of data, as a term of the posterior's cost. All terms share one computation of times and rays.</summary>
internal interface IDataTerm
{
    /// <summary>The negative logarithm of the data's probability, without its normalisation.</summary>
    double Cost(double[] parameters, double[] times);

    /// <summary>Adds each datum's slope and weight. The shared rows are the derivatives of the times.</summary>
    void Linearise(double[] parameters, double[] times, LeastSquares squares);

    /// <summary>The same term with a fresh error added to each datum, for drawing from the posterior.</summary>
    IDataTerm Redrawn(RandomStream random) => this;

    /// <summary>The same term under another estimate of the noise.</summary>
    IDataTerm With(NoiseLevel noise) => this;

    /// <summary>What the cost lacks to compare one such estimate with another: Σ ln σ.</summary>
    double Normalisation() => 0;
}

/// <summary>The sum of the data terms: first arrivals, t_C bounds, and any others.</summary>
internal sealed record Likelihood(ArrivalTerm Arrivals, BoundTerm Bounds, params IDataTerm[] Others)
{
    public double Cost(double[] parameters, double[] times)
    {
        double cost = Arrivals.Cost(parameters, times) + Bounds.Cost(parameters, times);
        foreach (var term in Others)
        {
            cost += term.Cost(parameters, times);
        }

        return double.IsNaN(cost) ? double.MaxValue : cost;
    }

    public Likelihood With(NoiseLevel noise) =>
        new(
            new(Arrivals.Data, noise, Arrivals.Law),
            new(Arrivals.Data, noise),
            Array.ConvertAll(Others, term => term.With(noise))
        );

    public Likelihood WithOthersRedrawn(RandomStream random) =>
        this with
        {
            Others = Array.ConvertAll(Others, term => term.Redrawn(random)),
        };

    public LeastSquares Linearise(Prediction at)
    {
        var squares = new LeastSquares(at.Jacobian);
        foreach (var term in (IDataTerm[])[Arrivals, Bounds, .. Others])
        {
            term.Linearise(at.Parameters, at.Times, squares);
        }

        return squares;
    }

    /// <summary>−2 ln L, with times in a given unit, but for a constant that is the same for every model and noise.</summary>
    public double Deviance(double[] parameters, double[] times, double unit) =>
        2 * (Cost(parameters, times) + Arrivals.Normalisation(times, unit) + Others.Sum(term => term.Normalisation()));
}
