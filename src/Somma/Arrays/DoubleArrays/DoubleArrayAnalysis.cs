using Somma.Compute;
using Somma.Models;
using Somma.Surveys;
using Somma.Traveltimes.Volume;

namespace Somma.Arrays.DoubleArrays;

/// <summary>Measures a first arrival's direction at both ends of its path and compares both with a model, after Nisii and Saccorotti.</summary>
public static class DoubleArrayAnalysis
{
    /// <summary>First arrivals in a usual gradient turn at about this share of their offset, so the map is cut there.</summary>
    private const double TurningDepthPerOffset = 0.2;

    /// <summary>The slice's elevation is a multiple of its depth over this, which makes it a round number.</summary>
    private const double SliceStepsPerDepth = 4;

    /// <summary>Pairs every source array of a plan with every receiver array, and analyses both ends of each pair.</summary>
    /// <param name="plan">The records, the arrays and the model.</param>
    /// <param name="settings">
    /// The analysis at each end, in place of the plan's <see cref="DoubleArrayPlan.Settings"/>. Its start, end, step and
    /// kind are not used.
    /// </param>
    /// <param name="progress">Told how far the study has come.</param>
    /// <param name="cancellation">Stops the study.</param>
    /// <exception cref="InputException">The plan does not fit the records, or no array could be analysed.</exception>
    public static DoubleArrayResult Run(
        DoubleArrayPlan plan,
        ArraySettings? settings = null,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(plan);
        plan = plan with { Settings = settings ?? plan.Settings };
        plan.Check();
        var execution = Execution.Of(plan.Settings.Threads, progress, cancellation);
        List<string> warnings = [.. plan.Warnings];

        var survey = ShotSurvey.Of(plan, warnings);
        var pairs = Pairing.Form(plan, survey, warnings);
        var jobs = pairs.SelectMany(JobsOf).ToList();
        execution.For(jobs.Count, i => jobs[i].Form(survey));

        Point3D[] points = [.. pairs.SelectMany(pair => pair.Members).Select(member => member.Position).Distinct()];
        var model = plan.Model is null ? null : PlacedModel(plan, survey.Projection, points, warnings);
        var volume = model is null ? null : KnownVolume.Under(model, points) with { Spacing = plan.SolverSpacing };
        volume = plan.Inverted?.UnderGround(volume!, survey.Projection) ?? volume;
        foreach (var job in jobs)
        {
            job.Correction = plan.Inverted?.CorrectionOf(job.ArrayName, job.Array.Centre, survey.Projection);
        }

        var corrected = jobs.Where(job => job.Correction is not null).Select(job => job.ArrayName);
        Names.Warn(warnings, "The predictions include the volume's corrections for these arrays", corrected.Distinct());
        Measure(jobs.FindAll(job => job.End is not null), plan, volume, execution);

        var results = Results(jobs);
        return new()
        {
            Pairs = results,
            Warnings = [.. warnings, .. Warnings(jobs)],
            Projection = survey.Projection,
            Model = model,
            SliceElevation = plan.SliceElevation ?? TurningElevation(results, points),
        };
    }

    private static VelocityVolume PlacedModel(
        DoubleArrayPlan plan,
        MapProjection? projection,
        Point3D[] points,
        List<string> warnings
    )
    {
        var (model, geographic) = plan.Model!;
        if (!model.IsLayered && plan.Origin is null && geographic != (projection is not null))
        {
            string units = geographic ? "degrees and the survey in metres" : "metres and the survey in degrees";
            throw new InputException(
                $"The model is in {units}. "
                    + "Give the plan origin_latitude and origin_longitude: the place where east and north are zero."
            );
        }

        return ModelPlacement.Place(
            plan.Model,
            projection,
            points,
            "set model_datum_m to the ground's elevation",
            warnings
        );
    }

    /// <summary>A job for each end that has enough members to be an array.</summary>
    private static IEnumerable<EndJob> JobsOf(GroupPair pair)
    {
        EndJob[] both = [new(pair, ArrayKind.Source), new(pair, ArrayKind.Receiver)];
        return both.Where(job => job.Array.Members.Count >= ArrayRecord.FewestChannels);
    }

    private static void Measure(List<EndJob> jobs, DoubleArrayPlan plan, KnownVolume? volume, Execution execution)
    {
        var predictions = volume is null
            ? null
            : Prediction.ForEnds(jobs.ConvertAll(job => job.End!), volume, execution);
        var withinJob = execution with { Threads = 1, Progress = null };
        int done = 0;
        execution.For(jobs.Count, i =>
        {
            jobs[i].Measure(plan, predictions?[i], withinJob);
            execution.Report("Analysing arrays", Interlocked.Increment(ref done) / (double)jobs.Count);
        });
    }

    private static List<PairResult> Results(List<EndJob> jobs)
    {
        Require.That(
            jobs.Count > 0,
            "No array of three or more shots or receivers lies farther from the other end than it is wide. "
                + Pairing.Remedy
        );
        var results = new List<PairResult>();
        foreach (var ends in jobs.Where(job => job.Result is not null).GroupBy(job => job.Pair))
        {
            PathEnd? At(ArrayKind kind) => ends.FirstOrDefault(job => job.Kind == kind)?.Result;
            results.Add(new(ends.Key) { AtSource = At(ArrayKind.Source), AtReceiver = At(ArrayKind.Receiver) });
        }

        Require.That(results.Count > 0, $"No array could be analysed. For {jobs[0].Pair.Name}: {jobs[0].Failure}");
        return results;
    }

    /// <summary>Each warning once for each kind of end, with the pairs that it concerns.</summary>
    private static IEnumerable<string> Warnings(List<EndJob> jobs)
    {
        var all = jobs.SelectMany(
            job => job.Warnings(),
            (job, text) =>
                new
                {
                    job.Kind,
                    job.Pair,
                    Text = text,
                }
        );
        foreach (var same in all.GroupBy(warning => (warning.Kind, warning.Text)))
        {
            string pairs = Names.List(same.Select(warning => warning.Pair.Name));
            yield return $"{same.Key.Kind} end of {pairs}: {same.Key.Text}";
        }
    }

    private static double TurningElevation(List<PairResult> pairs, Point3D[] points)
    {
        double depth = Rounding.TwoFigures(TurningDepthPerOffset * pairs.Average(pair => pair.Distance));
        double step = depth / SliceStepsPerDepth;
        double ground = points.Average(point => point.Elevation);
        return (Math.Round(ground / step) - SliceStepsPerDepth) * step;
    }
}
