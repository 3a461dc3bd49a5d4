using System.CommandLine;
using Somma.Arrays;

namespace Somma.Cli;

/// <summary>The flags of a slowness analysis that the array and double-array commands share.</summary>
internal sealed class ArrayOptions
{
    private readonly Option<string> _preset = new Option<string>("--preset")
    {
        Description =
            "The published analysis: five filters from 4 to 11.5 Hz, six 1 s sub-windows, signals counted by AIC.",
    }.AcceptOnlyFromAmong([.. ArraySettings.Presets.Keys]);

    private readonly Option<ArrayMethod?> _method = SharedOptions.Choice<ArrayMethod>(
        "--method",
        "How to estimate the slowness spectrum. The default is music."
    );
    private readonly Option<double?> _window = Number("--window", "SECONDS", "The length of a window.");
    private readonly Option<double?> _low = Number(
        "--fmin",
        "HZ",
        "The lowest frequency. The default comes from the data's spectrum."
    );
    private readonly Option<double?> _high = Number(
        "--fmax",
        "HZ",
        "The highest frequency. The default comes from the data's spectrum."
    );
    private readonly Option<double?> _reach = Number(
        "--smax",
        "S/KM",
        "How far to search along each slowness axis. The default comes from the array's spacing."
    );
    private readonly Option<double?> _step = Number(
        "--sstep",
        "S/KM",
        "The spacing of the slowness grid. Peaks are refined between its nodes."
    );
    private readonly Option<int?> _signals = Count("--signals", "Report this many waves. By default they are counted.");
    private readonly Option<int?> _bands = Count(
        "--bands",
        "The number of bands in the filter bank of MUSIC and Capon."
    );
    private readonly Option<int?> _subwindows = Count(
        "--subwindows",
        "Stack MUSIC or Capon over this many overlapping parts of a window."
    );
    private readonly Option<double?> _overlap = Number(
        "--overlap",
        "SHARE",
        "How much sub-windows overlap. The default is 0.8."
    );
    private readonly Option<Stacking?> _stacking = SharedOptions.Choice<Stacking>(
        "--stacking",
        "Stack bands in decibels weighted by amplitude (the default), or as a plain mean."
    );
    private readonly Option<double?> _timing = Number(
        "--timing-error",
        "SECONDS",
        "The uncertainty of delays between elements. The default is their scatter, widened on few channels, and at least one sample."
    );
    private readonly Option<bool?> _equalize = new("--equalize")
    {
        Description = "Scale every channel to the same power.",
    };
    private readonly Option<int?> _threads = SharedOptions.Threads();

    /// <summary>In the order of the help.</summary>
    public Option[] All =>
        [
            _method,
            _window,
            _low,
            _high,
            _reach,
            _step,
            _signals,
            _preset,
            _bands,
            _subwindows,
            _overlap,
            _stacking,
            _timing,
            _equalize,
            _threads,
        ];

    /// <summary>The settings, changed by the preset and then by the other flags that were given.</summary>
    public ArraySettings Apply(ParseResult parsed, ArraySettings settings)
    {
        settings = parsed.GetValue(_preset) is { } name ? settings.Following(ArraySettings.Presets[name]) : settings;
        return settings with
        {
            Method = parsed.GetValue(_method) ?? settings.Method,
            Window = parsed.GetValue(_window) ?? settings.Window,
            MinimumFrequency = parsed.GetValue(_low) ?? settings.MinimumFrequency,
            MaximumFrequency = parsed.GetValue(_high) ?? settings.MaximumFrequency,
            MaximumSlowness = parsed.GetValue(_reach) ?? settings.MaximumSlowness,
            SlownessStep = parsed.GetValue(_step) ?? settings.SlownessStep,
            Signals = parsed.GetValue(_signals) ?? settings.Signals,
            Bands = parsed.GetValue(_bands) ?? settings.Bands,
            Subwindows = parsed.GetValue(_subwindows) ?? settings.Subwindows,
            Overlap = parsed.GetValue(_overlap) ?? settings.Overlap,
            Stacking = parsed.GetValue(_stacking) ?? settings.Stacking,
            TimingError = parsed.GetValue(_timing) ?? settings.TimingError,
            Equalize = parsed.GetValue(_equalize) ?? settings.Equalize,
            Threads = parsed.GetValue(_threads) ?? settings.Threads,
        };
    }

    private static Option<double?> Number(string name, string unit, string help) =>
        new(name) { HelpName = unit, Description = help };

    private static Option<int?> Count(string name, string help) => new(name) { HelpName = "N", Description = help };
}
