using MathNet.Numerics.Distributions;

namespace Somma.Tomography.Results;

/// <summary>
/// Changes of velocity on scales that a model's nodes do not hold: a Gaussian error of ln v, independent of the model's own.
/// The inversion has too few draws to carry it, so it widens their errors in quadrature. The sampler has enough to give each
/// draw a factor of its own. Where the draws are log-normal the two agree.
/// </summary>
/// <param name="Deviation">The standard deviation of ln v.</param>
internal readonly record struct FineDetail(double Deviation)
{
    /// <summary>Steps of this share of a turn scatter probabilities evenly, with no pattern that a chain could share.</summary>
    private const double GoldenRatio = 0.618033988749895;

    /// <summary>
    /// The detail within a layer. No soil or rock is more uniform than this. Without it, the interval of a well-sampled layer is
    /// so narrow that a slight bias makes all of it miss at once.
    /// </summary>
    public static FineDetail InLayers => new(Deviation: 0.015);

    /// <summary>The standard error of a velocity with the detail added, in m/s.</summary>
    public double WidenSigma(double sigma, double velocity) => double.Hypot(sigma, Deviation * velocity);

    /// <summary>The ratio between a velocity and an end of its 90 % interval, with the detail added.</summary>
    public double WidenRatio(double ratio) => Math.Exp(double.Hypot(Math.Log(ratio), Ensemble.Deviations * Deviation));

    /// <summary>The factor on the velocities of one of many draws, counted from 0.</summary>
    public double FactorOfDraw(int draw) => Math.Exp(Deviation * Normal.InvCDF(0, 1, (draw + 1) * GoldenRatio % 1));
}
