using System.CommandLine;
using Somma.Appraisal;
using Somma.Compute;
using Somma.Formats.Results;
using Somma.Reports.Appraisal;

namespace Somma.Cli.Commands;

/// <summary>somma appraise: cross-section errors and the checkerboard test.</summary>
internal static class AppraiseCommand
{
    public static Command Create(Terminal terminal)
    {
        var width = new Option<double?>("--cell-width")
        {
            HelpName = "METRES",
            Description = "The checkerboard cells' width; about an eighth of the section or the map by default.",
        };
        var height = new Option<double?>("--cell-height")
        {
            HelpName = "METRES",
            Description = "Their height; about a third of the depth that rays reach by default.",
        };
        var percent = new Option<double>("--amplitude-percent")
        {
            HelpName = "PERCENT",
            Description = "Their amplitude, as a share of the velocity.",
            DefaultValueFactory = _ => new AppraisalSettings().AmplitudePercent,
        };
        var amplitude = new Option<double?>("--amplitude")
        {
            HelpName = "M/S",
            Description = "Their amplitude in m/s instead; Zollo et al. (2002) took 10.",
        };
        var command = new Command("appraise", "Add cross-section errors and a checkerboard test to a result.")
        {
            width,
            height,
            percent,
            amplitude,
        };
        var addition = new ResultAddition(command, terminal, AppraisalTables.AppraisalName);
        command.SetAction(parsed =>
        {
            var settings = new AppraisalSettings
            {
                CellWidth = parsed.GetValue(width),
                CellHeight = parsed.GetValue(height),
                AmplitudePercent = parsed.GetValue(percent),
                Amplitude = parsed.GetValue(amplitude),
            };
            if (addition.IsOfVolume(parsed))
            {
                addition.RunOnVolume(parsed, (volume, execution) =>
                    Describe(VolumeAppraisal.Run(volume, settings, execution))
                );
            }
            else
            {
                addition.Run(parsed, (section, execution) =>
                    Describe(SectionAppraisal.Run(section, settings, execution))
                );
            }
        });
        return command;
    }

    private static string Resolved(double width, double height, double percent) =>
        $"Cells of {Quantity.Length(width)} by {Quantity.Length(height)} "
        + Invariant($"are resolved in {percent:F0} % of the ground that rays sample.");

    private static Addition Describe(VolumeAppraisalResult appraisal)
    {
        double sigma = appraisal.Volume.WhereRaysPass(appraisal.CrossSectionSigma).Median();
        string[] summary =
        [
            $"Where rays pass, the median error of a node that is varied alone is {Quantity.Number(sigma)} m/s.",
            Resolved(appraisal.CellWidth, appraisal.CellHeight, appraisal.ResolvedPercent),
        ];
        var json = new
        {
            parameters = appraisal.Volume.Levels[^1].Parameters,
            median_sigma_m_s = sigma,
            cell_width_m = appraisal.CellWidth,
            cell_height_m = appraisal.CellHeight,
            resolved_percent = appraisal.ResolvedPercent,
        };
        return new(
            folder => VolumeFolder.Save(appraisal, folder),
            () => [VolumeTestChapters.Of(appraisal)],
            summary,
            JsonOutput.Text(json)
        );
    }

    private static Addition Describe(AppraisalResult appraisal)
    {
        var errors = appraisal.Errors;
        string[] summary =
        [
            Invariant(
                $"Of {errors.Sections.Length} cross-sections, {errors.Flat} are flat and {errors.Multimodal} multi-modal. "
            ) + $"Where rays pass, their median width is {Quantity.Number(appraisal.MedianSigma)} m/s.",
            Resolved(appraisal.CellWidth, appraisal.CellHeight, appraisal.ResolvedPercent),
        ];
        var json = new
        {
            parameters = errors.Sections.Length,
            flat = errors.Flat,
            multimodal = errors.Multimodal,
            median_sigma_m_s = appraisal.MedianSigma,
            cell_width_m = appraisal.CellWidth,
            cell_height_m = appraisal.CellHeight,
            resolved_percent = appraisal.ResolvedPercent,
        };
        return new(
            folder => ResultFolder.Save(appraisal, folder),
            () => AppraisalChapters.Of(appraisal),
            summary,
            JsonOutput.Text(json)
        );
    }
}
