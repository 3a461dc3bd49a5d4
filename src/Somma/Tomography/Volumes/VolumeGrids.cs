using Somma.Compute;
using Somma.Models;
using Somma.Surveys;

namespace Somma.Tomography.Volumes;

/// <summary>A volume read on an even grid, for its tables and files.</summary>
internal sealed record VolumeGrids(
    VolumeGrid Velocity,
    VolumeGrid Coverage,
    VolumeGrid Sigma,
    VolumeGrid Low,
    VolumeGrid High
)
{
    /// <summary>The grid has at least this many steps from the highest ground to its bottom, and as many across.</summary>
    private const int FewestStepsDown = 36;
    private const int FewestStepsAcross = 24;

    /// <summary>Each grid, under the name of its column in a table.</summary>
    public (string Name, VolumeGrid Grid)[] Named =>
        [.. VolumeReading.Quantities.Select(quantity => quantity.Name).Zip([Velocity, Coverage, Sigma, Low, High])];

    /// <summary>The grid's columns are the model's own. It ends a row of the model below the deepest ray.</summary>
    public static VolumeGrids Of(VolumeSolution solution, Execution execution)
    {
        var space = solution.Best.Space;
        var map = space.Domain.Map;
        double step = space.Cell;
        while (step * FewestStepsAcross > map.LongerSide)
        {
            step = space.IsProfile ? Quantity.RoundStep(step / FewestStepsAcross) : step / 2;
        }

        var x = GridAxis.Within(map.West, map.East, step);
        var y = GridAxis.Within(map.South, map.North, step);
        return Read(solution, x, y, Elevations(solution), execution);
    }

    public static VolumeGrids Read(
        VolumeSolution solution,
        GridAxis x,
        GridAxis y,
        GridAxis elevation,
        Execution execution
    )
    {
        var readings = new VolumeReading?[x.Count * y.Count * elevation.Count];
        execution.For(y.Count * elevation.Count, line =>
        {
            var (k, j) = Math.DivRem(line, y.Count);
            for (int i = 0; i < x.Count; i++)
            {
                readings[(line * x.Count) + i] = VolumeReading.Of(solution, new Point3D(x[i], y[j], elevation[k]));
            }
        });

        VolumeGrid Grid(Func<VolumeReading, double> value) =>
            new(
                x,
                y,
                elevation,
                Array.ConvertAll(readings, reading => reading is { } own ? (float)value(own) : float.NaN)
            );
        return new(
            Grid(r => r.Velocity),
            Grid(r => r.Coverage),
            Grid(r => r.Sigma),
            Grid(r => r.Low),
            Grid(r => r.High)
        );
    }

    private static GridAxis Elevations(VolumeSolution solution)
    {
        var space = solution.Best.Space;
        var sampled = Enumerable.Range(0, space.Count).Where(node => solution.Errors.Coverage[node] > 0);
        int Below(int node) => node % space.Rows < space.Rows - 1 ? node + 1 : node;
        double bottom = sampled
            .Select(node => space.Node(Below(node)).Elevation)
            .DefaultIfEmpty(space.Domain.Bottom)
            .Min();
        double top = space.Domain.Top;
        return GridAxis.Within(bottom, top, Quantity.RoundStep((top - bottom) / FewestStepsDown));
    }
}
