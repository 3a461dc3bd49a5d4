using MathNet.Numerics.LinearAlgebra;
using Somma.Compute;
using Somma.Models.Products;
using Somma.Search;
using Somma.Tests.Support;

namespace Somma.Tests.Search;

/// <summary>The tiled algebra against MathNet's dense algebra, in both forms of the equations.</summary>
public sealed class NormalEquationsTests
{
    [Theory]
    [InlineData(1, 3, 1, false)]
    [InlineData(13, 60, 13, false)]
    [InlineData(48, 150, 48, false)]
    [InlineData(131, 400, 131, false)]
    [InlineData(400, 700, 60, false)]
    [InlineData(300, 2400, 60, false)]
    [InlineData(700, 60, 700, true)]
    public void Solutions_determinants_and_covariances_agree_with_MathNet(
        int size,
        int data,
        int longest,
        bool keepsData
    )
    {
        var problem = new RandomLeastSquares(size, data, longest);
        var expected = problem.Dense.Cholesky();
        var covariance = expected.Solve(Matrix<double>.Build.DenseIdentity(size));
        double[] right = problem.RandomVector();
        using var equations = problem.Equations(new());

        var factors = equations.Factorise(new());

        Assert.Equal(keepsData, equations.Data.KeepsData);
        Assert.InRange(
            Line.RmsDifference(factors.Solve(right), covariance * Vector<double>.Build.Dense(right)),
            0,
            1e-9
        );
        Assert.Equal(expected.DeterminantLn, factors.LogDeterminant(), tolerance: 1e-7);
        Assert.All(problem.Rows.Zip(factors.Variances(problem.Rows)), pair =>
        {
            var row = problem.AsVector(pair.First);
            Assert.Equal(row * (covariance * row), pair.Second, tolerance: 1e-8);
        });

        var inverse = factors.Invert();
        problem.Roughness.ForEachEntry(
            (_, row, column, _) => Assert.Equal(covariance[row, column], inverse[row, column], 1e-9)
        );
    }

    [Fact]
    public void Rounding_does_not_grow_along_the_inverse_of_a_long_smooth_prior()
    {
        var domain = Line.Box(width: 100, depth: 30);
        var across = domain.Across(Line.On(Line.Flat, 0, 100, 200));
        var form = SplineSpace
            .HungFromGround(domain, across, columns: 300, rows: 16, SplineKind.Smooth)
            .Blocks()[0]
            .Roughness;
        double[] strengths = [.. Enumerable.Range(0, form.Groups).Select(group => group % 3 == 1 ? 1 : 1e-4)];

        var inverse = new Cholesky(form.Matrix(strengths), Line.OneThread).Invert();

        // tr Q Q⁻¹ is the number of parameters.
        double trace = form.Traces((row, column) => inverse[row, column])
            .Zip(strengths, (own, strength) => own * strength)
            .Sum();
        Assert.Equal(form.Size, trace, tolerance: 0.01);
    }

    [Fact]
    public void The_mean_of_all_parameters_does_not_couple_the_ends_of_a_line()
    {
        const int Size = 600;
        var mean = new SparseRow(new RowRun(0, [.. Enumerable.Repeat(1f, Size)]));
        var problem = new RandomLeastSquares(Size, data: 1500, longest: 20, mean);
        double[] right = problem.RandomVector();
        using var equations = problem.Equations(new());

        using var factors = equations.Factorise(new());

        Assert.InRange(factors.Pivots.Max(pivot => pivot.Later.Length), 1, 4);
        Assert.InRange(
            Line.RmsDifference(factors.Solve(right), problem.Dense.Cholesky().Solve(Vector<double>.Build.Dense(right))),
            0,
            1e-9
        );
    }

    [Theory]
    [InlineData(400)]
    [InlineData(40)]
    public void The_arrangement_of_the_parameters_changes_nothing(int data)
    {
        var problem = new RandomLeastSquares(size: 302, data, longest: 100);
        double[] right = problem.RandomVector();
        double[] Solved(Arrangement? arrangement)
        {
            using var equations = problem.Equations(Line.OneThread, arrangement);
            var factors = equations.Factorise(new());
            return
            [
                .. factors.Solve(right),
                .. factors.Variances(problem.Rows),
                factors.LogDeterminant(),
                factors.Invert()[7, 8],
            ];
        }

        var shuffled = Arrangement.Along([.. Enumerable.Range(0, 302).Select(p => p / 4 * 37.0 % 76)]);

        Assert.NotEqual(7, shuffled.PlaceOf(7));
        Assert.InRange(Line.RmsDifference(Solved(null), Solved(shuffled)), 0, 1e-9);
    }

