using System.Buffers.Binary;

namespace Somma.Reports.Pages;

/// <summary>Positive values as text for a page's script, in which Assets/packed.js reads them.</summary>
internal static class PackedValues
{
    /// <summary>A value v is stored in 16 bits as (ln v + LogOffset) × LogScale, which is good to 0.04 %.</summary>
    private const double LogOffset = 20;
    private const double LogScale = 1500;

    /// <summary>The values' codes, in base 64.</summary>
    public static string Of(IReadOnlyList<double> values)
    {
        var bytes = new byte[sizeof(ushort) * values.Count];
        for (int n = 0; n < values.Count; n++)
        {
            BinaryPrimitives.WriteUInt16LittleEndian(bytes.AsSpan(sizeof(ushort) * n), Code(values[n]));
        }

        return Convert.ToBase64String(bytes);
    }

    /// <summary>Zero stands for a value that is not positive.</summary>
    private static ushort Code(double value)
    {
        double code = Math.Round((Math.Log(value) + LogOffset) * LogScale);
        return value > 0 ? (ushort)Math.Clamp(code, 1, ushort.MaxValue) : default;
    }
}
