using System.Text.Json;
using System.Text.Json.Nodes;
using Somma.Studies;

namespace Somma.Formats.Studies;

/// <summary>The text of survey.json: a survey's places, fits and failures.</summary>
internal static class SurveySummary
{
    public const string FileName = "survey.json";

    private const int FormatVersion = 1;

    private static readonly JsonSerializerOptions Style = new() { WriteIndented = true, NewLine = "\n" };

    /// <summary>The summary of a result that is saved in the folder <paramref name="output"/>.</summary>
    public static string Of(SurveyResult result, string output)
    {
        var summary = new JsonObject
        {
            ["format_version"] = FormatVersion,
            ["output"] = output,
            ["map_origin"] = MapOrigin(result),
            ["crs"] = result.Plan.Map.Frame.System?.ToString(),
            ["centre"] = Describe(result.Centre),
            ["profiles"] = List(result.Sections, section => Describe(section, result.Centre)),
            ["failed"] = List(result.Failures, Describe),
            ["crossings"] = List(result.Crossings, Describe),
            ["warnings"] = List(result.Warnings, warning => warning),
        };
        return summary.ToJsonString(Style) + "\n";
    }

    /// <summary>A message for each profile that a summary lists as failed.</summary>
    public static string[] FailuresIn(string summary)
    {
        var failed = JsonNode.Parse(summary)?["failed"]?.AsArray() ?? [];
        return [.. failed.Select(profile => FailedProfile.Describe($"{profile?["name"]}", $"{profile?["error"]}"))];
    }

    private static JsonObject? MapOrigin(SurveyResult result) =>
        result.OriginLatitude is null
            ? null
            : new() { ["latitude"] = result.OriginLatitude, ["longitude"] = result.OriginLongitude };

    private static JsonObject Describe(SurveyCentre centre) =>
        new()
        {
            ["name"] = centre.Name,
            ["east_m"] = centre.East,
            ["north_m"] = centre.North,
            ["radius_m"] = centre.Radius,
        };

    private static JsonObject Describe(PlacedSection section, SurveyCentre centre) =>
        new()
        {
            ["name"] = section.Name,
            ["folder"] = SurveyFolder.FolderOf(section.Name).Replace('\\', '/'),
            ["origin_east_m"] = section.OriginEast,
            ["origin_north_m"] = section.OriginNorth,
            ["azimuth_deg"] = section.Azimuth,
            ["centre_x_m"] = centre.DistanceAlong(section),
            ["picks_used"] = section.Result.PicksUsed,
            ["rms_s"] = FiniteOrNull(section.Result.Rms),
            ["chosen_level"] = section.Result.ChosenLevel,
        };

    private static JsonObject Describe(FailedProfile failure) =>
        new() { ["name"] = failure.Name, ["error"] = failure.Reason };

    private static JsonObject Describe(Crossing crossing) =>
        new()
        {
            ["first"] = crossing.First.Name,
            ["second"] = crossing.Second.Name,
            ["mismatch_m_s"] = FiniteOrNull(crossing.Mismatch),
            ["expected_m_s"] = FiniteOrNull(crossing.ExpectedMismatch),
        };

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> describe) => [.. items.Select(describe)];

    private static double? FiniteOrNull(double value) => double.IsFinite(value) ? value : null;
}
