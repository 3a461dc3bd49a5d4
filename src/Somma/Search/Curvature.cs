using Somma.Compute;

namespace Somma.Search;

/// <summary>Solves A x = b for x.</summary>
internal delegate double[] LinearSolver(double[] right);

/// <summary>The Gauss-Newton Hessian of a cost, in whatever form suits its size.</summary>
internal interface ICurvature
{
    /// <summary>The solver of H + λ D, with H the Hessian and D the matrix by which steps are measured.</summary>
    /// <param name="damping">λ.</param>
    /// <param name="pinned">Whether each parameter must stay where it is.</param>
    /// <param name="room">A matrix of the Hessian's size, for a solver that needs one.</param>
    /// <param name="execution">Where the algebra runs.</param>
    LinearSolver Solver(double damping, bool[] pinned, Lazy<SquareMatrix> room, Execution execution);
}

/// <summary>A Hessian that is small enough to store and factorise.</summary>
/// <param name="Hessian">H.</param>
/// <param name="AddDamping">Adds a multiple of D to a matrix.</param>
internal sealed record DenseCurvature(SquareMatrix Hessian, Action<SquareMatrix, double> AddDamping) : ICurvature
{
    /// <summary>A factor on a parameter's curvature that keeps it from moving.</summary>
    private const double Pinned = 1e6;

    public LinearSolver Solver(double damping, bool[] pinned, Lazy<SquareMatrix> room, Execution execution)
    {
        var system = room.Value.Set(Hessian);
        AddDamping(system, damping);
        for (int p = 0; p < pinned.Length; p++)
        {
            system[p, p] *= pinned[p] ? Pinned : 1;
        }

        var factors = new Cholesky(system, execution);
        return right => factors.Solve(right);
    }
}
