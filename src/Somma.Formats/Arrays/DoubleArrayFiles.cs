using System.Text.Json.Nodes;
using Somma.Arrays.DoubleArrays;
using Somma.Formats.Picks;
using Somma.Formats.Tables;
using Somma.Surveys;
using static Somma.Formats.Arrays.JsonText;

namespace Somma.Formats.Arrays;

/// <summary>Writes a double-array study as JSON and CSV.</summary>
public static class DoubleArrayFiles
{
    internal const string Json = "result.json";
    internal const string Pairs = "pairs.csv";
    internal const string Picks = "picks.csv";

    /// <summary>Enough for millimetres in UTM.</summary>
    private const int PositionFigures = 10;

    private static readonly ResultField<PathEnd>[] EndFields =
    [
        new("significant", end => end.Observed.Significant),
        new("exceeds_error", end => end.BackAzimuthExceedsError),
        new("slowness_exceeds_error", end => end.SlownessExceedsError),
        new("back_azimuth_deg", end => end.Observed.BackAzimuth),
        new("back_azimuth_sigma_deg", end => end.Observed.BackAzimuthSigma),
        new("predicted_back_azimuth_deg", end => end.PredictedBackAzimuth),
        new("straight_back_azimuth_deg", end => end.StraightBackAzimuth),
        new("deviation_deg", end => end.BackAzimuthDeviation),
        new("slowness_s_km", end => end.Observed.Slowness.Magnitude),
        new("slowness_sigma_s_km", end => end.Observed.SlownessSigma),
        new("predicted_slowness_s_km", end => end.PredictedSlowness?.Magnitude),
        new("slowness_deviation_s_km", end => end.SlownessDeviation),
        new("relative_power", end => end.Observed.RelativePower),
        new("coherency", end => end.Observed.Coherency),
        new("timing_error_s", end => end.Observed.TimingError),
        new("arrival_s", end => end.Arrival),
        new("predicted_arrival_s", end => end.PredictedArrival),
        new("signals", end => end.Window.Signals),
        new("channels_used", end => end.Window.Channels),
        new("east_m", end => end.East, PositionFigures),
        new("north_m", end => end.North, PositionFigures),
        .. ArrayResultFiles.VectorFields<PathEnd>(end => end.Observed),
    ];

    /// <summary>Writes pairs.csv, directions.csv, picks.csv and then result.json into a folder, replacing any that are there.</summary>
    public static void Save(DoubleArrayResult result, string folder)
    {
        ArgumentNullException.ThrowIfNull(result);
        var rows = result.Pairs.SelectMany(pair => pair.Ends, (pair, end) => (Pair: pair, End: end)).ToList();
        CsvColumn[] columns =
        [
            CsvColumn.Text("source_array", r => rows[r].Pair.SourceArray),
            CsvColumn.Text("receiver_array", r => rows[r].Pair.ReceiverArray),
            CsvColumn.Text("end", r => Word(rows[r].End.Kind)),
            CsvColumn.Text("reference", r => rows[r].End.Reference),
            CsvColumn.Number("distance_m", r => rows[r].Pair.Distance, ResultField<PathEnd>.UsualFigures),
            .. EndFields.Select(field => field.Column(r => rows[r].End)),
        ];
        CsvFile.Write(Path.Combine(folder, Pairs), rows.Count, columns);
        DirectionTable.Write(
            Path.Combine(folder, DirectionFile.TableName),
            TomographyInput.Directions(result),
            result.Projection
        );
        WritePicks(Path.Combine(folder, Picks), TomographyInput.Picks(result), result.Projection);
        JsonText.Write(Path.Combine(folder, Json), ToJson(result));
    }

    internal static JsonObject ToJson(DoubleArrayResult result) =>
        new()
        {
            ["format_version"] = 1,
            ["prediction"] = result.Model is null ? "straight" : "model",
            ["origin_latitude_deg"] = Number(result.OriginLatitude),
            ["origin_longitude_deg"] = Number(result.OriginLongitude),
            ["source_arrays"] = List(result.Pairs.Select(pair => pair.Groups.Sources).Distinct(), ToJson),
            ["receiver_arrays"] = List(result.Pairs.Select(pair => pair.Groups.Receivers).Distinct(), ToJson),
            ["pairs"] = List(result.Pairs, ToJson),
            ["warnings"] = List(result.Warnings),
        };

    /// <summary>A survey in degrees gets no metres, so that its volume is on the globe too.</summary>
    private static void WritePicks(string path, Pick[] picks, MapProjection? projection)
    {
        if (projection is null)
        {
            PickTable.WriteVolume(path, picks);
            return;
        }

        CsvColumn[] Sensor(string kind, Func<Pick, string?> name, Func<Pick, Point3D> place) =>
            [
                CsvColumn.Text(kind, row => name(picks[row])),
                .. MapColumns.InDegrees(projection, row => place(picks[row]).OnMap, $"{kind}_"),
                CsvColumn.Number($"{kind}_elevation_m", row => place(picks[row]).Elevation),
            ];
        CsvFile.Write(
            path,
            picks.Length,
            [
                .. Sensor("source", pick => pick.SourceName, pick => pick.SourcePoint),
                .. Sensor("receiver", pick => pick.ReceiverName, pick => pick.ReceiverPoint),
                CsvColumn.Number("t_a_s", row => picks[row].TimeA),
            ]
        );
    }

    private static JsonObject ToJson(ElementGroup group) =>
        new() { ["name"] = group.Name, ["members"] = List(group.MemberNames) };

    private static JsonObject ToJson(PairResult pair) =>
        new()
        {
            ["source_array"] = pair.SourceArray,
            ["receiver_array"] = pair.ReceiverArray,
            ["distance_m"] = Number(pair.Distance),
            ["source"] = pair.AtSource is { } source ? ToJson(source) : null,
            ["receiver"] = pair.AtReceiver is { } receiver ? ToJson(receiver) : null,
        };

    private static JsonObject ToJson(PathEnd end)
    {
        var json = new JsonObject { ["reference"] = end.Reference };
        Array.ForEach(EndFields, field => field.AddTo(json, end));
        json["peaks"] = List(end.Window.Peaks, ArrayResultFiles.ToJson);
        json["settings"] = ArrayResultFiles.ToJson(end.Analysis.Settings);
        return json;
    }
}
