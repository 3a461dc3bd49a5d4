using Somma.Compute;
using Somma.Surveys;

namespace Somma.Traveltimes.Volume.Sweeping;

/// <summary>Solves for a few sources at once.</summary>
internal interface IWaveSolver
{
    /// <summary>A field for each source. They are valid until the next call.</summary>
    TimeField[] Solve(float[] slowness, Point3D[] sources, Execution execution);
}

/// <summary>Solves for a source in each lane: first on fine columns round the source, and from those over the whole mesh.</summary>
internal sealed class WaveSolver<T>(VolumeMesh mesh) : IWaveSolver
    where T : unmanaged, ILanes<T>
{
    private readonly VolumeWavefield<T>?[] _levels = new VolumeWavefield<T>?[SourceMesh.NearLevels + 1];

    public TimeField[] Solve(float[] slowness, Point3D[] sources, Execution execution)
    {
        TimeField[]? fields = null;
        for (int level = SourceMesh.NearLevels; level >= 0; level--)
        {
            var columns = Array.ConvertAll(sources, source => SourceMesh.At(level, mesh, source));
            var wavefield = _levels[level] ??= new(columns[0].Columns, mesh.Depths);
            fields = wavefield.Solve(slowness, columns, near: fields, execution);
        }

        return fields!;
    }
}
