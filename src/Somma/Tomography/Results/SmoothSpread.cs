using MathNet.Numerics.Distributions;
using Somma.Models;

namespace Somma.Tomography.Results;

/// <summary>The smooth section's Gaussian in the logarithm of velocity, as some of its quantiles.</summary>
internal sealed record SmoothSpread(VelocityModel Model, SmoothErrors Errors, int Share)
{
    /// <summary>In standard deviations.</summary>
    public double[] Quantiles { get; } =
    [.. Enumerable.Range(1, Share).Select(n => Normal.InvCDF(0, 1, n / (Share + 1.0)))];

    public void Fill(Span<double> values, double velocity, double x, double elevation)
    {
        double error = Errors.At(x, elevation);
        for (int n = 0; n < values.Length; n++)
        {
            values[n] = velocity * Math.Exp(Quantiles[n] * error);
        }
    }

    public IEnumerable<Func<double, double, double>> Fields()
    {
        var velocity = Model.Field();
        Func<double, double, double> At(double deviations) =>
            (x, elevation) => velocity(x, elevation) * Math.Exp(deviations * Errors.At(x, elevation));
        return Quantiles.Select(At);
    }
}
