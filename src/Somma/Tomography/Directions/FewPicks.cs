using Somma.Compute;
using Somma.Surveys;
using Somma.Tomography.Volumes;
using Somma.Traveltimes.Volume;

namespace Somma.Tomography.Directions;

/// <summary>A survey of directions whose picks are too few to size a volume, or to give one alone. The starting model does both instead.</summary>
internal static class FewPicks
{
    /// <summary>Fewer first arrivals make no curve of time against offset.</summary>
    public const int Enough = 20;

    /// <summary>Times that only size a volume are solved on about this many columns along the survey.</summary>
    private const int Columns = 40;

    /// <summary>Whether a screened survey is such a one.</summary>
    /// <exception cref="InputException">It is, and lacks what it then needs.</exception>
    public static bool Has(VolumeSurvey survey, InversionSettings settings)
    {
        Pick[] used = survey.Used();
        int arrivals = used.Count(pick => pick.TimeA is not null);
        if (survey.Directions.Count == 0 || arrivals >= Enough)
        {
            return false;
        }

        Require.That(
            settings.StartingVolume is not null || settings.StartingProfile is not null,
            Invariant($"With fewer than {Enough} picks, directions need a starting model. Give one with --start-model.")
        );
        Require.That(
            settings.Water is null || survey.Topography is not null,
            "So few picks do not show the seafloor. Give it with --topography."
        );
        Require.That(
            arrivals > 0 || (used.Length == 0 && !settings.CommonDelay),
            "Neither t_C readings nor --common-delay can be used without first arrivals. Leave them out."
        );
        return true;
    }

    /// <summary>The survey with the starting model's times in place of its own, along the paths of its picks and its directions.</summary>
    public static VolumeSurvey Modelled(VolumeSurvey survey, InversionSettings settings, Execution execution)
    {
        VolumePath[] paths =
        [
            .. survey.Used().Select(pick => new VolumePath(pick.SourcePoint, pick.ReceiverPoint)),
            .. survey.Directions.Select(direction => new VolumePath(direction.Other, direction.Centre)),
        ];
        var known = new KnownVolume(VolumeExtent.StartOf(settings, survey.Topography!)!, survey.Topography!)
        {
            Water = settings.Water,
            Spacing =
                Math.Max(
                    MapBox.Of(survey.Sensors()).LongerSide,
                    paths.Max(path => path.Source.DistanceTo(path.Receiver))
                ) / Columns,
        };
        double[] times = known.Times(paths, execution.Local);
        return survey with
        {
            Picks =
            [
                .. paths.Zip(times, (path, time) => Pick.Between(path.Source, path.Receiver) with { TimeA = time }),
            ],
        };
    }
}
