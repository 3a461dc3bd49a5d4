namespace Somma.Arrays;

/// <summary>How the slowness spectrum is estimated.</summary>
public enum ArrayMethod
{
    /// <summary>Multiple signal classification: the sharpest, and the one that separates close waves.</summary>
    Music,

    /// <summary>Delay and sum: the most robust.</summary>
    Beam,

    /// <summary>Minimum variance, with diagonal loading.</summary>
    Capon,
}

/// <summary>What an array's elements are.</summary>
public enum ArrayKind
{
    /// <summary>Sensors that record the same waves.</summary>
    Receiver,

    /// <summary>Shots recorded by one sensor, aligned on their origin times.</summary>
    Source,
}

/// <summary>How the spectra of bands and sub-windows are combined.</summary>
public enum Stacking
{
    /// <summary>In decibels, weighted by amplitude, so that neither a sharp nor an empty band rules.</summary>
    Weighted,

    /// <summary>The plain mean, as published.</summary>
    Plain,
}

/// <summary>The choices of a slowness analysis. Whatever is left null is chosen from the data and the array's size.</summary>
public sealed record ArraySettings
{
    /// <summary>Spectra are stacked over at most this many bands, and as many sub-windows.</summary>
    private const int MostParts = 100;

    // Far beyond any real value. Within these limits no product of settings overflows.
    private const double LargestValue = 1e15;
    private const double LargestSlowness = 1e9;
    private const double SmallestReach = 1e-9;
    private const double SmallestSlownessStep = 1e-12;

    /// <summary>
    /// The analysis of Nisii and Saccorotti (2005): five zero-phase filters 1.5 Hz wide from 4 Hz, six 1 s windows that
    /// overlap by 80 %, signals counted by Akaike's criterion, and a plain stack. A copy made by <c>with</c> keeps the
    /// paper's filters, its way of counting and its errors.
    /// </summary>
    public static ArraySettings Nisii2005 { get; } =
        new()
        {
            MinimumFrequency = 4,
            MaximumFrequency = 11.5,
            Bands = 5,
            Window = 2,
            Subwindows = 6,
            Stacking = Stacking.Plain,
            Procedure = ArrayProcedure.Nisii2005,
        };

    /// <summary>The published settings, by the names that users give.</summary>
    internal static IReadOnlyDictionary<string, ArraySettings> Presets { get; } =
        new[] { Nisii2005 }.ToDictionary(preset => preset.Procedure.Name!);

    /// <summary>The estimator of the slowness spectrum; MUSIC by default.</summary>
    public ArrayMethod Method { get; init; }

    /// <summary>Whether the elements are sensors or shots. By default the traces' positions decide.</summary>
    public ArrayKind? Kind { get; init; }

    /// <summary>Which traces to use, such as "*Z", "traces 51-61" or "shots 20-29 at channel 1".</summary>
    public string? Select { get; init; }

    /// <summary>Where the first window begins; by default where the channels begin to overlap.</summary>
    public RecordTime? Start { get; init; }

    /// <summary>The time up to which windows slide. Without it there is one window.</summary>
    public RecordTime? End { get; init; }

    /// <summary>A window's length in seconds.</summary>
    public double? Window { get; init; }

    /// <summary>The seconds from one sliding window's start to the next; by default half a window.</summary>
    public double? Step { get; init; }

    /// <summary>The lowest frequency, in hertz.</summary>
    public double? MinimumFrequency { get; init; }

    /// <summary>The highest frequency, in hertz.</summary>
    public double? MaximumFrequency { get; init; }

    /// <summary>How far the search reaches along each slowness axis, in s/km.</summary>
    public double? MaximumSlowness { get; init; }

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

    /// <summary>The uncertainty δt of the delays between elements, in seconds; by default their scatter, or one sample if that is more.</summary>
    public double? TimingError { get; init; }

    /// <summary>Whether every channel is scaled to the same power in each window.</summary>
    public bool Equalize { get; init; }

    /// <summary>How many threads to use; all cores if null. The results do not depend on it.</summary>
    public int? Threads { get; init; }

    internal ArrayProcedure Procedure { get; init; } = ArrayProcedure.Default;

    internal bool Slides => End is not null;

    /// <summary>The band, once both its ends are chosen.</summary>
    internal FrequencyBand Band => new(MinimumFrequency!.Value, MaximumFrequency!.Value);

    internal Subwindow[] Parts => Subwindow.Filling(Subwindows, Overlap);

    /// <summary>A sub-window's length as a share of the window's.</summary>
    internal double SubwindowShare => Parts[0].Length;

    /// <summary>These settings with a preset's bands, windows, stacking and procedure.</summary>
    internal ArraySettings Following(ArraySettings preset) =>
        this with
        {
            MinimumFrequency = preset.MinimumFrequency,
            MaximumFrequency = preset.MaximumFrequency,
            Bands = preset.Bands,
            Window = preset.Window,
            Subwindows = preset.Subwindows,
            Overlap = preset.Overlap,
            Stacking = preset.Stacking,
            Procedure = preset.Procedure,
        };

    internal void Check()
    {
        Require.Positive("window", Window);
        Require.Positive("step", Step);
        Require.Positive("fmax", MaximumFrequency);
        Require.Positive("smax", MaximumSlowness);
        Require.Positive("sstep", SlownessStep);
        Require.Positive("signals", Signals);
        Require.Positive("bands", Bands);
        Require.Positive("subwindows", Subwindows);
        Require.Positive("threads", Threads);
        Require.That(
            MinimumFrequency is null or (>= 0 and < LargestValue),
            Invariant($"fmin must be zero or a positive number, not {MinimumFrequency}.")
        );
        Require.That(
            TimingError is null or (>= 0 and < LargestValue),
            Invariant($"The timing error must be zero or a positive number of seconds, not {TimingError}.")
        );
        Require.That(
            MaximumSlowness is null or (> SmallestReach and < LargestSlowness)
                && SlownessStep is null or (> SmallestSlownessStep and < LargestSlowness),
            "smax or sstep is far out of range. Their unit is s/km."
        );
        Require.That(
            !(MinimumFrequency >= MaximumFrequency),
            Invariant($"fmin ({MinimumFrequency} Hz) must be below fmax ({MaximumFrequency} Hz).")
        );
        Require.That(
            !(SlownessStep >= MaximumSlowness),
            Invariant($"sstep ({SlownessStep} s/km) must be well below smax ({MaximumSlowness} s/km).")
        );
        Require.That(Overlap is >= 0 and < 1, Invariant($"overlap must be at least 0 and below 1, not {Overlap}."));
        Require.That(
            Subwindows <= MostParts && Bands is null or <= MostParts,
            Invariant($"There may be at most {MostParts} bands and {MostParts} sub-windows.")
        );
        Require.That(
            Enum.IsDefined(Method) && Enum.IsDefined(Stacking) && Enum.IsDefined(Kind ?? default),
            "The method, the stacking and the kind of array must each be one of their named values."
        );
        Require.That(
            !double.IsNaN(Start?.Seconds ?? 0) && !double.IsNaN(End?.Seconds ?? 0),
            "The start and the end must be times, and one is not a number."
        );
    }
}
