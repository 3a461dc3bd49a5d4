using Somma.Search;

namespace Somma.Models.Volumes;

/// <summary>
/// The roughness of a volume m: ∫ (∇²m)² + 2κ² |∇m|² + κ⁴ m², which makes the prior a field of exponential correlation, with
/// the same meaning on every grid. As in a section, amplitude, change across and change with depth each have a strength in each
/// of five bands of depth.
/// </summary>
/// <remarks>Saved results hold strengths, not the form, so a change here needs a new format version.</remarks>
internal static class VolumeRoughness
{
    private const int Bands = 5;
    private const int GroupsPerBand = 3;
    private const int Amplitude = 0;
    private const int Across = 1;
    private const int Down = 2;

    /// <summary>κ, in units of one over the whole range of levels.</summary>
    private const double Tension = 8;
    private static readonly double SlopeWeight = 2 * Tension * Tension;
    private static readonly double AmplitudeWeight = Tension * Tension * Tension * Tension;

    /// <summary>How much wider than deep a feature is expected to be.</summary>
    private const double Elongation = 4;

    /// <summary>A single column counts as this area, which lets it stray about three times as far as a grid of the same strength.</summary>
    private static readonly double ProfileArea = 0.2 * Math.PI / (Tension * Tension);

    /// <summary>The variance of ln v is 1 / (8π κ λ): so a deviation of 100 % at the weakest, 10 % usually, and 1 % at the strongest.</summary>
    private static readonly StrengthRange Strength = new(StrengthOf(1), StrengthOf(0.1), StrengthOf(0.01));

    /// <summary>By finite differences. Depth is measured in levels, and distance across in the height of a level at that depth.</summary>
    public static ParameterBlock Of(VolumeSpace space)
    {
        SparseForm[] vertical =
        [
            .. Enumerable.Range(0, 3).Select(_ => new SparseForm(space.Rows, GroupsPerBand * Bands)),
        ];

        for (int row = 0; row < space.Rows; row++)
        {
            double metresPerLevel = (space.Depths[row] + space.Domain.SurfaceScale) * space.Domain.LevelRange;
            double cell = space.IsProfile ? Math.Sqrt(ProfileArea) : space.Cell / (Elongation * metresPerLevel);
            AddRow(vertical, row, cell);
        }

        return new(new ColumnForm(new(space.East.Count, space.North.Count), vertical), Strength);
    }

    private static double StrengthOf(double deviation) => 1 / (8 * Math.PI * Tension * deviation * deviation);

    /// <summary>The squares centred on a row, and those between it and the next. Each form has the terms with so many horizontal Laplacians.</summary>
    private static void AddRow(SparseForm[] vertical, int row, double cell)
    {
        int rows = vertical[0].Size;
        int band = GroupsPerBand * Math.Min(Bands - 1, Bands * row / (rows - 1));
        bool hasNext = row < rows - 1;
        bool inner = hasNext && row > 0;
        double step = 1.0 / (rows - 1);
        double height = inner ? step : step / 2;
        double area = cell * cell;

        vertical[0].AddSquare(band + Amplitude, AmplitudeWeight * area * height, (row, 1));
        vertical[1].AddSquare(band + Across, SlopeWeight * height, (row, 1));
        vertical[2].AddSquare(band + Across, height / area, (row, 1));
        if (hasNext)
        {
            vertical[0].AddSquare(band + Down, SlopeWeight * area / step, (row, -1), (row + 1, 1));
            vertical[1].AddSquare(band + Across, 2 / step, (row, -1), (row + 1, 1));
        }

        if (inner)
        {
            vertical[0].AddSquare(band + Down, area / (step * step * step), (row - 1, 1), (row, -2), (row + 1, 1));
        }
    }
}
