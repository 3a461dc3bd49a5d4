using System.Runtime.CompilerServices;

namespace Somma.Surveys;

/// <summary>An even grid on the map, in metres. Its nodes are counted with east varying fastest.</summary>
/// <param name="West">The easting of the first node.</param>
/// <param name="South">The northing of the first node.</param>
/// <param name="StepEast">The spacing of nodes toward the east.</param>
/// <param name="StepNorth">The spacing of nodes toward the north.</param>
/// <param name="CountEast">The nodes from west to east: at least two.</param>
/// <param name="CountNorth">The nodes from south to north: at least two.</param>
internal sealed record MapGrid(
    double West,
    double South,
    double StepEast,
    double StepNorth,
    int CountEast,
    int CountNorth
)
{
    public int Length => CountEast * CountNorth;

    public double East => EastAt(CountEast - 1);

    public double North => NorthAt(CountNorth - 1);

    public double EastAt(int i) => West + (i * StepEast);

    public double NorthAt(int j) => South + (j * StepNorth);

    public bool Contains(double east, double north) => east >= West && east <= East && north >= South && north <= North;

    /// <summary>The values of a function of easting and northing at the nodes.</summary>
    public double[] Sample(Func<double, double, double> valueAt)
    {
        var values = new double[Length];
        for (int node = 0; node < values.Length; node++)
        {
            values[node] = valueAt(EastAt(node % CountEast), NorthAt(node / CountEast));
        }

        return values;
    }

    /// <summary>Bilinear between the nodes, and constant beyond the outermost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Interpolate(ReadOnlySpan<double> values, double east, double north)
    {
        var cell = MapCell.Of(this, east, north);
        int southWest = (cell.J * CountEast) + cell.I;
        int northWest = southWest + CountEast;
        double toSouth = values[southWest] + (cell.East * (values[southWest + 1] - values[southWest]));
        double toNorth = values[northWest] + (cell.East * (values[northWest + 1] - values[northWest]));
        return toSouth + (cell.North * (toNorth - toSouth));
    }
}
