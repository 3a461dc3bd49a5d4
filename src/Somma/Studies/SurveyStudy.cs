using Somma.Compute;

namespace Somma.Studies;

/// <summary>The choices of a survey that its plan does not hold.</summary>
public sealed record SurveySettings
{
    /// <summary>How many threads to use, in place of the plan's; all cores by default. The result does not depend on it.</summary>
    public int? Threads { get; init; }
}

/// <summary>Several profiles, each inverted alone and then read together, as Zollo et al. (2002) read five across Vesuvius.</summary>
public static class SurveyStudy
{
    /// <summary>A crossing is warned of if its mismatch is more than this many times the expected one.</summary>
    private const double WarningRatio = 2;

    /// <summary>Inverts a plan's profiles and compares them. A profile that fails is set aside, and the others go on.</summary>
    /// <exception cref="InputException">The settings cannot be used, or no profile can.</exception>
    public static SurveyResult Run(
        SurveyPlan plan,
        SurveySettings? settings = null,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var execution = Execution.Of(settings?.Threads, progress, cancellation);
        if (settings?.Threads is { } threads)
        {
            var profiles = plan.Profiles.Select(p => p with { Settings = p.Settings with { Threads = threads } });
            plan = plan with { Profiles = [.. profiles] };
        }

        var result = Run(plan, OneByOne, leads: true, progress);
        var reasons = result.Failures.Select(failure => $" {failure.Name}: {failure.Reason}");
        Require.That(result.Sections.Count > 0, $"No profile of the plan can be inverted.{string.Concat(reasons)}");
        return result;

        void OneByOne(int count, Action<int, Execution> compute)
        {
            for (int index = 0; index < count; index++)
            {
                compute(index, execution);
            }
        }
    }

    /// <summary>The study as one rank of a job sees it. It has no sections if all fail, or if this rank does not lead.</summary>
    internal static SurveyResult Run(SurveyPlan plan, Dealer deal, bool leads, IProgress<RunProgress>? progress)
    {
        Require.That(
            plan.Profiles.DistinctBy(p => p.Name, StringComparer.OrdinalIgnoreCase).Count() == plan.Profiles.Count,
            "Two profiles of the plan have the same name. Keep one."
        );
        var inversions = new ProfileInversions(plan, progress);
        deal(plan.Profiles.Count, inversions.Solve);
        var sections = leads ? inversions.BuildSections() : [];
        var result = new SurveyResult(plan) { Sections = sections, Failures = inversions.Failures };
        return sections.Count > 0 ? Compare(result) : result;
    }

    private static SurveyResult Compare(SurveyResult result)
    {
        var crossings = Crossing.Among(result.Sections);
        var centre = SurveyCentre.Of(result.Plan, result.Sections, crossings);
        var compared = result with
        {
            Crossings = crossings,
            Centre = centre,
            MeanProfile = MeanVelocity.Within(centre, result.Sections),
        };
        return compared with { Warnings = [.. Warnings(compared)] };
    }

    private static IEnumerable<string> Warnings(SurveyResult result)
    {
        if (result.MeanProfile.Count == 0)
        {
            yield return $"No ray passes within {Quantity.Length(result.Centre.Radius)} of {result.Centre.Name}, so there is no mean profile. "
                + "Check the centre's coordinates, or widen its radius.";
        }

        foreach (var (index, velocity) in result.Plan.Isovelocities.Index())
        {
            if (!result.Sections.Any(section => section.Isovelocities[index].GreatestDepth > 0))
            {
                yield return Invariant(
                    $"No section passes through {velocity} m/s where it has rays. Choose an isovelocity within their range, in m/s."
                );
            }
        }

        foreach (var crossing in result.Crossings.Where(c => c.Mismatch > WarningRatio * c.ExpectedMismatch))
        {
            yield return $"Where they cross, {crossing.First.Name} and {crossing.Second.Name} differ by "
                + $"{Quantity.Number(crossing.Mismatch)} m/s RMS, and their errors account for {Quantity.Number(crossing.ExpectedMismatch)}. "
                + "Check their places on the map; structure beside a line or anisotropy can also do this.";
        }
    }
}
