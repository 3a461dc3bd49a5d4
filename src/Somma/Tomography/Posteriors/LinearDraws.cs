using System.Numerics.Tensors;
using Somma.Compute;
using Somma.Search;

namespace Somma.Tomography.Posteriors;

/// <summary>
/// What the covariance C would tell of a posterior that is too large to have one. Each trial takes a draw x from the prior as
/// the truth, and solves the linearised problem for what the picks would recover of it: y = C Jᵀ W J x.
/// </summary>
internal sealed class LinearDraws
{
    public const int PerBatch = SparseCurvature.DrawsAtOnce;

    /// <summary>
    /// What a solve leaves ungained is about the number of determined parameters that it misses. It may be this share of the
    /// picks, which trades time against a slight bias toward smoothness and wide intervals.
    /// </summary>
    private const double LeftPerPick = 0.002;
    private const int MostIterations = 200;

    /// <summary>What is left of a change when the solve ends would look like poor resolution, and one vector is cheap.</summary>
    private static readonly Convergence ForChange = new(ShareOfGain: 1e-5, MostIterations: 500);

    private readonly Prior _prior;
    private readonly SparseCurvature _curvature;
    private readonly Convergence _convergence;

    public LinearDraws(Objective posterior, Prediction at)
    {
        var arrivals = posterior.Likelihood.Arrivals;
        _prior = posterior.Prior;
        _curvature = posterior.Evidence.Linearise(at).Curvature(_prior.Forms(), arrivals.Law.CurvatureRatio);
        _convergence = new(ShareOfGain: 0.001, MostIterations) { MostLeft = LeftPerPick * arrivals.Data.Timed.Length };
    }

    /// <summary>
    /// For each block and group, how many parameters the data determine. The mean of λ_g xᵀ Q_g y is λ_g tr Q_g (Q⁻¹ − C), which
    /// is γ_g. From one batch, the sum of the γ has an error of at most half its square root.
    /// </summary>
    public double[][] Determined(RandomStream random, Execution execution)
    {
        double[][] truths = Truths(random, execution);
        double[][] recovered = _curvature.Recover(truths, noise: null, _convergence, execution);
        double[] OfBlock(BlockPrior block)
        {
            var products = new double[PerBatch][];
            execution.For(PerBatch, n =>
                products[n] = Products(block, truths[n][block.Range], recovered[n][block.Range])
            );
            return WithoutNegatives([
                .. block.Strengths.Select((strength, g) => strength * products.Average(own => own[g])),
            ]);
        }

        return [.. _prior.Blocks.Select(OfBlock)];
    }

    /// <summary>A batch of draws from the posterior, less its mean: what the picks miss of each truth, once they have noise.</summary>
    public double[][] Errors(RandomStream random, Execution execution)
    {
        double[][] truths = Truths(random, execution);
        foreach (var (truth, recovered) in truths.Zip(_curvature.Recover(truths, random, _convergence, execution)))
        {
            TensorPrimitives.Subtract(truth, recovered, truth);
        }

        return truths;
    }

    /// <summary>What the picks would recover, without noise, of a small change to the parameters.</summary>
    public double[] Recover(double[] change, Execution execution) =>
        _curvature.Recover([change], noise: null, ForChange, execution)[0];

    /// <summary>Each parameter's standard error, with all the others held still.</summary>
    public double[] DeviationsAlone() =>
        Array.ConvertAll(_curvature.InverseDiagonal(multiple: 1), variance => Math.Sqrt(variance));

    /// <summary>A group's count can come out negative by chance. Their sum is far better known than each, so it is kept.</summary>
    private static double[] WithoutNegatives(double[] counts)
    {
        double[] clipped = Array.ConvertAll(counts, count => Math.Max(0, count));
        double share = counts.Sum() > 0 ? counts.Sum() / clipped.Sum() : 0;
        return Array.ConvertAll(clipped, count => share * count);
    }

    /// <summary>xᵀ Q_g y for each group, as a quarter of the energy of x + y less that of x − y.</summary>
    private static double[] Products(BlockPrior block, double[] x, double[] y)
    {
        var both = new double[x.Length];
        TensorPrimitives.Add(x, y, both);
        double[] ofSum = block.Block.Roughness.Energies(both);
        TensorPrimitives.Subtract(x, y, both);
        return [.. ofSum.Zip(block.Block.Roughness.Energies(both), (sum, difference) => (sum - difference) / 4)];
    }

    private double[][] Truths(RandomStream random, Execution execution)
    {
        int seed = random.Below(int.MaxValue);
        var truths = new double[PerBatch][];
        execution.For(PerBatch, n => truths[n] = _prior.Draw(new(seed, n)));
        return truths;
    }
}
