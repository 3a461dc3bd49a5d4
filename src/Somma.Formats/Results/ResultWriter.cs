using System.Text.Json;
using Somma.Compute;
using Somma.Tomography;

namespace Somma.Formats.Results;

/// <summary>Writes result.json, as docs/results.md describes it. A change of meaning needs a new version and a migration in the reader.</summary>
internal static class ResultWriter
{
    public const int FormatVersion = 2;

    public static void Write(TomographyResult result, Stream stream) =>
        JsonWriting.Document(stream, json => Write(json, result));

    /// <summary>The keys that 'invert --json' prints as well.</summary>
    public static void Summary(Utf8JsonWriter json, TomographyResult result)
    {
        json.WriteNumber("picks_used", result.PicksUsed);
        json.WriteNumber("picks_left_out", result.Survey.Picks.Count(p => p.LeftOut is not null));
        json.WriteNumber("rms_s", result.Rms);
        json.WriteNumber("noise_s", result.Noise);
        json.WriteNumber("seed", result.Solution.Settings.Seed);
        json.WriteNumber("chosen_level", result.ChosenLevel);
        json.List("levels", result.Levels, level => Write(json, level));
        if (result.ShortestWavelength is var (x, z))
        {
            json.Value("shortest_wavelength_x_m", x);
            json.Value("shortest_wavelength_z_m", z);
        }

        json.List("shot_delays", result.ShotDelays, shot => Write(json, shot, "source"));
        json.List("receiver_delays", result.ReceiverDelays, receiver => Write(json, receiver, "receiver"));
        json.WriteNumber("common_delay_s", result.CommonDelay);
        json.WriteNumber("layer_count", result.Solution.Reported.Layers);
        json.List("models", result.Solution.Candidates, candidate => CandidateJson.WriteOdds(json, candidate));
        json.List("layers", result.Layers, layer => Write(json, layer));
        json.List("interfaces", result.Interfaces, boundary => Write(json, boundary));
        json.Texts("warnings", result.Warnings);
    }

    private static void Write(Utf8JsonWriter json, TomographyResult result)
    {
        var solution = result.Solution;
        WriteVersions(json, solution.FormatVersion);
        Summary(json, result);
        WriteSettings(json, solution.ResolvedSettings());
        json.WriteBoolean("noise_estimated", solution.Settings.Error is null);
        json.WriteNumber("error_exponent", solution.Best.Noise.ErrorExponent);
        CandidateJson.WriteModelAndPrior(json, solution.Candidates[0].Best);
        var delays = solution.Problem().Delays;
        json.List("fits", solution.Candidates, candidate => CandidateJson.Write(json, candidate, delays));
        KnowledgeJson.Write(json, solution.Settings);
        WriteSearches(json, solution.Levels);
        json.Object("survey", () => SurveyJson.Write(json, solution.Survey));
    }

    public static void WriteVersions(Utf8JsonWriter json, int formatVersion)
    {
        json.WriteNumber("format_version", formatVersion);
        json.WriteString("somma_version", typeof(ResultWriter).Assembly.GetName().Version?.ToString(3));
    }

    public static void Write(Utf8JsonWriter json, Level level)
    {
        json.WriteString("name", level.Name);
        json.WriteNumber("parameters", level.Parameters);
        json.WriteNumber("effective_parameters", level.EffectiveParameters);
        json.WriteNumber("aic", level.Aic);
        json.Value("rms_s", level.Rms);
    }

    private static void Write(Utf8JsonWriter json, SensorDelay delay, string sensor)
    {
        json.WriteNumber($"{sensor}_x_m", delay.Position.X);
        json.WriteNumber($"{sensor}_elevation_m", delay.Position.Elevation);
        json.WriteNumber("delay_s", delay.Delay);
    }

    private static void Write(Utf8JsonWriter json, LayerVelocity layer)
    {
        json.WriteNumber("layer", layer.Number);
        json.WriteNumber("velocity_m_s", layer.Velocity);
        json.WriteNumber("p05_m_s", layer.Low);
        json.WriteNumber("p95_m_s", layer.High);
    }

    private static void Write(Utf8JsonWriter json, LayerInterface boundary)
    {
        double[] depths = [.. boundary.Crossed.Select(point => point.Depth)];
        json.WriteNumber("interface", boundary.Number);
        json.WriteNumber("least_depth_m", depths.Min());
        json.WriteNumber("median_depth_m", depths.Median());
        json.WriteNumber("greatest_depth_m", depths.Max());
        json.WriteNumber("transition_m", boundary.TransitionThickness);
    }

    public static void WriteSettings(Utf8JsonWriter json, IEnumerable<(string Key, object? Value)> settings)
    {
        json.WriteStartObject("settings");
        foreach (var (key, value) in settings)
        {
            json.Value(key, value);
        }

        json.WriteEndObject();
    }

    public static void WriteSearches(Utf8JsonWriter json, IReadOnlyList<Level> levels)
    {
        var searches = levels.SelectMany(
            (level, index) => level.Searches.Select(search => (Level: index, Search: search))
        );
        json.List("searches", searches, entry =>
        {
            json.WriteNumber("level", entry.Level);
            json.WriteString("method", entry.Search.Method);
            json.Column("costs", entry.Search.Costs);
        });
    }
}
