using System.Runtime.CompilerServices;
using Somma.Models;
using Somma.Surveys;

namespace Somma.Traveltimes.Volume;

/// <summary>
/// The columns on which one source's wave is solved. They are moved sideways so that one passes through the source, where
/// the factored scheme is then exact. Their rows are those of the <see cref="VolumeMesh"/>.
/// </summary>
internal sealed class SourceMesh
{
    /// <summary>
    /// Within this many spacings of the source, times come from finer columns. Slow soil or a short leg through water bends
    /// the wavefront more sharply there than the mesh can follow.
    /// </summary>
    public const int NearRadius = 3;

    /// <summary>Each set of finer columns has this many to a spacing of the set before.</summary>
    public const int Refinement = 3;

    /// <summary>The sets of finer columns, one within the other.</summary>
    public const int NearLevels = 2;

    public const int NearWidth = (2 * NearHalfWidth) + 1;

    /// <summary>Fine columns reach one coarse spacing farther than they are used.</summary>
    private const int NearHalfWidth = (NearRadius + 1) * Refinement;

    private SourceMesh(VolumeMesh mesh, Point3D source, MapGrid columns)
    {
        Mesh = mesh;
        Source = source;
        Columns = columns;
        SourceEast = (int)Math.Round((source.East - columns.West) / Spacing);
        SourceNorth = (int)Math.Round((source.North - columns.South) / Spacing);
        SourceDepth = mesh.Ground.DepthOf(source);
        Ground = columns.Sample(mesh.Ground.ElevationAt);
    }

    public VolumeMesh Mesh { get; }

    public Point3D Source { get; }

    public MapGrid Columns { get; }

    public double Spacing => Columns.StepEast;

    /// <summary>The index of the source's column, counted from the west.</summary>
    public int SourceEast { get; }

    /// <summary>The index of the source's column, counted from the south.</summary>
    public int SourceNorth { get; }

    /// <summary>Below the ground; negative if the source floats.</summary>
    public double SourceDepth { get; }

    /// <summary>The row at the source, or next above it.</summary>
    public int SourceRow => Polyline.Interval(Mesh.Depths, SourceDepth);

    /// <summary>The elevation of each column's first node.</summary>
    public double[] Ground { get; }

    /// <summary>Columns over the whole mesh, at its spacing. Being moved, they need one more each way.</summary>
    private static SourceMesh Whole(VolumeMesh mesh, Point3D source)
    {
        var columns = mesh.Columns;
        double StartBefore(double edge, double through, int count)
        {
            double steps = Math.Clamp(Math.Ceiling((through - edge) / mesh.Spacing), 0, count);
            return through - (steps * mesh.Spacing);
        }

        var moved = columns with
        {
            West = StartBefore(columns.West, source.East, columns.CountEast),
            South = StartBefore(columns.South, source.North, columns.CountNorth),
            CountEast = columns.CountEast + 1,
            CountNorth = columns.CountNorth + 1,
        };
        return new(mesh, source, moved);
    }

    /// <summary>The columns at a level of refinement: 0 for the whole mesh, and up to <see cref="NearLevels"/> round the source.</summary>
    public static SourceMesh At(int level, VolumeMesh mesh, Point3D source)
    {
        if (level == 0)
        {
            return Whole(mesh, source);
        }

        double step = mesh.Spacing / Math.Pow(Refinement, level);
        double reach = NearHalfWidth * step;
        return new(mesh, source, new(source.East - reach, source.North - reach, step, step, NearWidth, NearWidth));
    }

    /// <summary>The memory of one source: a time and a slowness at each node of all sets of columns, and their margins.</summary>
    public static long Bytes(VolumeMesh mesh)
    {
        const int Margins = 2 * Eikonal.Mesh.Margin;
        long whole = (mesh.Columns.CountEast + 1L + Margins) * (mesh.Columns.CountNorth + 1L + Margins);
        long near = NearLevels * (NearWidth + Margins) * (NearWidth + Margins);
        return 2 * sizeof(float) * (whole + near) * (mesh.Rows + Margins);
    }

    public Point3D Node(int i, int j, int row) =>
        new(Columns.EastAt(i), Columns.NorthAt(j), Ground[(j * Columns.CountEast) + i] - Mesh.Depths[row]);

    /// <summary>Writes one column's slowness, bilinear between the mesh's columns, to every so many places of a span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SampleColumn(float[] slowness, int i, int j, Span<float> column, int stride)
    {
        var cell = MapCell.Of(Mesh.Columns, Columns.EastAt(i), Columns.NorthAt(j));
        int rows = Mesh.Rows;
        var southWest = slowness.AsSpan(Mesh.Index(cell.I, cell.J, 0), rows);
        var southEast = slowness.AsSpan(Mesh.Index(cell.I + 1, cell.J, 0), rows);
        var northWest = slowness.AsSpan(Mesh.Index(cell.I, cell.J + 1, 0), rows);
        var northEast = slowness.AsSpan(Mesh.Index(cell.I + 1, cell.J + 1, 0), rows);
        float east = (float)cell.East;
        float north = (float)cell.North;
        for (int k = 0; k < rows; k++)
        {
            float toSouth = float.Lerp(southWest[k], southEast[k], east);
            float toNorth = float.Lerp(northWest[k], northEast[k], east);
            column[k * stride] = float.Lerp(toSouth, toNorth, north);
        }
    }
}
