using System.Text.Json.Nodes;
using Somma.Arrays;
using Somma.Formats.Tables;
using static Somma.Formats.Arrays.JsonText;

namespace Somma.Formats.Arrays;

/// <summary>Writes a slowness analysis as JSON and CSV.</summary>
public static class ArrayResultFiles
{
    internal const string Json = "result.json";
    internal const string Peaks = "peaks.csv";
    internal const string Spectrum = "spectrum.csv";

    private const int Figures = ResultField<ArrayPeak>.UsualFigures;

    /// <summary>Enough for microseconds in a record of days.</summary>
    private const int TimeFigures = 12;

    /// <summary>The spectrum is summed in single precision.</summary>
    private const int SpectrumFigures = 5;

    private static readonly ResultField<ArrayPeak>[] PeakFields =
    [
        new("back_azimuth_deg", peak => peak.BackAzimuth),
        new("slowness_s_km", peak => peak.Slowness.Magnitude),
        new("back_azimuth_sigma_deg", peak => peak.BackAzimuthSigma),
        new("slowness_sigma_s_km", peak => peak.SlownessSigma),
        new("line_side_deg", peak => peak.IsAlongLine ? peak.Slowness.BackAzimuth : null),
        new("apparent_velocity_m_s", peak => peak.Slowness.ApparentVelocity),
        new("relative_power", peak => peak.RelativePower),
        new("coherency", peak => peak.Coherency),
        new("timing_error_s", peak => peak.TimingError),
    ];

    private static readonly ResultField<ArrayPeak>[] PeakVectorFields = VectorFields<ArrayPeak>(peak => peak);

    /// <summary>The slowness vector and its covariance. They are the last columns of a table.</summary>
    internal static ResultField<T>[] VectorFields<T>(Func<T, ArrayPeak> peakOf)
        where T : class =>
        [
            new("slowness_east_s_km", item => peakOf(item).Slowness.East),
            new("slowness_north_s_km", item => peakOf(item).Slowness.North),
            new("covariance_east_east_s2_km2", item => peakOf(item).Covariance?.EastEast),
            new("covariance_east_north_s2_km2", item => peakOf(item).Covariance?.EastNorth),
            new("covariance_north_north_s2_km2", item => peakOf(item).Covariance?.NorthNorth),
        ];

    /// <summary>
    /// Writes peaks.csv, spectrum.csv and last result.json into a folder, replacing any that are there. The spectrum is
    /// worked out again, so the files that the traces came from must still exist.
    /// </summary>
    public static void Save(ArrayResult result, string folder)
    {
        ArgumentNullException.ThrowIfNull(result);
        WritePeaks(result, Path.Combine(folder, Peaks));
        WriteSpectrum(result.ClearestView, Path.Combine(folder, Spectrum));
        JsonText.Write(Path.Combine(folder, Json), ToJson(result));
    }

    internal static JsonObject ToJson(ArrayResult result) =>
        new()
        {
            ["format_version"] = 1,
            ["array"] = new JsonObject
            {
                ["kind"] = Word(result.Scan.Record.Kind),
                ["linear"] = result.LineAzimuth is not null,
                ["line_azimuth_deg"] = Number(result.LineAzimuth),
                ["aperture_m"] = Number(result.Aperture),
                ["spacing_m"] = Number(result.Spacing),
                ["first_sample_utc"] = Utc(result, 0),
                ["channels"] = List(result.Channels),
            },
            ["settings"] = ToJson(result.Settings),
            ["windows"] = List(result.Windows, window => ToJson(window, result)),
            ["warnings"] = List(result.Warnings),
        };

