using System.Numerics.Tensors;
using Somma.Compute;
using Somma.Models.Volumes;
using Somma.Search;
using Somma.Surveys;
using Somma.Tests.Support;

namespace Somma.Tests.Search;

/// <summary>The algebra of volumes, which stores no matrix, against that which does.</summary>
public class IterativeSolveTests
{
    private static readonly VolumeSpace Space = VolumeSpace.Grid(
        new(GroundSurface.Flat(0), new(0, 30, 0, 20), Thickness: 20, SurfaceScale: 5, Water: null),
        cell: 10,
        rows: 6
    );

    private static readonly QuadraticForm Form = VolumeRoughness.Of(Space).Roughness;
    private static readonly double[] Strengths =
    [
        .. Enumerable.Range(0, Form.Groups).Select(group => 1.0 + (group % 4)),
    ];

    [Fact]
    public void Conjugate_gradients_find_the_step_of_the_factorised_matrix()
    {
        var random = new RandomStream(seed: 1);
        SparseRow Row(int n) =>
            SparseRow.Empty with
            {
                Scattered = new(
                    new[] { n % 30, 30 + (n * 7 % 40) },
                    new[] { (float)random.Gaussian(), (float)random.Gaussian() }
                ),
            };
        var squares = new LeastSquares(new([.. Enumerable.Range(0, 100).Select(Row)], Form.Size));
        for (int row = 0; row < 100; row++)
        {
            squares.Add(row, slope: random.Gaussian(), weight: 500);
        }

        bool[] pinned = [.. Enumerable.Range(0, Form.Size).Select(p => p == 3)];
        double[] right = [.. squares.Gradient().Select((slope, p) => pinned[p] ? 0 : slope)];
        double[] Step(ICurvature curvature) => curvature.Solver(damping: 0.5, pinned, Line.OneThread)(right);

        double[] direct = Step(new NormalEquations(squares.Weighted(), Form.Matrix(Strengths), Line.OneThread));
        double[] iterated = Step(squares.Curvature([new(0, Form, Strengths)]));

        Assert.Equal(0, iterated[3]);
        Assert.InRange(Line.RmsDifference(direct, iterated) / direct.Rms(), 0, 0.02);
    }

    [Fact]
    public void Draws_by_cosine_waves_have_the_covariance_of_the_form()
    {
        const int Draws = 3000;
        var covariance = new Cholesky(Form.Matrix(Strengths), Line.OneThread).Invert();
        var random = new RandomStream(seed: 2);
        var variances = new double[Form.Size];
        double energy = 0;
        for (int n = 0; n < Draws; n++)
        {
            double[] draw = Form.Draw(Strengths, random);
            TensorPrimitives.MultiplyAdd(draw, draw, variances, variances);
            energy += TensorPrimitives.Dot<double>(Form.Energies(draw), Strengths);
        }

        Assert.All(Enumerable.Range(0, Form.Size), p =>
            Assert.InRange(variances[p] / Draws / covariance[p, p], 0.9, 1.1)
        );
        Assert.InRange(energy / Draws / Form.Size, 0.98, 1.02);
    }
}
