using System.CommandLine;
using Somma.Arrays;

namespace Somma.Cli;

/// <summary>The flags of a slowness analysis that the array and double-array commands share.</summary>
internal sealed class ArrayOptions
{
    private readonly Option<string> _preset = Choice("--preset", ArraySettings.Presets.Keys, "The published settings: 4 to 11.5 Hz in five bands, six 1 s sub-windows.");
    private readonly Option<string> _method = Choice<ArrayMethod>("--method", "How to estimate the slowness spectrum. The default is music.");
    private readonly Option<double?> _window = Number("--window", "SECONDS", "The length of a window.");
    private readonly Option<double?> _low = Number("--fmin", "HZ", "The lowest frequency. The default comes from the data's spectrum.");
    private readonly Option<double?> _high = Number("--fmax", "HZ", "The highest frequency. The default comes from the data's spectrum.");
    private readonly Option<double?> _reach = Number("--smax", "S/KM", "How far to search along each slowness axis. The default comes from the array's spacing.");
    private readonly Option<double?> _step = Number("--sstep", "S/KM", "The spacing of the slowness grid. Peaks are refined between its nodes.");
    private readonly Option<int?> _signals = Count("--signals", "Report this many waves. By default they are counted.");
    private readonly Option<int?> _bands = Count("--bands", "The number of bands in the filter bank of MUSIC and Capon.");
    private readonly Option<int?> _subwindows = Count("--subwindows", "Stack MUSIC or Capon over this many overlapping parts of a window.");
    private readonly Option<double?> _overlap = Number("--overlap", "SHARE", "How much sub-windows overlap. The default is 0.8.");
    private readonly Option<string> _stacking = Choice<Stacking>("--stacking", "Stack bands in decibels weighted by amplitude (the default), or as a plain mean.");
    private readonly Option<double?> _timing = Number("--timing-error", "SECONDS", "The uncertainty of delays between elements. The default is their scatter, or one sample if that is more.");
    private readonly Option<bool?> _equalize = new("--equalize") { Description = "Scale every channel to the same power." };
    private readonly Option<int?> _threads = Count("--threads", "How many threads to use. The default is all cores; results do not depend on it.");

    public ArrayOptions(Command command)
    {
        foreach (var option in (Option[])[_method, _window, _low, _high, _reach, _step, _signals, _preset, _bands, _subwindows, _overlap, _stacking, _timing, _equalize, _threads])
        {
            command.Options.Add(option);
        }
    }

    public static Option<double?> Number(string name, string unit, string help) => new(name) { HelpName = unit, Description = help };

    public static Option<string> Choice<T>(string name, string help)
        where T : struct, Enum => Choice(name, Enum.GetNames<T>().Select(word => word.ToLowerInvariant()), help);

    public static T? Chosen<T>(ParseResult parsed, Option<string> option)
        where T : struct, Enum => parsed.GetValue(option) is { } word ? Enum.Parse<T>(word, ignoreCase: true) : null;

    /// <summary>The settings, changed by the preset and then by the other flags that were given.</summary>
    public ArraySettings Apply(ParseResult parsed, ArraySettings settings)
    {
        settings = parsed.GetValue(_preset) is { } name ? settings.Following(ArraySettings.Presets[name]) : settings;
        return settings with
        {
            Method = Chosen<ArrayMethod>(parsed, _method) ?? settings.Method,
            Window = parsed.GetValue(_window) ?? settings.Window,
            MinFrequency = parsed.GetValue(_low) ?? settings.MinFrequency,
            MaxFrequency = parsed.GetValue(_high) ?? settings.MaxFrequency,
            MaxSlowness = parsed.GetValue(_reach) ?? settings.MaxSlowness,
            SlownessStep = parsed.GetValue(_step) ?? settings.SlownessStep,
            Signals = parsed.GetValue(_signals) ?? settings.Signals,
            Bands = parsed.GetValue(_bands) ?? settings.Bands,
            Subwindows = parsed.GetValue(_subwindows) ?? settings.Subwindows,
            Overlap = parsed.GetValue(_overlap) ?? settings.Overlap,
            Stacking = Chosen<Stacking>(parsed, _stacking) ?? settings.Stacking,
            TimingError = parsed.GetValue(_timing) ?? settings.TimingError,
            Equalize = parsed.GetValue(_equalize) ?? settings.Equalize,
            Threads = parsed.GetValue(_threads) ?? settings.Threads,
        };
    }

    private static Option<int?> Count(string name, string help) => new(name) { HelpName = "N", Description = help };

    private static Option<string> Choice(string name, IEnumerable<string> words, string help) =>
        new Option<string>(name) { Description = help }.AcceptOnlyFromAmong([.. words]);
}
