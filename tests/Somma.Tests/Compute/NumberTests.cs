using Somma.Compute;
using Somma.Models;

namespace Somma.Tests.Compute;

/// <summary>Fast ways to do plain things, against the plain ways.</summary>
public sealed class NumberTests
{
    [Theory]
    [InlineData(2, 1)]
    [InlineData(60, 1)]
    [InlineData(300, 8)]
    public void A_table_finds_the_same_cell_as_a_search(int count, double unevenness)
    {
        var random = new RandomStream(count);
        double[] coordinates =
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => 450_000 + (100 * Math.Pow(random.Uniform(), unevenness)))
                .Distinct()
                .Order(),
        ];
        var finder = new CellFinder(coordinates);
        double[] values =
        [
            .. coordinates,
            .. coordinates.Select(Math.BitDecrement),
            .. coordinates.Select(_ => random.Uniform(449_990, 450_110)),
            double.NegativeInfinity,
            double.PositiveInfinity,
        ];

        Assert.All(values, value => Assert.Equal(Polyline.Interval(coordinates, value), finder.CellOf(value)));
        Assert.InRange(finder.CellOf(double.NaN), 0, coordinates.Length - 2);
    }

    [Fact]
    public void The_exponential_of_lanes_is_right_to_single_precision()
    {
        static double Exp<T>(float power)
            where T : unmanaged, ILanes<T>
        {
            T all = LaneMath.Exp<T>(power);
            return Lane.Of(ref all, T.Count - 1);
        }

        for (float power = -40; power < 40; power += 0.0137f)
        {
            double[] found = [Exp<Lanes4>(power), Exp<Lanes8>(power), Exp<Lanes16>(power)];
            Assert.All(found, value => Assert.Equal(1, value / Math.Exp(power), tolerance: 4e-7));
        }
    }

    [Fact]
    public void A_quantile_is_that_of_the_sorted_values()
    {
        var random = new RandomStream(seed: 5);
        for (int count = 1; count < 200; count++)
        {
            double[] values = [.. Enumerable.Range(0, count).Select(_ => (double)random.Below(1 + (count / 2)))];
            double[] sorted = [.. values.Order()];

            Assert.All([0, 0.05, 0.5, random.Uniform(), 1], probability =>
                Assert.Equal(Statistics.SortedQuantile(sorted, probability), values.Quantile(probability))
            );
        }
    }
}
