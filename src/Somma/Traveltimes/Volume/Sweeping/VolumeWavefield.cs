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

    private static readonly Heading[] Headings = [new(1, 1), new(-1, 1), new(-1, -1), new(1, -1)];

    private readonly int _countEast;
    private readonly int _countNorth;
    private readonly int _rows;
    private readonly VolumeKernel<T> _kernel;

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
        _kernel = new(depths, shape.StepEast, ColumnsPerLine);
        _tau = new(checked(columns * _kernel.ColumnLength));
        _columns = new(columns);
        _nodes = GC.AllocateUninitializedArray<float>(checked(shape.Length * _rows * T.Count));
    }

    private int ColumnsPerLine => _countEast + (2 * Margin);

    /// <summary>Solves on each lane's columns, starting from the fine fields if there are any. Lanes beyond them stay idle.</summary>
    public TimeField[] Solve(float[] slowness, SourceMesh[] lanes, TimeField[]? near, CancellationToken cancellation)
    {
        _tau.Floats.Fill(float.PositiveInfinity);
        _columns.Vectors.Fill(new() { ChangedIn = float.NegativeInfinity });
        _source.Vectors[0].FixedRadius = near is null ? AtSource : FixedShare * SourceMesh.NearRadius;
        double[] headStarts = near is null ? new double[lanes.Length] : Array.ConvertAll(near, HeadStart.Of);
        Load(slowness, lanes, headStarts);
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
            cancellation.ThrowIfCancellationRequested();
            lastChange = Sweep(sweep) ? sweep : lastChange;
        }

        int length = _nodes.Length / T.Count;
        Unload(lanes.Length, length);
        TimeField FieldOf(SourceMesh columns, int lane) =>
            new(columns, new(_nodes, lane * length, length), near?[lane], headStarts[lane]);
        return [.. lanes.Select(FieldOf)];
    }

    private int Column(int i, int j) => ((j + Margin) * ColumnsPerLine) + i + Margin;

    private int Node(int i, int j, int row) => (Column(i, j) * _kernel.ColumnLength) + Margin + row;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(float[] slowness, SourceMesh[] lanes, double[] headStarts)
    {
        ref var source = ref _source.Vectors[0];
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            Lane.Of(ref source.I, lane) = lanes[lane].SourceEast;
            Lane.Of(ref source.J, lane) = lanes[lane].SourceNorth;
            Lane.Of(ref source.Row, lane) = lanes[lane].SourceDepth > 0 ? lanes[lane].SourceRow : float.NaN;
            Lane.Of(ref source.HeadStart, lane) = (float)(headStarts[lane] / lanes[lane].Spacing);
        }

        var states = _columns.Vectors;
        for (int column = 0; column < _countEast * _countNorth; column++)
        {
            var (j, i) = Math.DivRem(column, _countEast);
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

    /// <summary>Sweeps toward one corner, and tells whether any time fell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Sweep(int sweep)
    {
        var heading = Headings[sweep % Headings.Length];
        T now = sweep;
        T lastTimeThisWay = sweep - Headings.Length;
        uint changed = 0;
        fixed (T* tau = _tau.Vectors)
        fixed (float* slowness = _nodes)
        fixed (ColumnState<T>* states = _columns.Vectors)
        fixed (SourceColumn<T>* source = _source.Vectors)
        {
            for (int j = heading.North > 0 ? 0 : _countNorth - 1; (uint)j < _countNorth; j += heading.North)
            {
                for (int i = heading.East > 0 ? 0 : _countEast - 1; (uint)i < _countEast; i += heading.East)
                {
                    var state = states + Column(i, j);
                    T upwind = T.Max(state[-heading.East].ChangedIn, state[-heading.North * ColumnsPerLine].ChangedIn);
                    T due = T.Max(upwind, state->ChangedIn) > lastTimeThisWay;
                    if (T.Bits(due) == 0)
                    {
                        continue;
                    }

                    T* ownSlowness = (T*)slowness + (((j * _countEast) + i) * _rows);
                    var column = new SweptColumn<T>(i, j, heading, tau + Node(i, j, 0), ownSlowness, state);
                    T fell = _kernel.Advance(column, source, due);
                    state->ChangedIn = T.Select(fell, now, state->ChangedIn);
                    changed |= T.Bits(fell);
                }
            }
        }

        return changed != 0;
    }

    /// <summary>Copies each lane's τ to a run of its own, where a ray finds neighbouring nodes in one line of the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Unload(int lanes, int length)
    {
        for (int column = 0; column < _countEast * _countNorth; column++)
        {
            var (j, i) = Math.DivRem(column, _countEast);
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
