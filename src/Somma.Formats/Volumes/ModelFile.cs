using System.Text;
using Somma.Formats.Waveforms;
using Somma.Traveltimes.Volume;

namespace Somma.Formats.Volumes;

/// <summary>Reads a 3-D or layered velocity model from netCDF, tomoDD or a table, told apart by their content.</summary>
internal static class ModelFile
{
    /// <param name="path">The file.</param>
    /// <param name="variable">The netCDF variable or table column that holds velocity, if its name does not show it.</param>
    /// <param name="datum">The elevation from which depths count, in metres.</param>
    /// <param name="warnings">Receives what had to be assumed.</param>
    public static EarthModel Read(string path, string? variable, double datum, ICollection<string> warnings)
    {
        byte[] head = BinaryFile.Head(path);
        using var netCdf = INetCdfFile.Open(path, head);
        if (netCdf is not null)
        {
            return new NetCdfModel(netCdf, path, datum, warnings).Read(variable);
        }

        return TomoDdModel.Recognises(Encoding.UTF8.GetString(head).TrimStart('\uFEFF'))
            ? TomoDdModel.Read(path, datum, warnings)
            : ModelTable.Read(path, variable, datum, warnings);
    }
}
