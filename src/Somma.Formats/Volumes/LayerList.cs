using Somma.Models;

namespace Somma.Formats.Volumes;

/// <summary>A layer as a table or a plan lists it.</summary>
/// <param name="Top">The elevation of its top, in metres.</param>
/// <param name="Velocity">The velocity there, in m/s.</param>
/// <param name="Gradient">How fast that grows with depth, in m/s per metre.</param>
internal readonly record struct ListedLayer(double Top, double Velocity, double Gradient);

/// <summary>Turns a list of layers into a velocity model.</summary>
internal static class LayerList
{
    /// <summary>How far down the last layer's gradient is carried, in metres.</summary>
    private const double DeepestGradient = 200e3;

    /// <param name="layers">
    /// From the top down. If an elevation repeats, the rows are instead points with velocity linear between them, as
    /// Earth models are listed.
    /// </param>
    /// <param name="errorAt">Makes the error for a problem in a row.</param>
    public static VelocityVolume ToVolume(ListedLayer[] layers, Func<int, string, InputException> errorAt)
    {
        bool arePoints = layers.DistinctBy(layer => layer.Top).Count() < layers.Length;
        var points = new List<(double Elevation, double Velocity)>();
        for (int row = 0; row < layers.Length; row++)
        {
            var (top, velocity, gradient) = layers[row];
            bool inOrder = top <= layers[Math.Max(0, row - 1)].Top;
            if (!ModelGrid.IsVelocity(velocity) || !inOrder)
            {
                throw errorAt(row, "each layer needs a positive velocity, and a top below the one before. Correct it.");
            }

            points.Add((top, velocity));
            double bottom = Bottom(layers, row);
            if (arePoints || !(bottom < top))
            {
                continue;
            }

            double atBottom = velocity + (gradient * (top - bottom));
            if (!ModelGrid.IsVelocity(atBottom))
            {
                throw errorAt(
                    row,
                    "the gradient takes the velocity out of range within the layer. Its unit is m/s per metre."
                );
            }

            points.Add((bottom, atBottom));
        }

        points.Reverse();
        return VelocityVolume.Layered(points);
    }

    /// <summary>The last layer needs no bottom unless its velocity grows, since a model is constant beyond its nodes.</summary>
    private static double Bottom(ListedLayer[] layers, int row)
    {
        if (row + 1 < layers.Length)
        {
            return layers[row + 1].Top;
        }

        return layers[row].Gradient > 0 ? layers[row].Top - DeepestGradient : layers[row].Top;
    }
}
