using Somma.Compute;

namespace Somma.Models;

/// <summary>Evaluates the models of a space at a mesh's nodes, one model in each lane. Threads share it, each with its own scratch.</summary>
internal interface INodeSampler
{
    /// <summary>How many vectors of scratch a thread needs.</summary>
    int ScratchLength { get; }

    /// <summary>Writes the slowness in some columns. Lanes beyond the models repeat the last.</summary>
    void Slowness<T>(ReadOnlySpan<double[]> models, Range columns, LaneArray<T> scratch, LaneArray<T> slowness)
        where T : unmanaged, ILanes<T>;

    /// <summary>
    /// The transpose of the last <see cref="Slowness"/> on this scratch: it takes a cost's derivatives with respect to
    /// the nodes' slownesses to those with respect to each model's parameters.
    /// </summary>
    void Gradients<T>(
        LaneArray<T> slowness,
        LaneArray<T> byNode,
        LaneArray<T> scratch,
        ReadOnlySpan<double[]> gradients
    )
        where T : unmanaged, ILanes<T>;
}

/// <summary>The nodes of a mesh, and their places in memory. A column's nodes are consecutive, from the ground down.</summary>
/// <param name="Domain">The ground that they fill.</param>
/// <param name="X">The columns' distances.</param>
/// <param name="Sigma">The rows' σ.</param>
/// <param name="First">The index of the first column's top node.</param>
/// <param name="Stride">The distance in memory from one column to the next.</param>
internal sealed record NodeGrid(Domain Domain, double[] X, double[] Sigma, int First, int Stride)
{
    public int Columns => X.Length;

    public int Rows => Sigma.Length;

    public Span<T> Column<T>(LaneArray<T> field, int column)
        where T : unmanaged => field.Vectors.Slice(First + (column * Stride), Rows);

    public IEnumerable<double> Elevations(int column)
    {
        double top = Domain.Ground.ElevationAt(X[column]);
        double thickness = Domain.ThicknessAt(X[column]);
        return Sigma.Select(sigma => top - (sigma * thickness));
    }
}
