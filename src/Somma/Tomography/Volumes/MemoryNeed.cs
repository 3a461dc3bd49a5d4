using Somma.Compute;
using Somma.Models.Volumes;
using Somma.Surveys;
using Somma.Traveltimes.Volume;

namespace Somma.Tomography.Volumes;

/// <summary>About how much memory the inversion of a volume takes, worked out before any of it is taken.</summary>
internal static class MemoryNeed
{
    /// <summary>For each node: the vectors of eight draws and their solves, the prior, and the grids that are written.</summary>
    private const double BytesPerNode = 1500;

    /// <summary>For each pick: the pick itself, its copies in the checks, and its row's own overhead.</summary>
    private const double BytesPerPick = 1000;

    /// <summary>An entry is a column and a value, and the rows of two models are held while a step is tried.</summary>
    private const double BytesPerEntry = 2 * (sizeof(int) + sizeof(float));

    /// <summary>A ray has about this many entries for each cell that it crosses on the map, and for each row, down and up.</summary>
    private const double EntriesPerCell = 5;
    private const double EntriesPerRow = 4;

    /// <summary>Arrays of eight draws at each node are counted in 32 bits, and so are their bytes in a message or a file.</summary>
    private const double MostNodes = int.MaxValue / 64;

    private const double Gigabyte = 1e9;

    /// <summary>Refuses a finest grid that would not fit.</summary>
    public static void Check(VolumeSpace space, VolumeProblem problem, Execution execution)
    {
        Pick[] picks =
        [
            .. problem.Data.Picks,
            .. problem.Planes.Paths.Select(path => Pick.Between(path.Source, path.Receiver)),
        ];
        double nodes = (double)space.East.Count * space.North.Count * space.Rows;
        double needed = (BytesPerNode * nodes) + picks.Sum(pick => BytesOf(pick, space));
        if (nodes <= MostNodes)
        {
            int origins = Math.Min(
                problem.Data.Picks.DistinctBy(p => p.SourcePoint).Count(),
                problem.Data.Picks.DistinctBy(p => p.ReceiverPoint).Count()
            );
            origins += problem.Planes.Paths.DistinctBy(path => path.Source).Count();
            var mesh = MeshSize.For(space, isLast: true, problem.Directions.Count > 0).Mesh(space);
            needed += VolumeSolver.Memory(mesh, origins, execution);
        }

        double available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        string need =
            Invariant(
                $"A volume of {space.Name} nodes, {Quantity.Length(space.Cell)} apart, with {picks.Length} picks "
            ) + $"needs about {Quantity.Number(needed / Gigabyte)} GB of memory";
        const string Remedy = "Give a larger --cell-size, or fewer picks.";
        Require.That(
            needed <= available,
            $"{need}, and there are {Quantity.Number(available / Gigabyte)} GB. {Remedy}"
        );
        Require.That(nodes <= MostNodes, $"{need}, and has more nodes than Somma can count. {Remedy}");
    }

    private static double BytesOf(Pick pick, VolumeSpace space)
    {
        double cells = pick.SourcePoint.MapDistanceTo(pick.ReceiverPoint) / space.Cell;
        return BytesPerPick + (BytesPerEntry * ((EntriesPerCell * cells) + (EntriesPerRow * space.Rows)));
    }
}
