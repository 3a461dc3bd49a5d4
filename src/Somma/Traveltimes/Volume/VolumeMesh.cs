using Somma.Compute;
using Somma.Models;
using Somma.Surveys;

namespace Somma.Traveltimes.Volume;

/// <summary>
/// The nodes at which the 3-D solver is given slowness: evenly spaced vertical columns, and rows at fixed depths below the
/// ground, so the top row is the ground or seafloor itself and not a staircase. Slowness is trilinear between the nodes.
/// </summary>
internal sealed class VolumeMesh
{
    /// <summary>Times are read by cubics through four columns each way.</summary>
    private const int FewestColumns = 4;

    /// <summary>A sensor within this share of the first row's depth is on the ground.</summary>
    private const double OnGround = 1e-3;

    /// <param name="ground">The surface, or the seafloor.</param>
    /// <param name="area">What the columns must cover. They start at its south-west corner.</param>
    /// <param name="spacing">The distance between columns, in metres.</param>
    /// <param name="depths">The rows' depths below the ground, rising from 0. Their spacing should change gradually.</param>
    /// <param name="water">The sea above whatever ground lies below its level.</param>
    public VolumeMesh(GroundSurface ground, MapBox area, double spacing, double[] depths, Water? water = null)
    {
        var covering = area.Grid(spacing);
        Columns = covering with
        {
            CountEast = Math.Max(FewestColumns, covering.CountEast),
            CountNorth = Math.Max(FewestColumns, covering.CountNorth),
        };
        Ground = ground;
        Depths = depths;
        Water = water;
    }

    public GroundSurface Ground { get; }

    public Water? Water { get; }

    public MapGrid Columns { get; }

    public double[] Depths { get; }

    public double Spacing => Columns.StepEast;

    public int Rows => Depths.Length;

    /// <summary>The number of nodes.</summary>
    public int Length => checked(Columns.Length * Rows);

    /// <summary>Depths from 0 to a base, whose spacing grows steadily to so many times that at the ground.</summary>
    public static double[] GradedDepths(double depth, int rows, double growth)
    {
        double ratio = Math.Pow(growth, 1.0 / Math.Max(1, rows - 2));
        var depths = new double[rows];
        for (int k = 1; k < rows; k++)
        {
            depths[k] = depths[k - 1] + Math.Pow(ratio, k - 1);
        }

        return Array.ConvertAll(depths, unscaled => depth * (unscaled / depths[^1]));
    }

    /// <summary>A node's place in an array of slowness: depth varies fastest, and north slowest.</summary>
    public int Index(int i, int j, int row) => (((j * Columns.CountEast) + i) * Rows) + row;

    public Point3D Node(int i, int j, int row) => Ground.PointAt(Columns.EastAt(i), Columns.NorthAt(j), Depths[row]);

    /// <summary>The slowness at the nodes, in s/m, for a velocity in m/s.</summary>
    public float[] Slowness(Func<Point3D, double> velocityAt, Execution execution)
    {
        var slowness = new float[Length];
        execution.For(Columns.Length, column =>
        {
            var top = Node(column % Columns.CountEast, column / Columns.CountEast, 0);
            for (int k = 0; k < Rows; k++)
            {
                var node = top with { Elevation = top.Elevation - Depths[k] };
                slowness[(column * Rows) + k] = (float)(1 / velocityAt(node));
            }
        });
        return slowness;
    }

    /// <summary>Whether there is water over the ground at a place.</summary>
    public bool IsSubmerged(double east, double north) => Ground.ElevationAt(east, north) < Water?.SeaLevel;

    /// <summary>Whether a sensor floats clear of the seafloor.</summary>
    public bool IsAfloat(Point3D sensor) =>
        IsSubmerged(sensor.East, sensor.North) && Ground.DepthOf(sensor) < -OnGround * Depths[1];

    /// <summary>Whether a sensor floats, or lies on the seafloor.</summary>
    public bool TouchesWater(Point3D sensor) =>
        IsSubmerged(sensor.East, sensor.North) && Ground.DepthOf(sensor) <= OnGround * Depths[1];

    /// <summary>Where a sensor is taken to be. One above dry ground counts as on it.</summary>
    public Point3D Place(Point3D sensor)
    {
        bool buried = Ground.DepthOf(sensor) > OnGround * Depths[1];
        return buried || IsAfloat(sensor) ? sensor : Ground.PointAt(sensor.East, sensor.North);
    }

    /// <summary>Whether a sensor lies within the columns, and no deeper than the last row, but for rounding.</summary>
    public bool Holds(Point3D sensor)
    {
        double slack = OnGround * Depths[1];
        var area = new MapBox(Columns.West, Columns.East, Columns.South, Columns.North).Widened(slack);
        return area.Contains(sensor) && Ground.DepthOf(sensor) <= Depths[^1] + slack;
    }
}
