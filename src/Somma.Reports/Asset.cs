using System.Text;

namespace Somma.Reports;

/// <summary>The files of the Assets folder, which are embedded in the assembly.</summary>
internal static class Asset
{
    public static byte[] Bytes(string fileName)
    {
        using var stream = typeof(Asset).Assembly.GetManifestResourceStream(fileName)
            ?? throw new ArgumentException($"There is no asset named {fileName}.", nameof(fileName));
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    public static string Text(string fileName) => Encoding.UTF8.GetString(Bytes(fileName));
}
