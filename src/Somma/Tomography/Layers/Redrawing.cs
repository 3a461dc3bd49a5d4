using Somma.Compute;
using Somma.Search;
using Somma.Tomography.Posteriors;
using Somma.Tomography.Searches;
using Somma.Traveltimes;

namespace Somma.Tomography.Layers;

/// <summary>
/// Draws from a posterior by solving it again: each time with fresh noise on the data, and the prior centred on a fresh
/// draw from itself. That is exact if times are linear in the model. Where they are not, the rays follow each draw, as a
/// Gaussian about the best model cannot. Each draw also has strengths of its own, within what the picks leave open.
/// </summary>
internal static class Redrawing
{
    /// <summary>Draws are solved on a mesh with these shares of the problem's columns and rows. Its times are corrected at the best model.</summary>
    private const double ShareOfColumns = 0.4;
    private const double ShareOfRows = 0.55;

    /// <summary>A result keeps draws to this many decimals, which is a ten-thousandth of a velocity or of a depth.</summary>
    private const int Decimals = 4;

    /// <summary>The streams of random numbers, apart from those of the levels.</summary>
    private const int Stream = -2;

    /// <summary>Draws are numbered from the first, which gives each its own random numbers.</summary>
    public static double[][] Draw(Optimum best, int first, int count, Problem problem, Execution execution)
    {
        var alone = execution.Local with { Threads = 1 };

        var solver = problem.SolverNear(
            best.Model,
            problem.Fineness.Times(ShareOfColumns, ShareOfRows),
            execution.Local
        );
        var posterior = problem.Posterior(best, solver);
        var atBest = posterior.Predict(best.Parameters, execution.Local);
        using var covariance = posterior.Covariance(atBest, execution.Local);
        double[] determined = [.. best.Prior.Blocks.Select(block => block.Determined(covariance).Sum())];

        using var squares = posterior.SquaresAt(atBest, execution.Local);
        int length = best.Space.Count;
        void DrawOne(int draw, double[] all)
        {
            var random = new RandomStream(problem.Settings.Seed, Stream, best.Space.Interfaces, first + draw);
            double[] errors = posterior.Likelihood.Arrivals.DrawErrors(random);
            var redrawn = posterior with
            {
                Solver = new OffsetSolver(solver, errors),
                Likelihood = posterior.Likelihood.WithOthersRedrawn(random),
                Prior = best.Prior.WithStrengthsRedrawn(determined, random).Recentred(random),
            };
            var start = atBest with { Times = [.. atBest.Times.Zip(errors, (time, error) => time + error)] };
            double[] solved = Solve(redrawn, start, squares, alone);
            solved.AsSpan(0, length).CopyTo(all.AsSpan(draw * length));
        }

        return
        [
            .. execution
                .Share(count, count * length, DrawOne)
                .Select(value => Math.Round(value, Decimals))
                .Chunk(length),
        ];
    }

    /// <summary>
    /// The first step gives the linear draw, from the rays of the best model. The second finds the draw's own rays, and brings its
    /// times back to the picks. The third is so short that those rays still serve.
    /// </summary>
    private static double[] Solve(Posterior posterior, Prediction start, DataSquares atBest, Execution execution)
    {
        var descent = Refinement.ForLayers.Descent(posterior, execution);
        descent.Damping = 0;
        double[] Step(Prediction from, DataSquares squares)
        {
            using var local = posterior.Linearise(from, squares, execution);
            return descent.Step(from.Parameters, local, trial => posterior.Cost(trial, execution)).Point;
        }

        var linear = posterior.Predict(Step(start, atBest), execution);
        using var own = posterior.SquaresAt(linear, execution);
        double[] second = Step(linear, own);
        return Step(new(second, posterior.Times(second, execution), linear.Jacobian), own);
    }
}
