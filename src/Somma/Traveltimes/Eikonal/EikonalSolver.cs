using System.Numerics.Tensors;
using Somma.Compute;
using Somma.Models;

namespace Somma.Traveltimes.Eikonal;

/// <summary>First arrivals from the eikonal equation. Many models fill the lanes with models; a single one fills them with its sources.</summary>
internal sealed class EikonalSolver<T> : IAdjointSolver
    where T : unmanaged, ILanes<T>
{
    private const int RaysPerJob = 64;
    private const int FewestColumnsPerJob = 1000;

    /// <summary>A gradient is summed over parts of the gathers that do not depend on the threads, so neither does its rounding.</summary>
    private const int MostParts = 8;

    private readonly ModelSpace _space;
    private readonly MeshedLayout<T> _meshed;
    private readonly INodeSampler _sampler;
    private readonly Pool<LaneArray<T>> _scratches;
    private readonly Pool<Tape<T>> _tapes;
    private readonly Pool<LaneArray<T>> _sums;

    public EikonalSolver(ModelSpace space, MeshedLayout<T> meshed)
    {
        var mesh = meshed.Mesh;
        _space = space;
        _meshed = meshed;
        _sampler = space.Sampler(new(mesh.Domain, mesh.X, mesh.Sigma, mesh.Index(0, 0), mesh.Stride));
        _scratches = new(() => new(_sampler.ScratchLength));
        _tapes = new(() => new(mesh));
        _sums = new(() => new(mesh.Length));
    }

    public int Batch => T.Count;

    public int Rows => _meshed.Mesh.Rows;

    public void Solve(ReadOnlySpan<double[]> models, ReadOnlySpan<double[]> times)
    {
        var scratch = _scratches.Take();
        var slowness = _meshed.Media.Take();
        var field = _meshed.Fields.Take();
        for (int first = 0; first < models.Length; first += T.Count)
        {
            int count = Math.Min(T.Count, models.Length - first);
            _sampler.Slowness(models.Slice(first, count), .., scratch, slowness);
            foreach (var gather in _meshed.Gathers)
            {
                field.Solve(slowness, [gather]);
                _meshed.Reader.ReadModels(field, gather, times.Slice(first, count));
            }
        }

        _scratches.Return(scratch);
        _meshed.Media.Return(slowness);
        _meshed.Fields.Return(field);
    }

    public double[] Trace(double[] model, Execution execution, RayVisitor? visit = null)
    {
        var batches = _meshed.Batches;
        var recalled = _meshed.Recall(_space, model.AsSpan(0, _space.Count));
        var slowness = recalled is null ? Sample(model, execution) : null;
        var fields = recalled ?? new Wavefield<T>[batches.Length];
        var times = new double[_meshed.Paths];
        execution.For(batches.Length, b =>
        {
            if (slowness is not null)
            {
                fields[b] = _meshed.Fields.Take();
                fields[b].Solve(slowness, batches[b].Gathers);
            }

            _meshed.Reader.ReadTimes(fields[b], batches[b], times);
            if (visit is not null)
            {
                VisitRays(fields[b], batches[b], visit, execution);
            }

            if (!_meshed.KeepsFields)
            {
                _meshed.Fields.Return(fields[b]);
            }
        });

        if (slowness is not null)
        {
            _meshed.Media.Return(slowness);
        }

        if (_meshed.KeepsFields)
        {
            _meshed.Keep(new(_space, model[.._space.Count], fields));
        }

        return times;
    }

    public void Differentiate(
        ReadOnlySpan<double[]> models,
        TimeSlope slope,
        ReadOnlySpan<double[]> gradients,
        Execution execution
    )
    {
        var scratch = _scratches.Take();
        var slowness = _meshed.Media.Take();
        var parts = new LaneArray<T>[Math.Min(MostParts, _meshed.Gathers.Length)];
        for (int first = 0; first < models.Length; first += T.Count)
        {
            var lanes = first..Math.Min(first + T.Count, models.Length);
            _sampler.Slowness(models[lanes], .., scratch, slowness);
            execution.For(parts.Length, part => parts[part] = BySlowness(slowness, slope, lanes, part, parts.Length));
            foreach (var part in parts.AsSpan(1))
            {
                TensorPrimitives.Add(parts[0].Floats, part.Floats, parts[0].Floats);
            }

            _sampler.Gradients(slowness, parts[0], scratch, gradients[lanes]);
            Array.ForEach(parts, _sums.Return);
        }

        _scratches.Return(scratch);
        _meshed.Media.Return(slowness);
    }

    /// <summary>The derivatives of the costs with respect to each node's slowness, summed over one part of the gathers, in borrowed memory.</summary>
    private LaneArray<T> BySlowness(LaneArray<T> slowness, TimeSlope slope, Range models, int part, int parts)
    {
        var field = _meshed.Fields.Take();
        var tape = _tapes.Take();
        var sum = _sums.Take();
        sum.Floats.Clear();
        for (int g = part; g < _meshed.Gathers.Length; g += parts)
        {
            var gather = _meshed.Gathers[g];
            field.Solve(slowness, [gather], tape);
            _meshed.Reader.Weigh(field, gather, slope, models, tape.Weights.Vectors);
            tape.PlayBackward(sum);
            field.UndoSeed(gather, tape.Weights.Vectors, sum.Vectors);
        }

        _meshed.Fields.Return(field);
        _tapes.Return(tape);
        return sum;
    }

    /// <summary>One model's slowness in every lane, in borrowed memory.</summary>
    private LaneArray<T> Sample(double[] model, Execution execution)
    {
        var slowness = _meshed.Media.Take();
        int columns = _meshed.Mesh.Columns;
        int jobs = Math.Clamp(columns / FewestColumnsPerJob, 1, MostParts);
        execution.For(jobs, job =>
        {
            var scratch = _scratches.Take();
            var own = (columns * job / jobs)..(columns * (job + 1) / jobs);
            _sampler.Slowness([model], own, scratch, slowness);
            _scratches.Return(scratch);
        });
        return slowness;
    }

    private void VisitRays(Wavefield<T> field, GatherBatch batch, RayVisitor visit, Execution execution) =>
        execution.For((batch.Paths.Length + RaysPerJob - 1) / RaysPerJob, job =>
        {
            var paths = batch.Paths.AsSpan(job * RaysPerJob);
            paths = paths[..Math.Min(RaysPerJob, paths.Length)];
            _meshed.Reader.ReadRays(field, batch, paths, _space.CellsPerRayStep, visit);
        });
}
