using Somma.Arrays.DoubleArrays;
using Somma.Formats.Arrays;

namespace Somma.Reports.Arrays;

/// <summary>A double-array study in words.</summary>
internal static class DoubleArraySummary
{
    private static readonly string[] Headings =
    [
        "Pair",
        "End",
        "Back-azimuth (°)",
        "Predicted",
        "Deviation",
        "Slowness (s/km)",
        "Predicted",
        "Coherency",
        "Beyond the error",
    ];

    public static string Verdict(DoubleArrayResult result)
    {
        var judged = result.Ends.Where(end => end.BackAzimuthExceedsError is not null).ToList();
        if (judged.Count == 0)
        {
            return "No array gave a significant back-azimuth.";
        }

        int beyond = judged.Count(end => end.BackAzimuthExceedsError is true);
        double largest = judged.Max(end => Math.Abs(end.BackAzimuthDeviation!.Value));
        string prediction = result.Model is null ? "the straight line" : "the model's";
        return Invariant(
                $"{beyond} of {judged.Count} back-azimuths deviate from {prediction} by more than their error. "
            ) + Invariant($"The largest deviation is {largest:0.0}°.");
    }

    /// <summary>A row for each end.</summary>
    public static TextTable Table(DoubleArrayResult result) =>
        new(Headings, [.. result.Pairs.SelectMany(pair => pair.Ends, Row)]);

    private static string[] Row(PairResult pair, PathEnd end) =>
        [
            pair.Groups.Name,
            JsonText.Word(end.Kind),
            ArraySummary.Direction(end.Observed),
            Invariant($"{end.PredictedBackAzimuth:0.0}"),
            Invariant($"{end.BackAzimuthDeviation:+0.0;-0.0;0.0}"),
            ArraySummary.Slowness(end.Observed),
            end.PredictedSlowness is { } predicted ? Quantity.Number(predicted.Magnitude) : "",
            Invariant($"{end.Observed.Coherency:0.00}"),
            BeyondError(end),
        ];

    private static string BeyondError(PathEnd end) =>
        end switch
        {
            { Observed.Significant: false } => "no significant wave",
            { BackAzimuthExceedsError: true, SlownessExceedsError: true } => "azimuth, slowness",
            { BackAzimuthExceedsError: true } => "azimuth",
            { SlownessExceedsError: true } => "slowness",
            { BackAzimuthExceedsError: null, SlownessExceedsError: null } => "",
            _ => "no",
        };
}
