using Somma.Compute;
using Somma.Models;

namespace Somma.Tomography.Results;

/// <summary>The best layered model, where the smooth section was more probable. It has no intervals of its own.</summary>
internal sealed record LayeredReading(
    Candidate Candidate,
    SectionGrid Velocity,
    SectionGrid Coverage,
    LayerInterface[] Interfaces,
    LayerVelocity[] Layers
)
{
    /// <summary>A result keeps this, so it must hold none of the run's memory.</summary>
    public static Lazy<LayeredReading?> WhenAsked(Solution solution, Raster raster) =>
        new(() => RunnerUp(solution, raster));

    private static LayeredReading? RunnerUp(Solution solution, Raster raster)
    {
        if (solution.Reported.Layers > 1 || solution.BestLayered is not { } candidate)
        {
            return null;
        }

        var problem = solution.Problem();
        var execution = new Execution { Threads = 1 };
        var model = candidate.Best.Model;
        var rays = new RayPaths(problem);
        problem.Solver(model.Space, 1, execution).Trace(model.Parameters, execution, rays.Keep);
        var readings = new LayerReadings(model, rays.OfFirstArrivals(), problem.Across, ensemble: null);
        var coverage = Results.Coverage.Of(rays.OfFirstArrivals(), raster, problem.Across, execution);
        return new(
            candidate,
            raster.Sample(model.Field, execution),
            coverage,
            readings.Interfaces(execution),
            readings.Velocities(execution)
        );
    }
}
