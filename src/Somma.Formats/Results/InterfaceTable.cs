using Somma.Formats.Tables;
using Somma.Surveys;
using Somma.Tomography;

namespace Somma.Formats.Results;

/// <summary>Each interface's depth along the line, with its 90 % band.</summary>
internal static class InterfaceTable
{
    public static void Write(string path, IReadOnlyList<LayerInterface> interfaces, ProfileLine? line)
    {
        var rows = interfaces
            .SelectMany(boundary => boundary.Points, (boundary, point) => (boundary.Number, point))
            .ToArray();
        CsvFile.Write(
            path,
            rows.Length,
            [
                CsvColumn.Number("interface", r => rows[r].Number),
                CsvColumn.Number("x_m", r => rows[r].point.X, 8),
                CsvColumn.Number("elevation_m", r => rows[r].point.GroundElevation - rows[r].point.Depth, 8),
                CsvColumn.Number("depth_m", r => rows[r].point.Depth, 5),
                CsvColumn.Number("depth_p05_m", r => rows[r].point.Shallowest, 5),
                CsvColumn.Number("depth_p95_m", r => rows[r].point.Deepest, 5),
                CsvColumn.Number("coverage", r => rows[r].point.Coverage),
                .. MapColumns.Along(line, r => rows[r].point.X),
            ]
        );
    }
}
