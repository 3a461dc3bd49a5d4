namespace Somma.Models;

/// <summary>A velocity field: a model space and a value for each of its parameters.</summary>
internal sealed record VelocityModel(ModelSpace Space, double[] Parameters)
{
    /// <summary>A table as a model, bilinear between its nodes. A missing value takes the nearest one in its column.</summary>
    public static VelocityModel FromTable(SectionGrid table, Domain domain)
    {
        int rows = table.Elevation.Count;
        double[] values = [.. table.Values];
        var filled = new List<int>();
        for (int i = 0; i < table.X.Count; i++)
        {
            var column = values.AsSpan(i * rows, rows);
            int lowest = column.IndexOfAnyExcept(double.NaN);
            if (lowest >= 0)
            {
                filled.Add(i);
                for (int k = 0; k < rows; k++)
                {
                    column[k] = double.IsNaN(column[k]) ? column[Math.Max(k - 1, lowest)] : column[k];
                }
            }
        }

        if (filled.Count == 0 || values.Any(v => v <= 0 || double.IsInfinity(v)))
        {
            throw new InputException("A velocity table needs positive, finite velocities.");
        }

        foreach (int i in Enumerable.Range(0, table.X.Count).Except(filled))
        {
            Array.Copy(values, filled.MinBy(j => Math.Abs(j - i)) * rows, values, i * rows, rows);
        }

        static SplineBasis Hats(GridAxis axis) => new(SplineKind.Linear, [.. Enumerable.Range(0, axis.Count).Select(i => axis[i])]);
        return new(new ModelSpace(domain, Hats(table.X), Hats(table.Elevation)), values);
    }

    /// <summary>The velocity as a function of distance and elevation, for use by one thread.</summary>
    public Func<double, double, double> Field()
    {
        var point = new BasisPoint(Space);
        double[] coefficients = Space.Coefficients(Parameters);
        return (x, elevation) => Space.VelocityOf(point.MoveTo(x, elevation).Sum(coefficients));
    }
}
