using System.Text.Json.Nodes;
using Somma.Formats.Stations;
using Somma.Formats.Waveforms;
using Somma.Signals;

namespace Somma.Cli;

/// <summary>Prints what 'somma info' says of waveform and station files.</summary>
internal static class WaveformInfo
{
    private const int ListedRows = 60;

    /// <summary>Describes the file if it holds waveforms or stations, and returns whether it does.</summary>
    public static bool TryDescribe(string path, bool json, Terminal terminal)
    {
        if (WaveformFile.Recognises(path))
        {
            Print(path, WaveformSummary.Read(path, terminal.Cancellation), json, terminal);
            return true;
        }

        if (StationFile.Recognises(path))
        {
            Print(path, StationSummary.Read(path), json, terminal);
            return true;
        }

        return false;
    }

    private static void Print(string path, WaveformSummary summary, bool json, Terminal terminal)
    {
        terminal.Warn(summary.Warnings);
        var traces = summary.Traces;
        if (json)
        {
            terminal.PrintJson(Document(summary.Format, "traces", traces.Select(JsonCells), summary.Warnings));
            return;
        }

        int shots = traces.Select(trace => trace.Trace.Shot).OfType<int>().Distinct().Count();
        string ofShots = shots > 0 ? " of " + Quantity.Count(shots, "shot") : "";
        terminal.Output.WriteLine($"{path}: {summary.Format}, {Quantity.Count(traces.Count, "trace")}{ofShots}");
        PrintTable(traces, TableCells, terminal.Output);
    }

    private static void Print(string path, StationSummary summary, bool json, Terminal terminal)
    {
        terminal.Warn(summary.Warnings);
        var stations = summary.Stations;
        if (json)
        {
            terminal.PrintJson(Document("stations", "stations", stations.Select(Cells), summary.Warnings));
            return;
        }

        string records = Quantity.Count(stations.Count, "station or channel record");
        string places = Quantity.Count(stations.DistinctBy(station => station.Site).Count(), "place");
        terminal.Output.WriteLine($"{path}: {records} at {places}");
        PrintTable(stations, Cells, terminal.Output);
    }

    private static Cell[] TableCells(TraceSummary summary)
    {
        var trace = summary.Trace;
        return
        [
            new("id", trace.Id),
            new("shot", trace.Shot),
            new("channel", trace.Channel),
            new("start (UTC)", StartText(trace)),
            new("rate (Hz)", summary.SampleRate),
            new("samples", trace.SampleCount),
            new("delay", trace.Delay == 0 ? null : Quantity.Time(trace.Delay)),
            new("min", Invariant($"{summary.Minimum:G7}")),
            new("max", Invariant($"{summary.Maximum:G7}")),
            new("source", SiteText(trace.Source)),
            new("receiver", SiteText(trace.Receiver)),
            new("offset (m)", trace.Receiver is null ? trace.Offset : null),
        ];
    }

    private static Cell[] JsonCells(TraceSummary trace) =>
        [
            new("id", trace.Id),
            new("start_utc", StartText(trace.Trace)),
            new("sample_rate_hz", trace.SampleRate),
            new("samples", trace.SampleCount),
            new("min", trace.Minimum),
            new("max", trace.Maximum),
            new("sum", trace.Sum),
            new("delay_s", trace.Delay),
        ];

    private static Cell[] Cells(Station station) =>
        [
            new("id", station.Id),
            new(station.Site.Geographic ? "latitude" : "north_m", station.Site.North),
            new(station.Site.Geographic ? "longitude" : "east_m", station.Site.East),
            new("elevation_m", station.Site.Elevation),
            new("depth_m", station.Depth),
            new("start_utc", TimeText(station.From)),
            new("end_utc", TimeText(station.To)),
            new("azimuth_deg", station.Azimuth),
            new("dip_deg", station.Dip),
            new("sample_rate_hz", station.SampleRate),
            new("sensitivity", station.Sensitivity),
        ];

    private static JsonObject Document(
        string format,
        string name,
        IEnumerable<Cell[]> rows,
        IReadOnlyList<string> warnings
    )
    {
        var entries = rows.Select(row => new JsonObject(
            row.Select(cell => KeyValuePair.Create(cell.Heading, cell.Json))
        ));
        return new()
        {
            ["format"] = format,
            [name] = new JsonArray([.. entries]),
            ["warnings"] = new JsonArray([.. warnings.Select(warning => JsonValue.Create(warning))]),
        };
    }

    /// <summary>The first rows in aligned columns, without the columns that are empty.</summary>
    private static void PrintTable<T>(IReadOnlyList<T> items, Func<T, Cell[]> cellsOf, TextWriter output)
    {
        var rows = items.Take(ListedRows).Select(cellsOf).ToList();
        var columns = new List<string[]>();
        for (int c = 0; c < rows[0].Length; c++)
        {
            string[] texts = [.. rows.Select(row => row[c].Text)];
            if (texts.Any(text => text.Length > 0))
            {
                columns.Add(Padded([rows[0][c].Heading, .. texts]));
            }
        }

        for (int line = 0; line <= rows.Count; line++)
        {
            output.WriteLine(string.Join("  ", columns.Select(column => column[line])).TrimEnd());
        }

        if (items.Count > rows.Count)
        {
            output.WriteLine(Invariant($"… and {items.Count - rows.Count} more; --json lists them all."));
        }
    }

    private static string[] Padded(string[] texts)
    {
        int width = texts.Max(text => text.Length);
        return Array.ConvertAll(texts, text => text.PadRight(width));
    }

    /// <summary>To the microsecond, or to the nanosecond where the header is that fine.</summary>
    private static string? StartText(Trace trace)
    {
        if (trace.Start is { } start && (start.Nanosecond != 0 || trace.StartNanoseconds != 0))
        {
            return Invariant($"{start:s}.{start:fffffff}{trace.StartNanoseconds:00}Z");
        }

        return TimeText(trace.Start);
    }

    private static string? TimeText(DateTime? time) => time is null ? null : Invariant($"{time:s}.{time:ffffff}Z");

    private static string? SiteText(Site? site) =>
        site switch
        {
            { Geographic: true } s => Invariant($"{s.North:F5}° N {s.East:F5}° E {s.Elevation:0.##} m"),
            { } s => Invariant($"({s.East:0.###}, {s.North:0.###}, {s.Elevation:0.###}) m"),
            null => null,
        };

    /// <summary>A value under its heading, as a table shows it and as JSON does. It may be missing.</summary>
    private sealed class Cell
    {
        public Cell(string heading, string? text)
        {
            Heading = heading;
            Text = text ?? "";
            Json = text;
        }

        public Cell(string heading, double? number)
        {
            Heading = heading;
            Text = Invariant($"{number:G12}");
            Json = number is { } value && double.IsFinite(value) ? JsonValue.Create(value) : null;
        }

        public string Heading { get; }

        public string Text { get; }

        public JsonNode? Json { get; }
    }
}
