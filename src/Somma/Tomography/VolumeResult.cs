using Somma.Compute;
using Somma.Models;
using Somma.Surveys;
using Somma.Tomography.Directions;
using Somma.Tomography.Posteriors;
using Somma.Tomography.Results;
using Somma.Tomography.Volumes;

namespace Somma.Tomography;

/// <summary>A velocity volume, how it was found, and how well it explains the picks.</summary>
public sealed class VolumeResult
{
    private VolumeResult() { }

    /// <summary>The picks, each marked if it was left out.</summary>
    public VolumeSurvey Survey => Solution.Survey;

    /// <summary>The computed first arrival of each of the survey's picks, with its delays, in seconds; NaN where there is none.</summary>
    public IReadOnlyList<double> ComputedTimes { get; private init; } = [];

    /// <summary>Every level, from coarse to fine. The volume is that of the last.</summary>
    public IReadOnlyList<Level> Levels => Solution.Levels;

    /// <summary>The unweighted RMS residual over all picks used, in seconds; NaN if only directions were fitted.</summary>
    public double Rms { get; private init; }

    /// <summary>How many t_A picks were used.</summary>
    public int PicksUsed => Survey.Picks.Count(p => p.LeftOut is null && p.TimeA is not null);

    /// <summary>The standard error of a typical pick, in seconds, as stated or as estimated from the residuals.</summary>
    public double Noise => Solution.Best.Noise.StandardError;

    /// <summary>The velocity, in m/s.</summary>
    public VolumeGrid Velocity => Grids.Velocity;

    /// <summary>On the velocity's grid: how many rays pass near each point. Zero is unsampled ground.</summary>
    public VolumeGrid Coverage => Grids.Coverage;

    /// <summary>On the velocity's grid: its standard error, in m/s.</summary>
    public VolumeGrid Sigma => Grids.Sigma;

    /// <summary>On the velocity's grid: the value that it is below with a probability of 5 %.</summary>
    public VolumeGrid Low => Grids.Low;

    /// <summary>On the velocity's grid: the value that it is above with a probability of 5 %.</summary>
    public VolumeGrid High => Grids.High;

    /// <summary>The time added to every pick of each shot. It is part of the computed times.</summary>
    public IReadOnlyList<SensorDelay> ShotDelays => DelaysOf(DelayKind.Shot);

    /// <summary>The same for each receiver.</summary>
    public IReadOnlyList<SensorDelay> ReceiverDelays => DelaysOf(DelayKind.Receiver);

    /// <summary>The time added to every pick, in seconds, if it was solved for; otherwise 0.</summary>
    public double CommonDelay => DelaysOf(DelayKind.Common).Sum(common => common.Delay);

    /// <summary>What a user should know before trusting the volume, including the survey's own warnings.</summary>
    public IReadOnlyList<string> Warnings { get; private init; } = [];

    /// <summary>What the rest was worked out from.</summary>
    internal VolumeSolution Solution { get; private init; } = null!;

    internal VolumeGrids Grids { get; private init; } = null!;

    /// <summary>Every delay, with its error and its sensor's name.</summary>
    internal IReadOnlyList<SolvedDelay> Delays { get; private init; } = [];

    /// <summary>Null if no slowness vectors were fitted.</summary>
    internal DirectionFit? Directions { get; private init; }

    /// <summary>Reads the volume at any point, from the model itself and not from the grids.</summary>
    /// <param name="x">The easting, in metres.</param>
    /// <param name="y">The northing.</param>
    /// <param name="elevation">The elevation.</param>
    /// <returns>Null above the ground, under the base, or beside the volume.</returns>
    public VolumeReading? At(double x, double y, double elevation) => VolumeReading.Of(Solution, new(x, y, elevation));

    /// <summary>The elevation of the ground, or of the seafloor, at an easting and a northing. All are in metres.</summary>
    public double GroundAt(double x, double y) => Solution.Domain.Ground.ElevationAt(x, y);

    internal static VolumeResult Of(VolumeSolution solution, Execution execution)
    {
        var problem = solution.Problem();
        var data = problem.Data;
        var directions = DirectionFit.Of(solution, problem);
        var delays = solution.SolvedDelays();
        return new()
        {
            Solution = solution,
            ComputedTimes = ResultBuilder.ByPick(
                solution.Survey.Picks,
                pick => solution.Errors.Times[pick],
                double.NaN
            ),
            Rms = data.Rms(solution.Errors.Times),
            Grids = VolumeGrids.Of(solution, execution.Local),
            Delays = delays,
            Directions = directions,
            Warnings =
            [
                .. solution.Survey.Warnings,
                .. new VolumeWarnings(solution, data, delays).All(),
                .. directions?.Warnings() ?? [],
            ],
        };
    }

    /// <summary>A grid's values at those of its nodes where rays pass.</summary>
    internal IEnumerable<double> WhereRaysPass(VolumeGrid grid) =>
        grid.Values.Where((_, node) => Coverage.Values[node] > 0).Select(value => (double)value);

    private SensorDelay[] DelaysOf(DelayKind kind) =>
        [
            .. Delays
                .Where(found => found.Kind == kind)
                .Select(found => new SensorDelay(new(found.Place.East, found.Place.Elevation), found.Delay)
                {
                    Y = found.Place.North,
                }),
        ];
}
