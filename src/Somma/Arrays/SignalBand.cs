namespace Somma.Arrays;

/// <summary>Finds the band that holds an array's signal.</summary>
internal static class SignalBand
{
    /// <summary>Recorders' anti-alias filters begin at about this share of the Nyquist frequency.</summary>
    public const double UsableShareOfNyquist = 0.8;

    /// <summary>The spectra of at most this many windows are summed, which bounds the cost on a long record.</summary>
    private const int MostWindows = 32;

    /// <summary>A wave with fewer periods in the window is hard to tell from a trend.</summary>
    private const double FewestPeriods = 1.5;

    /// <summary>However short the window, the highest frequency searched is this many times the lowest.</summary>
    private const double NarrowestSearch = 3;

    // The flat noise is taken as twice the spectrum's lower quartile, which allows for its scatter.
    private const double NoiseRank = 0.25;
    private const double NoiseFactor = 2;

    // The shares of the signal's energy that lie below the band's two ends.
    private const double BelowLowEnd = 0.05;
    private const double BelowHighEnd = 0.85;

    /// <summary>The band of the settings, with each end that they leave open taken from the data.</summary>
    /// <param name="record">The channels.</param>
    /// <param name="settings">The settings.</param>
    /// <param name="windows">Windows that lie end to end, so that their step is their length.</param>
    /// <param name="warnings">Receives what had to be changed.</param>
    public static FrequencyBand Choose(
        ArrayRecord record,
        ArraySettings settings,
        WindowTimes windows,
        List<string> warnings
    )
    {
        double nyquist = record.SampleRate / 2;
        double? low = settings.MinimumFrequency;
        double? high = settings.MaximumFrequency;
        if (low >= nyquist)
        {
            throw new InputException(
                Invariant($"fmin ({low} Hz) is not below the Nyquist frequency, {nyquist} Hz. Lower it.")
            );
        }

        if (high > nyquist)
        {
            warnings.Add(Invariant($"fmax is lowered to the Nyquist frequency, {nyquist} Hz."));
            high = nyquist;
        }

        if (low is not null && high is not null)
        {
            return new(low.Value, high.Value);
        }

        double halfwayUp = ((low ?? 0) + nyquist) / 2;
        double ceiling = high ?? Math.Max(UsableShareOfNyquist * nyquist, halfwayUp);
        double floor = low ?? Math.Min(FewestPeriods / windows.Step, ceiling / NarrowestSearch);
        var found = Find(record, windows.Spread(MostWindows), windows.Step, new(floor, ceiling));
        return new(low ?? found.Low, high ?? found.High);
    }

    /// <summary>The band, at least an octave wide, with 80 % of the energy that stands above the flat noise.</summary>
    /// <param name="record">The channels.</param>
    /// <param name="starts">The windows to look at.</param>
    /// <param name="window">Their length in seconds.</param>
    /// <param name="allowed">The frequencies to choose from.</param>
    public static FrequencyBand Find(ArrayRecord record, double[] starts, double window, FrequencyBand allowed)
    {
        var transform = new WindowTransform(record, window, allowed);
        double[] cumulative = CumulativeSignal(transform.Frequencies, Energy(record, transform, starts));
        double total = cumulative[^1];
        if (!(total > 0))
        {
            return allowed;
        }

        double Reaching(double share) =>
            transform.Frequencies[Array.FindIndex(cumulative, sum => sum >= share * total)];

        var signal = new FrequencyBand(Reaching(BelowLowEnd), Reaching(BelowHighEnd));
        double halfOctave = Math.Sqrt(2);
        double low = Rounding.TwoFigures(Math.Min(signal.Low, signal.GeometricCentre / halfOctave));
        double high = Rounding.TwoFigures(Math.Max(signal.High, signal.GeometricCentre * halfOctave));
        return new(Math.Max(allowed.Low, low), Math.Min(allowed.High, high));
    }

    /// <summary>The energy at each frequency, summed over the windows.</summary>
    private static double[] Energy(ArrayRecord record, WindowTransform transform, double[] starts)
    {
        var energy = new double[transform.Frequencies.Length];
        foreach (double start in starts)
        {
            if (transform.Cut(record.Channels, start, equalize: true, []) is not { } spectra)
            {
                continue;
            }

            for (int k = 0; k < energy.Length; k++)
            {
                energy[k] += spectra.Energy[k] * spectra.Amplitude * spectra.Amplitude;
            }
        }

        return energy;
    }

    /// <summary>
    /// The running sum of the energy above the noise. Weighting by frequency offsets the red spectrum of natural noise,
    /// and favours what the array resolves best.
    /// </summary>
    private static double[] CumulativeSignal(double[] frequencies, double[] energy)
    {
        double noise = NoiseFactor * energy.AtRank(NoiseRank);
        var cumulative = new double[energy.Length];
        double sum = 0;
        for (int k = 0; k < energy.Length; k++)
        {
            sum += Math.Max(0, energy[k] - noise) * frequencies[k];
            cumulative[k] = sum;
        }

        return cumulative;
    }
}
