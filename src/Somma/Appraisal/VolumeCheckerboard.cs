using Somma.Models.Volumes;
using Somma.Surveys;
using Somma.Tomography.Volumes;

namespace Somma.Appraisal;

/// <summary>Cells that are alternately faster and slower, square on the map, and hang from the ground as a volume's grid does.</summary>
internal sealed record VolumeCheckerboard(VolumeSolution Solution, CellSize Cell, AppraisalSettings Settings)
{
    /// <summary>The grid cannot hold a cell that is narrower than this many of its own, nor lower than as many of the rows that rays reach.</summary>
    private const double FewestSteps = 2;

    private VolumeSpace Space => Solution.Best.Space;

    public static VolumeCheckerboard For(VolumeSolution solution, AppraisalSettings settings)
    {
        var space = solution.Best.Space;
        Require.That(
            !space.IsProfile,
            "This volume changes only with depth, so it can hold no checkerboard. Invert again without --max-levels 1."
        );
        CheckerPattern.CheckAmplitude(settings, slowest: Math.Exp(solution.Best.Parameters[..space.Count].Min()));

        int row = RowReached(solution);
        var least = new CellSize(FewestSteps * space.Cell, FewestSteps * space.Depths[row] / row);
        double width = settings.CellWidth
            ?? Math.Max(least.Width, CheckerPattern.Rounded(space.Domain.Map.LongerSide / CheckerPattern.UsualAcross));
        double height = settings.CellHeight
            ?? Math.Max(least.Height, CheckerPattern.Rounded(space.Depths[row] / CheckerPattern.UsualDown));
        Require.That(
            width >= least.Width && height >= least.Height,
            $"Checkerboard cells must be at least {Quantity.Length(least.Width)} wide and {Quantity.Length(least.Height)} high in this volume. Their size is in metres."
        );
        return new(solution, new(width, height), settings);
    }

    /// <summary>The change at each node, as a share of the velocity there.</summary>
    public double[] Pattern()
    {
        var map = Space.Domain.Map;
        double ShareAt(int node)
        {
            Point3D point = Space.Node(node);
            double amplitude =
                Settings.Amplitude / Math.Exp(Solution.Best.Parameters[node]) ?? Settings.AmplitudePercent / 100;
            double across =
                double.SinPi((point.East - map.West) / Cell.Width)
                * double.SinPi((point.North - map.South) / Cell.Width);
            return amplitude * across * double.SinPi(Space.Depths[node % Space.Rows] / Cell.Height);
        }

        return [.. Enumerable.Range(0, Space.Count).Select(ShareAt)];
    }

    /// <summary>At each node, the least <see cref="Semblance"/> over one cell, and over two in each direction.</summary>
    public double[] Agreement(double[] input, double[] recovered)
    {
        // What comes back where no ray passes is the prior's guess, and does not count.
        double[] coverage = Solution.Errors.Coverage;
        double[] seen = [.. recovered.Zip(coverage, (change, rays) => rays > 0 ? change : 0)];
        double[] together = [.. input.Zip(seen, Semblance.Together)];
        double[] apart = [.. input.Zip(seen, Semblance.Apart)];
        double[] least = Array.ConvertAll(coverage, rays => rays > 0 ? 1 : Semblance.NothingRecovered);
        foreach (var window in (Window[])[new(1, 1, 1), new(2, 1, 1), new(1, 2, 1), new(1, 1, 2)])
        {
            least = [.. Sums(together, window).Zip(Sums(apart, window), Semblance.Ratio).Zip(least, Math.Min)];
        }

        return least;
    }

    /// <summary>The row that nearly all the rays' length lies above.</summary>
    private static int RowReached(VolumeSolution solution)
    {
        int rows = solution.Best.Space.Rows;
        var byRow = new double[rows];
        foreach (var (node, rays) in solution.Errors.Coverage.Index())
        {
            byRow[node % rows] += rays;
        }

        return Enumerable
            .Range(1, rows - 1)
            .First(row => byRow[..(row + 1)].Sum() >= CheckerPattern.ReachedShare * byRow.Sum());
    }

    private double[] Sums(double[] values, Window window)
    {
        int rows = Space.Rows;
        int Reach(int cells) => Semblance.Reach(cells * Cell.Width, Space.East);
        values = SumsDown(values, window.Down * Cell.Height / 2);
        values = Semblance.SumsAlong(values, stride: rows, Space.East.Count, Reach(window.East));
        return Semblance.SumsAlong(values, stride: rows * Space.East.Count, Space.North.Count, Reach(window.North));
    }

    /// <summary>Rows widen downward, so each counts by its height.</summary>
    private double[] SumsDown(double[] values, double reach)
    {
        double[] depths = Space.Depths;
        int rows = depths.Length;
        var sums = new double[values.Length];
        for (int row = 0; row < rows; row++)
        {
            foreach (
                int other in Enumerable
                    .Range(0, rows)
                    .Where(k => Math.Abs(depths[k] - depths[row]) <= reach || Math.Abs(k - row) == 1)
            )
            {
                double height = depths[Math.Min(other + 1, rows - 1)] - depths[Math.Max(other - 1, 0)];
                for (int top = 0; top < values.Length; top += rows)
                {
                    sums[top + row] += height * values[top + other];
                }
            }
        }

        return sums;
    }

    /// <summary>A window's size, in cells of the pattern.</summary>
    private readonly record struct Window(int East, int North, int Down);
}
