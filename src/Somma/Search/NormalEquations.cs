using Somma.Compute;

namespace Somma.Search;

/// <summary>The Hessian H = Bᵀ B + Q of least squares under a Gaussian prior, for a direct solution. Steps are measured by Q.</summary>
/// <param name="data">Bᵀ B. Whoever holds its sum disposes of it.</param>
/// <param name="prior">Q, which is taken over.</param>
internal sealed class NormalEquations(DataSquares data, TiledMatrix prior) : ICurvature
{
    /// <summary>A factor on a parameter's curvature that keeps it from moving.</summary>
    private const double Pinned = 1e6;

    private Cholesky? _latest;

    /// <summary>Equations that sum the data for each solution.</summary>
    public NormalEquations(WeightedRows rows, TiledMatrix prior, Execution execution)
        : this(new DataSquares(rows, prior, execution), prior) { }

    public DataSquares Data => data;

    /// <summary>The factors of H.</summary>
    public Cholesky Factorise(Execution execution) => new(System(priorMultiple: 1, execution), execution, data.Order);

    public LinearSolver Solver(double damping, bool[] pinned, Execution execution)
    {
        _latest?.Dispose();
        var system = System(priorMultiple: 1 + damping, execution);
        if (Array.IndexOf(pinned, true) >= 0)
        {
            double[] ofKept = data.KeptDiagonal();
            for (int p = 0; p < pinned.Length; p++)
            {
                if (pinned[p])
                {
                    system[p, p] = Pinned * (system[p, p] + ofKept[p]);
                }
            }
        }

        var factors = _latest = new(system, execution, data.Order);
        return right => factors.Solve(right);
    }

    public void Dispose()
    {
        _latest?.Dispose();
        prior.Dispose();
    }

    private TiledMatrix System(double priorMultiple, Execution execution)
    {
        var system = data.System(execution);
        system.Add(priorMultiple, prior, execution);
        return system;
    }
}
