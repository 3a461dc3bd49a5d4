using System.Runtime.CompilerServices;
using Somma.Compute;
using Somma.Models;
using Somma.Search;
using Somma.Surveys;

namespace Somma.Traveltimes;

/// <summary>Times, and their derivatives with respect to a model's parameters: a row for each path.</summary>
internal sealed record Sensitivities(double[] Times, SparseRow[] Rows)
{
    /// <summary>The cells of the mesh that one piece of the integral crosses. A cell is far smaller than a model's features.</summary>
    private const int CellsPerPiece = 2;

    /// <summary>By Fermat's principle a ray's shift has no first-order effect, so ∂t/∂m is the integral of ∂s/∂m along the ray.</summary>
    public static Sensitivities Of(
        VelocityModel model,
        ITraveltimeSolver solver,
        int paths,
        Execution execution,
        RayVisitor? alsoVisit = null
    )
    {
        var rows = new SparseRow[paths];
        Array.Fill(rows, SparseRow.Empty);
        int stepsPerPiece = CellsPerPiece / model.Space.CellsPerRayStep;
        var probes = new Pool<IModelProbe>(() => model.Space.ProbeOnMesh(model.Parameters, solver.Rows));
        void Visit(int pick, ReadOnlySpan<Position> ray, double time)
        {
            var probe = probes.Take();
            rows[pick] = Integrate(probe, ray, stepsPerPiece, time);
            probes.Return(probe);
            alsoVisit?.Invoke(pick, ray, time);
        }

        return new(solver.Trace(model.Parameters, execution, Visit), rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static SparseRow Integrate(IModelProbe probe, ReadOnlySpan<Position> ray, int stepsPerPiece, double time)
    {
        double timeAlongRay = 0;
        for (int from = 0; from < ray.Length - 1; from += stepsPerPiece)
        {
            // The piece's length, and twice its centroid times that length.
            double length = 0;
            double x = 0;
            double elevation = 0;
            int end = Math.Min(from + stepsPerPiece, ray.Length - 1);
            for (int i = from; i < end; i++)
            {
                double step = ray[i].DistanceTo(ray[i + 1]);
                length += step;
                x += step * (ray[i].X + ray[i + 1].X);
                elevation += step * (ray[i].Elevation + ray[i + 1].Elevation);
            }

            if (length > 0)
            {
                double rise = ray[end].Elevation - ray[from].Elevation;
                timeAlongRay += length / probe.AddPiece(x / (2 * length), elevation / (2 * length), length, rise);
            }
        }

        // Scaled to the solver's own time, the row is exact for a uniform change of velocity.
        return probe.TakeRow(time / timeAlongRay);
    }
}