    [Theory]
    [InlineData(2400)]
    [InlineData(900)]
    [InlineData(100)]
    public void Threads_do_not_change_a_digit(int data)
    {
        var problem = new RandomLeastSquares(size: 500, data, longest: 500);
        double[] right = problem.RandomVector();
        double[] Solved(int threads)
        {
            var execution = new Execution { Threads = threads };
            using var equations = problem.Equations(execution);
            var factors = equations.Factorise(execution);
            return [.. factors.Solve(right), factors.Invert()[7, 8]];
        }

        Assert.Equal(Solved(1), Solved(3));
    }

    [Fact]
    public void Data_that_are_summed_once_serve_under_any_strength_of_the_prior()
    {
        var problem = new RandomLeastSquares(size: 131, data: 400, longest: 131);
        double[] right = problem.RandomVector();
        using var first = problem.Equations(Line.OneThread);
        using var data = first.Data;
        data.Hold(Line.OneThread);

        foreach (double strength in (double[])[30, 1])
        {
            var expected = problem.Dense.Clone();
            problem.Roughness.ForEachEntry(
                (_, row, column, value) => expected[column, row] = expected[row, column] += (strength - 1) * value
            );
            using var equations = new NormalEquations(data, problem.Roughness.Matrix([strength]));

            double[] solved = equations.Factorise(Line.OneThread).Solve(right);

            Assert.InRange(Line.RmsDifference(solved, expected.Solve(Vector<double>.Build.Dense(right))), 0, 1e-9);
        }
    }

    [Fact]
    public void Rows_that_are_cut_into_runs_keep_their_entries_and_drop_long_gaps()
    {
        var random = new RandomStream(seed: 3);
        var cutter = new RowCutter();
        double[] Sparse(int length) =>
            [.. Enumerable.Range(0, length).Select(_ => random.Below(12) == 0 ? random.Below(9) + 1.0 : 0)];
        double[][] dense = [.. Enumerable.Range(0, 300).Select(Sparse)];

        SparseRow[] rows = Array.ConvertAll(dense, row => cutter.Take([.. row], factor: 2));

        Assert.Contains(rows, row => row.Runs.Length > 2);
        Assert.All(rows.Zip(dense), pair =>
        {
            var restored = new double[pair.Second.Length];
            pair.First.AddTo(restored, 0.5);
            Assert.Equal(pair.Second, restored);
        });
    }

    /// <summary>Rows of one run each, with a lone entry beyond it where there is room, under a prior on first differences.</summary>
    private sealed class RandomLeastSquares
    {
        private readonly RandomStream _random;
        private readonly double[] _weights;
        private readonly int _paths;

        public RandomLeastSquares(int size, int data, int longest, params SparseRow[] others)
        {
            _random = new(size);
            _paths = data;
            Roughness = SparseForm.Diagonal(size, _ => 0.1);
            for (int p = 1; p < size; p++)
            {
                Roughness.AddSquare(group: 0, weight: 2, (p - 1, 1), (p, -1));
            }

            SparseRow RandomRow()
            {
                int first = _random.Below(size);
                int length = 1 + _random.Below(Math.Min(longest, size - first));
                var row = new SparseRow(
                    new RowRun(first, [.. Enumerable.Range(0, length).Select(_ => (float)_random.Gaussian())])
                );
                return first + length < size ? row.With(size - 1, _random.Gaussian()) : row;
            }

            Rows = [.. Enumerable.Range(0, data).Select(_ => RandomRow()), .. others];
            _weights = Array.ConvertAll(Rows, _ => _random.Uniform(0.5, 2));
            var weighted = Matrix<double>.Build.DenseOfRowVectors(
                Rows.Zip(_weights, (row, weight) => Math.Sqrt(weight) * AsVector(row))
            );
            var dense = weighted.TransposeThisAndMultiply(weighted);
            Roughness.ForEachEntry((_, row, column, value) => dense[column, row] = dense[row, column] += value);
            Dense = dense;
        }

        public SparseForm Roughness { get; }

        public SparseRow[] Rows { get; }

        /// <summary>Jᵀ W J + Q.</summary>
        public Matrix<double> Dense { get; }

        public double[] RandomVector() => [.. Enumerable.Range(0, Roughness.Size).Select(_ => _random.Gaussian())];

        public Vector<double> AsVector(SparseRow row)
        {
            var values = new double[Roughness.Size];
            row.AddTo(values, 1);
            return Vector<double>.Build.Dense(values);
        }

        public NormalEquations Equations(Execution execution, Arrangement? arrangement = null)
        {
            var prior = new TiledMatrix(arrangement ?? Arrangement.AsGiven(Roughness.Size), execution);
            Roughness.AddTo(prior, [1]);
            return new(new(new(Rows, Roughness.Size), _weights, _paths), prior, execution);
        }
    }
}
