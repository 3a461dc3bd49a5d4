using Somma.Arrays;
using Somma.Arrays.DoubleArrays;
using Somma.Formats.Results;
using Somma.Formats.Settings;
using Somma.Formats.ShotRecords;
using Somma.Formats.Stations;
using Somma.Formats.Tables;
using Somma.Formats.Volumes;
using Somma.Signals;
using Somma.Surveys;
using Somma.Traveltimes.Volume;

namespace Somma.Formats.Arrays;

/// <summary>A double-array plan in TOML, checked before any of the files that it names is opened.</summary>
internal sealed class PlanToml
{
    /// <summary>All but what the other files hold.</summary>
    private readonly DoubleArrayPlan _plan;
    private readonly string? _stationFile;
    private readonly string? _shotFile;
    private readonly string? _modelFile;
    private readonly string? _modelVariable;

    /// <summary>The elevation from which depths count, in metres.</summary>
    private readonly double _datum;

    /// <param name="path">The plan.</param>
    /// <param name="model">A model to take the place of the plan's.</param>
    public PlanToml(string path, string? model = null)
    {
        var toml = TomlFile.Read(path);
        Records = toml.FilePaths("records");
        if (Records.Count == 0)
        {
            throw toml.Missing("records");
        }

        _stationFile = toml.FilePath("stations");
        _shotFile = toml.FilePath("shots");
        _modelFile = toml.FilePath("model");
        _modelVariable = toml.Text("model_variable");
        _datum = Measure(toml, "model_datum", Dimension.Length) ?? 0;
        _plan = new([])
        {
            SourceArrays = NamedArrayToml.ReadAll(toml, "source_array", ["shots"]),
            ReceiverArrays = NamedArrayToml.ReadAll(toml, "receiver_array", ["stations", "channels", "receivers"]),
            GroupSize = GroupSize(toml),
            GroupRadius = Positive(toml, "group_radius", Dimension.Length),
            Model = Layers(toml),
            Origin = Origin(toml),
            SolverSpacing = Positive(toml, "solver_spacing", Dimension.Length),
            SliceElevation = _datum - Measure(toml, "slice_depth", Dimension.Length),
            Settings = Settings(toml),
            SourceTimingError = Positive(toml, "source_timing_error", Dimension.Time),
            Arrival = Choice<ArrivalTime>(toml, "arrival") ?? default,
            Lead = Measure(toml, "lead", Dimension.Time),
        };
        toml.RefuseUnknownKeys();
        try
        {
            _plan.Settings.Check();
        }
        catch (InputException refusal)
        {
            throw InputException.In(path, refusal.Message);
        }

        if (model is not null)
        {
            _modelFile = model;
        }

        Inputs = [path, _stationFile, _shotFile, _modelFile, .. Records];
    }

    /// <summary>The waveform files, folders and patterns that the plan names.</summary>
    public IReadOnlyList<string> Records { get; }

    /// <summary>Everything that the study reads, and that must not be overwritten.</summary>
    public IReadOnlyList<string?> Inputs { get; }

    /// <summary>Reads the stations, shots and model, and joins them to the records' traces.</summary>
    /// <param name="traces">The traces of <see cref="Records"/>.</param>
    /// <param name="warnings">Receives what looks wrong with the files, and goes with the plan.</param>
    public DoubleArrayPlan Load(IReadOnlyList<Trace> traces, List<string> warnings)
    {
        if (_stationFile is not null)
        {
            var stations = StationFile.Read(_stationFile, warnings);
            traces = [.. traces.Select(stations.WithReceiver)];
        }

        var plan = _plan with
        {
            Traces = traces,
            Shots = _shotFile is null ? [] : ShotTable.Read(_shotFile, warnings),
            Warnings = warnings,
        };
        if (!Directory.Exists(_modelFile))
        {
            return _modelFile is null
                ? plan
                : plan with
                {
                    Model = ModelFile.Read(_modelFile, _modelVariable, _datum, warnings),
                };
        }

        var volume = VolumeFolder.ReadSolution(_modelFile);
        return plan with
        {
            Model = VolumeModelFile.Resampled(volume, volume.Survey.Projection),
            Inverted = new(volume),
        };
    }

