using Somma.Compute;
using Somma.Models;
using Somma.Surveys;
using Somma.Tomography;
using Somma.Tomography.Posteriors;
using Somma.Tomography.Volumes;

namespace Somma.Appraisal;

/// <summary>The tests of <see cref="SectionAppraisal"/> for a volume. Both keep its rays as they are, and so are linear.</summary>
public static class VolumeAppraisal
{
    /// <summary>Runs both tests on a result.</summary>
    /// <exception cref="InputException">The checkerboard's cells or amplitude do not suit the volume.</exception>
    public static VolumeAppraisalResult Run(
        VolumeResult volume,
        AppraisalSettings? settings = null,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(volume);
        return Run(volume, settings ?? new(), Execution.Of(settings?.Threads, progress, cancellation));
    }

    internal static VolumeAppraisalResult Run(VolumeResult volume, AppraisalSettings settings, Execution execution)
    {
        execution.Report("Checkerboard", 0);
        var checkerboard = VolumeCheckerboard.For(volume.Solution, settings);
        double[] input = checkerboard.Pattern();
        var (recovered, deviations) = execution.Step(() => Linearised.Of(volume.Solution, input, execution.Local));
        return new(
            volume,
            checkerboard.Cell,
            new(input, recovered, checkerboard.Agreement(input, recovered), deviations)
        );
    }

    /// <param name="Recovered">What the picks recover of a change in ln v at the nodes.</param>
    /// <param name="Deviations">The error of ln v at each node, with all else held still.</param>
    private sealed record Linearised(double[] Recovered, double[] Deviations) : IOutcome<Linearised>
    {
        public static Linearised Of(VolumeSolution solution, double[] change, Execution execution)
        {
            var (space, parameters, prior, noise) = solution.Best;
            var problem = solution.Problem();
            var posterior = problem.Posterior(problem.Rays(space, solution.Mesh), prior, noise);
            var draws = new LinearDraws(posterior, posterior.Predict(parameters, execution));
            double[] recovered = draws.Recover([.. change, .. new double[problem.SensorParameters]], execution);
            return new(recovered[..space.Count], draws.DeviationsAlone()[..space.Count]);
        }

        public static Linearised Read(OutcomeReader reader) => new(reader.Array(), reader.Array());

        public void Write(OutcomeWriter writer) => writer.Add(Recovered).Add(Deviations);
    }
}

/// <summary>How tightly the picks fix each node of a volume, and where they resolve a checkerboard. The grids are those of the volume.</summary>
public sealed class VolumeAppraisalResult
{
    private readonly NodeValues _nodes;

    internal VolumeAppraisalResult(VolumeResult volume, CellSize cell, NodeValues nodes)
    {
        _nodes = nodes;
        Volume = volume;
        CellWidth = cell.Width;
        CellHeight = cell.Height;
        CrossSectionSigma = volume.Velocity.Sampling(point =>
            volume.Solution.Best.VelocityAt(point) * At(nodes.Deviations, point)
        );
        CheckerboardInput = volume.Velocity.Sampling(InputAt);
        CheckerboardRecovered = volume.Velocity.Sampling(RecoveredAt);
        CheckerboardAgreement = volume.Velocity.Sampling(AgreementAt);
    }

    /// <summary>The error of velocity, in m/s, with each node varied alone. It ignores trade-offs, and so runs small.</summary>
    public VolumeGrid CrossSectionSigma { get; }

    /// <summary>The side of the checkerboard's cells on the map, in metres.</summary>
    public double CellWidth { get; }

    /// <summary>Their height, in metres.</summary>
    public double CellHeight { get; }

    /// <summary>The pattern that was added, in per cent of the velocity.</summary>
    public VolumeGrid CheckerboardInput { get; }

    /// <summary>What came back, in per cent of the velocity.</summary>
    public VolumeGrid CheckerboardRecovered { get; }

    /// <summary>Their semblance nearby: 1 where they are the same, ½ where nothing or only a smear came back. Above 0.7 counts as resolved.</summary>
    public VolumeGrid CheckerboardAgreement { get; }

    /// <summary>How much of the ground that rays sample is resolved, in per cent.</summary>
    public double ResolvedPercent =>
        Volume
            .WhereRaysPass(CheckerboardAgreement)
            .DefaultIfEmpty()
            .Average(agreement => agreement > Checkerboard.WellResolved ? 100 : 0);

    internal VolumeResult Volume { get; }

    internal double InputAt(Point3D point) => 100 * At(_nodes.Input, point);

    internal double RecoveredAt(Point3D point) => 100 * At(_nodes.Recovered, point);

    internal double AgreementAt(Point3D point) => At(_nodes.Agreement, point);

    private double At(double[] values, Point3D point)
    {
        var space = Volume.Solution.Best.Space;
        return space.Interpolate(values, space.Locate(point));
    }

    /// <summary>The tests' outcomes at the model's own nodes. Changes and deviations are of ln v.</summary>
    internal sealed record NodeValues(double[] Input, double[] Recovered, double[] Agreement, double[] Deviations);
}
