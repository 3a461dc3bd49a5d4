using System.Text.Json;
using Somma.Tomography;
using Somma.Tomography.Layers;
using Somma.Tomography.Posteriors;
using Somma.Traveltimes;
using static Somma.Formats.Results.JsonReading;

namespace Somma.Formats.Results;

/// <summary>Reads result.json of every format version that has been released.</summary>
internal static class ResultReader
{
    private const int MostBytes = 512 << 20;

    public static Solution Read(string path) =>
        Read(path, (root, version) =>
            root.Optional(VolumeJson.Dimensions) is null
                ? ReadSolution(root, version)
                : throw InputException.In(
                    path,
                    "this result is a volume, and a section is needed here. 'somma export --section' cuts one from it."
                )
        );

    /// <summary>Reads the document with a function of its root and its format version, and says so if it is damaged.</summary>
    public static T Read<T>(string path, Func<JsonElement, int, T> read)
    {
        try
        {
            Check(new FileInfo(path).Length <= MostBytes, "it is larger than any result");
            using var stream = File.OpenRead(path);
            using var document = JsonDocument.Parse(stream);
            int version = document.RootElement.Whole("format_version");
            if (version > ResultWriter.FormatVersion)
            {
                throw InputException.In(
                    path,
                    Invariant(
                        $"a later release of Somma wrote this result, in format {version}. Update Somma to open it."
                    )
                );
            }

            return read(document.RootElement, version);
        }
        catch (Exception fault)
            when (fault is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw new InputException(
                $"{path}: the file is damaged: {fault.Message.TrimEnd('.')}. Restore it from a copy, or run 'somma invert' again.",
                fault
            );
        }
    }

    public static Level[] ReadLevels(JsonElement root) =>
        [.. root.Items("levels").Select((level, index) => ReadLevel(level, SearchesOf(root, index)))];

    private static Solution ReadSolution(JsonElement root, int version)
    {
        // Release 1.0 had no layers, and no delays but those that were asked for.
        var settings = version == 1 ? ReadSettings(root) with { Layers = 1 } : ReadLaterSettings(root);
        var method =
            version == 1 ? Presets.MethodOf(settings) with { Delays = DelayFreedom.None } : Presets.MethodOf(settings);
        var survey = SurveyJson.Read(root.Get("survey"));
        var smooth = ModelJson.Read(root.Get("model"), survey.Topography!, settings);
        var problem = new Problem(survey.Picks, smooth.Space.Domain, settings, method);

        Level[] levels = ReadLevels(root);
        int chosen = root.Whole("chosen_level");
        Check(chosen >= 0 && chosen < levels.Length, "chosen_level names no level");
        Candidate[] candidates =
            version == 1
                ? [CandidateJson.ReadVersion1(root, smooth, levels[chosen], problem)]
                : [.. root.Items("fits").Select(fit => CandidateJson.Read(fit, root, problem))];
        bool HasItsDraws(Candidate candidate) =>
            candidate.Layers == 1
            || (
                candidate.Draws.Count == Contest.ShareOfDraws(candidate)
                && candidate.OwnDraws >= Math.Min(1, candidate.Draws.Count)
                && candidate.OwnDraws <= candidate.Draws.Count
            );
        bool complete =
            candidates is [{ Layers: 1 }, ..]
            && candidates.All(HasItsDraws)
            && candidates.Sum(Contest.ShareOfDraws) > 0;
        Check(complete, "fits lacks the smooth section, or some draws");
        return new(survey, settings, method, levels, chosen, candidates) { FormatVersion = version };
    }

    private static InversionSettings ReadLaterSettings(JsonElement root)
    {
        var saved = root.Get("settings");
        double smoothing = saved.Number("smoothing");
        return KnowledgeJson.Read(root, ReadSettings(root)) with
        {
            ReceiverDelays = saved.Flag("receiver_delays"),
            CommonDelay = saved.Flag("common_delay"),
            Layers = saved.Get("layers").ValueKind == JsonValueKind.Number ? saved.Whole("layers") : null,
            Smoothing = smoothing == 1 ? null : smoothing,
        };
    }

    private static InversionSettings ReadSettings(JsonElement root)
    {
        var saved = root.Get("settings");
        return ReadSharedSettings(root) with
        {
            Preset = saved.Choice<Preset>("preset"),
            Model = saved.Choice<ModelKind>("model_kind"),
            Solver = saved.Choice<TraveltimeMethod>("solver"),
        };
    }

    /// <summary>The settings that every result has, whether a section of any version or a volume.</summary>
    public static InversionSettings ReadSharedSettings(JsonElement root)
    {
        var saved = root.Get("settings");
        double? noise = root.Optional("picks_used")?.GetInt32() == 0 ? null : root.Number("noise_s");
        var settings = new InversionSettings
        {
            MinimumVelocity = saved.Number("vmin_m_s"),
            MaximumVelocity = saved.Number("vmax_m_s"),
            Error = root.Flag("noise_estimated") ? null : noise,
            WaterVelocity = saved.Optional("water_velocity_m_s")?.GetDouble(),
            SeaLevel = saved.Optional("sea_level_m")?.GetDouble() ?? 0,
            ShotDelays = saved.Flag("shot_delays"),
            MaximumLevels = saved.Optional("max_levels")?.GetInt32(),
            Seed = saved.Whole("seed"),
        };
        bool bounded = settings.MinimumVelocity > 0 && settings.MaximumVelocity > settings.MinimumVelocity;
        Check(
            noise is null or > 0 && bounded && settings.WaterVelocity is null or > 0,
            "its noise or a velocity is not positive"
        );
        return settings;
    }

    private static Level ReadLevel(JsonElement level, SearchHistory[] searches) =>
        new()
        {
            Name = level.Text("name"),
            Parameters = level.Whole("parameters"),
            EffectiveParameters = level.Number("effective_parameters"),
            Aic = level.Number("aic"),
            Rms = level.NumberOrNaN("rms_s"),
            Searches = searches,
        };

    private static SearchHistory[] SearchesOf(JsonElement root, int level)
    {
        var searches = root.Items("searches").Where(search => search.Whole("level") == level);
        return [.. searches.Select(search => new SearchHistory(search.Text("method"), search.Numbers("costs")))];
    }
}
