using Somma.Models.Volumes;

namespace Somma.Tomography.Volumes;

/// <summary>The grids of a volume, from coarse to fine: one column, and then cells that halve until the picks could fill no finer ones.</summary>
internal static class VolumeSchedule
{
    /// <summary>Every grid has all the rows, since velocity changes most with depth and the first level already needs them.</summary>
    public const int Rows = 24;

    /// <summary>The finest grid has so many nodes for each pick, within limits. The picks determine far fewer, so more would only cost time.</summary>
    private const double NodesPerPick = 5;
    private const double FewestNodes = 15_000;
    private const double MostNodes = 250_000;

    /// <summary>Nor are its cells smaller than this share of the gap between sensors.</summary>
    private const double LeastCellPerGap = 1.0 / 3;

    /// <summary>The coarsest grid has at least this many cells along its longer side.</summary>
    private const int FewestCells = 6;

    /// <summary>A coarse grid costs nearly as much as the next, since it has the same rays, and the prior keeps any grid smooth at first.</summary>
    private const int MostGrids = 3;

    public static VolumeSpace[] Of(VolumeExtent extent, int picks, InversionSettings settings)
    {
        var domain = extent.Domain;
        double longerSide = domain.Map.LongerSide;
        double cell = FinestCell(extent, picks, settings);
        var spaces = new List<VolumeSpace>();
        do
        {
            spaces.Add(VolumeSpace.Grid(domain, cell, Rows));
            cell *= 2;
        } while (spaces.Count < MostGrids && longerSide / cell >= FewestCells);

        // A starting volume takes the place of the best profile.
        if (settings.StartingVolume is null)
        {
            spaces.Add(VolumeSpace.Profile(domain, Rows));
        }

        spaces.Reverse();
        return [.. spaces.Take(settings.MaximumLevels ?? int.MaxValue)];
    }

    private static double FinestCell(VolumeExtent extent, int picks, InversionSettings settings)
    {
        if (settings.CellSize is { } stated)
        {
            double width = extent.Domain.Map.LongerSide;
            Require.That(
                stated <= width,
                Invariant(
                    $"--cell-size {stated} is wider than the survey, which spans {Quantity.Length(width)}. Give a smaller one, in metres."
                )
            );
            return stated;
        }

        var map = extent.Domain.Map;
        double columns = Math.Clamp(NodesPerPick * picks, FewestNodes, MostNodes) / Rows;
        double byGap = Math.Min(LeastCellPerGap * extent.SensorGap, map.LongerSide / (2 * FewestCells));
        return ToTwoFigures(Math.Max(Math.Sqrt(map.Width * map.Height / columns), byGap));
    }

    private static double ToTwoFigures(double length)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(length)) - 1);
        return (double)((decimal)Math.Round(length / unit) * (decimal)unit);
    }
}
