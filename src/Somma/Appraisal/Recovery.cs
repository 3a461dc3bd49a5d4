using Somma.Compute;
using Somma.Models;
using Somma.Surveys;
using Somma.Tomography;
using Somma.Tomography.Posteriors;
using Somma.Tomography.Results;
using Somma.Traveltimes;

namespace Somma.Appraisal;

/// <summary>The fixed-geometry test of Zollo et al. (2002): a known model, seen through a survey's own layout and noise.</summary>
public static class Recovery
{
    /// <summary>The bounds on velocity are widened, if need be, to this factor beyond the known model's.</summary>
    internal const double BoundsRoom = 1.1;

    /// <summary>Makes synthetic picks through a model at a result's shots and receivers, and inverts them as its own were.</summary>
    /// <param name="section">The result whose layout and settings are tested.</param>
    /// <param name="truth">The known velocities, in m/s.</param>
    /// <param name="settings">The noise.</param>
    /// <param name="progress">Is told how far the work has come.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">A sensor lies outside the model, or the noise is negative.</exception>
    public static RecoveryResult Run(
        TomographyResult section,
        SectionGrid truth,
        RecoverySettings? settings = null,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellation = default
    ) => Run(section, truth, settings ?? new(), Execution.Of(settings?.Threads, progress, cancellation));

    internal static RecoveryResult Run(
        TomographyResult section,
        SectionGrid truth,
        RecoverySettings settings,
        Execution execution
    )
    {
        settings.Check();
        var solution = section.Solution;
        var synthetic = SyntheticSurvey(solution, truth, settings, execution);
        var found = Inversion.Solve(synthetic, SettingsThatAllow(truth, solution), solution.Method, execution);
        var result = ResultBuilder.Build(found, execution);

        var raster = new Raster(found.Domain, result.Velocity.X, result.Velocity.Elevation);
        var known = raster.Sample(VelocityModel.FromTable(truth, raster.Domain).Field, execution);
        RecoveredLevel Compare(Level level, VelocityModel model)
        {
            var velocity = raster.Sample(model.Field, execution);
            var errors = velocity.Combine(known, (recovered, real) => (recovered / real) - 1);
            return new(level, velocity, 100 * result.WhereRaysPass(errors).Rms());
        }

        List<RecoveredLevel> levels = [.. found.Levels.Zip(found.LevelModels, Compare)];
        if (found.Reported is { Layers: > 1 } layered)
        {
            levels.Add(
                Compare(
                    new()
                    {
                        Name = layered.Name,
                        Rms = layered.Rms,
                        Aic = double.NaN,
                    },
                    found.Model
                )
            );
        }

        return new(section, known, result, levels);
    }

    /// <summary>The picks in use with true times and fresh noise. A t_C keeps the margin that it has over the fitted first arrival.</summary>
    internal static Pick[] SyntheticPicks(
        Observations data,
        double[] times,
        double[] fitted,
        NoiseLevel noise,
        RecoverySettings settings
    )
    {
        var random = new RandomStream(settings.Seed);
        Pick Synthetic(Pick pick, int i)
        {
            double error =
                (settings.Noise ?? noise.StandardError) * Math.Pow(data.RelativeErrors[i], noise.ErrorExponent);
            double? bound = pick.TimeC is { } timeC ? times[i] + Math.Max(0, timeC - fitted[i]) : null;
            return pick.ArrivingAt(times[i] + (error * random.Gaussian())) with { TimeC = bound, Line = 0 };
        }

        return [.. data.Picks.Select(Synthetic)];
    }

    private static Survey SyntheticSurvey(
        Solution solution,
        SectionGrid truth,
        RecoverySettings settings,
        Execution execution
    )
    {
        var problem = solution.Problem();
        var (space, parameters, _, noise) = solution.Best;
        var survey = new Survey(problem.Data.Picks) { Topography = solution.Domain.Ground };
        double[] times = execution.Step(() =>
            Forward.ThroughTable(truth, survey, solution.Domain.Water, TraveltimeMethod.Eikonal, execution.Local)
        );
        double[] fitted = execution.Step(() => problem.Solver(space, 1, execution).Trace(parameters, execution));
        return survey with { Picks = SyntheticPicks(problem.Data, times, fitted, noise, settings) };
    }

    private static InversionSettings SettingsThatAllow(SectionGrid truth, Solution solution)
    {
        double[] velocities = [.. truth.Values.Where(double.IsFinite)];
        return solution.Settings with
        {
            // The boreholes describe the real ground, not the known model.
            Boreholes = [],
            Bottom = solution.Domain.BaseSlope == 0 ? solution.Domain.Bottom : null,
            MinimumVelocity = Math.Min(solution.Best.Space.Floor, velocities.Min() / BoundsRoom),
            MaximumVelocity = Math.Max(solution.Best.Space.Ceiling, velocities.Max() * BoundsRoom),
        };
    }
}

/// <summary>The noise of a recovery test's synthetic picks.</summary>
public sealed record RecoverySettings
{
    /// <summary>The standard error of a typical pick, in seconds; the survey's own by default.</summary>
    public double? Noise { get; init; }

    /// <summary>The seed of the noise.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>How many threads to use; all cores by default. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    internal void Check() =>
        Require.That(Noise is null or >= 0, "--noise is a standard deviation in seconds, and cannot be negative.");
}
