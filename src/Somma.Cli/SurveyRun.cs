using Somma.Formats.Studies;
using Somma.Studies;
using Somma.Surveys;

namespace Somma.Cli;

/// <summary>A profile that could not be read or inverted, and why.</summary>
internal sealed record ProfileFailure(string Name, Exception Cause);

/// <summary>The inversions of a survey's profiles. One that fails is set aside, and the others go on.</summary>
internal sealed record SurveyRun(SurveyMap Map, IReadOnlyList<PlacedSection> Sections, IReadOnlyList<ProfileFailure> Failures)
{
    public static SurveyRun Of(SurveyPlan plan, IReadOnlyList<ProfileJob> jobs, string folder, bool report, Terminal terminal, IProgress<RunProgress> progress)
    {
        List<ProfileFailure> failures = [];
        void Attempt(ProfileJob job, Action step)
        {
            try
            {
                step();
            }
            catch (Exception cause) when (cause is not OperationCanceledException)
            {
                failures.Add(new(job.Name, cause));
                progress.Report(new(job.Name, 0, $"{job.Name}: failed"));
            }
        }

        // All are read first, so that a fault in the plan's coordinates shows before any long work.
        List<(ProfileJob Job, Survey Survey)> readable = [];
        foreach (var job in jobs)
        {
            Attempt(job, () => readable.Add((job, job.Read())));
        }

        var map = SurveyMap.Of([.. readable.Select(profile => profile.Survey.Line!)], plan.Centre);
        List<PlacedSection> sections = [];
        foreach (var (index, (job, survey)) in readable.Index())
        {
            var execution = terminal.Execution(job.Settings.Threads, new Share(progress, job.Name, index, readable.Count));
            var line = map.Place(survey.Line!);
            Attempt(job, () => sections.Add(new(job.Name, line, job.Invert(survey with { Line = line }, Path.Combine(folder, SurveyFolder.FolderOf(job.Name)), report, execution))));
        }

        return new(map, sections, failures);
    }

    /// <summary>One profile's progress as a part of the whole.</summary>
    private sealed class Share(IProgress<RunProgress> whole, string name, int index, int count) : IProgress<RunProgress>
    {
        public void Report(RunProgress value) =>
            whole.Report(new($"{name}: {value.Stage}", (index + value.Fraction) / count, value.Milestone is null ? null : $"{name}: {value.Milestone}"));
    }
}
