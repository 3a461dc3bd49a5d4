namespace Somma.Models;

/// <summary>A quantity on a regular grid over a section, such as velocity or its error. It is NaN above the ground.</summary>
public sealed class SectionGrid
{
    /// <summary>Keeps a node from having no weight at all, so that it serves where the nearer ones are above the ground.</summary>
    private const double LeastWeight = 1e-14;

    private readonly double[] _values;

    /// <summary>Creates the grid from a function of distance and elevation.</summary>
    public SectionGrid(GridAxis x, GridAxis elevation, Func<double, double, double> valueAt)
        : this(x, elevation, new double[x.Count * elevation.Count])
    {
        for (int i = 0; i < x.Count; i++)
        {
            for (int k = 0; k < elevation.Count; k++)
            {
                _values[(i * elevation.Count) + k] = valueAt(x[i], elevation[k]);
            }
        }
    }

    /// <summary>Takes over values that run column by column, each from the bottom up.</summary>
    internal SectionGrid(GridAxis x, GridAxis elevation, double[] values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, x.Count * elevation.Count);
        X = x;
        Elevation = elevation;
        _values = values;
    }

    /// <summary>The distances of the columns.</summary>
    public GridAxis X { get; }

    /// <summary>The elevations of the rows, from the bottom up.</summary>
    public GridAxis Elevation { get; }

    internal IReadOnlyList<double> Values => _values;

    /// <summary>The value at a node.</summary>
    public double this[int column, int row] => _values[(column * Elevation.Count) + row];

    /// <summary>The bilinear value at a point, from those of its four nodes that have one; NaN if none has. Beyond the grid it is that at the edge.</summary>
    public double At(double x, double elevation)
    {
        var (column, across) = X.Locate(x);
        var (row, up) = Elevation.Locate(elevation);
        double sum = 0;
        double weights = 0;
        for (int corner = 0; corner < 4; corner++)
        {
            var (above, right) = Math.DivRem(corner, 2);
            double value = this[Math.Min(column + right, X.Count - 1), Math.Min(row + above, Elevation.Count - 1)];
            if (!double.IsNaN(value))
            {
                double weight = ((right == 0 ? 1 - across : across) * (above == 0 ? 1 - up : up)) + LeastWeight;
                sum += weight * value;
                weights += weight;
            }
        }

        return sum / weights;
    }

    /// <summary>Every node, in the order of <see cref="Values"/>.</summary>
    internal IEnumerable<(double X, double Elevation, double Value)> Nodes() =>
        _values.Select((value, n) => (X[n / Elevation.Count], Elevation[n % Elevation.Count], value));

    /// <summary>A function of this quantity and another on the same grid.</summary>
    internal SectionGrid Combine(SectionGrid other, Func<double, double, double> function)
    {
        var combined = new double[_values.Length];
        for (int n = 0; n < combined.Length; n++)
        {
            combined[n] = function(_values[n], other._values[n]);
        }

        return new(X, Elevation, combined);
    }
}
