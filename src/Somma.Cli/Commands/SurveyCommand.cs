using System.CommandLine;
using System.CommandLine.Parsing;
using Somma.Cli.Cluster;
using Somma.Compute;
using Somma.Formats.Results;
using Somma.Formats.Settings;
using Somma.Formats.Studies;
using Somma.Reports.Pages;
using Somma.Reports.Studies;
using Somma.Reports.Tomography;
using Somma.Studies;

namespace Somma.Cli.Commands;

/// <summary>somma survey: several profiles as one study.</summary>
internal static class SurveyCommand
{
    public static Command Create(Terminal terminal)
    {
        var input = new Argument<string>("PLAN")
        {
            Description =
                "A TOML file that lists the profiles and their places. 'somma example vesuvius-survey' writes one.",
        };
        var output = new Option<string>("--output", "-o")
        {
            HelpName = "DIR",
            Description = "The folder to write. Each profile's result goes in DIR/profiles/NAME.",
            Required = true,
        };
        var noReport = new Option<bool>("--no-report")
        {
            Description = "Write the tables only, without reports and figures.",
        };
        var json = JsonOutput.Flag();
        var dimensions = SharedOptions.Dimensions(
            "A section of each profile, which is the default, or one volume of them all."
        );
        var command = new Command(
            "survey",
            "Invert several profiles with shared settings, and compare them on one map or join them in a volume."
        )
        {
            input,
            output,
            dimensions,
            json,
            noReport,
        };
        var runs = new FolderRunOptions(command);

        // These reach each profile by way of TypedFlags.
        _ = new InversionOptions(command);
        command.SetAction(parsed =>
        {
            string folder = parsed.GetRequiredValue(output);
            if (parsed.GetValue(dimensions) == 3)
            {
                var volume = SurveyPlanFile.ReadVolume(parsed.GetRequiredValue(input), TypedFlags(parsed));
                using var ofVolume = runs.Open(terminal, parsed, folder);
                var course = new InversionRun(
                    terminal,
                    folder,
                    hasReport: !parsed.GetValue(noReport),
                    isJson: parsed.GetValue(json)
                );
                course.InvertVolume(volume, ofVolume);
                return 0;
            }

            var plan = SurveyPlanFile.Read(parsed.GetRequiredValue(input), TypedFlags(parsed));
            using var run = runs.Open(terminal, parsed, folder);
            if (!run.Begin(SurveyPlanFile.FingerprintOf(plan), OutputFiles(plan), plan.InputFiles))
            {
                return run.Leads ? Recall(folder, parsed.GetValue(json), terminal) : 0;
            }

            var result = terminal.WithProgress(progress => SurveyStudy.Run(plan, run.Deal, run.Leads, progress));
            if (result.Sections.Count > 0)
            {
                bool report = !parsed.GetValue(noReport);
                run.Commit(staging =>
                {
                    SurveyFolder.Save(result, staging, folder, terminal.Cancellation);
                    if (report)
                    {
                        SurveyReport.Write(result, staging, terminal.Cancellation);
                    }
                });
                Warn(result, terminal);
                if (parsed.GetValue(json))
                {
                    terminal.Output.Write(SurveySummary.Of(result, folder));
                }
                else
                {
                    Print(result, report ? Path.Combine(folder, SurveyReport.FileName) : folder, terminal.Output);
                }
            }

            return ReportFailures(result.Failures, terminal);
        });
        return command;
    }

    /// <summary>The flags on the command line that a plan could set too.</summary>
    private static List<FlagSetting> TypedFlags(ParseResult parsed)
    {
        List<FlagSetting> typed = [];
        foreach (var given in parsed.CommandResult.Children.OfType<OptionResult>())
        {
            var flag = ProfileSettings.Flags.FirstOrDefault(known => known.Name == given.Option.Name);
            if (flag is not null && !given.Implicit)
            {
                // A switch that is typed alone has no token.
                var values = given.Tokens.Select(token => token.Value).DefaultIfEmpty("true");
                typed.Add(new(flag, Line: 0, [.. values]));
            }
        }

        return typed;
    }

    private static string[] OutputFiles(SurveyPlan plan)
    {
        var names = plan.Profiles.Select(p => p.Name).Concat(plan.Unreadable.Select(p => p.Name));
        var results =
            from name in names
            from file in ResultFolder.FileNames.Append(SurveyReport.FileName).Concat(FigureFiles.Inversion)
            select Path.Combine(SurveyFolder.FolderOf(name), file);
        return [.. SurveyFolder.FileNames, SurveyReport.FileName, .. FigureFiles.Survey, .. results];
    }

    /// <summary>Ends as the survey in this folder did when it finished.</summary>
    private static int Recall(string folder, bool json, Terminal terminal)
    {
        string summary = File.ReadAllText(Path.Combine(folder, SurveySummary.FileName));
        if (json)
        {
            terminal.Output.Write(summary);
        }

        string[] failures = SurveySummary.FailuresIn(summary);
        foreach (string failure in failures)
        {
            terminal.Error.WriteLine($"error: {failure}");
        }

        return failures.Length > 0 ? CommandLine.BadInput : 0;
    }

    /// <summary>Prints each failure, and returns the exit code of the first.</summary>
    private static int ReportFailures(IReadOnlyList<FailedProfile> failures, Terminal terminal)
    {
        foreach (var failure in failures)
        {
            string reason = CommandLine.Explain(failure.Cause).Message;
            terminal.Error.WriteLine($"error: {FailedProfile.Describe(failure.Name, reason)}");
        }

        return failures.Count > 0 ? CommandLine.Explain(failures[0].Cause).Code : 0;
    }

    private static void Warn(SurveyResult result, Terminal terminal)
    {
        foreach (var section in result.Sections)
        {
            terminal.Warn(section.Result.Warnings.Select(warning => $"{section.Name}: {warning}"));
        }

        terminal.Warn(result.Warnings);
    }

    private static void Print(SurveyResult result, string written, TextWriter output)
    {
        int width = Math.Max("profile".Length, result.Sections.Max(s => s.Name.Length));
        void Row(string name, string picks, string model, string rms) =>
            output.WriteLine($"{name.PadRight(width)} {picks, 7} {model, 15} {rms, 10}");

        Row("profile", "picks", "model", "RMS");
        foreach (var section in result.Sections)
        {
            var fit = section.Result;
            Row(section.Name, Invariant($"{fit.PicksUsed}"), Verdicts.ModelName(fit), Quantity.Time(fit.Rms));
        }

        var compared = result.Crossings.Where(c => c.Pairs.Count > 0).ToList();
        if (compared.Count > 0)
        {
            string mismatch = Quantity.Number(compared.Select(c => c.Mismatch).Rms());
            string expected = Quantity.Number(compared.Select(c => c.ExpectedMismatch).Rms());
            output.WriteLine(
                $"Where profiles cross they differ by {mismatch} m/s RMS; their errors lead one to expect {expected} m/s."
            );
        }

        output.WriteLine($"Wrote {written}");
    }
}
