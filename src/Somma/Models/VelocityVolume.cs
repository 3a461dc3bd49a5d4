using Somma.Surveys;

namespace Somma.Models;

/// <summary>Velocities in three dimensions, on a rectilinear grid: linear between nodes, and constant beyond the outermost ones.</summary>
public sealed class VelocityVolume
{
    /// <summary>Each axis ascends, not necessarily evenly. A repeated elevation makes a sharp interface.</summary>
    internal VelocityVolume(double[] east, double[] north, double[] elevation, float[] velocity)
    {
        East = east;
        North = north;
        Elevation = elevation;
        Velocity = velocity;
    }

    internal double[] East { get; }

    internal double[] North { get; }

    internal double[] Elevation { get; }

    /// <summary>In m/s, east varying fastest and elevation slowest.</summary>
    internal float[] Velocity { get; }

    /// <summary>Whether velocity depends on elevation alone.</summary>
    internal bool IsLayered => East.Length == 1 && North.Length == 1;

    /// <summary>The velocity in m/s at an easting, a northing and an elevation, in metres.</summary>
    public double At(double x, double y, double elevation) => At(new(x, y, elevation));

    /// <summary>A model that varies only with elevation, from points in ascending order.</summary>
    internal static VelocityVolume Layered(IReadOnlyList<(double Elevation, double Velocity)> points) =>
        new([0], [0], [.. points.Select(p => p.Elevation)], [.. points.Select(p => (float)p.Velocity)]);

    internal static VelocityVolume Sampled(
        double[] east,
        double[] north,
        double[] elevation,
        Func<Point3D, double> velocity
    ) =>
        new(
            east,
            north,
            elevation,
            [.. elevation.SelectMany(z => north.SelectMany(y => east.Select(x => (float)velocity(new(x, y, z)))))]
        );

    internal double At(Point3D point)
    {
        var east = Bracket.Of(East, point.East);
        var north = Bracket.Of(North, point.North);
        var up = Bracket.Of(Elevation, point.Elevation);
        double Row(int j, int k)
        {
            int row = ((k * North.Length) + j) * East.Length;
            return double.Lerp(Velocity[row + east.Below], Velocity[row + east.Above], east.Fraction);
        }

        double Level(int k) => double.Lerp(Row(north.Below, k), Row(north.Above, k), north.Fraction);
        return double.Lerp(Level(up.Below), Level(up.Above), up.Fraction);
    }

    /// <summary>The two nodes on either side of a coordinate, and how far it lies from the lower to the upper.</summary>
    private readonly record struct Bracket(int Below, int Above, double Fraction)
    {
        public static Bracket Of(double[] axis, double coordinate)
        {
            int found = Array.BinarySearch(axis, coordinate);
            if (found >= 0)
            {
                return new(found, found, 0);
            }

            int above = Math.Min(~found, axis.Length - 1),
                below = Math.Max(~found - 1, 0);
            return new(below, above, above == below ? 0 : (coordinate - axis[below]) / (axis[above] - axis[below]));
        }
    }
}
