using Somma.Formats.Tables;
using Somma.Models;

namespace Somma.Formats.Sections;

/// <summary>Writes quantities that share a grid, in the format that the file's extension names.</summary>
internal static class SectionFile
{
    /// <summary>Each layer's name ends in its unit, as "velocity_m_s" does. The first layer is NaN where there is no ground.</summary>
    public static void Write(string path, params IReadOnlyList<(string Name, SectionGrid Grid)> layers)
    {
        if (layers.Any(layer => layer.Grid.X != layers[0].Grid.X || layer.Grid.Elevation != layers[0].Grid.Elevation))
        {
            throw new ArgumentException("The layers must share one grid.", nameof(layers));
        }

        Action<string, IReadOnlyList<(string, SectionGrid)>> write = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".csv" => WriteTable,
            _ => throw InputException.In(path, "a section is written as .csv, .nc, .vtk or .grd. End the name in one of those."),
        };
        write(path, layers);
    }

    private static void WriteTable(string path, IReadOnlyList<(string Name, SectionGrid Grid)> layers)
    {
        var first = layers[0].Grid;
        int rows = first.Elevation.Count;
        int[] nodes = [.. Enumerable.Range(0, first.Values.Count).Where(node => !double.IsNaN(first.Values[node]))];

        // A coordinate must print the same on every row, and without the last-bit noise of start + index * step.
        static string[] Labels(GridAxis axis) => [.. Enumerable.Range(0, axis.Count)
            .Select(i => NumberText.Format(Math.Round(axis[i], Math.Clamp(7 - (int)Math.Floor(Math.Log10(axis.Step)), 0, 15))))];
        string[] x = Labels(first.X), elevation = Labels(first.Elevation);
        CsvFile.Write(path, nodes.Length,
        [
            new("x_m", row => x[nodes[row] / rows]),
            new("elevation_m", row => elevation[nodes[row] % rows]),
            .. layers.Select(layer => CsvColumn.Number(layer.Name, row => layer.Grid.Values[nodes[row]], figures: 7)),
        ]);
    }
}
