using Somma.Compute;
using Somma.Signals;
using Somma.Surveys;

namespace Somma.Synthetics;

/// <summary>Synthetic shot records: a first arrival at a given time, a stronger and slower wave behind it, and noise.</summary>
/// <param name="SampleRate">Samples per second.</param>
/// <param name="Duration">Seconds recorded.</param>
/// <param name="Frequency">The first arrival's dominant frequency, in hertz.</param>
/// <param name="SlowVelocity">The speed of the later wave, in m/s.</param>
internal sealed record SyntheticShots(double SampleRate, double Duration, double Frequency, double SlowVelocity)
{
    /// <summary>The later wave is this many times stronger than the first arrival, as ground roll is.</summary>
    private const double SlowWaveGain = 4;

    /// <summary>This much, in noise RMS, is added before that gain, so that the later wave shows where the first has faded.</summary>
    private const double SlowWaveFloor = 5;

    /// <summary>The later wave's period over that of the first arrival.</summary>
    private const double SlowWavePeriods = 2.5;

    /// <summary>The RMS of the noise in and below the signal's band, where no filter removes it.</summary>
    private const double RedNoise = 0.9;

    /// <summary>The RMS of the white noise, which brings the sum of the two to one.</summary>
    private const double WhiteNoise = 0.44;

    /// <summary>An emergent wavelet's envelope peaks this many periods after its onset.</summary>
    private const double PeakCycles = 0.6;

    /// <summary>After this many periods a wavelet has died away.</summary>
    private const double LastCycle = 12;

    /// <summary>The time of the first sample after the shot.</summary>
    public double Delay { get; init; }

    /// <summary>The first arrival's peak over the noise's RMS, by offset.</summary>
    public Func<double, double> SignalToNoise { get; init; } = _ => 30;

    /// <summary>The power n of the wavelet tⁿ exp(−αt) sin ωt (Berlage's): 0 starts abruptly, 2 emerges slowly.</summary>
    public int Emergence { get; init; } = 1;

    /// <summary>One trace, for a pick whose t_A is the true first arrival.</summary>
    public Trace Record(Pick truth, RandomStream random)
    {
        double[] samples = new double[(int)Math.Round(Duration * SampleRate)];
        double firstTime = truth.TimeA!.Value;
        double slowTime = Math.Max(firstTime + (1 / Frequency), truth.TrueOffset / SlowVelocity);
        double amplitude = SignalToNoise(truth.TrueOffset);
        double slowAmplitude = SlowWaveGain * (amplitude + SlowWaveFloor);

        // Red noise of unit variance is r[i] = ρ r[i−1] + √(1 − ρ²) g[i], with its corner at the signal's frequency.
        double correlation = Math.Exp(-2 * Math.PI * Frequency / SampleRate);
        double innovation = Math.Sqrt(1 - (correlation * correlation));
        double red = 0;
        for (int i = 0; i < samples.Length; i++)
        {
            red = i == 0 ? random.Gaussian() : (correlation * red) + (innovation * random.Gaussian());
            double time = Delay + (i / SampleRate);
            double first = amplitude * Wavelet((time - firstTime) * Frequency);
            double slow = slowAmplitude * Wavelet((time - slowTime) * Frequency / SlowWavePeriods);
            samples[i] = first - slow + (RedNoise * red) + (WhiteNoise * random.Gaussian());
        }

        return new("", SampleRate, samples.Length, new SampleArray(samples))
        {
            Delay = Delay,
            Source = new(truth.Source.X, truth.SourceY, truth.Source.Elevation),
            Receiver = new(truth.Receiver.X, truth.ReceiverY, truth.Receiver.Elevation),
            Offset = truth.Receiver.X - truth.Source.X,
        };
    }

    /// <summary>The wavelet so many periods after its onset, under an envelope that peaks at one.</summary>
    private double Wavelet(double cycles)
    {
        if (cycles is <= 0 or > LastCycle)
        {
            return 0;
        }

        double rise = cycles / PeakCycles;
        double envelope = Emergence == 0 ? Math.Exp(-cycles) : Math.Pow(rise * Math.Exp(1 - rise), Emergence);
        return Math.Sin(2 * Math.PI * cycles) * envelope;
    }
}
