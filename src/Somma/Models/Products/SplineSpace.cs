using Somma.Surveys;

namespace Somma.Models.Products;

/// <summary>A spline on a grid of nodes, with a parameter at each: column by column, in the order of the vertical nodes.</summary>
internal sealed record SplineSpace : ProductSpace
{
    /// <summary>A B-spline's value at a node is mostly that node's coefficient, so a few corrections converge.</summary>
    private const int InterpolationSweeps = 4;

    public SplineSpace(Domain domain, SplineBasis x, SplineBasis z)
        : base(domain)
    {
        X = x;
        Z = z;
    }

    public override SplineBasis X { get; }

    public override SplineBasis Z { get; }

    public override int CellsPerRayStep => 2;

    public override (double Width, double Height) FinestDetail =>
        (Domain.Width / (X.Count - 1), (Domain.Top - Domain.Bottom) / (Z.Count - 1));

    /// <summary>The grid of Zollo et al. (2002): velocity at evenly spaced nodes, and a natural bicubic spline through them.</summary>
    public static SplineSpace Regular(Domain domain, int columns, int rows)
    {
        static SplineBasis Even(double from, double to, int count) =>
            new(
                SplineKind.Interpolating,
                [.. Enumerable.Range(0, count).Select(i => double.Lerp(from, to, i / (count - 1.0)))]
            );

        return new(domain, Even(domain.Left, domain.Right, columns), Even(domain.Bottom, domain.Top, rows));
    }

    /// <summary>A grid whose rows follow the ground and lie closest near it, and whose columns follow the sensors' spacing.</summary>
    public static SplineSpace HungFromGround(Domain domain, Stretch across, int columns, int rows, SplineKind kind) =>
        new(domain, new(kind, across.Nodes(columns)), new(kind, domain.Down().Nodes(rows))) { FollowsGround = true };

    public Position Node(int parameter)
    {
        double x = X.Nodes[parameter / Z.Count];
        double z = Z.Nodes[parameter % Z.Count];
        return new(x, FollowsGround ? Domain.ElevationAt(x, z) : z);
    }

    /// <summary>The parameters with which the spline takes a field's values at its nodes.</summary>
    public double[] Interpolate(Func<double, double, double> velocity)
    {
        Position[] nodes = [.. Enumerable.Range(0, Count).Select(Node)];
        double[] wanted =
        [
            .. nodes.Select(node => SumOf(Math.Clamp(velocity(node.X, node.Elevation), Floor, Ceiling))),
        ];
        double[] parameters = [.. wanted];
        var point = new BasisPoint(this);
        for (int sweep = 0; sweep < InterpolationSweeps; sweep++)
        {
            for (int p = 0; p < nodes.Length; p++)
            {
                parameters[p] += wanted[p] - point.MoveTo(nodes[p].X, nodes[p].Elevation).Sum(parameters);
            }
        }

        return parameters;
    }

    public override double[] ParameterDistances()
    {
        var distances = new double[Count];
        for (int p = 0; p < distances.Length; p++)
        {
            distances[p] = X.Nodes[p / Z.Count];
        }

        return distances;
    }

    public override IModelProbe Probe(double[] parameters) =>
        SplineProbe.Suits(this) ? new SplineProbe(this, parameters) : base.Probe(parameters);

    public override IReadOnlyList<ParameterBlock> Blocks() => [ThinPlate.Of(this)];

    public override IMedium<T> Medium<T>() => new SplineMedium<T>(X, Z);

    public override ParameterChart Chart()
    {
        ParameterCell Cell(int parameter)
        {
            var (column, row) = Math.DivRem(parameter, Z.Count);
            return new(column, FollowsGround ? row : Z.Count - 1 - row, Node(parameter));
        }

        return new([.. Enumerable.Range(0, Count).Select(Cell)], Logarithmic);
    }

    /// <summary>A node's error is that of the velocity there, so the map runs straight from node to node, as the paper's does.</summary>
    public override Func<double, double, double> ErrorField(double[] parameters, double[] errors)
    {
        var linear = new SplineSpace(Domain, new(SplineKind.Linear, X.Nodes), new(SplineKind.Linear, Z.Nodes));
        var point = new BasisPoint(linear with { FollowsGround = FollowsGround });
        var probe = Probe(parameters);
        return (x, elevation) =>
            point.MoveTo(x, elevation).Sum(errors) * (Logarithmic ? probe.VelocityAt(x, elevation) : 1);
    }
}
