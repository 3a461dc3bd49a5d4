using System.CommandLine;
using Somma.Appraisal;
using Somma.Compute;
using Somma.Formats.Results;
using Somma.Formats.Sections;
using Somma.Formats.Synthetics;
using Somma.Formats.Volumes;
using Somma.Models;
using Somma.Reports.Appraisal;
using Somma.Tomography;

namespace Somma.Cli.Commands;

/// <summary>somma recover: can this survey see that structure?</summary>
internal static class RecoverCommand
{
    public static Command Create(Terminal terminal)
    {
        var model = new Option<string>("--model")
        {
            HelpName = "FILE",
            Description =
                "The model to recover: a velocity table, a result folder, or a .toml model as 'somma synth' reads; for a volume also netCDF or tomoDD.",
            Required = true,
        };
        var noise = new Option<double?>("--noise")
        {
            HelpName = "SECONDS",
            Description = "The noise of a typical pick; the survey's own by default.",
        };
        var seed = SharedOptions.Seed();
        var command = new Command("recover", "Test whether a result's shots and receivers could see a given model.")
        {
            model,
            noise,
            seed,
        };
        var addition = new ResultAddition(command, terminal, AppraisalTables.RecoveryName);
        command.SetAction(parsed =>
        {
            string given = parsed.GetRequiredValue(model);
            string path = Directory.Exists(given) ? Path.Combine(given, ResultFolder.VelocityName) : given;
            Require.That(
                File.Exists(path),
                $"{path}: there is no such file. Give --model a velocity table or a .toml model."
            );
            var settings = new RecoverySettings { Noise = parsed.GetValue(noise), Seed = parsed.GetValue(seed) };
            if (addition.IsOfVolume(parsed))
            {
                addition.RunOnVolume(parsed, (volume, execution) => Recover(volume, given, settings, execution), path);
                return;
            }

            addition.Run(
                parsed,
                (section, execution) =>
                {
                    var truth = ReadModel(path, section.Solution.Domain);
                    return Describe(Recovery.Run(section, truth, settings, execution), Path.GetFileName(path));
                },
                path
            );
        });
        return command;
    }

    private static bool IsStudy(string path) => path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase);

    private static Addition Recover(VolumeResult volume, string model, RecoverySettings settings, Execution execution)
    {
        List<string> warnings = [];
        var truth = IsStudy(model)
            ? StudyFile.ReadVelocity(model, volume.Solution.Domain.Ground)
            : VolumeModelFile.Read(model, volume.Survey, warnings).At;
        var test = VolumeRecovery.Run(volume, truth, settings, execution);
        string summary =
            $"The volume fits the synthetic picks to {Quantity.Time(test.Recovered.Rms)}, "
            + Invariant($"and is {test.ErrorPercent:F1} % RMS from the model where rays pass. ")
            + Invariant($"Its 90 % interval holds the model in {test.WithinIntervalPercent:F0} % of that ground.");
        var json = new
        {
            rms_s = test.Recovered.Rms,
            velocity_error_percent = test.ErrorPercent,
            holds_percent = test.WithinIntervalPercent,
        };
        string name = Path.GetFileName(Path.TrimEndingDirectorySeparator(model));
        return new(
            folder => VolumeFolder.Save(test, folder),
            () => [VolumeTestChapters.Of(test, name)],
            [summary],
            JsonOutput.Text(json)
        )
        {
            Warning = warnings.Count > 0 ? string.Join(' ', warnings) : null,
        };
    }

    private static SectionGrid ReadModel(string path, Domain domain) =>
        IsStudy(path) ? StudyFile.ReadVelocity(path, domain) : VelocityTable.Read(path);

    private static Addition Describe(RecoveryResult test, string modelName)
    {
        var level = test.Chosen.Level;
        string summary =
            $"The chosen model, {level.Name}, fits the synthetic picks to {Quantity.Time(level.Rms)}, "
            + Invariant($"and is {test.ErrorPercent:F1} % RMS from the model where rays pass.");
        var json = new
        {
            chosen_level = test.ChosenIndex,
            layer_count = test.Recovered.Interfaces.Count + 1,
            levels = test.Levels.Select(l => new
            {
                name = l.Level.Name,
                aic = l.Level.Aic,
                rms_s = l.Level.Rms,
                velocity_error_percent = l.ErrorPercent,
            }),
        };
        return new(
            folder => ResultFolder.Save(test, folder),
            () => [RecoveryChapter.Of(test, modelName)],
            [summary],
            JsonOutput.Text(json)
        );
    }
}
