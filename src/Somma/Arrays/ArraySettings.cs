using System.Globalization;

namespace Somma.Arrays;

/// <summary>How the slowness spectrum is estimated.</summary>
internal enum ArrayMethod
{
    /// <summary>Multiple signal classification: the sharpest, and the one that separates close waves.</summary>
    Music,

    /// <summary>Delay and sum: the most robust.</summary>
    Beam,

    /// <summary>Minimum variance, with diagonal loading.</summary>
    Capon,
}

/// <summary>What an array's elements are.</summary>
internal enum ArrayKind
{
    /// <summary>Sensors that record the same waves.</summary>
    Receiver,

    /// <summary>Shots recorded by one sensor, aligned on their origin times.</summary>
    Source,
}

/// <summary>How the spectra of bands and sub-windows are combined.</summary>
internal enum Stacking
{
    /// <summary>In decibels, weighted by amplitude, so that neither a sharp nor an empty band rules.</summary>
    Weighted,

    /// <summary>The plain mean, as published.</summary>
    Plain,
}

/// <summary>A time in a recording: either UTC, or seconds after the first sample.</summary>
internal readonly record struct RecordTime(DateTime? Utc, double Seconds)
{
    /// <summary>The last sample that the channels share.</summary>
    public static RecordTime Last { get; } = new(null, double.PositiveInfinity);

    public static RecordTime At(double seconds) => new(null, seconds);

    public static RecordTime At(DateTime utc) => new(utc, 0);

    /// <summary>Reads seconds, an ISO 8601 time (UTC unless it gives a zone), or the word "last".</summary>
    public static RecordTime Parse(string text)
    {
        if (text.Trim().Equals("last", StringComparison.OrdinalIgnoreCase))
        {
            return Last;
        }

        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds) && double.IsFinite(seconds))
        {
            return At(seconds);
        }

        // A time of day alone would silently be given today's date.
        bool dated = text.Trim() is [>= '0' and <= '9', >= '0' and <= '9', >= '0' and <= '9', >= '0' and <= '9', '-' or '/', ..];
        return dated && DateTime.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal, out var utc)
            ? At(utc)
            : throw new InputException($"'{text}' is not a time. Give seconds after the first sample, or UTC such as 2012-08-14T03:07:48.");
    }

    public static string Format(DateTime utc) => utc.ToString("yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'", CultureInfo.InvariantCulture);
}

/// <summary>The choices of a slowness analysis. Whatever is left null is chosen from the data and the array's size.</summary>
internal sealed record ArraySettings
{
    /// <summary>The published analysis: five bands 1.5 Hz wide from 4 Hz, and six 1 s windows that overlap by 80 %.</summary>
    public static ArraySettings Nisii2005 { get; } = new() { MinFrequency = 4, MaxFrequency = 11.5, Bands = 5, Window = 2, Subwindows = 6, Stacking = Stacking.Plain };

    /// <summary>The published settings, by the names that users give.</summary>
    public static IReadOnlyDictionary<string, ArraySettings> Presets { get; } = new Dictionary<string, ArraySettings> { ["nisii2005"] = Nisii2005 };

    /// <summary>The estimator of the slowness spectrum.</summary>
    public ArrayMethod Method { get; init; }

    /// <summary>Whether the elements are sensors or shots.</summary>
    public ArrayKind? Kind { get; init; }

    /// <summary>Which traces to use, such as "*Z", "traces 51-61" or "shots 20-29 at channel 1".</summary>
    public string? Select { get; init; }

    /// <summary>Where the first window begins.</summary>
    public RecordTime? Start { get; init; }

    /// <summary>The time up to which windows slide. Without it there is one window.</summary>
    public RecordTime? End { get; init; }

    /// <summary>A window's length in seconds.</summary>
    public double? Window { get; init; }

    /// <summary>The seconds from one sliding window's start to the next.</summary>
    public double? Step { get; init; }

    /// <summary>The lowest frequency, in hertz.</summary>
    public double? MinFrequency { get; init; }

    /// <summary>The highest frequency, in hertz.</summary>
    public double? MaxFrequency { get; init; }

    /// <summary>How far the search reaches along each slowness axis, in s/km.</summary>
    public double? MaxSlowness { get; init; }

    /// <summary>The spacing of the search grid, in s/km.</summary>
    public double? SlownessStep { get; init; }

    /// <summary>The number of waves, where it is known.</summary>
    public int? Signals { get; init; }

    /// <summary>The number of equal bands in the filter bank.</summary>
    public int? Bands { get; init; }

    /// <summary>The number of overlapping sub-windows that fill a window and whose spectra are stacked.</summary>
    public int Subwindows { get; init; } = 1;

    /// <summary>The share of a sub-window that the next one repeats.</summary>
    public double Overlap { get; init; } = 0.8;

    /// <summary>How the spectra of bands and sub-windows are combined.</summary>
    public Stacking Stacking { get; init; }

    /// <summary>The uncertainty δt of the delays between elements, in seconds.</summary>
    public double? TimingError { get; init; }

    /// <summary>Whether every channel is scaled to the same power in each window.</summary>
    public bool Equalize { get; init; }

    /// <summary>How many threads to use; all cores if null. The results do not depend on it.</summary>
    public int? Threads { get; init; }

    internal int ThreadCount => Math.Min(Threads ?? Environment.ProcessorCount, 512);

    /// <summary>These settings with a preset's bands, windows and stacking.</summary>
    internal ArraySettings Following(ArraySettings preset) => this with
    {
        MinFrequency = preset.MinFrequency,
        MaxFrequency = preset.MaxFrequency,
        Bands = preset.Bands,
        Window = preset.Window,
        Subwindows = preset.Subwindows,
        Overlap = preset.Overlap,
        Stacking = preset.Stacking,
    };

    internal void Validate()
    {
        (string Name, double? Value)[] positive =
        [
            ("window", Window), ("step", Step), ("fmax", MaxFrequency), ("smax", MaxSlowness), ("sstep", SlownessStep),
            ("signals", Signals), ("bands", Bands), ("subwindows", Subwindows), ("threads", Threads),
        ];
        foreach (var (name, value) in positive)
        {
            Require(value is null or (> 0 and < 1e15), Invariant($"{name} must be a positive number, not {value}."));
        }

        Require(MinFrequency is null or (>= 0 and < 1e15), Invariant($"fmin must be zero or a positive number, not {MinFrequency}."));
        Require(TimingError is null or (>= 0 and < 1e15), Invariant($"The timing error must be zero or a positive number of seconds, not {TimingError}."));
        Require(!(MinFrequency >= MaxFrequency), Invariant($"fmin ({MinFrequency} Hz) must be below fmax ({MaxFrequency} Hz)."));
        Require(!(SlownessStep >= MaxSlowness), Invariant($"sstep ({SlownessStep} s/km) must be well below smax ({MaxSlowness} s/km)."));
        Require(Overlap is >= 0 and < 1, Invariant($"overlap must be at least 0 and below 1, not {Overlap}."));
        Require(Subwindows <= 100 && Bands is null or <= 100, "There may be at most 100 bands and 100 sub-windows.");
    }

    private static void Require(bool condition, string problem)
    {
        if (!condition)
        {
            throw new InputException(problem);
        }
    }
}
