using Somma.Models;
using Somma.Surveys;

namespace Somma.Formats.Volumes;

/// <summary>Collects a model's nodes, in any order, into a volume.</summary>
internal sealed class ModelGrid
{
    public const int MostNodes = 50_000_000;

    // Values beyond these mark missing data.
    private const double LargestVelocity = 1e12;
    private const double LargestCoordinate = 1e15;

    /// <summary>A file may leave out nodes, such as the air. If it gives fewer than one in this many, its points are scattered.</summary>
    private const double MostNodesPerValue = 20;

    /// <summary>If more than one value in this many is negative, and they differ, they are no mark of missing data.</summary>
    private const int ValuesPerNegative = 4;

    private readonly string _path;
    private readonly VelocityVolume _volume;

    /// <summary>Takes the coordinates that occur on each axis, and how many values the file holds.</summary>
    public ModelGrid(string path, double[] east, double[] north, double[] elevation, int values)
    {
        _path = path;
        east = Axis(east);
        north = Axis(north);
        elevation = Axis(elevation);
        double nodes = (double)east.Length * north.Length * elevation.Length;
        if (nodes > Math.Min(MostNodes, MostNodesPerValue * values))
        {
            throw InputException.In(
                path,
                Invariant($"the {values} points do not fill a grid: ")
                    + Invariant(
                        $"they have {east.Length} by {north.Length} by {elevation.Length} different coordinates. "
                    )
                    + "Resample the model on a grid whose lines run east, north and down."
            );
        }

        _volume = new(east, north, elevation, new float[(int)nodes]);
        Array.Fill(_volume.Velocity, float.NaN);
    }

    private int NodesPerLevel => _volume.East.Length * _volume.North.Length;

    /// <summary>The velocity in m/s at a node; NaN until it is set.</summary>
    public ref float this[Point3D node]
    {
        get
        {
            int column = Array.BinarySearch(_volume.East, node.East);
            int row = Array.BinarySearch(_volume.North, node.North);
            int level = Array.BinarySearch(_volume.Elevation, node.Elevation);
            return ref _volume.Velocity[(level * NodesPerLevel) + (row * _volume.East.Length) + column];
        }
    }

    public static bool IsVelocity(double value) => value is > 0 and < LargestVelocity;

    /// <summary>Gives each node without a velocity, such as air, that of the nearest below or else above it, or failing both its level's mean.</summary>
    public VelocityVolume Finish(ICollection<string> warnings)
    {
        float[] velocity = _volume.Velocity;
        int missing = velocity.Count(value => !IsVelocity(value));
        if (missing == 0)
        {
            return _volume;
        }

        RefuseAnomalies(missing);
        FillColumns();
        FillLevels();
        warnings.Add(
            Invariant($"{_path}: {missing} of {velocity.Length} nodes have no valid velocity, ")
                + "and take that of the nearest node below or above, or their level's mean."
        );
        return _volume;
    }

    private double[] Axis(double[] coordinates)
    {
        if (coordinates.Length == 0 || !Array.TrueForAll(coordinates, c => Math.Abs(c) < LargestCoordinate))
        {
            throw InputException.In(
                _path,
                "an axis is empty, or has a coordinate that is not a number. Export the model again."
            );
        }

        // Adding zero turns −0 into 0.
        return [.. coordinates.Select(coordinate => coordinate + 0.0).Distinct().Order()];
    }

    private void RefuseAnomalies(int missing)
    {
        int nodes = _volume.Velocity.Length;
        if (missing == nodes)
        {
            throw InputException.In(
                _path,
                "the model holds no positive velocity. Check that it gives velocities, and not their anomalies."
            );
        }

        var negative = _volume.Velocity.Where(value => value < 0);
        if (negative.Count() > nodes / ValuesPerNegative && negative.Distinct().Skip(1).Any())
        {
            throw InputException.In(
                _path,
                "many values are negative, so these look like anomalies. Give absolute velocities."
            );
        }
    }

    /// <summary>Carries velocities up each column, and then down.</summary>
    private void FillColumns()
    {
        float[] velocity = _volume.Velocity;
        int level = NodesPerLevel;
        for (int node = level; node < velocity.Length; node++)
        {
            velocity[node] = IsVelocity(velocity[node]) ? velocity[node] : velocity[node - level];
        }

        for (int node = velocity.Length - level - 1; node >= 0; node--)
        {
            velocity[node] = IsVelocity(velocity[node]) ? velocity[node] : velocity[node + level];
        }
    }

    /// <summary>Fills the columns that had no velocity at all.</summary>
    private void FillLevels()
    {
        for (int first = 0; first < _volume.Velocity.Length; first += NodesPerLevel)
        {
            var level = new ArraySegment<float>(_volume.Velocity, first, NodesPerLevel);
            float mean = level.Where(value => IsVelocity(value)).Average();
            foreach (ref float value in level.AsSpan())
            {
                value = IsVelocity(value) ? value : mean;
            }
        }
    }
}
