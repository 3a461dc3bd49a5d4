namespace Somma.Tomography;

/// <summary>The best model of one kind: the smooth section, or so many layers.</summary>
/// <param name="Best">Its parameters, prior and noise.</param>
/// <param name="Rms">Its unweighted RMS residual, in seconds.</param>
/// <param name="EffectiveParameters">How many of its parameters the data determine.</param>
internal sealed record Candidate(Optimum Best, double Rms, double EffectiveParameters)
{
    private const double WeightOfAic = 1.0 / 3;

    /// <summary>1 for the smooth section.</summary>
    public int Layers => Best.Space.Interfaces + 1;

    public string Name => Layers == 1 ? "smooth" : Invariant($"{Layers} layers");

    /// <summary>The logarithm of the picks' probability under this kind of model; NaN if it had no rival.</summary>
    public double LogEvidence { get; init; } = double.NaN;

    /// <summary>Akaike's criterion for its fit to the picks; NaN if it had no rival.</summary>
    public double Aic { get; init; } = double.NaN;

    /// <summary>
    /// The log probability by which kinds are compared. The evidence alone trusts the priors, and on real ground it can prefer
    /// layers that predict unseen picks clearly worse. AIC needs no prior, but alone it would always take the closest fit to sparse picks.
    /// </summary>
    public double Score => ((1 - WeightOfAic) * LogEvidence) - (WeightOfAic * Aic / 2);

    /// <summary>Its probability among the kinds that were weighed. The most probable is the one that is reported.</summary>
    public double Probability { get; init; } = 1;

    /// <summary>For a layered model: other parameters that explain the picks, about as many as its probability calls for.</summary>
    public IReadOnlyList<double[]> Draws { get; init; } = [];

    /// <summary>How many of the draws, from the first, are of the best model's own grading.</summary>
    public int OwnDraws { get; init; }
}
