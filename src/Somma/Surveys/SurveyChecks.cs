using Somma.Surveys.Suspects;

namespace Somma.Surveys;

/// <summary>A survey that has been checked, and the sensors and picks in it that look mistyped.</summary>
internal sealed record Screening(Survey Survey, IReadOnlyList<Suspect> Suspects);

/// <summary>What is checked before inverting. A pick that cannot be used or cannot be true is left out; a doubtful one gets a warning.</summary>
internal static class SurveyChecks
{
    /// <summary>A path with at most this share of its length along the line runs straight across it.</summary>
    private const double AcrossTheLine = 1e-3;

    // How much a message lists.
    private const int ListedReasons = 10;
    private const int ListedLines = 5;
    private const int ListedSuspects = 20;

    /// <summary>Marks the picks that cannot be used and adds warnings. Screening a screened survey changes nothing.</summary>
    /// <param name="survey">The survey as read.</param>
    /// <param name="seaLevel">The elevation of the water's surface on a marine line, where sensors may float above the ground.</param>
    /// <param name="shotDelays">Whether shifts of whole shots will be solved for, and so need no warning.</param>
    /// <param name="commonDelay">Whether a delay that all shots share will be solved for, and so needs no warning.</param>
    public static Survey Screen(
        Survey survey,
        double? seaLevel = null,
        bool shotDelays = false,
        bool commonDelay = false
    ) => Examine(survey, seaLevel, shotDelays, commonDelay).Survey;

    /// <summary>As <see cref="Screen"/>, and gives the suspects too.</summary>
    public static Screening Examine(
        Survey survey,
        double? seaLevel = null,
        bool shotDelays = false,
        bool commonDelay = false
    )
    {
        survey = WildGround.Mend(survey);
        var search = SuspectSearch.Run([
            .. survey.Picks.Select(p => p with { LeftOut = p.LeftOut ?? Fault(p, onLine: true) }),
        ]);
        var readings = ReadingChecks.Of(search.Picks);
        survey = survey with { Picks = readings.Picks };
        Pick[] used = [.. survey.Picks.Where(p => p.LeftOut is null)];
        Pick[] arrivals = [.. used.Where(p => p.TimeA is not null)];
        string?[] warnings =
        [
            .. survey.Warnings,
            LeftOutSummary(survey.Picks),
            .. SuspectWarnings(search.Suspects),
            .. readings.Warnings,
            .. TimeChecks.Warnings(arrivals, shotDelays, commonDelay),
            .. used.Length > 0 ? new LayoutChecks(survey, used).Warnings(seaLevel) : [],
            WeakLayout.Warning(arrivals),
        ];
        return new(survey with { Warnings = [.. warnings.OfType<string>().Distinct()] }, search.Suspects);
    }

    /// <summary>How many picks are left out for each reason; null if none is.</summary>
    public static string? LeftOutSummary(IReadOnlyList<Pick> picks)
    {
        string[] reasons = [.. picks.Select(p => p.LeftOut).OfType<string>()];
        if (reasons.Length == 0)
        {
            return null;
        }

        var counts = reasons.CountBy(reason => reason).OrderByDescending(count => count.Value).ToList();
        var listed = counts.Take(ListedReasons).Select(count => Invariant($"{count.Key} ({count.Value})"));
        string more = counts.Count > ListedReasons ? " and others" : "";
        return Invariant($"{reasons.Length} of {picks.Count} picks are left out: {string.Join(", ", listed)}{more}.");
    }

    /// <summary>Where a user finds some picks: by their lines, or else by the first one's positions.</summary>
    public static string Where(IReadOnlyList<Pick> picks)
    {
        var first = picks[0];
        if (first.Line <= 0)
        {
            return Invariant($"shot at {first.Source.X:0.##} m, receiver at {first.Receiver.X:0.##} m");
        }

        int firstLine = picks.Min(p => p.Line);
        var last = picks.MaxBy(p => p.Line)!;
        bool areConsecutive = last.Line - firstLine + 1 == picks.Count;
        if (picks.Count > ListedLines && areConsecutive && picks.All(p => p.Origin == first.Origin))
        {
            return Invariant($"lines {firstLine} to {last.LineLabel}");
        }

        string lines = string.Join(", ", picks.OrderBy(p => p.Line).Take(ListedLines).Select(p => p.LineLabel));
        string more = picks.Count > ListedLines ? ", …" : "";
        return picks.Count == 1 ? $"line {lines}" : $"lines {lines}{more}";
    }

    /// <summary>Why a pick cannot be used; null if it can.</summary>
    public static string? Fault(Pick pick, bool onLine) =>
        pick switch
        {
            _ when !double.IsFinite(pick.TrueOffset + (pick.TimeA ?? 0) + (pick.TimeC ?? 0)) => "not a finite number",
            { TimeA: null, TimeC: null } => "no time",
            { TrueOffset: 0 } => "zero offset",
            _ when onLine && pick.Offset <= AcrossTheLine * pick.TrueOffset => "zero offset along the line",
            _ when (pick.TimeA ?? pick.TimeC) <= 0 => "time not positive",
            _ => null,
        };

    /// <summary>Those left out and those in doubt are counted apart, since a second screening finds only the latter.</summary>
    public static IEnumerable<string> SuspectWarnings(IReadOnlyList<Suspect> suspects)
    {
        foreach (var group in suspects.GroupBy(suspect => suspect.LeftOut is null))
        {
            foreach (var suspect in group.Take(ListedSuspects))
            {
                yield return suspect.Warning;
            }

            if (group.Count() > ListedSuspects)
            {
                string verdict = group.Key ? "in doubt" : "left out";
                yield return Invariant(
                    $"Of the sensors {verdict}, {group.Count() - ListedSuspects} more are not named here."
                );
            }
        }
    }
}
