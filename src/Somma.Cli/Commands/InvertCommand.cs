using System.CommandLine;
using Somma.Cli.Cluster;
using Somma.Formats.Arrays;
using Somma.Formats.Picks;
using Somma.Formats.Sections;
using Somma.Studies;

namespace Somma.Cli.Commands;

/// <summary>somma invert: picks to a velocity section or volume, and its report.</summary>
internal sealed class InvertCommand
{
    private readonly Argument<string[]> _input = PickOptions.Files(
        "PICKS",
        "First-arrival picks in any format that Somma reads, in one file or several. With --directions and --start-model, none are needed."
    );
    private readonly Option<string> _output = new("--output", "-o")
    {
        HelpName = "DIR",
        Description = "The result folder to write.",
        Required = true,
    };
    private readonly Option<bool> _json = JsonOutput.Flag();
    private readonly Option<bool> _noReport = new("--no-report")
    {
        Description = "Write the tables only, without report.html and figures.",
    };
    private readonly Option<int?> _dimensions = SharedOptions.Dimensions();
    private readonly Option<string> _directions = new("--directions")
    {
        HelpName = "FILE",
        Description =
            "Slowness vectors to fit with the times in a volume: a direction table, or a double-array result.",
    };
    private readonly Terminal _terminal;
    private readonly Command _command;
    private readonly FolderRunOptions _runs;
    private readonly PickOptions _picks;
    private readonly InversionOptions _inversion;

    private InvertCommand(Terminal terminal)
    {
        const string Description =
            "Turn first-arrival picks into a velocity section or volume, with errors and a report.";
        _terminal = terminal;
        _command = new("invert", Description) { _input, _output, _dimensions, _directions, _json, _noReport };
        _input.Arity = ArgumentArity.ZeroOrMore;
        _runs = new(_command);
        _picks = new(_command);
        _inversion = new(_command);
        _command.SetAction(parsed =>
        {
            string[] patterns = parsed.GetValue(_input) ?? [];
            Require.That(
                patterns.Length > 0 || parsed.GetValue(_directions) is not null,
                "No file of picks is given. See 'somma invert --help'."
            );
            string[] paths = patterns.Length > 0 ? PickFile.Expand(patterns) : [];
            Action<ParseResult, string[]> invert = parsed.GetValue(_dimensions) == 3 ? InvertVolume : InvertSection;
            invert(parsed, paths);
        });
    }

    public static Command Create(Terminal terminal) => new InvertCommand(terminal)._command;

    private void InvertSection(ParseResult parsed, string[] paths)
    {
        Require.That(
            parsed.GetValue(_directions) is null,
            "Directions are fitted only in a volume. Add --dimensions 3."
        );
        string folder = parsed.GetRequiredValue(_output);
        var settings = _inversion.Get(parsed);
        var course = Course(parsed);

        // Reading the picks leaves the other cores idle, as the inversion does not.
        course.WarmUpReport(settings.Threads);
        var survey = _picks.Read(parsed, paths);
        survey = survey with { InputFiles = [.. survey.InputFiles, .. NamedFiles(parsed)] };

        using var run = _runs.Open(_terminal, parsed, folder);
        course.InvertSection(survey, settings, Inputs(parsed, paths), run);
    }

    private void InvertVolume(ParseResult parsed, string[] paths)
    {
        string folder = parsed.GetRequiredValue(_output);
        var settings = _inversion.GetForVolume(parsed);
        var survey = paths.Length > 0 ? PickFile.ReadVolume(paths, _picks.Get(parsed)) : new([]);
        if (parsed.GetValue(_directions) is { } directions)
        {
            survey = DirectionFile.AddTo(survey, directions, _picks.Get(parsed));
        }

        survey = survey with { InputFiles = [.. survey.InputFiles, .. NamedFiles(parsed)] };
        var plan = new VolumePlan(survey, settings) { InputFiles = [.. Inputs(parsed, paths).OfType<string>()] };
        if (_inversion.StartModel(parsed) is { } start)
        {
            plan = StartingModelFile.ApplyToVolume(start, plan);
        }

        using var run = _runs.Open(_terminal, parsed, folder);
        Course(parsed).InvertVolume(plan, run);
    }

    private InversionRun Course(ParseResult parsed) =>
        new(
            _terminal,
            parsed.GetRequiredValue(_output),
            hasReport: !parsed.GetValue(_noReport),
            isJson: parsed.GetValue(_json)
        );

    private IEnumerable<string> NamedFiles(ParseResult parsed) =>
        _inversion.Files(parsed).Select(path => Path.GetFileName(Path.TrimEndingDirectorySeparator(path)));

    private string?[] Inputs(ParseResult parsed, string[] paths) =>
        [
            .. paths,
            .. _picks.Get(parsed).Files,
            .. _inversion.Files(parsed),
            parsed.GetValue(_directions) is { } directions ? DirectionFile.TableIn(directions) : null,
        ];
}
