using Somma.Compute;
using Somma.Search;

namespace Somma.Tomography.Volumes;

/// <summary>Brings the rows of derivatives that the ranks have traced to the first rank, exactly as they were.</summary>
internal static class RowExchange
{
    /// <summary>Rows travel in messages of about this many entries, which bounds the memory that they take on the way.</summary>
    private const int EntriesPerMessage = 1 << 20;

    /// <summary>Every rank calls it, with null for each row that another has traced.</summary>
    public static void Gather(ScatteredEntries?[] rows, ICluster cluster)
    {
        double[] lengths = Array.ConvertAll(rows, row => (double)(row?.Columns.Count ?? 0));
        cluster.Sum(lengths);
        for (int first = 0; first < rows.Length; )
        {
            int end = first;
            int entries = 0;
            while (end < rows.Length && entries < EntriesPerMessage)
            {
                entries += (int)lengths[end++];
            }

            var message = new double[2 * entries];
            Pack(rows.AsSpan(first..end), lengths.AsSpan(first..end), message);
            cluster.Sum(message);
            if (cluster.Rank == 0)
            {
                Unpack(message, lengths.AsSpan(first..end), rows.AsSpan(first..end));
            }

            first = end;
        }
    }

    /// <summary>Each entry is its column and then its value.</summary>
    private static void Pack(Span<ScatteredEntries?> rows, ReadOnlySpan<double> lengths, Span<double> message)
    {
        for (int r = 0; r < rows.Length; r++)
        {
            for (int n = 0; rows[r] is { } row && n < row.Columns.Count; n++)
            {
                message[2 * n] = row.Columns[n];
                message[(2 * n) + 1] = row.Values[n];
            }

            message = message[(2 * (int)lengths[r])..];
        }
    }

    private static void Unpack(ReadOnlySpan<double> message, ReadOnlySpan<double> lengths, Span<ScatteredEntries?> rows)
    {
        for (int r = 0; r < rows.Length; r++)
        {
            int length = (int)lengths[r];
            var (columns, values) = rows[r] ??= new(new int[length], new float[length]);
            for (int n = 0; n < length; n++)
            {
                columns[n] = (int)message[2 * n];
                values[n] = (float)message[(2 * n) + 1];
            }

            message = message[(2 * length)..];
        }
    }
}
