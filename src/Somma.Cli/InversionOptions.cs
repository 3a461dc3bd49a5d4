using System.CommandLine;
using Somma.Formats.Sections;
using Somma.Tomography;
using Somma.Traveltimes;

namespace Somma.Cli;

/// <summary>The flags of every command that inverts picks.</summary>
internal sealed class InversionOptions
{
    private readonly Option<Preset?> _preset = SharedOptions.Choice<Preset>(
        "--preset",
        "The method: Somma's best, or a paper's."
    );
    private readonly Option<ModelKind?> _model = SharedOptions.Choice<ModelKind>(
        "--model-kind",
        "Spline grids, or a polynomial plus a Fourier series. The preset decides otherwise."
    );
    private readonly Option<TraveltimeMethod?> _solver = SharedOptions.Solver();
    private readonly Option<double?> _bottom = new("--bottom")
    {
        HelpName = "ELEVATION",
        Description = "The elevation of the model's base, in metres. Otherwise it comes from the picks.",
    };
    private readonly Option<double?> _vmin = new("--vmin")
    {
        HelpName = "M/S",
        Description = "The least velocity allowed.",
    };
    private readonly Option<double?> _vmax = new("--vmax")
    {
        HelpName = "M/S",
        Description = "The greatest velocity allowed.",
    };
    private readonly Option<double?> _error = new("--error")
    {
        HelpName = "SECONDS",
        Description = "The standard error of a typical pick. Otherwise it is estimated from the residuals.",
    };
    private readonly Option<double?> _water = SharedOptions.WaterVelocity();
    private readonly Option<double> _seaLevel = SharedOptions.SeaLevel();
    private readonly Option<bool> _delays = new("--shot-delays")
    {
        Description = "Let each shot's times shift freely, as after a trigger error. Small shifts are always allowed.",
    };
    private readonly Option<bool> _receiverDelays = new("--receiver-delays")
    {
        Description = "The same for each receiver.",
    };
    private readonly Option<bool> _commonDelay = new("--common-delay")
    {
        Description = "Solve for one time shift of all picks, such as a recording delay.",
    };
    private readonly Option<string> _layers = new("--layers")
    {
        HelpName = "auto|N",
        Description = "How many layers, up to 4; 1 is a smooth section. By default the picks choose.",
    };
    private readonly Option<double?> _smoothing = new("--smoothing")
    {
        HelpName = "FACTOR",
        Description = "Multiplies the smoothness that the picks chose.",
    };
    private readonly Option<string> _start = new("--start-model")
    {
        HelpName = "FILE",
        Description =
            "A result folder, a velocity table, or velocity against depth, to start from; for a volume also netCDF or tomoDD. None is needed.",
    };
    private readonly Option<string> _boreholes = new("--boreholes")
    {
        HelpName = "FILE",
        Description = "Known depths of interfaces, or velocity logs, with their errors.",
    };
    private readonly Option<int?> _levels = new("--max-levels")
    {
        HelpName = "N",
        Description = "Stop after this many levels, for a quick look. Layers are then tried only if --layers asks.",
    };
    private readonly Option<double?> _cellSize = new("--cell-size")
    {
        HelpName = "METRES",
        Description = "The side of a volume's finest cells. Otherwise it comes from the number of picks.",
    };
    private readonly Option<int> _seed = SharedOptions.Seed();
    private readonly Option<int?> _threads = SharedOptions.Threads();

    /// <summary>Adds the flags to a command.</summary>
    public InversionOptions(Command command)
    {
        _layers.CompletionSources.Add("auto", "1", "2", "3", "4");
        Option[] model = [_preset, _layers, _model, _solver, _smoothing, _levels, _cellSize];
        Option[] knowledge = [_bottom, _vmin, _vmax, _error, _water, _seaLevel, _start, _boreholes];
        Option[] delays = [_delays, _receiverDelays, _commonDelay];
        foreach (var option in (Option[])[.. model, .. knowledge, .. delays, _seed, _threads])
        {
            command.Options.Add(option);
        }
    }

    /// <summary>The files that the flags name.</summary>
    public IEnumerable<string> Files(ParseResult parsed) =>
        new[] { parsed.GetValue(_start), parsed.GetValue(_boreholes) }.OfType<string>();

    public string? StartModel(ParseResult parsed) => parsed.GetValue(_start);

    /// <summary>The settings of a section.</summary>
    public InversionSettings Get(ParseResult parsed)
    {
        var settings = StartModel(parsed) is { } start
            ? StartingModelFile.Apply(start, Stated(parsed))
            : Stated(parsed);
        settings.Check();
        return settings;
    }

    /// <summary>The settings of a volume, without the starting model, which is placed on the survey's map.</summary>
    public InversionSettings GetForVolume(ParseResult parsed)
    {
        var settings = Stated(parsed);
        settings.CheckForVolume();
        return settings;
    }

    private InversionSettings Stated(ParseResult parsed) =>
        new()
        {
            Preset = parsed.GetValue(_preset) ?? Preset.Default,
            Model = parsed.GetValue(_model),
            Solver = parsed.GetValue(_solver),
            Bottom = parsed.GetValue(_bottom),
            MinimumVelocity = parsed.GetValue(_vmin),
            MaximumVelocity = parsed.GetValue(_vmax),
            Error = parsed.GetValue(_error),
            WaterVelocity = parsed.GetValue(_water),
            SeaLevel = parsed.GetValue(_seaLevel),
            ShotDelays = parsed.GetValue(_delays),
            ReceiverDelays = parsed.GetValue(_receiverDelays),
            CommonDelay = parsed.GetValue(_commonDelay),
            Layers = parsed.GetValue(_layers) is { } layers ? InversionSettings.ParseLayers(layers) : null,
            Smoothing = parsed.GetValue(_smoothing),
            Boreholes = parsed.GetValue(_boreholes) is { } boreholes ? BoreholeFile.Read(boreholes) : [],
            MaximumLevels = parsed.GetValue(_levels),
            CellSize = parsed.GetValue(_cellSize),
            Seed = parsed.GetValue(_seed),
            Threads = parsed.GetValue(_threads),
        };
}
