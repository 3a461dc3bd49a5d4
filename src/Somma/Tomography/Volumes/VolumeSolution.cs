using Somma.Compute;
using Somma.Models.Volumes;
using Somma.Surveys;
using Somma.Tomography.Posteriors;

namespace Somma.Tomography.Volumes;

/// <summary>The most probable parameters of a volume, with the prior and the noise under which they are so.</summary>
/// <param name="Space">The grid.</param>
/// <param name="Parameters">The model's, then the delays and the arrays' corrections.</param>
/// <param name="Prior">The prior of them all.</param>
/// <param name="Noise">The picks' errors.</param>
internal sealed record VolumeOptimum(VolumeSpace Space, double[] Parameters, Prior Prior, NoiseLevel Noise)
{
    public double[] Delays => Parameters[Space.Count..];

    /// <summary>In m/s. Above the ground and outside the grid it is that of the nearest place within.</summary>
    public double VelocityAt(Point3D point) => Space.VelocityAt(Parameters, point);
}

/// <summary>The volume as it is without the directions, which shows what they changed.</summary>
/// <param name="Model">Its ln v, on the same grid.</param>
/// <param name="Slownesses">What it predicts of the directions' components, in s/km.</param>
internal sealed record UndirectedModel(double[] Model, double[] Slownesses);

/// <summary>All that the inversion of a volume decided, and so what its result folder keeps.</summary>
internal sealed record VolumeSolution
{
    /// <summary>The screened picks, with the ground as their topography.</summary>
    public required VolumeSurvey Survey { get; init; }

    public required InversionSettings Settings { get; init; }

    public required VelocityBounds Bounds { get; init; }

    /// <summary>Each level's scores. The last is the one that is kept.</summary>
    public required IReadOnlyList<Level> Levels { get; init; }

    public required VolumeOptimum Best { get; init; }

    /// <summary>The mesh on which the last level's times were computed.</summary>
    public required MeshSize Mesh { get; init; }

    public required VolumeErrors Errors { get; init; }

    /// <summary>Null if the survey has no directions.</summary>
    public UndirectedModel? Undirected { get; init; }

    public VolumeDomain Domain => Best.Space.Domain;

    public VolumeProblem Problem() => new(Survey, Settings);

    /// <summary>Times through the model, without delays, between any shots and receivers within it.</summary>
    public double[] TimesOf(IReadOnlyList<Pick> picks, Execution execution) =>
        new VolumeRays(Best.Space, picks, Mesh).Times(Best.Parameters, execution);

    /// <summary>What the solved delays add to each of some picks. A shot or receiver that the inversion did not have adds nothing.</summary>
    public double[] DelaysOf(IReadOnlyList<Pick> picks)
    {
        var known = SolvedDelays().ToDictionary(found => (found.Kind, found.Place), found => found.Delay);
        double Total(Pick pick) =>
            known.GetValueOrDefault((DelayKind.Shot, pick.SourcePoint))
            + known.GetValueOrDefault((DelayKind.Receiver, pick.ReceiverPoint))
            + known.GetValueOrDefault((DelayKind.Common, default));
        return [.. picks.Select(Total)];
    }

    public SolvedDelay[] SolvedDelays()
    {
        var problem = Problem();
        SolvedDelay Solved(DelayedSensor sensor, int index) =>
            new(sensor.Kind, problem.Data.Picks[sensor.Picks[0]], sensor.Picks.Length)
            {
                Delay = problem.Delays.Unit * Best.Parameters[Best.Space.Count + index],
                Error = problem.Delays.Unit * Errors.Deviations[Best.Space.Count + index],
            };
        return [.. problem.Delays.Sensors.Select(Solved)];
    }

    /// <summary>Every setting as it was resolved, by its key in a settings file.</summary>
    public IEnumerable<(string Key, object? Value)> ResolvedSettings() =>
        [
            ("dimensions", 3),
            ("cell_size_m", Best.Space.Cell),
            ("bottom_m", Domain.Bottom),
            ("vmin_m_s", Bounds.Least),
            ("vmax_m_s", Bounds.Greatest),
            ("error_s", Best.Noise.StandardError),
            ("water_velocity_m_s", Settings.WaterVelocity),
            ("sea_level_m", Domain.Water?.SeaLevel),
            ("shot_delays", Settings.ShotDelays),
            ("receiver_delays", Settings.ReceiverDelays),
            ("common_delay", Settings.CommonDelay),
            ("smoothing", Settings.Smoothing ?? 1),
            ("max_levels", Settings.MaximumLevels),
            ("seed", Settings.Seed),
        ];
}

/// <summary>The delay of one sensor of a volume.</summary>
/// <param name="Kind">Whose it is.</param>
/// <param name="FirstPick">The sensor's first pick.</param>
/// <param name="Picks">How many first arrivals it has.</param>
internal sealed record SolvedDelay(DelayKind Kind, Pick FirstPick, int Picks)
{
    /// <summary>In seconds.</summary>
    public required double Delay { get; init; }

    /// <summary>Its standard error.</summary>
    public required double Error { get; init; }

    public Point3D Place =>
        Kind switch
        {
            DelayKind.Shot => FirstPick.SourcePoint,
            DelayKind.Receiver => FirstPick.ReceiverPoint,
            _ => default,
        };

    public string? Name => Kind == DelayKind.Shot ? FirstPick.SourceName : FirstPick.ReceiverName;
}
