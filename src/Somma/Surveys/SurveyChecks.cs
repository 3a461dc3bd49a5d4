namespace Somma.Surveys;

/// <summary>What is checked before inverting.</summary>
internal static class SurveyChecks
{
    /// <summary>Marks the picks that cannot be used and adds warnings. Screening a screened survey changes nothing.</summary>
    public static Survey Screen(Survey survey) =>
        survey with { Picks = [.. survey.Picks.Select(p => p with { LeftOut = p.LeftOut ?? Fault(p) })] };

    private static string? Fault(Pick pick) =>
        pick.TimeA is null && pick.TimeC is null ? "no time"
        : pick.Offset == 0 ? "zero offset"
        : (pick.TimeA ?? pick.TimeC) <= 0 ? "time not positive"
        : null;
}
