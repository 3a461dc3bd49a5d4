using Somma.Surveys;

namespace Somma.Tests.Traveltimes.Volume;

/// <summary>
/// A plain reference for the 3-D solver, which shares neither its code nor its method: factored fast marching of second order
/// (Treister and Haber 2016), in double precision, on a cubic grid under level ground, from a source at a node.
/// </summary>
internal sealed class PlainMarching
{
    private readonly int[] _counts;
    private readonly int[] _strides;
    private readonly double _step;
    private readonly int _source;
    private readonly double[] _tau;
    private readonly bool[] _settled;

    /// <param name="counts">The nodes east, north and down from the origin.</param>
    /// <param name="step">Their spacing, in metres.</param>
    /// <param name="source">The source, at one of them.</param>
    /// <param name="velocity">In m/s.</param>
    public PlainMarching(int[] counts, double step, Point3D source, Func<Point3D, double> velocity)
    {
        _counts = counts;
        _strides = [1, counts[0], counts[0] * counts[1]];
        _step = step;
        _source = NodeAt(source);
        _tau = new double[_strides[2] * counts[2]];
        _settled = new bool[_tau.Length];
        _tau[_source] = 1 / velocity(source);

        var front = new PriorityQueue<int, double>([(_source, 0)]);
        while (front.TryDequeue(out int node, out double time))
        {
            // A node is queued again whenever its time changes, and only its latest entry counts.
            if (_settled[node] || time != Time(node))
            {
                continue;
            }

            _settled[node] = true;
            foreach (int next in Neighbours(node).Where(next => !_settled[next]))
            {
                _tau[next] = Update(next, 1 / velocity(PointOf(next)));
                front.Enqueue(next, Time(next));
            }
        }
    }

    public double TimeAt(Point3D node) => Time(NodeAt(node));

    private int NodeAt(Point3D p) =>
        (int)Math.Round((p.East + (_strides[1] * p.North) - (_strides[2] * p.Elevation)) / _step);

    private int Index(int node, int axis) => node / _strides[axis] % _counts[axis];

    private Point3D PointOf(int node) => new(_step * Index(node, 0), _step * Index(node, 1), -_step * Index(node, 2));

    private double Distance(int node) => PointOf(node).DistanceTo(PointOf(_source));

    private double Time(int node) => _tau[node] * Distance(node);

    /// <summary>The node so many steps along an axis; null beyond the grid.</summary>
    private int? Moved(int node, int axis, int steps) =>
        (uint)(Index(node, axis) + steps) < _counts[axis] ? node + (steps * _strides[axis]) : null;

    private IEnumerable<int> Neighbours(int node) =>
        Enumerable.Range(0, 6).Select(n => Moved(node, n / 2, n % 2 == 0 ? -1 : 1)).OfType<int>();

    private double SettledTime(int? node) =>
        node is { } known && _settled[known] ? Time(known) : double.PositiveInfinity;

    /// <summary>Solves Σ (a τ − b)² = s², dropping the latest neighbour for as long as the root is not upwind of all.</summary>
    private double Update(int node, double slowness)
    {
        var terms = Enumerable
            .Range(0, 3)
            .Select(axis => Upwind(node, axis))
            .OfType<Term>()
            .OrderBy(term => term.Time)
            .ToList();
        while (true)
        {
            double aa = terms.Sum(term => term.A * term.A);
            double ab = terms.Sum(term => term.A * term.B);
            double bb = terms.Sum(term => term.B * term.B) - (slowness * slowness);
            double root = (ab + Math.Sqrt((ab * ab) - (aa * bb))) / aa;
            if (terms.Count == 1 || terms.TrueForAll(term => term.A * root >= term.B))
            {
                return root;
            }

            terms.RemoveAt(terms.Count - 1);
        }
    }

    /// <summary>The derivative of T = r τ away from the earlier settled neighbour on an axis, as A τ − B.</summary>
    private Term? Upwind(int node, int axis)
    {
        int side = SettledTime(Moved(node, axis, -1)) <= SettledTime(Moved(node, axis, 1)) ? -1 : 1;
        if (Moved(node, axis, side) is not { } near || !_settled[near])
        {
            return null;
        }

        double scale = Distance(node) / _step;
        double cosine = side * (Index(_source, axis) - Index(node, axis)) / scale;
        return Moved(node, axis, 2 * side) is { } far && SettledTime(far) <= Time(near)
            ? new((1.5 * scale) + cosine, scale * ((2 * _tau[near]) - (0.5 * _tau[far])), Time(near))
            : new(scale + cosine, scale * _tau[near], Time(near));
    }

    private readonly record struct Term(double A, double B, double Time);
}
