using System.Text.Json;
using Somma.Models;
using Somma.Models.Volumes;
using Somma.Surveys;
using Somma.Tomography;
using Somma.Tomography.Posteriors;
using Somma.Tomography.Volumes;
using static Somma.Formats.Results.JsonReading;

namespace Somma.Formats.Results;

/// <summary>The result.json of a volume, as docs/volumes.md describes it.</summary>
internal static class VolumeJson
{
    public const string Dimensions = "dimensions";

    public static void Write(VolumeResult result, Stream stream) =>
        JsonWriting.Document(stream, json => Write(json, result));

    /// <summary>The keys that 'invert --json' prints as well.</summary>
    public static void Summary(Utf8JsonWriter json, VolumeResult result)
    {
        json.WriteNumber(Dimensions, 3);
        json.WriteNumber("picks_used", result.PicksUsed);
        json.WriteNumber("picks_left_out", result.Survey.Picks.Count(p => p.LeftOut is not null));
        json.Value("rms_s", result.Rms);
        json.Value("noise_s", result.Noise);
        json.WriteNumber("seed", result.Solution.Settings.Seed);
        json.WriteNumber("chosen_level", result.Levels.Count - 1);
        json.List("levels", result.Levels, level => ResultWriter.Write(json, level));
        WriteDelays(json, "shot_delays", "source", result.Delays.Where(found => found.Kind == DelayKind.Shot));
        WriteDelays(
            json,
            "receiver_delays",
            "receiver",
            result.Delays.Where(found => found.Kind == DelayKind.Receiver)
        );
        json.WriteNumber("common_delay_s", result.CommonDelay);
        if (result.Directions is { } directions)
        {
            DirectionResults.Summary(json, directions);
        }

        json.Texts("warnings", result.Warnings);
    }

    public static VolumeSolution Read(JsonElement root)
    {
        var settings = ReadSettings(root);
        var bounds = new VelocityBounds(settings.MinimumVelocity!.Value, settings.MaximumVelocity!.Value);
        var survey = VolumeSurveyJson.Read(root.Get("survey"));
        var problem = new VolumeProblem(survey, settings);
        var model = root.Get("model");
        var space = ReadSpace(model, survey.Topography!, settings.Water);
        var noise = new NoiseLevel(
            problem.HasPicks ? root.Number("noise_s") : double.NaN,
            root.Number("error_exponent")
        );
        int components = problem.Directions.Count;
        if (components > 0)
        {
            noise = noise with
            {
                Directions = new(root.Number("direction_noise_s_km"), root.Number("direction_error_exponent")),
            };
        }

        var prior = problem.Prior(space, model.Numbers("reference", space.Count), bounds, noise);
        double[] strengths = model.Numbers("strengths", prior.Strengths.Length);
        Check(strengths.All(strength => strength > 0), "a strength is not positive");

        int count = space.Count + problem.SensorParameters;
        Level[] levels = ResultReader.ReadLevels(root);
        Check(levels.Length > 0, "it has no levels");
        return new()
        {
            Survey = survey,
            Settings = settings,
            Bounds = bounds,
            Levels = levels,
            Best = new(space, model.Numbers("parameters", count), prior.WithStrengths(strengths), noise),
            Mesh = ReadMesh(model),
            Errors = new(
                root.Numbers("computed_s", problem.Data.Picks.Length),
                model.Numbers("coverage", space.Count),
                model.Numbers("deviations", count)
            )
            {
                Slownesses = components > 0 ? root.Numbers("computed_s_km", components) : [],
            },
            Undirected =
                components > 0
                    ? new(model.Numbers("before_directions", space.Count), root.Numbers("before_s_km", components))
                    : null,
        };
    }