    internal static JsonObject ToJson(ArraySettings settings)
    {
        var json = new JsonObject
        {
            ["method"] = Word(settings.Method),
            ["select"] = settings.Select,
            ["start_s"] = Number(settings.Start?.Seconds),
            ["end_s"] = Number(settings.End?.Seconds),
            ["window_s"] = Number(settings.Window),
            ["step_s"] = Number(settings.Step),
            ["fmin_hz"] = Number(settings.MinimumFrequency),
            ["fmax_hz"] = Number(settings.MaximumFrequency),
            ["smax_s_km"] = Number(settings.MaximumSlowness),
            ["sstep_s_km"] = Number(settings.SlownessStep),
            ["signals"] = settings.Signals,
            ["bands"] = settings.Bands,
            ["subwindows"] = settings.Subwindows,
            ["overlap"] = Number(settings.Overlap),
            ["stacking"] = Word(settings.Stacking),
            ["timing_error_s"] = Number(settings.TimingError),
            ["equalize"] = settings.Equalize,
        };
        if (settings.Procedure.Name is { } preset)
        {
            json["preset"] = preset;
        }

        return json;
    }

    internal static JsonObject ToJson(ArrayPeak peak)
    {
        var json = new JsonObject();
        Array.ForEach(PeakFields, field => field.AddTo(json, peak));
        Array.ForEach(PeakVectorFields, field => field.AddTo(json, peak));
        json["significant"] = peak.Significant;
        return json;
    }

    private static JsonObject ToJson(ArrayWindow window, ArrayResult result) =>
        new()
        {
            ["start"] = Utc(result, window.Start) ?? Number(window.Start),
            ["start_s"] = Number(window.Start),
            ["channels_used"] = window.Channels,
            ["amplitude"] = Number(window.Amplitude),
            ["signals"] = window.Signals,
            ["peaks"] = List(window.Peaks, ToJson),
            ["maximum"] = window.Maximum is { } maximum ? ToJson(maximum) : null,
        };

    /// <summary>A time on the record's clock in UTC; null if the traces share none.</summary>
    private static string? Utc(ArrayResult result, double seconds) =>
        result.FirstSample is null ? null : result.Scan.Record.Describe(seconds);

    private static void WritePeaks(ArrayResult result, string path)
    {
        PeakRow[] rows = [.. result.Windows.SelectMany(RowsOf)];
        CsvColumn[] columns =
        [
            CsvColumn.Text("start_utc", r => Utc(result, rows[r].Window.Start)),
            CsvColumn.Number("start_s", r => rows[r].Window.Start, TimeFigures),
            CsvColumn.Number("signals", r => rows[r].Window.Signals),
            CsvColumn.Number("peak", r => rows[r].Rank),
            CsvColumn.Text("significant", r => rows[r].Peak is { Significant: true } ? "true" : "false"),
            .. PeakFields.Select(field => field.Column(r => rows[r].Peak)),
            CsvColumn.Number("channels_used", r => rows[r].Window.Channels),
            CsvColumn.Number("amplitude", r => rows[r].Window.Amplitude, Figures),
            .. PeakVectorFields.Select(field => field.Column(r => rows[r].Peak)),
        ];
        CsvFile.Write(path, rows.Length, columns);
    }

    /// <summary>A row for each peak. A window without one has a row for its spectrum's maximum, marked as not significant.</summary>
    private static IEnumerable<PeakRow> RowsOf(ArrayWindow window) =>
        window.Peaks.Count == 0
            ? [new(window, null, window.Maximum)]
            : window.Peaks.Select((peak, i) => new PeakRow(window, i + 1, peak));

    private static void WriteSpectrum(WindowView view, string path)
    {
        var map = view.Found.Map;
        Slowness At(int node) => view.Geometry.OnMap(map.SlownessAt(node));
        string heading = view.Scan.Settings switch
        {
            { Method: ArrayMethod.Beam } => "relative_power",
            { Stacking: Stacking.Plain } => "spectrum",
            _ => "spectrum_db",
        };
        CsvFile.Write(
            path,
            map.Values.Length,
            CsvColumn.Number("slowness_east_s_km", node => At(node).East, Figures),
            CsvColumn.Number("slowness_north_s_km", node => At(node).North, Figures),
            CsvColumn.Number(heading, node => map.Values[node], SpectrumFigures)
        );
    }

    private sealed record PeakRow(ArrayWindow Window, int? Rank, ArrayPeak? Peak);
}
