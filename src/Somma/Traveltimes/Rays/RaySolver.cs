using System.Numerics;
using System.Runtime.InteropServices;
using Somma.Compute;
using Somma.Models;
using Somma.Surveys;

namespace Somma.Traveltimes.Rays;

/// <summary>
/// First arrivals by two-point ray shooting, with rays across the lanes. A wave that creeps along the surface is no
/// ray, so its time is worked out apart, and competes with theirs.
/// </summary>
internal sealed class RaySolver<T> : ITraveltimeSolver
    where T : unmanaged, ILanes<T>
{
    private readonly RayFrame _frame;
    private readonly RayGather[] _gathers;
    private readonly int _picks;
    private readonly Pool<Workspace> _workspaces;

    /// <summary>Points along the surface, and the middles of the pieces between them.</summary>
    private readonly double[] _surfaceX;
    private readonly Vector2[] _surface, _middles;

    public RaySolver(ModelSpace space, Layout layout, Fineness fineness)
    {
        Require.That(space.Domain.Water is null, "Ray shooting does not cross a water layer. Use --solver eikonal on a marine line.");
        (_frame, _picks) = (new(space, fineness), layout.Count);
        _gathers = [.. layout.Gathers.Select(g => new RayGather(g, _frame))];
        _surfaceX = [.. Enumerable.Range(0, fineness.Columns + 1).Select(i => (double)i / fineness.Columns)];
        _surface = [.. _surfaceX.Select(x => new Vector2((float)x, _frame.GroundAt((float)x)))];
        _middles = [.. _surface.Zip(_surface.Skip(1), (a, b) => (a + b) / 2)];
        _workspaces = new(() =>
        {
            IMedium<T> medium = space.X is SpectralBasis x ? new SpectralMedium<T>(x, (SpectralBasis)space.Z) : new SplineMedium<T>((SplineBasis)space.X, (SplineBasis)space.Z);
            var bundle = new RayBundle<T>(_frame, medium);
            return new(medium, bundle, new(_frame, bundle, fineness), new double[_surface.Length], new RayArrival[_gathers.Max(g => g.Targets.Length)]);
        });
    }

    public int Batch => 1;

    public void Solve(ReadOnlySpan<double[]> models, ReadOnlySpan<double[]> times)
    {
        var work = _workspaces.Take();
        for (int m = 0; m < models.Length; m++)
        {
            Load(work, models[m]);
            foreach (var gather in _gathers)
            {
                Solve(work, gather, times[m]);
            }
        }

        _workspaces.Return(work);
    }

    public double[] Trace(double[] model, Execution execution, RayVisitor? visit = null)
    {
        var times = new double[_picks];
        int shares = Math.Min(execution.Threads, _gathers.Length);
        execution.For(shares, share =>
        {
            var work = _workspaces.Take();
            Load(work, model);
            for (int g = share; g < _gathers.Length; g += shares)
            {
                execution.Cancellation.ThrowIfCancellationRequested();
                Solve(work, _gathers[g], times);
                if (visit is not null)
                {
                    Visit(work, _gathers[g], times, visit);
                }
            }

            _workspaces.Return(work);
        });
        return times;
    }

    private void Load(Workspace work, double[] model)
    {
        work.Medium.Load(_frame.Space.Coefficients(model));
        Span<float> slowness = stackalloc float[T.Count];
        for (int first = 0; first < _middles.Length; first += T.Count)
        {
            int count = Math.Min(T.Count, _middles.Length - first);
            work.Bundle.Slowness(_middles.AsSpan(first, count), slowness);
            for (int i = first; i < first + count; i++)
            {
                work.AlongSurface[i + 1] = work.AlongSurface[i] + (slowness[i - first] * Vector2.Distance(_surface[i], _surface[i + 1]));
            }
        }
    }

    private void Solve(Workspace work, RayGather gather, double[] times)
    {
        work.Fan.Solve(gather, work.Arrivals.AsSpan(0, gather.Targets.Length));
        double atOrigin = Polyline.Interpolate(_surfaceX, work.AlongSurface, gather.Origin.X);
        for (int t = 0; t < gather.Targets.Length; t++)
        {
            ref var arrival = ref work.Arrivals[t];
            var point = gather.Points[t];
            if (gather.OnSurface && t < gather.SurfaceX.Length && _frame.GroundAt(point.X) - point.Y < 1e-3f * _frame.Step.Y)
            {
                float creeping = (float)Math.Abs(Polyline.Interpolate(_surfaceX, work.AlongSurface, point.X) - atOrigin);
                arrival = creeping < arrival.Time ? new(creeping, double.NaN, 0) : arrival;
            }
            else if (float.IsInfinity(arrival.Time) || Vector2.Distance(point, gather.Origin) < _frame.Step.Y)
            {
                arrival = new(Straight(work, gather.Origin, point), double.NaN, 0);
            }

            times[gather.Targets[t].Pick] = arrival.Time * _frame.Seconds * gather.Targets[t].Lengthening;
        }
    }

    /// <summary>The time along the straight line, for a target too near for a ray to be worth it or that none comes near.</summary>
    private static float Straight(Workspace work, Vector2 from, Vector2 to)
    {
        Span<Vector2> points = stackalloc Vector2[4];
        Span<float> slowness = stackalloc float[4];
        for (int i = 0; i < points.Length; i++)
        {
            points[i] = Vector2.Lerp(from, to, (i + 0.5f) / points.Length);
        }

        work.Bundle.Slowness(points, slowness);
        return Vector2.Distance(from, to) * (slowness[0] + slowness[1] + slowness[2] + slowness[3]) / 4;
    }

    /// <summary>Shoots each target's ray again, and shifts it, more toward its end, to close what little it misses by.</summary>
    private void Visit(Workspace work, RayGather gather, double[] times, RayVisitor visit)
    {
        var (points, path) = (new List<Vector2>(), new List<Position>());
        for (int first = 0; first < gather.Targets.Length; first += T.Count)
        {
            var arrivals = work.Arrivals[first..Math.Min(gather.Targets.Length, first + T.Count)];
            work.Bundle.Shoot(gather.Origin, Array.ConvertAll(arrivals, a => double.IsNaN(a.Angle) ? -Math.PI / 2 : a.Angle));
            for (int lane = 0; lane < arrivals.Length; lane++)
            {
                var (target, arrival) = (gather.Points[first + lane], arrivals[lane]);
                points.Clear();
                if (double.IsNaN(arrival.Angle))
                {
                    bool creeping = gather.OnSurface && first + lane < gather.SurfaceX.Length;
                    int pieces = 2 + (int)(Vector2.Distance(gather.Origin, target) / _frame.Step.X);
                    points.AddRange(Enumerable.Range(0, pieces + 1).Select(i => Vector2.Lerp(gather.Origin, target, (float)i / pieces)).Select(p => creeping ? p with { Y = float.MaxValue } : p));
                }
                else
                {
                    work.Bundle.Path(lane, arrival.Until, points);
                    var passage = work.Bundle.Passage(lane, points.Count - 1, target);
                    var miss = target - (passage.Exists && arrival.Until == arrival.Time ? passage.Position : points[^1]);
                    for (int n = 1; n < points.Count; n++)
                    {
                        points[n] += miss * n / points.Count;
                    }

                    points.Add(target);
                }

                path.Clear();
                path.AddRange(Enumerable.Reverse(points).Select(p => _frame.InMetres(p with { Y = Math.Min(p.Y, _frame.GroundAt(p.X)) })));
                visit(gather.Targets[first + lane].Pick, CollectionsMarshal.AsSpan(path), times[gather.Targets[first + lane].Pick]);
            }
        }
    }

    private sealed record Workspace(IMedium<T> Medium, RayBundle<T> Bundle, RayFan<T> Fan, double[] AlongSurface, RayArrival[] Arrivals);
}