    private static void Write(Utf8JsonWriter json, VolumeResult result)
    {
        var solution = result.Solution;
        ResultWriter.WriteVersions(json, ResultWriter.FormatVersion);
        Summary(json, result);
        ResultWriter.WriteSettings(json, solution.ResolvedSettings());
        json.WriteBoolean("noise_estimated", solution.Settings.Error is null);
        json.WriteNumber("error_exponent", solution.Best.Noise.ErrorExponent);
        json.Object("model", () => WriteModel(json, solution));
        json.Column("computed_s", solution.Errors.Times);
        if (solution.Undirected is { } undirected)
        {
            json.WriteNumber("direction_error_exponent", solution.Best.Noise.Directions.ErrorExponent);
            json.Column("computed_s_km", solution.Errors.Slownesses);
            json.Column("before_s_km", undirected.Slownesses);
        }

        ResultWriter.WriteSearches(json, solution.Levels);
        json.Object("survey", () => VolumeSurveyJson.Write(json, solution.Survey));
    }

    private static void WriteDelays(Utf8JsonWriter json, string key, string sensor, IEnumerable<SolvedDelay> delays) =>
        json.List(key, delays, found =>
        {
            json.WriteNumber($"{sensor}_x_m", found.Place.East);
            json.WriteNumber($"{sensor}_y_m", found.Place.North);
            json.WriteNumber($"{sensor}_elevation_m", found.Place.Elevation);
            json.WriteNumber("delay_s", found.Delay);
        });

    private static void WriteModel(Utf8JsonWriter json, VolumeSolution solution)
    {
        var (space, parameters, prior, _) = solution.Best;
        var (_, map, thickness, surfaceScale, _) = space.Domain;
        json.Column("map_m", [map.West, map.East, map.South, map.North]);
        json.WriteNumber("thickness_m", thickness);
        json.WriteNumber("surface_scale_m", surfaceScale);
        VolumeSurveyJson.WriteAxis(json, "x", space.East);
        VolumeSurveyJson.WriteAxis(json, "y", space.North);
        json.WriteNumber("rows", space.Rows);
        json.WriteNumber("mesh_spacing_m", solution.Mesh.Spacing);
        json.WriteNumber("mesh_rows", solution.Mesh.Rows);
        json.Column("parameters", parameters);
        json.Column("deviations", solution.Errors.Deviations);
        json.Column("coverage", solution.Errors.Coverage);
        json.Column("reference", prior.Mean.Take(space.Count));
        json.Column("strengths", prior.Strengths);
        if (solution.Undirected is { } undirected)
        {
            json.Column("before_directions", undirected.Model);
        }
    }

    private static VolumeSpace ReadSpace(JsonElement model, GroundSurface ground, Water? water)
    {
        double[] map = model.Numbers("map_m", 4);
        var area = new MapBox(map[0], map[1], map[2], map[3]);
        var domain = new VolumeDomain(
            ground,
            area,
            model.Number("thickness_m"),
            model.Number("surface_scale_m"),
            water
        );
        var east = VolumeSurveyJson.ReadAxis(model, "x");
        var north = VolumeSurveyJson.ReadAxis(model, "y");
        int rows = model.Whole("rows");
        bool fits = rows > 2 && (double)east.Count * north.Count * rows == model.Get("coverage").GetArrayLength();
        bool spans = domain is { SurfaceScale: > 0, Map.Width: > 0, Map.Height: > 0, Thickness: > 0 };
        Check(fits && spans, "its grid does not fit its model");
        return new(domain, east, north, rows);
    }

    private static MeshSize ReadMesh(JsonElement model)
    {
        var mesh = new MeshSize(model.Number("mesh_spacing_m"), model.Whole("mesh_rows"));
        Check(mesh is { Spacing: > 0, Rows: > 2 }, "its mesh has no size");
        return mesh;
    }

    private static InversionSettings ReadSettings(JsonElement root)
    {
        var saved = root.Get("settings");
        double smoothing = saved.Number("smoothing");
        return ResultReader.ReadSharedSettings(root) with
        {
            ReceiverDelays = saved.Flag("receiver_delays"),
            CommonDelay = saved.Flag("common_delay"),
            Smoothing = smoothing == 1 ? null : smoothing,
        };
    }
}