    private static ArraySettings Settings(TomlSection toml)
    {
        var preset = Preset(toml);
        return preset with
        {
            Method = Choice<ArrayMethod>(toml, "method") ?? default,
            Select = toml.Text("select"),
            Window = Positive(toml, "window", Dimension.Time) ?? preset.Window,
            MinimumFrequency = Measure(toml, "fmin", Dimension.Frequency) ?? preset.MinimumFrequency,
            MaximumFrequency = Positive(toml, "fmax", Dimension.Frequency) ?? preset.MaximumFrequency,
            MaximumSlowness = toml.Number("smax_s_km") ?? toml.Number("smax"),
            SlownessStep = toml.Number("sstep_s_km") ?? toml.Number("sstep"),
            Signals = toml.Whole("signals"),
            Bands = toml.Whole("bands") ?? preset.Bands,
            Subwindows = toml.Whole("subwindows") ?? preset.Subwindows,
            Overlap = toml.Number("overlap") ?? preset.Overlap,
            Stacking = Choice<Stacking>(toml, "stacking") ?? preset.Stacking,
            TimingError = Measure(toml, "timing_error", Dimension.Time),
            Equalize = toml.Flag("equalize") ?? false,
            Threads = toml.Whole("threads"),
        };
    }

    private static ArraySettings Preset(TomlSection toml)
    {
        if (toml.Text("preset") is not { } name)
        {
            return new();
        }

        return ArraySettings.Presets.GetValueOrDefault(name)
            ?? throw toml.Error("preset", $"the preset must be {string.Join(" or ", ArraySettings.Presets.Keys)}.");
    }

    private static int? GroupSize(TomlSection toml)
    {
        const int Fewest = ArrayRecord.FewestChannels;
        int? size = toml.Whole("group_size");
        return size < Fewest ? throw toml.Error("group_size", $"group_size must be at least {Fewest}.") : size;
    }

    private static double? Measure(TomlSection toml, string key, Dimension dimension)
    {
        double? value = toml.Measure(key, dimension);
        bool inRange = Math.Abs(value ?? 0) <= Table.LargestValue;
        return inRange ? value : throw toml.Error(key, $"{key} is too large. Correct it.");
    }

    private static double? Positive(TomlSection toml, string key, Dimension dimension)
    {
        double? value = Measure(toml, key, dimension);
        return value <= 0 ? throw toml.Error(key, $"{key} must be positive.") : value;
    }

    private static T? Choice<T>(TomlSection toml, string key)
        where T : struct, Enum
    {
        if (toml.Text(key) is not { } word)
        {
            return null;
        }

        string[] names = Enum.GetNames<T>();
        if (!names.Contains(word, StringComparer.OrdinalIgnoreCase))
        {
            throw toml.Error(key, $"{key} must be one of {string.Join(", ", names).ToLowerInvariant()}.");
        }

        return Enum.Parse<T>(word, ignoreCase: true);
    }

    private static MapProjection? Origin(TomlSection toml)
    {
        double? latitude = toml.Measure("origin_latitude", Dimension.Angle);
        double? longitude = toml.Measure("origin_longitude", Dimension.Angle);
        if (latitude is null && longitude is null)
        {
            return null;
        }

        if (latitude is not (>= -90 and <= 90) || longitude is not (>= -360 and <= 360))
        {
            throw toml.Error(
                "origin_latitude",
                "the origin needs both origin_latitude and origin_longitude, in degrees."
            );
        }

        return new(latitude.Value, longitude.Value);
    }

    private EarthModel? Layers(TomlSection toml)
    {
        var sections = toml.Sections("layer");
        if (sections.Count == 0)
        {
            return null;
        }

        if (_modelFile is not null)
        {
            throw toml.Error("model", "the plan has both a model and layers. Keep one.");
        }

        return new(
            LayerList.ToVolume([.. sections.Select(Layer)], (row, problem) => sections[row].Error("layer", problem))
        );
    }

    private ListedLayer Layer(TomlSection layer)
    {
        double depth = Measure(layer, "depth", Dimension.Length) ?? throw layer.Missing("depth_m");
        double velocity = Measure(layer, "velocity", Dimension.Velocity) ?? throw layer.Missing("velocity_m_s");
        return new(_datum - depth, velocity, layer.Number("gradient_per_s") ?? 0);
    }
}
