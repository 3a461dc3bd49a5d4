using Somma.Models;
using Somma.Search;
using Somma.Surveys;
using Somma.Tests.Support;
using Somma.Tomography.Posteriors;
using Normal = MathNet.Numerics.Distributions.Normal;

namespace Somma.Tests.Tomography;

public class EvidenceTests
{
    private const double Noise = 0.001;
    private const double ExpectedSlowness = 0.0012;

    private static readonly Pick[] Picks = [At(10, 0.0108), At(20, 0.0193), At(30, 0.0311), At(40, 0.0396)];

    /// <summary>Times are linear in one slowness, so Laplace's approximation is exact. Its constant cancels between two priors.</summary>
    [Fact]
    public void The_ratio_of_two_evidences_is_that_of_the_integrals()
    {
        const double Narrow = 0.00005;
        const double Wide = 0.001;

        double expected = Math.Log(Integral(Narrow) / Integral(Wide));

        Assert.Equal(expected, LogEvidence(Narrow) - LogEvidence(Wide), tolerance: 1e-4);
    }

    private static Pick At(double offset, double time) => new(new(0, 0), new(offset, 0)) { TimeA = time };

    private static double Integral(double deviation)
    {
        double Density(double slowness) =>
            Normal.PDF(ExpectedSlowness, deviation, slowness)
            * Picks.Aggregate(1.0, (product, pick) =>
                product * Normal.PDF(slowness * pick.Offset, Noise, pick.TimeA!.Value)
            );
        return Line.Spaced(0, 0.002, 20_001).Sum(Density);
    }

    private static double LogEvidence(double deviation)
    {
        double strength = Math.Pow(deviation, -2);
        var block = new ParameterBlock(SparseForm.Diagonal(1, _ => 1), StrengthRange.Fixed(strength));
        var prior = Prior.Gaussian(Box.Uniform(1, 0, 1), [ExpectedSlowness], [block]);
        var data = new Observations(Picks, 0);
        var likelihood = new Likelihood(new(data, new(Noise), ErrorLaw.Gaussian), new(data, new(Noise)));

        double precision = strength + Picks.Sum(pick => Math.Pow(pick.Offset / Noise, 2));
        double pull =
            (strength * ExpectedSlowness) + Picks.Sum(pick => pick.Offset * pick.TimeA!.Value / (Noise * Noise));
        double best = pull / precision;
        var rows = Array.ConvertAll(Picks, pick => SparseRow.Empty.With(0, pick.Offset));
        var prediction = new Prediction([best], Array.ConvertAll(Picks, pick => best * pick.Offset), new(rows, 1));

        // The approximation reads only the prediction, and needs no model or solver.
        var posterior = new Posterior(Space: null!, Solver: null!, likelihood, prior);
        return new Laplace(posterior, prediction, unit: Noise, Line.OneThread).LogEvidence();
    }
}
