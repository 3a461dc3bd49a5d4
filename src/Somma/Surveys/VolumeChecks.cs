using Somma.Surveys.Areas;
using Somma.Surveys.Suspects;

namespace Somma.Surveys;

/// <summary>What is checked before a volume is inverted: the checks of <see cref="SurveyChecks"/>, each in its form for three dimensions.</summary>
internal static class VolumeChecks
{
    /// <summary>The grossest faults come first, as on a line.</summary>
    private static readonly Func<Pick[], IEnumerable<Suspect>>[] Searches =
    [
        WildTimes.Placeholders,
        picks => AreaElevations.Find(picks).Where(suspect => suspect.LeftOut is not null),
        MisplacedSensors.Find,
        StraySensors.FindInVolume,
        AreaElevations.Find,
        WildTimes.InVolume,
    ];

    /// <summary>Marks the picks that cannot be used and adds warnings.</summary>
    /// <param name="survey">The survey as read.</param>
    /// <param name="seaLevel">The elevation of the water's surface in a marine survey, where sensors may float above the ground.</param>
    /// <param name="delays">Whether shifts of whole shots and receivers will be solved for, and so need no warning.</param>
    /// <param name="commonDelay">Whether a delay that all shots share will be solved for, and so needs no warning.</param>
    public static VolumeSurvey Screen(
        VolumeSurvey survey,
        double? seaLevel = null,
        bool delays = false,
        bool commonDelay = false
    ) => Examine(survey, seaLevel, delays, commonDelay).Survey;

    /// <summary>As <see cref="Screen"/>, and gives the suspects too.</summary>
    public static (VolumeSurvey Survey, IReadOnlyList<Suspect> Suspects) Examine(
        VolumeSurvey survey,
        double? seaLevel = null,
        bool delays = false,
        bool commonDelay = false
    )
    {
        Pick[] marked =
        [
            .. survey.Picks.Select(p => p with { LeftOut = p.LeftOut ?? SurveyChecks.Fault(p, onLine: false) }),
        ];
        var search = SuspectSearch.Run(marked, Searches);
        var readings = ReadingChecks.Of(search.Picks);
        survey = survey with { Picks = readings.Picks };
        Pick[] used = survey.Used();
        Pick[] arrivals = Array.FindAll(used, pick => pick.TimeA is not null);
        string?[] warnings =
        [
            .. survey.Warnings,
            SurveyChecks.LeftOutSummary(survey.Picks),
            .. SurveyChecks.SuspectWarnings(search.Suspects),
            .. readings.Warnings,
            .. arrivals.Length > 0 ? TimeWarnings(arrivals, delays, commonDelay) : [],
            .. used.Length > 0 ? new AreaLayoutChecks(used).Warnings(survey.Topography, seaLevel) : [],
        ];
        return (survey with { Warnings = [.. warnings.OfType<string>().Distinct()] }, search.Suspects);
    }

    private static List<string?> TimeWarnings(Pick[] arrivals, bool delays, bool commonDelay)
    {
        double noise = AreaSensor.Noise(arrivals);
        string? unitDoubt = TimeChecks.UnitDoubt(arrivals);
        List<string?> warnings = [unitDoubt, .. TimeChecks.Disagreements(arrivals, noise)];
        if (!delays)
        {
            var usual = new UsualCurve(arrivals);
            warnings.Add(AreaTimeChecks.Shifts(AreaSensor.Shots(arrivals), usual, noise));
            warnings.Add(AreaTimeChecks.Shifts(AreaSensor.Receivers(arrivals), usual, noise));
        }

        if (!commonDelay && unitDoubt is null)
        {
            warnings.Add(CommonDelay.Warning(AreaTimeChecks.CurveStarts(arrivals), noise));
        }

        return warnings;
    }
}
