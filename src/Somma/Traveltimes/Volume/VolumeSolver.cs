using Somma.Compute;
using Somma.Traveltimes.Volume.Sweeping;

namespace Somma.Traveltimes.Volume;

/// <summary>
/// Receives the part of a path's ray that lies in the ground, and the time spent on it. The ray is empty if the wave stays
/// in the water, and is valid only during the call. Calls come from several threads.
/// </summary>
internal delegate void VolumeRayVisitor(int path, ReadOnlySpan<RaySegment> ray, double time);

/// <summary>
/// First arrivals and rays along a set of paths, for any slowness on one mesh. A path's time does not depend on the number
/// of threads, ranks or lanes. Only a few time fields exist at once, however many origins there are.
/// </summary>
internal sealed class VolumeSolver
{
    /// <summary>Origins are dealt out this many at a time, which fills the widest vector.</summary>
    private const int OriginsPerBatch = 16;

    /// <summary>Fewer threads solve at once if their time fields would together take more bytes than this.</summary>
    private const long MostWorkspace = 4L << 30;

    private readonly VolumeGather[][] _batches;
    private readonly Pool<VolumeArrivals> _readers;
    private readonly Dictionary<int, Pool<IWaveSolver>> _solversByLanes;

    /// <exception cref="InputException">A sensor lies outside the mesh.</exception>
    public VolumeSolver(VolumeMesh mesh, IReadOnlyList<VolumePath> paths, SolvedFrom origins = SolvedFrom.Fewer)
    {
        Mesh = mesh;
        Layout = new(paths, mesh, origins);
        _batches = [.. Layout.Gathers.Chunk(OriginsPerBatch)];
        _readers = new(() => new(mesh));
        _solversByLanes = new()
        {
            [Lanes16.Count] = new(() => new WaveSolver<Lanes16>(mesh)),
            [Lanes8.Count] = new(() => new WaveSolver<Lanes8>(mesh)),
            [Lanes4.Count] = new(() => new WaveSolver<Lanes4>(mesh)),
        };
    }

    public VolumeMesh Mesh { get; }

    public VolumeLayout Layout { get; }

    /// <summary>How many batches the origins make. A batch is the least work that is worth giving to a rank.</summary>
    public int Batches => _batches.Length;

    /// <summary>The bytes that solving takes on a mesh, beside the slowness itself. Nothing is allocated to find out.</summary>
    public static long Memory(VolumeMesh mesh, int origins, Execution execution)
    {
        int lanes = LanesFor(origins, execution);
        int vectors = (origins + lanes - 1) / lanes;
        return SourceMesh.Bytes(mesh) * lanes * Math.Min(vectors, Concurrency(mesh, lanes, execution));
    }

    /// <summary>The indices of the paths in a batch.</summary>
    public IEnumerable<int> PathsOf(int batch) =>
        _batches[batch].SelectMany(gather => gather.Targets, (_, target) => target.Path);

    /// <summary>Every path's time, in seconds, as one journalled step with the batches spread over the ranks.</summary>
    public double[] Times(float[] slowness, Execution execution)
    {
        int ranks = execution.Cluster?.Size ?? 1;
        return execution.Share(ranks, Layout.Count, (rank, times) =>
        {
            var own = Enumerable.Range(0, Batches).Where(batch => batch % ranks == rank);
            Trace(slowness, own, execution, times);
        });
    }

    /// <summary>Every path's time, and its ray if there is a visitor, on this process's threads.</summary>
    public double[] Trace(float[] slowness, Execution execution, VolumeRayVisitor? visit = null)
    {
        var times = new double[Layout.Count];
        Trace(slowness, Enumerable.Range(0, Batches), execution, times, visit);
        return times;
    }

    /// <summary>The same for some batches only. The times of other paths are left as they are.</summary>
    public void Trace(
        float[] slowness,
        IEnumerable<int> batches,
        Execution execution,
        double[] times,
        VolumeRayVisitor? visit = null
    )
    {
        int lanes = LanesFor(Layout.Gathers.Length, execution);
        var pool = _solversByLanes[lanes];
        var vectors = batches.SelectMany(batch => _batches[batch].Chunk(lanes));
        foreach (var round in vectors.Chunk(Concurrency(Mesh, lanes, execution)))
        {
            var solvers = Array.ConvertAll(round, _ => pool.Take());
            var fields = new TimeField[round.Length][];
            execution.For(round.Length, v =>
                fields[v] = solvers[v].Solve(slowness, [.. round[v].Select(g => g.Origin)], execution)
            );

            VolumeGather[] gathers = [.. round.SelectMany(vector => vector)];
            TimeField[] fieldOfGather = [.. fields.SelectMany(vector => vector)];
            execution.For(gathers.Length, g =>
            {
                var reader = _readers.Take();
                reader.Read(fieldOfGather[g], gathers[g].Targets, times, visit);
                _readers.Return(reader);
            });
            Array.ForEach(solvers, pool.Return);
        }
    }

    /// <summary>A few origins take a narrower vector, which needs less memory.</summary>
    private static int LanesFor(int origins, Execution execution)
    {
        int lanes = execution.Lanes;
        while (lanes > Lanes4.Count && lanes / 2 >= origins)
        {
            lanes /= 2;
        }

        return lanes;
    }

    private static int Concurrency(VolumeMesh mesh, int lanes, Execution execution) =>
        (int)Math.Clamp(MostWorkspace / (SourceMesh.Bytes(mesh) * lanes), 1, execution.Threads);
}
