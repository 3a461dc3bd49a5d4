namespace Somma.Arrays;

/// <summary>What one window holds.</summary>
public sealed record ArrayWindow
{
    internal ArrayWindow() { }

    /// <summary>When it begins, in seconds after the first sample.</summary>
    public double Start { get; internal init; }

    /// <summary>How many channels were used; 0 if too few were usable.</summary>
    public int Channels { get; internal init; }

    /// <summary>Their RMS amplitude within the band, in the traces' unit.</summary>
    public double Amplitude { get; internal init; }

    /// <summary>The significant waves, or as many as were asked for, strongest first. Noise gives none.</summary>
    public IReadOnlyList<ArrayPeak> Peaks { get; internal init; } = [];

    /// <summary>The spectrum's highest point, significant or not; null if too few channels were usable.</summary>
    public ArrayPeak? Maximum { get; internal init; }

    /// <summary>The names of the channels that were used.</summary>
    internal IReadOnlyList<string> Used { get; init; } = [];

    internal int Signals => Peaks.Count;

    internal bool HasSignificantWave => Peaks.Any(peak => peak.Significant);
}
