using Somma.Compute;

namespace Somma.Search;

/// <summary>
/// A cost near a point, as weighted least squares. Each datum has a row of derivatives, the cost's slope with respect
/// to the datum, and a weight, which is the curvature that the cost is taken to have.
/// </summary>
internal sealed class LeastSquares(Jacobian shared)
{
    private readonly List<SparseRow> _rows = [.. shared.Rows];
    private readonly List<double> _slopes = [.. new double[shared.Rows.Length]];
    private readonly List<double> _weights = [.. new double[shared.Rows.Length]];

    /// <summary>The rows that several terms of the cost may use, or combine into rows of their own.</summary>
    public IReadOnlyList<SparseRow> SharedRows => shared.Rows;

    private Jacobian Jacobian => new([.. _rows], shared.Parameters);

    /// <summary>Adds a datum that has one of the shared rows.</summary>
    public void Add(int sharedRow, double slope, double weight)
    {
        _slopes[sharedRow] += slope;
        _weights[sharedRow] += weight;
    }

    /// <summary>Adds a datum that has a row of its own.</summary>
    public void Add(SparseRow row, double slope, double weight)
    {
        _rows.Add(row);
        _slopes.Add(slope);
        _weights.Add(weight);
    }

    public double[] Gradient() => Jacobian.TransposeTimes([.. _slopes]);

    /// <summary>The Gauss-Newton Hessian, Jᵀ W J.</summary>
    public SquareMatrix Hessian(Execution execution, SquareMatrix? reuse = null) =>
        new Jacobian([.. _rows.Select(row => row.InRuns())], shared.Parameters).Normal([.. _weights], execution, reuse);

    /// <summary>A multiple of that Hessian plus a prior's, without the matrix.</summary>
    public SparseCurvature Curvature(IReadOnlyList<PlacedForm> prior, double multiple = 1) =>
        new(Jacobian, [.. _weights.Select(weight => multiple * weight)], prior);
}
