using Somma.Surveys;

namespace Somma.Formats.Terrain;

/// <summary>The even grid of an elevation file. It may be far larger than a survey, so it is read in parts.</summary>
internal interface IElevationGrid
{
    /// <summary>In metres, or in degrees of longitude and latitude.</summary>
    MapGrid Nodes { get; }

    /// <summary>Whether the nodes are in degrees; null if the file does not say.</summary>
    bool? InDegrees { get; }

    /// <summary>The zone of the nodes, if the file says that they are in UTM.</summary>
    UtmZone? Zone => null;

    /// <summary>Reads elevations in metres, NaN where there is none, eastward from node i of the j-th line from the south.</summary>
    void ReadLine(int i, int j, Span<double> elevations);
}

/// <summary>A grid that was read whole.</summary>
internal sealed class ElevationArray(MapGrid nodes, bool? inDegrees, Func<int, int, double> elevationAt)
    : IElevationGrid
{
    public MapGrid Nodes => nodes;

    public bool? InDegrees => inDegrees;

    public void ReadLine(int i, int j, Span<double> elevations)
    {
        for (int n = 0; n < elevations.Length; n++)
        {
            elevations[n] = elevationAt(i + n, j);
        }
    }
}
