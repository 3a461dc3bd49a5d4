using Somma.Compute;
using Somma.Models;
using Somma.Surveys;
using Somma.Tomography;
using Somma.Tomography.Results;

namespace Somma.Appraisal;

/// <summary>Samples the true, nonlinear posterior: the marginal probabilities that Zollo et al. (2002) could not afford.</summary>
public static class Sampling
{
    /// <summary>The most that a report has room for.</summary>
    private const int MostPoints = 24;
    private const int MostBands = 6;

    /// <summary>The bands on interfaces rest on this many times the draws that the inversion's do.</summary>
    private const int DrawsForInterfaces = 8;

    /// <summary>A point may be above the ground by rounding: this much of the section's depth.</summary>
    private const double Rounding = 1e-9;

    /// <summary>Draws sections that all explain a result's picks, by Hamiltonian Markov chains.</summary>
    /// <exception cref="InputException">A point or a velocity is not in the section, or the sample would be too large.</exception>
    public static SamplingResult Run(
        TomographyResult section,
        SamplingSettings? settings = null,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellation = default
    ) => Run(section, settings ?? new(), Execution.Of(settings?.Threads, progress, cancellation));

    internal static SamplingResult Run(TomographyResult section, SamplingSettings settings, Execution execution)
    {
        var solution = section.Solution;
        var points = settings.Points.Count > 0 ? settings.Points : UsualPlaces.Points(section);
        bool needsLine = settings.Isovelocities.Count == 0 && section.Interfaces.Count == 0;
        var velocities = needsLine ? UsualPlaces.Isovelocities(section) : settings.Isovelocities;
        Require.That(
            points.Count <= MostPoints && velocities.Count <= MostBands,
            Invariant($"A report has room for {MostPoints} marginals and {MostBands} isovelocity lines.")
        );
        Require.Positive("--prior-width", settings.PriorWidth);
        CheckWithin(settings.Points, solution.Domain);
        Isovelocity.CheckReached(velocities, section.Velocity);

        var problem = solution.Problem();
        var solver = problem.QuickSolver(solution.Model, execution.Local);
        var posterior = problem.Posterior(solution.Best, solver) with
        {
            Prior = solution.PriorForErrors(solution.Best, settings.PriorWidth),
        };
        var density = new SampledDensity(posterior, solver, noiseIsStated: solution.Settings.Error is not null);
        var start = new VelocityModel(solution.Best.Space, solution.Best.Parameters);
        var sample = Chains.Run(density, start, UsualPlaces.Watched(section), settings, execution);

        execution.Report("Making maps", Chains.ProgressAtEnd);
        var pooled = new PooledDraws(sample.Draws, section);
        return new(section, sample, PosteriorSummary.Maps(pooled, ResultGrids.ForAppraisal(solution.Domain), execution))
        {
            Marginals = [.. points.Select(point => new Marginal(point, [.. pooled.At(point).Order()]))],
            Interfaces = Interfaces(section, pooled, execution),
            Isovelocities =
            [
                .. velocities.Select(v => PosteriorSummary.Band(sample.Draws, solution.Domain, v, execution)),
            ],
        };
    }

    private static LayerInterface[] Interfaces(TomographyResult section, PooledDraws pooled, Execution execution)
    {
        var solution = section.Solution;
        if (section.Interfaces.Count == 0)
        {
            return [];
        }

        Position[][] rays = [.. section.Rays.Select(ray => ray.ToArray())];
        var ensemble = pooled.AsEnsemble(DrawsForInterfaces);
        return new LayerReadings(solution.Model, rays, solution.Problem().Across, ensemble).Interfaces(execution);
    }

    private static void CheckWithin(IEnumerable<Position> points, Domain domain)
    {
        foreach (var (x, elevation) in points)
        {
            Require.That(
                x >= domain.Left && x <= domain.Right && domain.SigmaAt(x, elevation) is >= -Rounding and <= 1,
                Invariant(
                    $"--at {x},{elevation} lies outside the section, which runs from x = {domain.Left:G6} to {domain.Right:G6} m, "
                ) + Invariant($"and from the ground down to elevation {domain.Bottom:G6} m.")
            );
        }
    }
}
