using Somma.Surveys;

namespace Somma.Traveltimes.Volume;

/// <summary>The two ends of a path whose time is wanted.</summary>
internal readonly record struct VolumePath(Point3D Source, Point3D Receiver);

/// <summary>The paths that share one end.</summary>
internal sealed record VolumeGather(Point3D Origin, VolumeTarget[] Targets);

/// <summary>The far end of the path with an index.</summary>
internal readonly record struct VolumeTarget(int Path, Point3D Position);

/// <summary>The end of the paths from which waves are sent.</summary>
internal enum SolvedFrom
{
    /// <summary>By reciprocity, the kind with fewer positions.</summary>
    Fewer,

    /// <summary>The sources, so that times at neighbouring receivers share their errors and can be differenced.</summary>
    Sources,
}

/// <summary>Groups paths by the end that the solver starts from.</summary>
internal sealed class VolumeLayout
{
    public VolumeLayout(IReadOnlyList<VolumePath> paths, VolumeMesh mesh, SolvedFrom origins = SolvedFrom.Fewer)
    {
        Count = paths.Count;
        Reversed = origins == SolvedFrom.Fewer && HasFewerReceivers(paths);

        Point3D OriginOf(int path) => Reversed ? paths[path].Receiver : paths[path].Source;
        VolumeTarget TargetOf(int path) => new(path, Place(Reversed ? paths[path].Source : paths[path].Receiver, mesh));

        // Neighbouring origins share a vector, since their waves then need the same columns at the same time.
        var byOrigin = Enumerable.Range(0, Count).GroupBy(OriginOf).OrderBy(same => (same.Key.East, same.Key.North));
        Gathers = [.. byOrigin.Select(same => new VolumeGather(Place(same.Key, mesh), [.. same.Select(TargetOf)]))];
    }

    public int Count { get; }

    /// <summary>Whether waves are sent from the receivers.</summary>
    public bool Reversed { get; }

    public VolumeGather[] Gathers { get; }

    /// <summary>The paths turned so that <see cref="SolvedFrom.Sources"/> solves them as <see cref="SolvedFrom.Fewer"/> would.</summary>
    public static IEnumerable<VolumePath> FromFewer(IReadOnlyList<VolumePath> paths) =>
        HasFewerReceivers(paths) ? paths.Select(path => new VolumePath(path.Receiver, path.Source)) : paths;

    private static bool HasFewerReceivers(IReadOnlyList<VolumePath> paths) =>
        paths.DistinctBy(p => p.Receiver).Count() < paths.DistinctBy(p => p.Source).Count();

    private static Point3D Place(Point3D sensor, VolumeMesh mesh)
    {
        if (!mesh.Holds(sensor))
        {
            throw new InputException(
                Invariant($"The sensor at x = {sensor.East} m, y = {sensor.North} m, elevation {sensor.Elevation} m ")
                    + "lies outside the model. Check that both use the same coordinates."
            );
        }

        return mesh.Place(sensor);
    }
}
