using System.Numerics;
using MathNet.Numerics.Distributions;
using Somma.Arrays;
using Somma.Signals;

namespace Somma.Tests.Arrays;

/// <summary>A plane wave: where it comes from in degrees, its slowness in s/km, and the motion at the origin.</summary>
internal sealed record Wave(double BackAzimuth, double Magnitude, Func<double, double> Motion)
{
    private readonly Slowness _slowness = Slowness.From(BackAzimuth, Magnitude);

    public double At(Site site, double time) => Motion(time - (_slowness.Dot(site.East, site.North) / 1000));
}

/// <summary>Plane waves on 24 elements spread over 250 m.</summary>
internal static class SyntheticArray
{
    public static readonly DateTime Epoch = new(2001, 9, 12, 10, 0, 0, DateTimeKind.Utc);

    public static readonly ArraySettings Band = new()
    {
        MinimumFrequency = 4,
        MaximumFrequency = 11.5,
        Start = RecordTime.At(1),
        Window = 8,
        MaximumSlowness = 1,
    };

    /// <summary>A sunflower spiral, which fills a disc evenly without a lattice.</summary>
    public static Site[] Sites { get; } = [.. Enumerable.Range(0, 24).Select(OnSpiral)];

    /// <summary>Three by three, 125 m apart, which has grating lobes.</summary>
    public static Site[] Lattice { get; } =
    [.. Enumerable.Range(0, 9).Select(n => new Site(125 * (n % 3), 125 * (n / 3), 0))];

    /// <summary>Random motion between 3 and 13 Hz with unit variance, which can be read at any time.</summary>
    public static Func<double, double> Tremor(int seed)
    {
        const int Length = 1 << 14;
        const double Rate = 1000;
        var random = new Random(seed);
        var signal = new Complex[Length];
        for (int k = (int)(3 * Length / Rate); k < 13 * Length / Rate; k++)
        {
            signal[k] = new(Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1));
        }

        Fourier.Inverse(signal);
        double rms = Math.Sqrt(signal.Average(value => value.Real * value.Real));
        return time =>
        {
            double at = (time + 1) * Rate;
            return double.Lerp(signal[(int)at % Length].Real, signal[((int)at + 1) % Length].Real, at % 1) / rms;
        };
    }

    /// <summary>An 8 Hz Ricker wavelet.</summary>
    public static Func<double, double> Pulse(double centre) =>
        time =>
        {
            double u = Math.Pow(Math.PI * 8 * (time - centre), 2);
            return 5 * (1 - (2 * u)) * Math.Exp(-u);
        };

    /// <summary>Ten seconds at one sensor.</summary>
    public static Trace Record(
        int n,
        Site site,
        Wave[] waves,
        double noise,
        int seed,
        double begin = 0,
        double rate = 100
    )
    {
        var random = new Random((1000 * seed) + n);
        var samples = new double[(int)(10 * rate)];
        for (int i = 0; i < samples.Length; i++)
        {
            double time = begin + (i / rate);
            samples[i] = (noise * Normal.Sample(random, 0, 1)) + waves.Sum(wave => wave.At(site, time));
        }

        return new($"XX.S{n:00}..HHZ", rate, samples) { Receiver = site, Start = Epoch.AddSeconds(begin) };
    }

    public static Trace[] Sensors(double noise, int seed, params Wave[] waves) =>
        [.. Sites.Select((site, n) => Record(n, site, waves, noise, seed))];

    public static Trace With(this Trace trace, Func<double, double> change) =>
        trace with
        {
            Samples = new SampleArray([.. trace.Read(0, (int)trace.SampleCount).Select(change)]),
        };

    public static void AssertNear(
        double backAzimuth,
        double slowness,
        ArrayPeak peak,
        double degrees = 1,
        double share = 0.02
    )
    {
        Assert.InRange(Math.IEEERemainder(peak.BackAzimuth!.Value - backAzimuth, 360), -degrees, degrees);
        Assert.Equal(slowness, peak.Slowness.Magnitude, share * slowness);
    }

    private static Site OnSpiral(int n)
    {
        double radius = 130 * Math.Sqrt((n + 0.5) / 24);
        return new(radius * Math.Sin(2.4 * n), radius * Math.Cos(2.4 * n), 0);
    }
}
