using Somma.Compute;
using Somma.Models;
using Somma.Surveys;
using Somma.Tomography;
using Somma.Tomography.Directions;
using Somma.Tomography.Volumes;
using Somma.Traveltimes.Volume;

namespace Somma.Appraisal;

/// <summary>The test of <see cref="Recovery"/> for a volume: a known model, seen through a survey's own layout and noise.</summary>
public static class VolumeRecovery
{
    /// <summary>The stream of the directions' noise, apart from that of the picks.</summary>
    private const int DirectionStream = 1;

    /// <summary>Makes synthetic picks through a model at a result's shots and receivers, and inverts them as its own were.</summary>
    /// <param name="volume">The result whose layout and settings are tested.</param>
    /// <param name="truth">The known velocities.</param>
    /// <param name="settings">The noise.</param>
    /// <param name="progress">Is told how far the work has come.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">The noise is negative.</exception>
    public static VolumeRecoveryResult Run(
        VolumeResult volume,
        VelocityVolume truth,
        RecoverySettings? settings = null,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(volume);
        ArgumentNullException.ThrowIfNull(truth);
        return Run(volume, truth.At, settings ?? new(), Execution.Of(settings?.Threads, progress, cancellation));
    }

    internal static VolumeRecoveryResult Run(
        VolumeResult volume,
        Func<Point3D, double> truth,
        RecoverySettings settings,
        Execution execution
    )
    {
        settings.Check();
        var solution = volume.Solution;
        var problem = solution.Problem();
        var data = problem.Data;
        Require.That(
            problem.Directions.Count == 0 || data.Timed.Length >= FewPicks.Enough,
            "This volume rests on directions and a starting model, and its folder does not keep that model. Test it with 'somma appraise'."
        );
        var known = new KnownVolume(truth, solution.Domain.Ground) { Water = solution.Domain.Water };
        VolumePath[] paths = [.. data.Picks.Select(pick => new VolumePath(pick.SourcePoint, pick.ReceiverPoint))];
        double[] times = execution.Step(() => known.Times(paths, execution.Local));
        var synthetic = solution.Survey with
        {
            Picks = Recovery.SyntheticPicks(data, times, solution.Errors.Times, solution.Best.Noise, settings),
            Directions = SyntheticDirections(problem, known, solution, settings.Seed, execution),
            Warnings = [],
        };
        var found = VolumeInversion.Solve(synthetic, SettingsThatAllow(truth, solution), execution);
        return new(volume, truth, VolumeResult.Of(found, execution));
    }

    /// <summary>What the arrays would measure through the known model, with the errors that the result found in them.</summary>
    private static MeasuredDirection[] SyntheticDirections(
        VolumeProblem problem,
        KnownVolume known,
        VolumeSolution solution,
        int seed,
        Execution execution
    )
    {
        var data = problem.Directions;
        if (data.Count == 0)
        {
            return [];
        }

        double[] times = execution.Step(() => known.Times(problem.Planes.Paths, execution.Local, SolvedFrom.Sources));
        var random = new RandomStream(seed, DirectionStream);
        double[] errors = data.Errors(solution.Best.Noise.Directions);
        double[] noisy =
        [
            .. problem.Planes.Slownesses(times).Zip(errors, (exact, error) => exact + (error * random.Gaussian())),
        ];
        return [.. data.Showing(noisy)];
    }

    private static InversionSettings SettingsThatAllow(Func<Point3D, double> truth, VolumeSolution solution)
    {
        var space = solution.Best.Space;
        double[] logarithms = space.Sample(truth);
        return solution.Settings with
        {
            // A saved volume does not keep its starting model, and the test must be the same once it is reopened.
            StartingVolume = null,
            StartingProfile = null,
            CellSize = space.IsProfile ? null : space.Cell,
            MaximumLevels = space.IsProfile ? 1 : null,
            MinimumVelocity = Math.Min(solution.Bounds.Least, Math.Exp(logarithms.Min()) / Recovery.BoundsRoom),
            MaximumVelocity = Math.Max(solution.Bounds.Greatest, Math.Exp(logarithms.Max()) * Recovery.BoundsRoom),
        };
    }
}

/// <summary>What a survey in three dimensions makes of a known model.</summary>
public sealed class VolumeRecoveryResult
{
    internal VolumeRecoveryResult(VolumeResult volume, Func<Point3D, double> truth, VolumeResult recovered)
    {
        Volume = volume;
        TruthAt = truth;
        Recovered = recovered;
        Truth = recovered.Velocity.Sampling(truth);
    }

    /// <summary>The known velocity, in m/s, on the grid of the recovered one.</summary>
    public VolumeGrid Truth { get; }

    /// <summary>The inversion of the synthetic picks.</summary>
    public VolumeResult Recovered { get; }

    /// <summary>Its RMS difference from the truth where rays pass, in per cent.</summary>
    public double ErrorPercent =>
        100
        * Recovered
            .WhereRaysPass(Recovered.Velocity)
            .Zip(Recovered.WhereRaysPass(Truth), (found, real) => (found / real) - 1)
            .Rms();

    /// <summary>How often its 90 % interval holds the truth where rays pass, in per cent.</summary>
    public double WithinIntervalPercent =>
        Recovered
            .WhereRaysPass(Truth)
            .Zip(Recovered.WhereRaysPass(Recovered.Low), Recovered.WhereRaysPass(Recovered.High))
            .Average(at => at.Second <= at.First && at.First <= at.Third ? 100 : 0);

    /// <summary>The result that was tested.</summary>
    internal VolumeResult Volume { get; }

    internal Func<Point3D, double> TruthAt { get; }
}
