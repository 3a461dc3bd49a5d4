using Somma.Formats.Volumes;
using Somma.Formats.Waveforms;
using Somma.Surveys;

namespace Somma.Formats.Terrain;

/// <summary>Reads the ground or seafloor of an area from ESRI ASCII, GeoTIFF, netCDF or a table of points, told apart by their content.</summary>
internal static class TerrainFile
{
    /// <param name="path">The file.</param>
    /// <param name="columns">Which column of a table is which, if its headings do not say.</param>
    /// <param name="area">The survey, in whose metres the ground is given back.</param>
    /// <param name="notes">Receives remarks for the user.</param>
    public static GroundSurface Read(string path, string? columns, SurveyArea area, List<string> notes)
    {
        GroundSurface Cut(IElevationGrid grid) => new GridCutting(path, grid, area, notes).Ground();

        byte[] head = BinaryFile.Head(path);
        if (GeoTiff.Recognises(head))
        {
            using var tiff = GeoTiff.Open(path);
            notes.AddRange(tiff.Note is { } note ? [note] : []);
            return Cut(tiff);
        }

        using var netCdf = INetCdfFile.Open(path, head);
        if (netCdf is not null)
        {
            return Cut(new NetCdfTerrain(netCdf, path).Read());
        }

        using var text = new StreamReader(new MemoryStream(head));
        return EsriGrid.Recognises(text.ReadToEnd())
            ? Cut(EsriGrid.Read(path))
            : GroundPoints.Read(path, columns, area, notes);
    }
}
