using Somma.Compute;
using Somma.Models;
using Somma.Surveys;
using Somma.Tomography.Posteriors;
using Somma.Traveltimes;

namespace Somma.Tomography;

/// <summary>All that an inversion decided. Every map, ray and residual can be worked out again from it, so it is what a result folder keeps.</summary>
/// <param name="Survey">The screened picks, with the ground as their topography.</param>
/// <param name="Settings">What was asked for.</param>
/// <param name="Method">How it was done.</param>
/// <param name="Levels">Each level's scores.</param>
/// <param name="ChosenLevel">The index of the one that is kept.</param>
/// <param name="Candidates">The best model of each kind that was weighed: that level first, then any layered ones.</param>
internal sealed record Solution(
    Survey Survey,
    InversionSettings Settings,
    Method Method,
    IReadOnlyList<Level> Levels,
    int ChosenLevel,
    IReadOnlyList<Candidate> Candidates
)
{
    /// <summary>Release 1.0 had no term for detail finer than its grid, and widened the prior by this factor instead.</summary>
    private const double WidthInVersion1 = 1.6;

    /// <summary>Each level's model. A result folder does not keep them.</summary>
    public IReadOnlyList<VelocityModel> LevelModels { get; init; } = [];

    /// <summary>The version of the result format whose rules give the errors. An older result keeps the errors that it was written with.</summary>
    public int FormatVersion { get; init; } = 2;

    /// <summary>The most probable kind.</summary>
    public Candidate Reported => Candidates.MaxBy(candidate => candidate.Probability)!;

    /// <summary>The most probable of the layered kinds, whether or not it is the one reported.</summary>
    public Candidate? BestLayered => Candidates.Skip(1).MaxBy(candidate => (candidate.Probability, candidate.Score));

    public Optimum Best => Reported.Best;

    public VelocityModel Model => Best.Model;

    public Domain Domain => Best.Space.Domain;

    public TraveltimeMethod Solver => Settings.SolverUnder(Method);

    public Problem Problem() => new(Survey.Picks, Domain, Settings, Method);

    /// <summary>The prior under which errors are worked out, with the model's deviations multiplied by a width if one is given.</summary>
    public Prior PriorForErrors(Optimum best, double? width)
    {
        int count = best.Space.Count;
        double factor = width ?? (FormatVersion == 1 ? WidthInVersion1 : 1);
        return best.Space.Interfaces > 0 ? best.Prior.Widened(factor, count) : best.Prior.ForErrors(factor, count);
    }

    /// <summary>Times through the model, without delays, between any shots and receivers within it.</summary>
    public double[] TimesOf(Survey survey, TraveltimeMethod? solver, Execution execution)
    {
        var fineness = Problem().Fineness.Times(Tomography.Problem.ConvergedFineness);
        return Forward.ThroughWidened(Model, survey, solver ?? Solver, fineness, execution);
    }

    /// <summary>What the solved delays add to each of some picks. A shot or receiver that the inversion did not have adds nothing.</summary>
    public double[] DelaysOf(IReadOnlyList<Pick> picks) => Problem().Delays.For(picks, Best.Delays);

    /// <summary>Every setting as it was resolved, by its key in a settings file.</summary>
    public IEnumerable<(string Key, object? Value)> ResolvedSettings() =>
        [
            ("preset", Settings.Preset.ToString().ToLowerInvariant()),
            ("model_kind", Settings.Kind.ToString().ToLowerInvariant()),
            ("solver", Solver.ToString().ToLowerInvariant()),
            ("bottom_m", Domain.Bottom),
            ("vmin_m_s", Best.Space.Floor),
            ("vmax_m_s", Best.Space.Ceiling),
            ("error_s", Best.Noise.StandardError),
            ("water_velocity_m_s", Settings.WaterVelocity),
            ("sea_level_m", Domain.Water?.SeaLevel),
            ("shot_delays", Settings.ShotDelays),
            ("receiver_delays", Settings.ReceiverDelays),
            ("common_delay", Settings.CommonDelay),
            ("layers", Settings.Layers ?? (object)"auto"),
            ("smoothing", Settings.Smoothing ?? 1),
            ("max_levels", Settings.MaximumLevels),
            ("seed", Settings.Seed),
        ];
}
