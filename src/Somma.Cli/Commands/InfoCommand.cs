using System.CommandLine;
using Somma.Formats.Picks;
using Somma.Formats.Stations;
using Somma.Formats.Waveforms;
using Somma.Reports.Picks;

namespace Somma.Cli.Commands;

/// <summary>somma info: what a file holds, and what looks wrong with it.</summary>
internal sealed class InfoCommand
{
    private const string Name = "info";

    private readonly Argument<string[]> _input = PickOptions.Files(
        "FILE",
        "A waveform or station file, or the pick files of one line or area."
    );
    private readonly Option<string> _output = new("--output", "-o")
    {
        HelpName = "DIR",
        Description = "Draw the picks' layout, traveltime curves and reciprocal times in a report in this folder.",
    };
    private readonly Option<bool> _force = OutputGuard.ForceFlag();
    private readonly Option<bool> _json = JsonOutput.Flag();
    private readonly Option<int?> _dimensions = SharedOptions.Dimensions();
    private readonly Option<double?> _seaLevel = new("--sea-level")
    {
        HelpName = "ELEVATION",
        Description = "With --dimensions 3, the water's surface in a marine survey, under which sensors may float.",
    };
    private readonly Terminal _terminal;
    private readonly Command _command;
    private readonly PickOptions _picks;

    private InfoCommand(Terminal terminal)
    {
        const string Description = "Say what a pick, waveform or station file holds, and what looks wrong with it.";
        _terminal = terminal;
        _command = new(Name, Description) { _input, _output, _dimensions, _seaLevel, _force, _json };
        _picks = new(_command);
        _command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new InfoCommand(terminal)._command;

    private void Run(ParseResult parsed)
    {
        string[] paths = PickFile.Expand(parsed.GetRequiredValue(_input));
        var options = _picks.Get(parsed);
        bool hasPickFlags = options is not { Columns: null, ShotPositions: null, ReceiverPositions: null };
        bool mayBeOtherKind = !hasPickFlags && paths.Length == 1 && File.Exists(paths[0]);
        if (!mayBeOtherKind || !TryOtherKind(parsed, paths[0]))
        {
            DescribePicks(parsed, paths, options);
        }
    }

    private bool TryOtherKind(ParseResult parsed, string path)
    {
        if (parsed.GetValue(_output) is not null && (WaveformFile.Recognises(path) || StationFile.Recognises(path)))
        {
            throw InputException.In(path, "-o draws picks, and this is not a pick file. Leave out -o.");
        }

        return WaveformInfo.TryDescribe(path, parsed.GetValue(_json), _terminal);
    }

    private void DescribePicks(ParseResult parsed, string[] paths, PickFileOptions options)
    {
        string? folder = parsed.GetValue(_output);
        string?[] inputs = [.. paths, options.Topography, options.ShotPositions, options.ReceiverPositions];
        using var locked = folder is null
            ? null
            : OutputGuard.Lock(_terminal, Name, folder, PickReport.FileNames, parsed.GetValue(_force), inputs);

        bool isVolume = parsed.GetValue(_dimensions) == 3;
        double? seaLevel = parsed.GetValue(_seaLevel);
        Require.That(
            isVolume || seaLevel is null,
            "--sea-level is for the checks of a volume. Leave it out, or give --dimensions 3."
        );
        var summary = isVolume
            ? PickInspection.RunVolume(paths, options, seaLevel)
            : PickInspection.RunAll(paths, options);
        locked?.Commit(Name, [], staging => PickReport.Write(summary, staging));
        var info = new PickInfo(PickLists.Label(paths), summary);
        if (parsed.GetValue(_json))
        {
            _terminal.PrintJson(info.Json());
            return;
        }

        info.Print(_terminal.Output);
        if (folder is not null)
        {
            _terminal.Output.WriteLine($"The report is {Path.Combine(folder, PickReport.FileName)}");
        }
    }
}
