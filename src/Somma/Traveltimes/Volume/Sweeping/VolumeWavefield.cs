using System.Runtime.CompilerServices;
using Somma.Compute;
using Somma.Surveys;
using Somma.Traveltimes.Eikonal;

namespace Somma.Traveltimes.Volume.Sweeping;

/// <summary>
/// The first arrivals of one source in each lane, by fast sweeping (Zhao 2005). The columns are swept toward each of the four
/// corners of the map in turn. A lane takes part only where its own wave has changed, so no source affects another's times.
/// </summary>
internal sealed unsafe class VolumeWavefield<T>
    where T : unmanaged, ILanes<T>
{
    private const int Margin = Mesh.Margin;

    /// <summary>Each round of four sweeps lets a ray turn a full circle on the map, so few need more than three.</summary>
    private const int MostSweeps = 40;

    /// <summary>Seeds within this share of the fine field's radius stay fixed. It is short of 1 so that rounding fixes no other node.</summary>
    private const float FixedShare = 0.99f;

    /// <summary>Without a fine field, only a node this close to the source, in spacings, stays fixed.</summary>
    private const float AtSource = 1e-4f;

    /// <summary>A sweep takes the columns in square blocks of this side.</summary>
    private const int Block = 8;

    private static readonly Heading[] Headings = [new(1, 1), new(-1, 1), new(-1, -1), new(1, -1)];

    private readonly int _countEast;
    private readonly int _countNorth;
    private readonly int _rows;
    private readonly int _columnLength;
    private readonly Pool<VolumeKernel<T>> _kernels;

    // These two have a margin of unreached columns and rows, which spares the stencil any test for the edge.
    private readonly LaneArray<T> _tau;
    private readonly LaneArray<ColumnState<T>> _columns;

    /// <summary>While sweeping, the slowness of each node in each lane. Afterwards it is reused for the fields, lane after lane.</summary>
    private readonly float[] _nodes;

    private readonly LaneArray<SourceColumn<T>> _source = new(1);

    public VolumeWavefield(MapGrid shape, double[] depths)
    {
        _countEast = shape.CountEast;
        _countNorth = shape.CountNorth;
        _rows = depths.Length;
        int columns = ColumnsPerLine * (_countNorth + (2 * Margin));
        _columnLength = VolumeKernel<T>.ColumnLength(_rows);
        _kernels = new(() => new(depths, shape.StepEast, ColumnsPerLine));
        _tau = new(checked(columns * _columnLength));
        _columns = new(columns);
        _nodes = GC.AllocateUninitializedArray<float>(checked(shape.Length * _rows * T.Count));
    }

    private int ColumnsPerLine => _countEast + (2 * Margin);

    /// <summary>Solves on each lane's columns, starting from the fine fields if there are any. Lanes beyond them stay idle.</summary>
    public TimeField[] Solve(float[] slowness, SourceMesh[] lanes, TimeField[]? near, Execution execution)
    {
        _tau.Floats.Fill(float.PositiveInfinity);
        _columns.Vectors.Fill(new() { ChangedIn = float.NegativeInfinity });
        _source.Vectors[0].FixedRadius = near is null ? AtSource : FixedShare * SourceMesh.NearRadius;
        double[] headStarts = near is null ? new double[lanes.Length] : Array.ConvertAll(near, HeadStart.Of);
        Load(slowness, lanes, headStarts, execution);
        foreach (var (lane, columns) in lanes.Index())
        {
            var seeds = new Seeds(columns, headStarts[lane]);
            Start(lane, seeds.OnSeafloor());
            Start(lane, seeds.AtSource(slowness));
            Start(lane, near is null ? [] : seeds.From(near[lane]));
        }

        int lastChange = 0;
        for (int sweep = 0; sweep < MostSweeps && sweep < lastChange + Headings.Length; sweep++)
        {
            lastChange = Sweep(sweep, execution) ? sweep : lastChange;
        }

        int length = _nodes.Length / T.Count;
        execution.For(_countNorth, j => UnloadLine(j, lanes.Length, length));
        TimeField FieldOf(SourceMesh columns, int lane) =>
            new(columns, new(_nodes, lane * length, length), near?[lane], headStarts[lane]);
        return [.. lanes.Select(FieldOf)];
    }

    private int Column(int i, int j) => ((j + Margin) * ColumnsPerLine) + i + Margin;

    private int Node(int i, int j, int row) => (Column(i, j) * _columnLength) + Margin + row;

    private void Load(float[] slowness, SourceMesh[] lanes, double[] headStarts, Execution execution)
    {
        ref var source = ref _source.Vectors[0];
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            Lane.Of(ref source.I, lane) = lanes[lane].SourceEast;
            Lane.Of(ref source.J, lane) = lanes[lane].SourceNorth;
            Lane.Of(ref source.Row, lane) = lanes[lane].SourceDepth > 0 ? lanes[lane].SourceRow : float.NaN;
            Lane.Of(ref source.HeadStart, lane) = (float)(headStarts[lane] / lanes[lane].Spacing);
        }

        execution.For(_countNorth, j => LoadLine(j, slowness, lanes));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadLine(int j, float[] slowness, SourceMesh[] lanes)
    {
        var states = _columns.Vectors;
        for (int i = 0; i < _countEast; i++)
        {
            int column = (j * _countEast) + i;
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                var own = lanes[lane];
                own.SampleColumn(slowness, i, j, _nodes.AsSpan((column * _rows * T.Count) + lane), T.Count);
                double drop = (own.Source.Elevation - own.Ground[column]) / own.Spacing;
                Lane.Of(ref states[Column(i, j)].Drop, lane) = (float)drop;
            }
        }
    }

    private void Start(int lane, IEnumerable<Seed> seeds)
    {
        foreach (var (i, j, row, tau) in seeds)
        {
            ref float known = ref Lane.Of(ref _tau.Vectors[Node(i, j, row)], lane);
            known = Math.Min(known, (float)tau);

            // A seed may be fixed, and then never changes, so its neighbours must see it as a change of the first sweep.
            Lane.Of(ref _columns.Vectors[Column(i, j)].ChangedIn, lane) = 0;
        }
    }

    /// <summary>
    /// Sweeps toward one corner, and tells whether any time fell. A column reads only those upwind of it, so the blocks of one
    /// diagonal are independent, and idle threads may share them.
    /// </summary>
    private bool Sweep(int sweep, Execution execution)
    {
        int blocksEast = (_countEast + Block - 1) / Block;
        int blocksNorth = (_countNorth + Block - 1) / Block;
        bool changed = false;
        for (int diagonal = 0; diagonal < blocksEast + blocksNorth - 1; diagonal++)
        {
            int first = Math.Max(0, diagonal - blocksNorth + 1);
            int last = Math.Min(diagonal, blocksEast - 1);
            execution.For(last + 1 - first, n =>
            {
                var kernel = _kernels.Take();
                if (SweepBlock(sweep, blockEast: first + n, blockNorth: diagonal - first - n, kernel))
                {
                    changed = true;
                }

                _kernels.Return(kernel);
            });
        }

        return changed;
    }

    /// <summary>Blocks, and the steps within them, are counted from the corner where the sweep starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool SweepBlock(int sweep, int blockEast, int blockNorth, VolumeKernel<T> kernel)
    {
        var heading = Headings[sweep % Headings.Length];
        int endEast = Math.Min(_countEast, (blockEast + 1) * Block);
        int endNorth = Math.Min(_countNorth, (blockNorth + 1) * Block);
        T now = sweep;
        T lastTimeThisWay = sweep - Headings.Length;
        uint changed = 0;
        fixed (T* tau = _tau.Vectors)
        fixed (float* slowness = _nodes)
        fixed (ColumnState<T>* states = _columns.Vectors)
        fixed (SourceColumn<T>* source = _source.Vectors)
        {
            for (int stepNorth = blockNorth * Block; stepNorth < endNorth; stepNorth++)
            {
                int j = heading.North > 0 ? stepNorth : _countNorth - 1 - stepNorth;
                for (int stepEast = blockEast * Block; stepEast < endEast; stepEast++)
                {
                    int i = heading.East > 0 ? stepEast : _countEast - 1 - stepEast;
                    var state = states + Column(i, j);
                    T upwind = T.Max(state[-heading.East].ChangedIn, state[-heading.North * ColumnsPerLine].ChangedIn);
                    T due = T.Max(upwind, state->ChangedIn) > lastTimeThisWay;
                    if (T.Bits(due) == 0)
                    {
                        continue;
                    }

                    T* ownSlowness = (T*)slowness + (((j * _countEast) + i) * _rows);
                    var column = new SweptColumn<T>(i, j, heading, tau + Node(i, j, 0), ownSlowness, state);
                    T fell = kernel.Advance(column, source, due);
                    state->ChangedIn = T.Select(fell, now, state->ChangedIn);
                    changed |= T.Bits(fell);
                }
            }
        }

        return changed != 0;
    }

    /// <summary>Copies each lane's τ to a run of its own, where a ray finds neighbouring nodes in one line of the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UnloadLine(int j, int lanes, int length)
    {
        for (int i = 0; i < _countEast; i++)
        {
            int column = (j * _countEast) + i;
            var tau = _tau.Floats.Slice(Node(i, j, 0) * T.Count, _rows * T.Count);
            for (int lane = 0; lane < lanes; lane++)
            {
                var own = _nodes.AsSpan((lane * length) + (column * _rows), _rows);
                for (int k = 0; k < own.Length; k++)
                {
                    own[k] = tau[(k * T.Count) + lane];
                }
            }
        }
    }
}
