using Somma.Formats.Tables;
using Somma.Surveys;
using static Somma.Formats.Picks.PickColumns;

namespace Somma.Formats.Picks;

/// <summary>Writes Somma's own pick table.</summary>
internal static class PickTable
{
    /// <summary>Writes the picks in order, with the optional columns that some pick needs, and then the extra columns.</summary>
    public static void Write(string path, IReadOnlyList<Pick> picks, params IReadOnlyList<CsvColumn> extra) =>
        Write(path, picks, inVolume: false, extra);

    /// <summary>The same for the picks of a volume, with their northings.</summary>
    public static void WriteVolume(string path, IReadOnlyList<Pick> picks, params IReadOnlyList<CsvColumn> extra) =>
        Write(path, picks, inVolume: true, extra);

    private static void Write(string path, IReadOnlyList<Pick> picks, bool inVolume, IReadOnlyList<CsvColumn> extra)
    {
        CsvColumn Number(Column column, Func<Pick, double?> value) =>
            CsvColumn.Number(column.Heading, row => value(picks[row]));
        CsvColumn[] AnyNumber(Column column, Func<Pick, double?> value) =>
            picks.Any(p => value(p) is not null) ? [Number(column, value)] : [];
        CsvColumn[] AnyText(Column column, Func<Pick, string?> value) =>
            picks.Any(p => value(p) is not null) ? [CsvColumn.Text(column.Heading, row => value(picks[row]))] : [];

        bool crooked = !inVolume && picks.Any(p => p.SourceOffLine != 0 || p.ReceiverOffLine != 0);
        bool automatic = picks.Any(p => p.Automatic);
        CsvFile.Write(
            path,
            picks.Count,
            [
                .. AnyText(Source.Name, p => p.SourceName),
                Number(Source.X, p => p.Source.X),
                .. AnyNumber(Source.Y, p => inVolume ? p.SourceY : null),
                Number(Source.Elevation, p => p.Source.Elevation),
                .. AnyText(Receiver.Name, p => p.ReceiverName),
                Number(Receiver.X, p => p.Receiver.X),
                .. AnyNumber(Receiver.Y, p => inVolume ? p.ReceiverY : null),
                Number(Receiver.Elevation, p => p.Receiver.Elevation),
                Number(TimeA, p => p.TimeA),
                .. AnyNumber(TimeB, p => p.TimeB),
                .. AnyNumber(TimeC, p => p.TimeC),
                .. AnyNumber(Error, p => p.Error),
                .. AnyNumber(Source.OffLine, p => crooked ? p.SourceOffLine : null),
                .. AnyNumber(Receiver.OffLine, p => crooked ? p.ReceiverOffLine : null),
                .. AnyNumber(Automatic, p => automatic ? Convert.ToInt32(p.Automatic) : null),
                .. extra,
                .. extra.Any(c => c.Heading == LeftOut.Heading) ? [] : AnyText(LeftOut, p => p.LeftOut),
            ]
        );
    }
}
