using System.Runtime.CompilerServices;

namespace Somma.Surveys;

/// <summary>A cell of a <see cref="MapGrid"/> by its south-west node, and the fractions of the way east and north across it.</summary>
internal readonly record struct MapCell(int I, int J, double East, double North)
{
    /// <summary>The cell of the grid's point that is nearest to a place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static MapCell Of(MapGrid grid, double east, double north)
    {
        double x = double.ClampNative((east - grid.West) / grid.StepEast, 0, grid.CountEast - 1);
        double y = double.ClampNative((north - grid.South) / grid.StepNorth, 0, grid.CountNorth - 1);
        int i = Math.Min(double.ConvertToIntegerNative<int>(x), grid.CountEast - 2);
        int j = Math.Min(double.ConvertToIntegerNative<int>(y), grid.CountNorth - 2);
        return new(i, j, x - i, y - j);
    }
}
