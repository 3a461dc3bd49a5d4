using System.CommandLine;
using Somma.Formats.ShotRecords;
using Somma.Reports.Records;
using Somma.Signals.Picking;

namespace Somma.Cli;

/// <summary>What 'somma pick' was asked to do.</summary>
internal sealed record PickingRequest
{
    public required string[] Files { get; init; }

    /// <summary>The pick table to write.</summary>
    public required string Table { get; init; }

    public required ShotRecordOptions Records { get; init; }

    public required PickingSettings Picking { get; init; }

    public required RecordReportSettings Report { get; init; }

    /// <summary>A pick file to show in place of automatic picks.</summary>
    public string? Picks { get; init; }

    public string? ResultFolder { get; init; }

    public bool Force { get; init; }

    public bool Json { get; init; }

    public string?[] InputTables => [Records.Stations, Records.Shots, Records.Geometry, Records.Topography, Picks];
}

/// <summary>The arguments and flags of 'somma pick'.</summary>
internal sealed class PickingFlags
{
    private readonly Argument<string[]> _files = WaveformArguments.Create();

    private readonly Option<string> _output = new("--output", "-o")
    {
        HelpName = "FILE",
        Description =
            "The pick table to write, NAME.csv. The editor is NAME.html, and record sections go in NAME-sections.",
        Required = true,
    };

    private readonly Option<string> _stations = Text(
        "--stations",
        "FILE",
        "Receiver positions, by station code or number: a station table or StationXML."
    );

    private readonly Option<string> _shots = Text(
        "--shots",
        "FILE",
        "Shot positions, by shot number or file; with time_utc, shots are cut from continuous records."
    );

    private readonly Option<string> _geometry = Text(
        "--geometry",
        "FILE",
        "Source and receiver positions with a row for each trace."
    );

    private readonly Option<string> _topography = Text(
        "--topography",
        "FILE",
        "The ground as x_m and elevation_m, or over an area as a grid, for sensors without elevations."
    );

    private readonly Option<double?> _delay = Number(
        "--delay",
        "SECONDS",
        "The time of the first sample after the shot, negative if recording began before it. By default the headers'."
    );

    private readonly Option<double?> _length = Number(
        "--length",
        "SECONDS",
        "Use only this much of each record after its shot."
    );

    private readonly Option<string> _component = Text(
        "--component",
        "CODE",
        "The channel to pick, by its last letters, where stations have several; H is a hydrophone. By default Z."
    );

    private readonly Option<string> _wavelet = Text(
            "--wavelet",
            "KIND",
            "causal picks onsets; zero-phase picks the central peaks of correlated (vibrator) records. By default auto."
        )
        .AcceptOnlyFromAmong("auto", "causal", "zero-phase");

    private readonly Option<double?> _lowCut = Number(
        "--fmin",
        "HZ",
        "Remove lower frequencies, for picking and drawing."
    );

    private readonly Option<double?> _highCut = Number(
        "--fmax",
        "HZ",
        "Remove higher frequencies, for picking and drawing."
    );

    private readonly Option<string> _picks = Text(
        "--picks",
        "FILE",
        "Show and edit these picks instead of picking anew."
    );

    private readonly Option<string> _result = Text(
        "--result",
        "DIR",
        "Also draw the times computed through this result of 'somma invert'."
    );

    private readonly Option<double?> _agc = Number(
        "--agc",
        "SECONDS",
        "Draw with automatic gain control over this window. By default traces are scaled to their first arrivals."
    );

    private readonly Option<double?> _reduce = Number("--reduce", "M/S", "Draw reduced time, t − offset / velocity.");

    private readonly Option<double?> _latest = Number(
        "--tmax",
        "SECONDS",
        "The latest time to draw. By default a little after the last pick."
    );

    private readonly Option<bool> _noSections = new("--no-sections")
    {
        Description = "Write the table and the editor, and no record sections.",
    };

    private readonly Option<int?> _dimensions = SharedOptions.Dimensions(
        "Records of a line, which is the default, or over an area, which keep their places on the map."
    );
    private readonly Option<int?> _threads = SharedOptions.Threads();
    private readonly Option<bool> _force = OutputGuard.ForceFlag();
    private readonly Option<bool> _json = JsonOutput.Flag();

    /// <summary>Adds them to the command.</summary>
    public PickingFlags(Command command)
    {
        Option[] records =
        [
            _dimensions,
            _stations,
            _shots,
            _geometry,
            _topography,
            _delay,
            _length,
            _component,
            _wavelet,
        ];
        Option[] drawing = [_lowCut, _highCut, _picks, _result, _agc, _reduce, _latest, _noSections];
        command.Arguments.Add(_files);
        Array.ForEach([_output, .. records, .. drawing, _threads, _force, _json], command.Options.Add);
    }

    /// <summary>The request, checked as far as it can be before any file is read.</summary>
    public PickingRequest Read(ParseResult parsed)
    {
        var request = new PickingRequest
        {
            Files = parsed.GetRequiredValue(_files),
            Table = parsed.GetRequiredValue(_output),
            Records = new()
            {
                Stations = parsed.GetValue(_stations),
                Shots = parsed.GetValue(_shots),
                Geometry = parsed.GetValue(_geometry),
                Topography = parsed.GetValue(_topography),
                Delay = parsed.GetValue(_delay),
                Duration = parsed.GetValue(_length),
                Component = parsed.GetValue(_component),
                Areal = parsed.GetValue(_dimensions) == 3,
            },
            Picking = new()
            {
                LowCut = parsed.GetValue(_lowCut),
                HighCut = parsed.GetValue(_highCut),
                Wavelet = WaveletOf(parsed.GetValue(_wavelet)),
                Threads = parsed.GetValue(_threads),
            },
            Report = new()
            {
                Sections = !parsed.GetValue(_noSections),
                LowCut = parsed.GetValue(_lowCut),
                HighCut = parsed.GetValue(_highCut),
                AgcWindow = parsed.GetValue(_agc),
                ReductionVelocity = parsed.GetValue(_reduce),
                LatestTime = parsed.GetValue(_latest),
            },
            Picks = parsed.GetValue(_picks),
            ResultFolder = parsed.GetValue(_result),
            Force = parsed.GetValue(_force),
            Json = parsed.GetValue(_json),
        };
        request.Records.Check();
        request.Report.Check();
        Require.That(
            request.Table.EndsWith(".csv", StringComparison.OrdinalIgnoreCase),
            "The pick table's name must end in .csv. 'somma convert' turns it into other formats."
        );
        return request;
    }

    private static Wavelet WaveletOf(string? name) =>
        name switch
        {
            "causal" => Wavelet.Causal,
            "zero-phase" => Wavelet.ZeroPhase,
            _ => Wavelet.Auto,
        };

    private static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    private static Option<double?> Number(string name, string unit, string description) =>
        new(name) { HelpName = unit, Description = description };
}
