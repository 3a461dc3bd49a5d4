using Somma.Compute;
using Somma.Search;
using Somma.Surveys;
using Somma.Tests.Support;
using Somma.Tomography;
using Somma.Tomography.Posteriors;
using Somma.Tomography.Results;
using Somma.Traveltimes;

namespace Somma.Tests.Tomography;

/// <summary>New methods and new data are values, which the inversion takes as they come.</summary>
public class MethodTests
{
    [Fact]
    public void The_published_grids_run_under_the_smoothness_prior()
    {
        var method = Presets.Zollo2002 with
        {
            Prior = PriorRule.Smoothness,
            Searches = Presets.Default.Searches,
            Solver = TraveltimeMethod.Eikonal,
        };
        var execution = new Execution();

        var result = ResultBuilder.Build(Inversion.Solve(Crosshole.Survey, new(), method, execution), execution);

        var chosen = result.Levels[result.ChosenLevel];
        Assert.Equal("interpolating", result.Solution.Best.Space.Describe().X.Kind);
        Assert.InRange(chosen.EffectiveParameters, 5, chosen.Parameters - 1);
        Assert.InRange(result.Rms, 0, 1.2 * Crosshole.Noise);
        Assert.InRange(Line.Difference(result, Crosshole.Body), 0, 0.02);
    }

    [Fact]
    public void A_new_data_term_moves_the_model_where_no_ray_passes()
    {
        var execution = new Execution();
        var solution = Inversion.Solve(Crosshole.Survey, new() { MaximumLevels = 3, Bottom = -2000 }, execution);
        var problem = solution.Problem();
        var posterior = problem.Posterior(solution.Best, problem.Solver(solution.Best.Space, 1, execution));
        var log = new VelocityLog(solution.Best.Space, new(500, -1900), Velocity: 3300);
        posterior = posterior with { Likelihood = posterior.Likelihood with { Others = [log] } };

        double[] parameters = solution.Best.Parameters;
        Assert.InRange(log.Misfit(parameters), -100, -20);
        var descent = new GaussNewton(posterior.Prior.Box, execution);
        for (int step = 0; step < 4; step++)
        {
            var local = posterior.Linearise(posterior.Predict(parameters, execution), execution);
            parameters = descent.Step(parameters, local, trial => posterior.Cost(trial, execution)).Point;
        }

        Assert.InRange(log.Misfit(parameters), -2, 2);
    }

    /// <summary>A velocity known at one point, to a thousandth.</summary>
    private sealed record VelocityLog(Somma.Models.ModelSpace Space, Position Point, double Velocity) : IDataTerm
    {
        private const double Error = 0.001;

        public double Misfit(double[] parameters) =>
            Math.Log(Space.Probe(parameters).VelocityAt(Point.X, Point.Elevation) / Velocity) / Error;

        public double Cost(double[] parameters, double[] times) => Math.Pow(Misfit(parameters), 2) / 2;

        public void Linearise(double[] parameters, double[] times, LeastSquares squares) =>
            squares.Add(
                Space.Probe(parameters).RelativeDerivatives(Point.X, Point.Elevation),
                Misfit(parameters) / Error,
                1 / (Error * Error)
            );
    }
}
