using Somma.Compute;
using Somma.Surveys;
using Somma.Tomography.Posteriors;

namespace Somma.Tomography.Results;

/// <summary>Works out, from a solution, everything that is shown of it.</summary>
internal static class ResultBuilder
{
    private const double ProgressAtStart = 0.96;

    public static TomographyResult Build(Solution solution, Execution execution)
    {
        execution = execution.Local;
        execution.Report("Tracing rays and errors", ProgressAtStart);
        var problem = solution.Problem();
        var model = solution.Model;
        var traced = new TracedModel(solution.Best, problem, execution);
        var sampling = traced.Rays.OfFirstArrivals();

        var raster = ResultGrids.ForMaps(problem, model.Space);
        var velocity = raster.Sample(model.Field, execution);
        var ensemble = Ensemble.Of(solution, () => SmoothErrors.Of(solution, traced, problem, execution));
        var errors = ensemble.Maps(velocity, raster, execution);
        var layers = model.Space.Interfaces == 0 ? null : new LayerReadings(model, sampling, problem.Across, ensemble);
        var cells = ResultGrids.ForRayDensity(problem);
        return new()
        {
            Solution = solution,
            Survey = solution.Survey,
            ComputedTimes = ByPick(solution.Survey.Picks, pick => traced.Prediction.Times[pick], double.NaN),
            Levels = solution.Levels,
            ChosenLevel = solution.ChosenLevel,
            Models = [.. solution.Candidates.Select(candidate => new ModelScore(candidate))],
            Rms = solution.Reported.Rms,
            Noise = solution.Best.Noise.StandardError,
            Velocity = velocity,
            Sigma = errors.Sigma,
            Low = errors.Low,
            High = errors.High,
            ShotDelaysAreFree = solution.Settings.ShotDelays,
            ReceiverDelaysAreFree = solution.Settings.ReceiverDelays,
            Interfaces = layers?.Interfaces(execution) ?? [],
            Layers = layers?.Velocities(execution) ?? [],
            Ensemble = ensemble,
            LayeredReading = LayeredReading.WhenAsked(solution, raster),
            Warnings =
            [
                .. solution.Survey.Warnings,
                .. new FitWarnings(solution, problem, traced.Prediction.Times, sampling, errors.Sigma).All(),
            ],
            Ground = solution.Domain.Ground,
            SeaLevel = solution.Domain.Water?.SeaLevel,
            Coverage = Coverage.Of(sampling, raster, problem.Across, execution),
            RayDensity = RayDensity.Of(sampling, cells.X, cells.Elevation),
            Rays = ByPick(solution.Survey.Picks, traced.Rays.FromShotToReceiver, []),
            ShortestWavelength = model.Space.ShortestWavelength,
            ShotDelays = problem.Delays.Found(DelayKind.Shot, solution.Best.Delays),
            ReceiverDelays = problem.Delays.Found(DelayKind.Receiver, solution.Best.Delays),
            CommonDelay = problem.Delays.Found(DelayKind.Common, solution.Best.Delays).Sum(common => common.Delay),
            SettingsTable = AsText(solution.ResolvedSettings()),
        };
    }

    /// <summary>Spreads values of the picks in use over all the survey's picks.</summary>
    public static T[] ByPick<T>(IReadOnlyList<Pick> picks, Func<int, T> ofUsed, T ofLeftOut)
    {
        int used = 0;
        return [.. picks.Select(pick => pick.LeftOut is null ? ofUsed(used++) : ofLeftOut)];
    }

    public static (string Key, string Value)[] AsText(IEnumerable<(string Key, object? Value)> settings) =>
        [.. settings.Select(setting => (setting.Key, Text(setting.Value)))];

    private static string Text(object? setting) =>
        setting switch
        {
            null => "none",
            double number => Invariant($"{number:G5}"),
            bool flag => flag ? "yes" : "no",
            _ => Invariant($"{setting}"),
        };
}
