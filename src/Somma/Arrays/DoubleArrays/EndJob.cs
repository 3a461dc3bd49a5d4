using Somma.Compute;

namespace Somma.Arrays.DoubleArrays;

/// <summary>One end of one pair on its way through the study. Its failure spoils no other.</summary>
internal sealed class EndJob(GroupPair pair, ArrayKind kind)
{
    public GroupPair Pair => pair;

    public ArrayKind Kind => kind;

    /// <summary>The shots or receivers at this end.</summary>
    public ElementGroup Array => kind == ArrayKind.Source ? pair.Sources : pair.Receivers;

    public string ArrayName => pair.ArrayName(kind);

    /// <summary>What an inversion found that the ground under this array adds to every slowness.</summary>
    public Slowness? Correction { get; set; }

    public ArrayEnd? End { get; private set; }

    public PathEnd? Result { get; private set; }

    public string? Failure { get; private set; }

    /// <summary>Gathers the array's traces.</summary>
    public void Form(ShotSurvey survey)
    {
        var far = kind == ArrayKind.Source ? pair.Receivers : pair.Sources;
        Try(() => End = ArrayEnd.Form(survey, kind, Array, far));
    }

    /// <summary>Analyses a window round the first arrival.</summary>
    public void Measure(DoubleArrayPlan plan, Prediction? predicted, Execution execution)
    {
        var end = End ?? throw new InvalidOperationException("The array is not formed.");
        if (Correction is { } correction)
        {
            predicted = predicted?.Corrected(correction, end.Record.Geometry);
        }

        var settings = plan.Settings;
        if (kind == ArrayKind.Source && plan.SourceTimingError is { } timingError)
        {
            settings = settings with { TimingError = timingError };
        }

        Try(() =>
        {
            var warnings = new List<string>();
            var window = ArrivalWindow.Place(end, plan, predicted, warnings);
            var scan = ScanDefaults.Resolve(end.Record, window.ApplyTo(settings), warnings, execution);
            Result = new(end, window, scan.Run(warnings, execution), predicted);
        });
    }

    public IEnumerable<string> Warnings()
    {
        if (Result is null)
        {
            return [$"Not analysed. {Failure}"];
        }

        var warnings = new List<string>();
        var expected = Array.Members.Select(member => ArrayEnd.Label(kind, member));
        Names.Warn(warnings, "Not recorded", expected.Except(Result.Analysis.Channels));
        return [.. warnings, .. Result.Analysis.Warnings];
    }

    private void Try(Action step)
    {
        try
        {
            step();
        }
        catch (InputException refusal)
        {
            Failure = refusal.Message;
        }
    }
}
