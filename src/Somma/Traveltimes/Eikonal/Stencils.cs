namespace Somma.Traveltimes.Eikonal;

/// <summary>
/// A one-sided difference on uneven spacing: f′ ≈ (1 + w)(f − f₁) / h₁ − w (f₁ − f₂) / h₂, where f₁ and f₂ are the
/// two nodes upwind, near and far. It is of second order for w = h₁ / (h₁ + h₂), and of first for w = 0.
/// </summary>
/// <param name="PerNear">1 / h₁.</param>
/// <param name="PerFar">1 / h₂.</param>
/// <param name="Weight">w.</param>
internal readonly record struct Difference(float PerNear, float PerFar, float Weight)
{
    /// <summary>The second-order difference at a node, for a wave that goes up (1) or down (−1) a list of coordinates.</summary>
    public static Difference Along(double[] coordinates, int at, int direction, double unit)
    {
        double near = GapBefore(at);
        double far = GapBefore(at - direction);
        return new((float)(1 / near), (float)(1 / far), (float)(near / (near + far)));

        // Beyond the edge any spacing serves, since the nodes there are never reached.
        double GapBefore(int i) =>
            Spans(coordinates, i - direction, i) ? Math.Abs(coordinates[i] - coordinates[i - direction]) / unit : 1;
    }

    /// <summary>Whether a list has both nodes.</summary>
    public static bool Spans(double[] coordinates, int from, int to) =>
        Math.Min(from, to) >= 0 && Math.Max(from, to) < coordinates.Length;
}

/// <summary>
/// How a wave enters a column from one side. Row σ descends by Dip + σ Spread for each unit that it advances: the near pair
/// holds between the last column and this one, and the far pair one column earlier.
/// </summary>
internal readonly record struct ColumnStencil(
    Difference Difference,
    float NearDip,
    float NearSpread,
    float FarDip,
    float FarSpread
);

/// <summary>One update in a column.</summary>
/// <param name="Row">The node to update.</param>
/// <param name="Direction">Downward (1) or upward (−1).</param>
/// <param name="Sign">The direction as a float, which spares the sweep a conversion.</param>
/// <param name="Difference">The difference down the column.</param>
internal readonly record struct SweepStep(int Row, int Direction, float Sign, Difference Difference)
{
    /// <summary>The sweeps down and up a column. Each update waits for the last of its sweep, so the two take turns to keep the processor busy.</summary>
    public static IEnumerable<SweepStep> DownAndUp(double[] rows, double unit)
    {
        SweepStep Step(int row, int direction) =>
            new(row, direction, direction, Difference.Along(rows, row, direction, unit));

        for (int k = 1; k < rows.Length; k++)
        {
            yield return Step(k, direction: 1);
            yield return Step(rows.Length - 1 - k, direction: -1);
        }
    }
}

/// <summary>The mesh's geometry as the sweep uses it: in single precision, in units of the mesh's width, with depth positive down.</summary>
internal sealed class Stencils
{
    /// <summary>A bend of the ground, as a change of slope, at which the second-order term counts half. Across a sharp one it would do harm.</summary>
    private const double SharpBend = 0.25;

    private readonly Mesh _mesh;

    public Stencils(Mesh mesh)
    {
        _mesh = mesh;
        X = [.. mesh.X.Select(Across)];
        Surface = [.. mesh.Top.Select(Depth)];
        Thickness = [.. mesh.Thickness.Select(h => (float)(h / mesh.Domain.Width))];
        Sigma = [.. mesh.Sigma.Select(s => (float)s)];
        Rightward = [.. Enumerable.Range(0, mesh.Columns).Select(i => Entry(i, 1))];
        Leftward = [.. Enumerable.Range(0, mesh.Columns).Select(i => Entry(i, -1))];
        Sweeps = [.. SweepStep.DownAndUp(mesh.Sigma, unit: 1)];
    }

    public float[] X { get; }

    public float[] Surface { get; }

    public float[] Thickness { get; }

    public float[] Sigma { get; }

    public ColumnStencil[] Rightward { get; }

    public ColumnStencil[] Leftward { get; }

    public SweepStep[] Sweeps { get; }

    public float Across(double x) => (float)((x - _mesh.Domain.Left) / _mesh.Domain.Width);

    public float Depth(double elevation) => (float)((_mesh.Top[0] - elevation) / _mesh.Domain.Width);

    private ColumnStencil Entry(int column, int direction)
    {
        int near = column - direction;
        int far = near - direction;
        double nearDip = -Slope(_mesh.Top, near, column);
        double farDip = -Slope(_mesh.Top, far, near);

        var difference = Difference.Along(_mesh.X, column, direction, _mesh.Domain.Width);
        double bend = (nearDip - farDip) / SharpBend;
        float weight = (float)(difference.Weight / (1 + (bend * bend)));
        return new(
            Difference: difference with
            {
                Weight = weight,
            },
            NearDip: (float)nearDip,
            NearSpread: (float)Slope(_mesh.Thickness, near, column),
            FarDip: (float)farDip,
            FarSpread: (float)Slope(_mesh.Thickness, far, near)
        );
    }

    /// <summary>The change of a value from one column to another, over the distance between them; 0 beyond the edge.</summary>
    private double Slope(double[] values, int from, int to)
    {
        if (!Difference.Spans(values, from, to))
        {
            return 0;
        }

        return (values[to] - values[from]) / Math.Abs(_mesh.X[to] - _mesh.X[from]);
    }
}
