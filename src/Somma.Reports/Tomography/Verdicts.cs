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

    public static string OfContest(TomographyResult result)
    {
        var solution = result.Solution;
        var reported = solution.Reported;
        static string Named(Candidate candidate) => candidate.Layers == 1 ? "a smooth section" : candidate.Name;
        if (solution.Settings.Layers is not null)
        {
            bool smoothIsBetter = solution.Candidates[0].Score > reported.Score;
            string picks = smoothIsBetter ? "a smooth section to this" : "this to a smooth section";
            return $"The section has {reported.Name}, as asked. The picks prefer {picks}.";
        }

        var rival = solution
            .Candidates.Where(candidate => candidate != reported)
            .MaxBy(candidate => candidate.Probability)!;
        string data = solution.Settings.Boreholes.Count > 0 ? "picks and boreholes" : "picks";
        string verdict = $"The {data} favour {Named(reported)}, with a probability of {Percent(reported.Probability)}.";
        return rival.Probability < Close
            ? verdict
            : $"{verdict} They also allow {Named(rival)} ({Percent(rival.Probability)}), and the errors cover both.";
    }

    /// <summary>Its least and greatest depth where rays cross it.</summary>
    public static string DepthRange(LayerInterface boundary) =>
        $"{Quantity.Length(boundary.Crossed.Min(p => p.Depth))} to {Quantity.Length(boundary.Crossed.Max(p => p.Depth))}";

    public static string OfCommonDelay(double delay) =>
        $"All picks are {(delay < 0 ? "early" : "late")} by {Quantity.Time(Math.Abs(delay))}.";
}
