using System.Runtime.CompilerServices;
using Somma.Compute;

namespace Somma.Traveltimes.Eikonal;

/// <summary>
/// Reads the times of a gather's targets from a field of τ. The time by one exit is r τ there plus any leg through the
/// water, and a target's time is the earliest by any of its exits or by the direct water wave.
/// </summary>
internal sealed class ArrivalReader<T>(Mesh mesh)
    where T : unmanaged, ILanes<T>
{
    private readonly Pool<RayDescent<T>> _descents = DescentsOn(new(() => new(mesh)));

    /// <summary>For a field with one model in each lane, writes each model's times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadModels(Wavefield<T> field, MeshGather gather, ReadOnlySpan<double[]> times)
    {
        for (int t = 0; t < gather.Targets.Length; t++)
        {
            var target = gather.Targets[t];
            T earliest = Earliest(field, gather, t);
            for (int lane = 0; lane < times.Length; lane++)
            {
                times[lane][target.Pick] = Lane.Of(ref earliest, lane) * target.Lengthening;
            }
        }
    }

    /// <summary>The adjoint of <see cref="ReadModels"/>: puts the cost's derivative for each time on the nodes that the time was read from.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(Wavefield<T> field, MeshGather gather, TimeSlope slope, Range models, Span<T> weights)
    {
        int firstModel = models.Start.Value;
        int lanes = models.End.Value - firstModel;
        for (int t = 0; t < gather.Targets.Length; t++)
        {
            var target = gather.Targets[t];
            T earliest = Earliest(field, gather, t);
            T unplaced = 0f;
            for (int lane = 0; lane < lanes; lane++)
            {
                double time = Lane.Of(ref earliest, lane) * target.Lengthening;
                double byTime = slope(firstModel + lane, target.Pick, time);
                Lane.Of(ref unplaced, lane) = (float)(byTime * target.Lengthening);
            }

            // Each lane's weight goes to the first exit that gives its time.
            foreach (ref readonly var exit in gather.Exits[t].AsSpan())
            {
                T taken = unplaced & (TimeBy(exit, field, gather) <= earliest);
                mesh.Spread(weights, exit.Point, taken * (float)gather.DistanceTo(exit));
                unplaced -= taken;
            }
        }
    }

    /// <summary>For the field of a batch of gathers, writes the times of its paths.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadTimes(Wavefield<T> field, GatherBatch batch, double[] times)
    {
        foreach (var (lane, t) in batch.Paths)
        {
            var gather = batch.Gathers[lane];
            var target = gather.Targets[t];
            times[target.Pick] = EarliestInLane(field, lane, gather, t, out _) * target.Lengthening;
        }
    }

    /// <summary>Hands the rays of some of those paths to a visitor. The direct water wave has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadRays(
        Wavefield<T> field,
        GatherBatch batch,
        ReadOnlySpan<BatchPath> paths,
        int cellsPerStep,
        RayVisitor visit
    )
    {
        var descent = _descents.Take();
        var targets = new Target[T.Count];
        var timesAtExits = new double[T.Count];
        while (!paths.IsEmpty)
        {
            int rays = 0;
            for (; rays < T.Count && !paths.IsEmpty; paths = paths[1..])
            {
                var (lane, t) = paths[0];
                var gather = batch.Gathers[lane];
                double earliest = EarliestInLane(field, lane, gather, t, out var earliestExit);
                if (earliestExit is { } exit)
                {
                    descent.Start(rays, exit, field, lane, gather);
                    targets[rays] = gather.Targets[t];
                    timesAtExits[rays++] = earliest - exit.WaterTime;
                }
            }

            descent.Descend(cellsPerStep);
            for (int ray = 0; ray < rays; ray++)
            {
                var path = descent.Path(ray, out double waterTime);
                visit(targets[ray].Pick, path, (timesAtExits[ray] - waterTime) * targets[ray].Lengthening);
            }
        }

        _descents.Return(descent);
    }

    private static Pool<RayDescent<T>> DescentsOn(Lazy<MeshCells> cells) => new(() => new(cells.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Lerp(T from, T to, float fraction) => T.MultiplyAdd(to - from, fraction, from);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T TimeBy(in Exit exit, Wavefield<T> field, MeshGather gather)
    {
        var tau = field.Tau.Vectors;
        int left = mesh.Index(exit.Point.Column - field.FirstColumn, exit.Point.Row);
        int right = left + mesh.Stride;
        T atLeft = Lerp(tau[left], tau[left + 1], exit.Point.Down);
        T atRight = Lerp(tau[right], tau[right + 1], exit.Point.Down);
        T atExit = Lerp(atLeft, atRight, exit.Point.Across);
        return T.MultiplyAdd(atExit, (float)gather.DistanceTo(exit), exit.WaterTime);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Earliest(Wavefield<T> field, MeshGather gather, int target)
    {
        T earliest = gather.ThroughWater[target];
        foreach (ref readonly var exit in gather.Exits[target].AsSpan())
        {
            earliest = T.Min(earliest, TimeBy(exit, field, gather));
        }

        return earliest;
    }

    /// <summary>The earliest time in one lane, and its exit, which is null if the direct water wave comes first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double EarliestInLane(Wavefield<T> field, int lane, MeshGather gather, int target, out Exit? best)
    {
        double earliest = gather.ThroughWater[target];
        best = null;
        foreach (ref readonly var exit in gather.Exits[target].AsSpan())
        {
            var point = exit.Point with { Column = exit.Point.Column - field.FirstColumn };
            float atExit = mesh.Interpolate(field.Tau.Floats, T.Count, lane, point);
            double time = (atExit * gather.DistanceTo(exit)) + exit.WaterTime;
            if (time < earliest)
            {
                earliest = time;
                best = exit;
            }
        }

        return earliest;
    }
}
