using Somma.Compute;
using Somma.Models.Volumes;
using Somma.Surveys;
using Somma.Tomography.Directions;
using Somma.Tomography.Volumes;

namespace Somma.Tomography;

/// <summary>
/// Traveltime tomography in three dimensions. The posterior and its search are those of <see cref="Inversion"/> under the
/// default method; the model is a grid that hangs from the ground.
/// </summary>
public static class VolumeInversion
{
    /// <summary>The share of a run that the levels take. The errors take most of the rest.</summary>
    private const double ProgressOfLevels = 0.75;

    /// <summary>Turns first-arrival picks into a velocity volume.</summary>
    /// <exception cref="InputException">The picks or the settings cannot be used, or the volume would not fit in memory.</exception>
    public static VolumeResult Run(
        VolumeSurvey survey,
        InversionSettings? settings = null,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(survey);
        settings ??= new();
        var execution = Execution.Of(settings.Threads, progress, cancellation);
        return VolumeResult.Of(Solve(survey, settings, execution), execution);
    }

    /// <summary>
    /// Fits each level from the one before, and then finds the errors of the last. The prior means the same on every grid, so
    /// a finer one cannot fit more noise than a coarser, and there is no level to choose.
    /// </summary>
    internal static VolumeSolution Solve(VolumeSurvey survey, InversionSettings settings, Execution execution)
    {
        settings.CheckForVolume();
        survey = VolumeChecks.Screen(survey, settings.Water?.SeaLevel, delays: true, settings.CommonDelay);
        bool hasFewPicks = FewPicks.Has(survey, settings);
        if (!hasFewPicks)
        {
            Problem.RequireEnough(survey.Picks);
        }

        survey = survey with { Topography = survey.Surface(settings.Water?.SeaLevel) };
        var problem = new VolumeProblem(survey, settings);
        var extent = VolumeExtent.Of(hasFewPicks ? FewPicks.Modelled(survey, settings, execution) : survey, settings);
        var spaces = VolumeSchedule.Of(extent, problem.DataCount, settings);
        MemoryNeed.Check(spaces[^1], problem, execution);

        var fitter = new LevelFitter(problem, extent, execution);
        double[]? undirected =
            hasFewPicks ? spaces[^1].Sample(VolumeExtent.StartOf(settings, survey.Topography)!)
            : survey.Directions.Count > 0 ? FromTimesAlone(survey, settings, extent, spaces, execution)
            : null;
        var progress = new LevelProgress(spaces.Length, ProgressOfLevels, execution);
        var levels = new List<Level>();
        VolumeFit? fit = null;
        foreach (var space in spaces)
        {
            progress.Begin(space.Name);
            fit = fitter.Fit(space, fit?.Best, isLast: space == spaces[^1], levels.Count);
            levels.Add(fit.Level);
            progress.End(fit.Level);
        }

        execution.Report("Drawing errors", ProgressOfLevels);
        var best = fitter.Smoothed(fit!);
        return new()
        {
            Survey = survey,
            Settings = settings,
            Bounds = fitter.Bounds,
            Levels = levels,
            Best = best,
            Mesh = fit!.Rays.Mesh,
            Errors = fitter.Errors(fit with { Best = best }),
            Undirected = undirected is null ? null : fitter.Undirected(undirected, fit),
        };
    }

    /// <summary>The model that the picks give on the same grids without the directions.</summary>
    private static double[] FromTimesAlone(
        VolumeSurvey survey,
        InversionSettings settings,
        VolumeExtent extent,
        VolumeSpace[] spaces,
        Execution execution
    )
    {
        var fitter = new LevelFitter(new(survey with { Directions = [] }, settings), extent, execution);
        VolumeFit? fit = null;
        foreach (var (level, space) in spaces.Index())
        {
            execution.Report($"Searching {space.Name} with the times alone", 0);
            fit = fitter.Fit(space, fit?.Best, isLast: space == spaces[^1], level);
        }

        return fitter.Smoothed(fit!).Parameters[..spaces[^1].Count];
    }
}
