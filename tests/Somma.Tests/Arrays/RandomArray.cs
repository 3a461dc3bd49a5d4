using MathNet.Numerics.Distributions;
using Somma.Arrays;
using Somma.Signals;
using static Somma.Tests.Arrays.SyntheticArray;

namespace Somma.Tests.Arrays;

/// <summary>A tremor from a random direction on sensors that are strewn over an ellipse 250 m long.</summary>
internal sealed class RandomArray
{
    public const double TrueSlowness = 0.5;

    private const double Rate = 500;
    private const double Seconds = 2;

    private static readonly Func<double, double>[] Tremors = [.. Enumerable.Range(0, 8).Select(Tremor)];

    private readonly Random _random;
    private readonly Wave _wave;
    private readonly Site[] _sites;

    /// <param name="seed">Decides the layout, the direction and the errors.</param>
    /// <param name="sensors">How many there are.</param>
    /// <param name="width">The ellipse's width as a share of its length.</param>
    /// <param name="timingError">The standard deviation of the sensors' clocks, in seconds.</param>
    public RandomArray(int seed, int sensors, double width, double timingError)
    {
        _random = new((100 * seed) + sensors);
        _wave = new(360 * _random.NextDouble(), TrueSlowness, Tremors[seed % Tremors.Length]);
        double bearing = Math.Tau * _random.NextDouble();
        _sites = [.. Enumerable.Range(0, sensors).Select(n => Place(n, sensors, width, bearing))];
        Delays = Array.ConvertAll(_sites, _ => Normal.Sample(_random, 0, timingError));
        Gains = Array.ConvertAll(_sites, _ => LogNormal.Sample(_random, 0, 0.2));
    }

    public Slowness Slowness => Slowness.From(_wave.BackAzimuth, TrueSlowness);

    /// <summary>How late each sensor records the wave, in seconds.</summary>
    public double[] Delays { get; }

    public double[] Gains { get; }

    /// <summary>The white noise over the wave, in amplitude. A thirtieth of its power lies in the band.</summary>
    public double Noise { get; init; } = 0.5;

    public ArrayResult Analyse(ArrayMethod method = ArrayMethod.Music)
    {
        var settings = Band with { Start = null, Window = Seconds, MaximumSlowness = 2, Method = method, Threads = 1 };
        return ArrayAnalysis.Run([.. _sites.Select(Recording)], settings);
    }

    /// <summary>How far a peak's back-azimuth is from the truth, in degrees.</summary>
    public double Miss(ArrayPeak peak) =>
        Math.Abs(Math.IEEERemainder(peak.Slowness.BackAzimuth - _wave.BackAzimuth, 360));

    /// <summary>Each sensor has a sector of its own, as it would in a planned array.</summary>
    private Site Place(int sensor, int sensors, double width, double bearing)
    {
        double radius = 125 * Math.Sqrt(0.1 + (0.9 * _random.NextDouble()));
        double angle = Math.Tau * (sensor + _random.NextDouble()) / sensors;
        double along = radius * Math.Cos(angle);
        double across = width * radius * Math.Sin(angle);
        var (sin, cos) = Math.SinCos(bearing);
        return new((along * sin) + (across * cos), (along * cos) - (across * sin), 0);
    }

    private Trace Recording(Site site, int sensor)
    {
        var samples = new double[(int)(Seconds * Rate)];
        for (int i = 0; i < samples.Length; i++)
        {
            double motion = _wave.At(site, 2 + (i / Rate) - Delays[sensor]);
            samples[i] = Gains[sensor] * (motion + Normal.Sample(_random, 0, Noise));
        }

        return new($"XX.S{sensor:00}..HHZ", Rate, samples) { Receiver = site, Start = Epoch };
    }
}
