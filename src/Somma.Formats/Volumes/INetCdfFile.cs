namespace Somma.Formats.Volumes;

/// <summary>An open netCDF file, in the classic container or in HDF5.</summary>
internal interface INetCdfFile : IDisposable
{
    IReadOnlyList<NetCdfVariable> Variables { get; }

    /// <summary>Null if the file's first bytes are not those of netCDF.</summary>
    static INetCdfFile? Open(string path, ReadOnlySpan<byte> head)
    {
        if (NetCdfReader.Recognises(head))
        {
            return new NetCdfReader(path);
        }

        return NetCdf4Reader.Recognises(head) ? new NetCdf4Reader(path) : null;
    }

    /// <summary>A variable's values as they are stored, the last dimension varying fastest.</summary>
    double[] ReadStored(NetCdfVariable variable);
}
