using Somma.Compute;
using Somma.Models.Volumes;
using Somma.Search;
using Somma.Surveys;
using Somma.Tomography.Directions;
using Somma.Traveltimes;
using Somma.Traveltimes.Volume;

namespace Somma.Tomography.Volumes;

/// <summary>The size of the mesh on which times are computed.</summary>
/// <param name="Spacing">The distance between its columns, in metres.</param>
/// <param name="Rows">How many rows it has, at even levels of the domain.</param>
internal readonly record struct MeshSize(double Spacing, int Rows)
{
    /// <summary>A coarse model is smooth across, but its rays still need about this many columns along the longer side.</summary>
    private const double FewestColumns = 32;

    /// <summary>The last level's mesh has this many steps to each of its model's, across and down.</summary>
    private const double StepsPerCell = 1;
    private const int StepsPerRow = 2;

    /// <summary>Directions are differences of times within a cell or two, and the solver's errors there would be taken for structure.</summary>
    private const double StepsPerCellForDirections = 2;

    public static MeshSize For(VolumeSpace space, bool isLast, bool hasDirections = false)
    {
        double coarsest = space.Domain.Map.LongerSide / FewestColumns;
        double steps = hasDirections ? StepsPerCellForDirections : StepsPerCell;
        double spacing = Math.Min(coarsest, isLast ? space.Cell / steps : space.Cell);
        return new(spacing, ((isLast ? StepsPerRow : 1) * (space.Rows - 1)) + 1);
    }

    /// <summary>Where it is as fine as a grid, its columns are the grid's own.</summary>
    public VolumeMesh Mesh(VolumeSpace space)
    {
        var (ground, map, _, _, water) = space.Domain;
        var area =
            space.IsProfile || Spacing < space.Cell / 2
                ? map
                : map with
                {
                    West = space.East.Start,
                    South = space.North.Start,
                };
        return new(ground, area, Spacing, space.Domain.Depths(Rows), water);
    }
}

/// <summary>Times and their derivatives along some picks' paths, through the models of one grid, and after them any arrays' slownesses.</summary>
internal sealed class VolumeRays(
    VolumeSpace space,
    IReadOnlyList<Pick> picks,
    MeshSize size,
    ArrayPlanes? planes = null
)
{
    private readonly VolumeSolver _solver = new(
        size.Mesh(space),
        [
            .. VolumeLayout.FromFewer([.. picks.Select(pick => new VolumePath(pick.SourcePoint, pick.ReceiverPoint))]),
            .. planes?.Paths ?? [],
        ],
        SolvedFrom.Sources
    );

    /// <summary>The last model that was traced. A search nearly always asks next for the rays of the point that it has just tried.</summary>
    private (double[] Model, Sensitivities Traced)? _last;

    public VolumeSpace Space => space;

    public MeshSize Mesh => size;

    /// <summary>The times alone, on this process's threads.</summary>
    public double[] Times(double[] parameters, Execution execution) =>
        WithSlownesses(_solver.Trace(Slowness(parameters, execution), execution));

    /// <summary>The times and rows, which the caller must not change. On a cluster, the other ranks must be waiting to <see cref="Assist"/>.</summary>
    public Sensitivities Trace(double[] parameters, Execution execution)
    {
        double[] model = parameters[..space.Count];
        if (_last is not { } last || !last.Model.SequenceEqual(model))
        {
            _last = null;
            execution.Cluster?.Broadcast(model);
            _last = (model, Assist(model, execution));
        }

        return _last.Value.Traced;
    }

    /// <summary>Traces this rank's share of the sources. The first rank gets the rows of all.</summary>
    public Sensitivities Assist(double[] model, Execution execution)
    {
        var times = new double[_solver.Layout.Count];
        var rows = new ScatteredEntries?[times.Length];
        var integrators = new Pool<RayIntegrator>(() => new(space, model));
        void Visit(int path, ReadOnlySpan<RaySegment> ray, double time)
        {
            var integrator = integrators.Take();
            rows[path] = integrator.Derivatives(ray, time, whole: path >= picks.Count);
            integrators.Return(integrator);
        }

        var cluster = execution.Cluster;
        var own = Enumerable
            .Range(0, _solver.Batches)
            .Where(batch => cluster is null || batch % cluster.Size == cluster.Rank);

        _solver.Trace(Slowness(model, execution), own, execution.Local, times, Visit);

        if (cluster is not null)
        {
            cluster.Sum(times);
            RowExchange.Gather(rows, cluster);
        }

        ScatteredEntries?[] ofData = [.. rows[..picks.Count], .. planes?.Rows(rows[picks.Count..]) ?? []];
        return new(WithSlownesses(times), Array.ConvertAll(ofData, row => SparseRow.Empty with { Scattered = row }));
    }

    private double[] WithSlownesses(double[] times) =>
        [.. times[..picks.Count], .. planes?.Slownesses(times[picks.Count..]) ?? []];

    private float[] Slowness(double[] parameters, Execution execution)
    {
        var mesh = _solver.Mesh;
        var columns = mesh.Columns;
        var slowness = new float[mesh.Length];
        execution.For(columns.CountNorth, j =>
        {
            for (int i = 0; i < columns.CountEast; i++)
            {
                for (int row = 0; row < mesh.Rows; row++)
                {
                    var place = space.Locate(columns.EastAt(i), columns.NorthAt(j), mesh.Depths[row]);
                    slowness[mesh.Index(i, j, row)] = MathF.Exp((float)-space.Interpolate(parameters, place));
                }
            }
        });
        return slowness;
    }
}
