using System.Numerics;
using System.Runtime.CompilerServices;
using Somma.Compute;
using Somma.Surveys;

namespace Somma.Traveltimes.Eikonal;

/// <summary>Finds a ray in each lane by descending the gradient of time, from receiver to source, in midpoint steps of a cell or two.</summary>
internal sealed class RayDescent<T>(MeshCells cells)
    where T : unmanaged, ILanes<T>
{
    /// <summary>A descent that takes this many steps for each row and column has lost its way, and goes straight to the source.</summary>
    private const int MostStepsPerLine = 4;

    /// <summary>A descent is trapped, and goes straight too, if its last so many points gain less than this share of the length between them.</summary>
    private const int TrapSteps = 16;
    private const float LeastHeadway = 0.25f;

    /// <summary>Within this many steps of the source a ray goes straight to it, so as not to overshoot.</summary>
    private const float ArrivalSteps = 1.5f;

    /// <summary>A step is at most this multiple of the one that the cell at its middle calls for.</summary>
    private const float MostOverMidway = 1.5f;

    /// <summary>Within this many steps of the source, where rays turn sharply, each crosses one cell.</summary>
    private const float NearSourceSteps = 3;

    private readonly RayField<T> _field = new(cells);
    private readonly MeshGather[] _origins = new MeshGather[T.Count];
    private readonly Ending[] _endings = new Ending[T.Count];

    /// <summary>The points of every lane's ray, step by step. It grows with the longest ray.</summary>
    private Point[] _points = new Point[4 * cells.Mesh.Rows];
    private Position[] _path = [];
    private uint _started;

    /// <summary>Starts a lane's ray at an exit, in the field of an origin, which is in a given lane of a wavefield.</summary>
    public void Start(int lane, Exit exit, Wavefield<T> field, int laneOfField, MeshGather origin)
    {
        _field.Follow(lane, field, laneOfField, origin);
        _origins[lane] = origin;
        Lane.Of(ref _points[0].X, lane) = (float)(exit.Position.X - cells.Corner.X);
        Lane.Of(ref _points[0].Elevation, lane) = (float)(exit.Position.Elevation - cells.Corner.Elevation);
        _started |= 1u << lane;
    }

    /// <summary>Takes every ray that was started back to its source, or to where it entered from the water.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Descend(float cellsPerStep)
    {
        uint going = _started;
        _started = 0;
        int most = MostStepsPerLine * (cells.Mesh.Columns + cells.Mesh.Rows);
        var next = _points[0];
        for (int count = 1; going != 0; count++)
        {
            _field.Read(next.X, next.Elevation, out var here);
            if (count > _points.Length)
            {
                Array.Resize(ref _points, 2 * count);
            }

            _points[count - 1].X = here.X;
            _points[count - 1].Elevation = here.Elevation;
            going = End(going, T.Bits(here.FromWater), new(count, Arrival.FromWater));
            uint farFromSource = count < most ? T.Bits(here.Distance > here.Step * ArrivalSteps) : 0;
            going = End(going, ~farFromSource, new(count, Arrival.AtSource));
            going = End(going, Trapped(_points.AsSpan(0, count)), new(count - TrapSteps + 1, Arrival.Straight));

            // The midpoint rule: a whole step, against the direction that the ray has half a step back.
            T cellsInStep = T.Select(here.Distance > here.Step * (NearSourceSteps * cellsPerStep), cellsPerStep, 1f);
            T half = here.Step * cellsInStep * 0.5f;
            _field.Read(here.X - (half * here.AlongX), here.Elevation - (half * here.AlongZ), out var midway);
            T length = cellsInStep * T.Min(here.Step, midway.Step * MostOverMidway);
            next.X = T.Select(midway.FromWater, midway.X, here.X - (length * midway.AlongX));

            // Any point above the mesh is brought down to the seafloor.
            next.Elevation = T.Select(midway.FromWater, float.MaxValue, here.Elevation - (length * midway.AlongZ));
        }
    }

    /// <summary>A lane's ray, which is valid until the next call, and the time that its wave spent in the water before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Position> Path(int lane, out double waterTime)
    {
        var (count, arrival) = _endings[lane];
        var origin = _origins[lane];
        if (_path.Length < count + TrapSteps)
        {
            _path = new Position[_points.Length + TrapSteps];
        }

        var (left, top) = cells.Corner;
        var points = _points.AsSpan(0, count);
        var path = _path.AsSpan();
        for (int n = 0; n < points.Length; n++)
        {
            path[n] = new(left + Lane.Of(ref points[n].X, lane), top + Lane.Of(ref points[n].Elevation, lane));
        }

        var last = path[count - 1];
        bool fromWater = arrival == Arrival.FromWater;
        waterTime = fromWater ? last.DistanceTo(origin.Position) / cells.Mesh.Domain.Water!.Velocity : 0;
        if (fromWater || origin.Cell is null)
        {
            return path[..count];
        }

        int steps = arrival == Arrival.Straight ? TrapSteps : 1;
        for (int step = 1; step <= steps; step++)
        {
            double share = (double)step / steps;
            path[count++] = new(
                double.Lerp(last.X, origin.Position.X, share),
                double.Lerp(last.Elevation, origin.Position.Elevation, share)
            );
        }

        return path[..count];
    }

    /// <summary>
    /// Under the source, in ground many times as fast as that above, time changes less across a cell than its interpolation errs.
    /// A descent can go to and fro there. The rest of its way is straight up to the source.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Trapped(Span<Point> points)
    {
        ref var last = ref points[^1];
        last.Travelled = points.Length == 1 ? 0f : points[^2].Travelled + last.DistanceTo(points[^2]);
        if (points.Length < TrapSteps)
        {
            return 0;
        }

        ref var earlier = ref points[^TrapSteps];
        return T.Bits(last.DistanceTo(earlier) <= (last.Travelled - earlier.Travelled) * LeastHeadway);
    }

    /// <summary>Ends those of some lanes that are still going, and gives the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint End(uint going, uint lanes, Ending ending)
    {
        for (uint left = going & lanes; left != 0; left &= left - 1)
        {
            _endings[BitOperations.TrailingZeroCount(left)] = ending;
        }

        return going & ~lanes;
    }

    private enum Arrival
    {
        /// <summary>The source is one step on.</summary>
        AtSource,

        /// <summary>The rest of the way is straight.</summary>
        Straight,

        /// <summary>The ray ends on the seafloor.</summary>
        FromWater,
    }

    /// <summary>How many of a lane's points count, and what follows them.</summary>
    private readonly record struct Ending(int Points, Arrival Arrival);

    private struct Point
    {
        public T X;
        public T Elevation;

        /// <summary>The length of the path up to it.</summary>
        public T Travelled;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly T DistanceTo(in Point other)
        {
            T dx = X - other.X;
            T dz = Elevation - other.Elevation;
            return T.Sqrt(T.MultiplyAdd(dx, dx, dz * dz));
        }
    }
}
