using System.Runtime.CompilerServices;
using Somma.Compute;
using Somma.Search;

namespace Somma.Tomography;

/// <summary>How probable the readings are, given computed times: equation 2 of Zollo et al. (2002), with their prior ρ1 for t_C.</summary>
/// <param name="Data">The readings.</param>
/// <param name="Noise">The scale of a typical pick's error, in seconds.</param>
/// <param name="Trust">The power to which the picks' relative errors are raised: 1 takes them as stated, and 0 makes all picks equal.</param>
/// <param name="Law">The distribution of errors.</param>
/// <param name="ShotDelays">Whether each shot's times may shift together.</param>
internal sealed record Likelihood(Observations Data, double Noise, double Trust, ErrorLaw Law, bool ShotDelays)
{
    /// <summary>α of ρ1 = exp(α (t_C − t)), in units of 1 / noise.</summary>
    private const double BoundSteepness = 2;

    /// <summary>The prior standard deviation of a shot's delay, in units of the noise.</summary>
    private const double DelaySpread = 5;

    /// <summary>Residuals cannot show noise below the solver's own error, which is about this share of a typical time.</summary>
    private const double SolverPrecision = 5e-4;

    private static readonly double[] Trusts = [1, 0.75, 0.5, 0.25, 0];

    /// <summary>The scale of each pick's error. Change it through <see cref="With"/>.</summary>
    public double[] Scales { get; } = Array.ConvertAll(Data.RelativeErrors, e => Noise * Math.Pow(e, Trust));

    public NoiseLevel Level => new(Noise * Law.StandardDeviation, Trust);

    /// <summary>The negative logarithm of the likelihood and of ρ1, without their normalisations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Cost(double[] times)
    {
        double cost = 0;
        if (ShotDelays)
        {
            double[] delays = Delays(times);
            cost = delays.Sum(d => d * d) / (2 * DelaySpread * DelaySpread * Noise * Noise);
            times = Delayed(times, delays);
        }

        for (int i = 0; i < times.Length; i++)
        {
            double r = (Data.Arrivals[i] - times[i]) / Scales[i];
            cost += double.IsNaN(Data.Arrivals[i]) ? 0 : Law.Cost(r * r);
            cost += times[i] > Data.Bounds[i] ? BoundSteepness * (times[i] - Data.Bounds[i]) / Noise : 0;
        }

        return double.IsNaN(cost) ? double.MaxValue : cost;
    }

    /// <summary>−2 ln L, with times in a given unit, but for a constant that is the same for every model and noise.</summary>
    public double Deviance(double[] times, double unit) => (2 * Cost(times)) + (2 * Data.Timed.Sum(i => Math.Log(Scales[i] * Law.StandardDeviation / unit)));

    /// <summary>The derivative of the cost with respect to each time, and the weight that each has in least squares.</summary>
    public (double[] Slopes, double[] Weights) Derivatives(double[] times)
    {
        times = Predicted(times);
        var (slopes, weights) = (new double[times.Length], new double[times.Length]);
        foreach (int i in Data.Timed)
        {
            weights[i] = Weight(i, Data.Arrivals[i] - times[i]);
            slopes[i] = weights[i] * (times[i] - Data.Arrivals[i]);
        }

        for (int i = 0; i < times.Length; i++)
        {
            if (times[i] > Data.Bounds[i])
            {
                slopes[i] += BoundSteepness / Noise;
                weights[i] += BoundSteepness / Noise / Math.Max(times[i] - Data.Bounds[i], Noise / 4);
            }
        }

        return (slopes, weights);
    }

    public Quadratic Linearise(double[] times, Jacobian jacobian, Execution execution)
    {
        var (slopes, weights) = Derivatives(times);
        var hessian = jacobian.Normal(weights, execution);
        foreach (int[] shot in ShotDelays ? Data.Shots : [])
        {
            // The delay follows the model, and takes up whatever is common to the shot's picks: a Schur complement.
            var own = new double[times.Length];
            Array.ForEach(shot, i => own[i] = weights[i]);
            hessian.AddOuter(jacobian.TransposeTimes(own), -1 / (shot.Sum(i => weights[i]) + Math.Pow(DelaySpread * Noise, -2)));
        }

        return new(Cost(times), jacobian.TransposeTimes(slopes), hessian);
    }

    public Likelihood With(double noise, double trust) => new(Data, noise, trust, Law, ShotDelays);

    /// <summary>
    /// The same likelihood with the noise that the residuals show, given how many parameters were fitted to them.
    /// Under the robust law the residuals also say how far the stated errors tell good picks from poor ones.
    /// </summary>
    public Likelihood Rescaled(double[] times, double fitted)
    {
        double[] predicted = Predicted(times);
        double count = Data.Timed.Length, inflation = count / Math.Max(count - fitted, 0.1 * count);
        double least = SolverPrecision * Data.Timed.Select(i => Data.Arrivals[i]).Median();
        Likelihood Fitted(double trust, double factor) => With(Math.Sqrt(Law.Variance(
            Array.ConvertAll(Data.Timed, i => factor * Math.Pow((Data.Arrivals[i] - predicted[i]) / Math.Pow(Data.RelativeErrors[i], trust), 2)),
            least * least)), trust);
        bool open = Law.Robust && Data.RelativeErrors.Any(e => e != 1);
        return Fitted(open ? Trusts.MinBy(trust => (Fitted(trust, 1) with { ShotDelays = false }).Deviance(predicted, Noise)) : 1, inflation);
    }

    /// <summary>The times with any shot delays added.</summary>
    public double[] Predicted(double[] times) => ShotDelays ? Delayed(times, Delays(times)) : times;

    /// <summary>The most probable delay of each shot.</summary>
    public double[] Delays(double[] times) => Array.ConvertAll(Data.Shots, shot =>
    {
        double delay = shot.Select(i => Data.Arrivals[i] - times[i]).Median();
        for (int iteration = 0; iteration < 5; iteration++)
        {
            double sum = 0, weights = Math.Pow(DelaySpread * Noise, -2);
            foreach (int i in shot)
            {
                double residual = Data.Arrivals[i] - times[i], weight = Weight(i, residual - delay);
                (sum, weights) = (sum + (weight * residual), weights + weight);
            }

            delay = sum / weights;
        }

        return delay;
    });

    private double[] Delayed(double[] times, double[] delays)
    {
        double[] delayed = [.. times];
        foreach (var (shot, delay) in Data.Shots.Zip(delays))
        {
            Array.ForEach(shot, i => delayed[i] += delay);
        }

        return delayed;
    }

    private double Weight(int pick, double residual)
    {
        double variance = Scales[pick] * Scales[pick];
        return Law.Weight(residual * residual / variance) / variance;
    }
}

/// <summary>How large the picks' errors are.</summary>
/// <param name="StandardError">That of a typical pick, in seconds.</param>
/// <param name="Trust">The power to which the picks' relative errors are raised.</param>
internal readonly record struct NoiseLevel(double StandardError, double Trust = 1);
