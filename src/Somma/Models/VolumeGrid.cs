using Somma.Surveys;

namespace Somma.Models;

/// <summary>Values on an even grid through a volume. A node above the ground, or under the base, holds NaN.</summary>
public sealed class VolumeGrid
{
    internal VolumeGrid(GridAxis x, GridAxis y, GridAxis elevation, float[] values)
    {
        X = x;
        Y = y;
        Elevation = elevation;
        Values = values;
    }

    /// <summary>The eastings, in metres.</summary>
    public GridAxis X { get; }

    /// <summary>The northings, in metres.</summary>
    public GridAxis Y { get; }

    /// <summary>The elevations, in metres, from the lowest up.</summary>
    public GridAxis Elevation { get; }

    /// <summary>The easting varies fastest, and the elevation slowest.</summary>
    internal float[] Values { get; }

    /// <summary>Another quantity at the nodes where this has one.</summary>
    internal VolumeGrid Sampling(Func<Point3D, double> valueAt)
    {
        var values = new float[Values.Length];
        for (int node = 0; node < values.Length; node++)
        {
            var (line, i) = Math.DivRem(node, X.Count);
            var (k, j) = Math.DivRem(line, Y.Count);
            values[node] = float.IsNaN(Values[node]) ? float.NaN : (float)valueAt(new(X[i], Y[j], Elevation[k]));
        }

        return new(X, Y, Elevation, values);
    }

    /// <summary>The value at a node, by its indices along <see cref="X"/>, <see cref="Y"/> and <see cref="Elevation"/>.</summary>
    public double this[int xIndex, int yIndex, int elevationIndex] =>
        Values[(((elevationIndex * Y.Count) + yIndex) * X.Count) + xIndex];
}
