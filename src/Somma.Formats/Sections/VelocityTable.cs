using Somma.Formats.Tables;
using Somma.Models;

namespace Somma.Formats.Sections;

/// <summary>A section's velocities as a table with a row for each node of a regular grid.</summary>
public static class VelocityTable
{
    internal const int MaxNodes = 25_000_000;

    /// <summary>No rock is this fast in km/s and no ground this slow in m/s, so it tells the two apart.</summary>
    private const double SlowestPlausible = 20;

    /// <summary>A coordinate may be off its node by this share of a step, from rounding when it was printed.</summary>
    private const double OffGrid = 0.05;

    /// <summary>Coordinates nearer than this share of their span are the same.</summary>
    private const double SameCoordinate = 1e-9;

    /// <summary>A grid with more nodes than this for each row of its table comes from scattered points.</summary>
    private const long MostNodesPerRow = 1000;

    internal static readonly Column X = new("x", Dimension.Length, "distance", "dist", "position");
    private static readonly Column Elevation = new(
        "elevation",
        Dimension.Length,
        "elev",
        "z",
        "altitude",
        "height",
        "y"
    );
    private static readonly Column Depth = new("depth", Dimension.Length);
    internal static readonly Column Velocity = new(
        "velocity",
        Dimension.Velocity,
        "vp",
        "v",
        "vel",
        "speed",
        "p_velocity",
        "mean"
    );

    /// <summary>The velocities in m/s, with NaN at the nodes that the table leaves out or empty.</summary>
    /// <param name="path">A table with the columns x_m, elevation_m and velocity_m_s, or the same in other units.</param>
    /// <exception cref="InputException">The file cannot be read, or its points are not on a regular grid.</exception>
    public static SectionGrid Read(string path)
    {
        var table = Table.Read(
            path,
            [X, Elevation, Depth, Velocity],
            new()
            {
                WithoutHeadings = count => count == 3 ? [X, Elevation, Velocity] : null,
                Remedy = "A velocity table has the columns x_m, elevation_m and velocity_m_s.",
            }
        );
        double[] velocities = table.Has(Velocity) ? table.OptionalNumbers(Velocity) : throw table.Missing(Velocity);
        CheckVelocities(table, velocities);
        return Grid(table, velocities);
    }

    /// <summary>Refuses velocities that are not positive, or are in km/s without saying so.</summary>
    internal static void CheckVelocities(Table table, double[] velocities)
    {
        string path = table.Path;
        int bad = Array.FindIndex(velocities, v => v <= 0);
        if (bad >= 0)
        {
            throw table.ErrorAt(
                bad,
                "the velocity is not positive. Leave out the points above the ground, or leave their velocity empty."
            );
        }

        if (!velocities.Any(double.IsFinite))
        {
            throw InputException.In(path, "the table holds no velocity.");
        }

        if (table.UnitOf(Velocity) is null && !velocities.Any(v => v > SlowestPlausible))
        {
            throw InputException.In(
                path,
                "the velocities look like km/s, but no unit is stated. Head the columns with their units, as in x_km, elevation_km, velocity_km_s."
            );
        }
    }

    /// <summary>Another column of such a table, such as "coverage"; null if it has none of that name.</summary>
    internal static SectionGrid? ReadLayer(string path, string heading)
    {
        var layer = new Column(heading, Dimension.Number);
        var table = Table.Read(path, [layer, X, Elevation, Depth]);
        return table.Has(layer) ? Grid(table, table.OptionalNumbers(layer)) : null;
    }

    /// <summary>The evenly spaced axis that holds a column's coordinates, which may have been rounded for printing.</summary>
    internal static GridAxis Axis(Table table, double[] coordinates, string name)
    {
        double[] levels = [.. coordinates.Distinct().Order()];
        double span = levels[^1] - levels[0];
        var differences = levels.Zip(levels.Skip(1), (a, b) => b - a);
        double[] gaps = [.. differences.Where(gap => gap > SameCoordinate * span).Order()];
        if (gaps.Length == 0)
        {
            throw InputException.In(
                table.Path,
                $"every row has the same {name}. A grid needs at least two values of it."
            );
        }

        // A wide gap is several steps with nodes left out. The lower median is a gap that does occur.
        double usual = gaps[(gaps.Length - 1) / 2];
        double steps = Math.Clamp(gaps.Sum(gap => Math.Round(gap / usual)), 1, MaxNodes);
        double step = span / steps;
        bool IsOffGrid(double coordinate) =>
            Math.Abs(Math.IEEERemainder(coordinate - levels[0], step)) > OffGrid * step;

        int stray = Array.FindIndex(coordinates, IsOffGrid);
        if (stray >= 0)
        {
            throw table.ErrorAt(
                stray,
                Invariant(
                    $"{name} {coordinates[stray]} m is not on a regular grid with the others, which are about {usual:G6} m apart. Resample the model on a regular grid."
                )
            );
        }

        return new(levels[0], step, (int)steps + 1);
    }

    private static int IndexOn(GridAxis axis, double coordinate) =>
        (int)Math.Round((coordinate - axis.Start) / axis.Step);

    private static SectionGrid Grid(Table table, double[] values)
    {
        double[] x = table.Numbers(X);
        bool byDepth = table.Has(Depth) && !table.Has(Elevation);
        double[] z = byDepth ? Array.ConvertAll(table.Numbers(Depth), depth => -depth) : table.Numbers(Elevation);
        var across = Axis(table, x, "x");
        var up = Axis(table, z, "elevation");
        if ((long)across.Count * up.Count > Math.Min(MaxNodes, MostNodesPerRow * values.Length))
        {
            throw InputException.In(
                table.Path,
                Invariant(
                    $"the {values.Length} rows imply a grid of {across.Count} by {up.Count} nodes, which is mostly empty or past the limit of {MaxNodes:N0}. Resample the model on a regular grid."
                )
            );
        }

        double[] nodes = new double[across.Count * up.Count];
        Array.Fill(nodes, double.NaN);
        for (int row = 0; row < values.Length; row++)
        {
            int node = (IndexOn(across, x[row]) * up.Count) + IndexOn(up, z[row]);
            if (!double.IsNaN(nodes[node]) && nodes[node] != values[row])
            {
                throw table.ErrorAt(
                    row,
                    "an earlier row gives this point another value. Keep one of them or, if the table is a volume, give --dimensions 3."
                );
            }

            nodes[node] = values[row];
        }

        return new(across, up, nodes);
    }
}
