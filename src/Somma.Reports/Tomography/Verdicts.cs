using Somma.Compute;
using Somma.Tomography;

namespace Somma.Reports.Tomography;

/// <summary>Sentences on a result's layers, which the report and the terminal share.</summary>
internal static class Verdicts
{
    /// <summary>A rival of at least this probability is a close one.</summary>
    private const double Close = 0.1;

    public static string Percent(double probability) =>
        probability switch
        {
            < 0.005 => "under 1 %",
            > 0.995 => "over 99 %",
            _ => Invariant($"{100 * probability:F0} %"),
        };

    /// <summary>The reported model: its number of layers, or the smooth section's level.</summary>
    public static string ModelName(TomographyResult result)
    {
        if (result.Layers.Count > 0)
        {
            return Quantity.Count(result.Layers.Count, "layer");
        }

        return result.Levels.ElementAtOrDefault(result.ChosenLevel) is { } level ? $"smooth, {level.Name}" : "";
    }

    public static string OfContest(TomographyResult result)
    {
        var solution = result.Solution;
        var reported = solution.Reported;
        if (solution.Settings.Layers is not null)
        {
            bool smoothIsBetter = solution.Candidates[0].Score > reported.Score;
            string picks = smoothIsBetter ? "a smooth section to this" : "this to a smooth section";
            return $"The section has {reported.Name}, as asked. The picks prefer {picks}.";
        }

        var rivals = solution.Candidates.Where(candidate => candidate != reported);
        string data = solution.Settings.Boreholes.Count > 0 ? "picks and boreholes" : "picks";
        string verdict = $"The {data} favour {Named(reported)}, with a probability of {Percent(reported.Probability)}.";
        return verdict + OfRivals(rivals);
    }

    /// <summary>A further sentence that names every close rival, or nothing if there is none.</summary>
    public static string OfRivals(IEnumerable<Candidate> rivals)
    {
        string[] close =
        [
            .. from rival in rivals
            where rival.Probability >= Close
            orderby rival.Probability descending
            select $"{Named(rival)} ({Percent(rival.Probability)})",
        ];
        if (close.Length == 0)
        {
            return "";
        }

        string covered = close.Length == 1 ? "both" : "them all";
        return $" They also allow {string.Join(" or ", close)}, and the errors cover {covered}.";
    }

    /// <summary>Its least and greatest depth where rays cross it.</summary>
    public static string DepthRange(LayerInterface boundary) =>
        $"{Quantity.Length(boundary.Crossed.Min(p => p.Depth))} to {Quantity.Length(boundary.Crossed.Max(p => p.Depth))}";

    /// <summary>Half the median width of its 90 % band, where rays cross it.</summary>
    public static string TypicalBand(LayerInterface boundary)
    {
        var halfWidths = boundary.Crossed.Select(point => (point.Deepest - point.Shallowest) / 2);
        return $"± {Quantity.Length(halfWidths.Median())}";
    }

    public static string OfCommonDelay(double delay) =>
        $"All picks are {(delay < 0 ? "early" : "late")} by {Quantity.Time(Math.Abs(delay))}.";

    private static string Named(Candidate candidate) => candidate.Layers == 1 ? "a smooth section" : candidate.Name;
}
