using Somma.Compute;
using Somma.Formats.Picks;
using Somma.Surveys;
using Somma.Synthetics;
using Somma.Tomography;

namespace Somma.Benchmarks;

/// <summary>How well an inversion predicts picks that it was not shown, in seconds.</summary>
/// <param name="Rms">The RMS of their residuals.</param>
/// <param name="Scatter">Their standard deviation as the mean absolute residual gives it, which a few wild picks do not sway.</param>
internal sealed record UnseenPicks(double Rms, double Scatter)
{
    private const int Folds = 5;

    /// <summary>√(π/2): a Gaussian's deviation over its mean absolute value.</summary>
    private const double DeviationPerMeanAbsolute = 1.25;

    private static readonly (string Name, string File)[] SparseLines =
    [
        ("line1s", "sparse/line1s.tom"),
        ("parkdeck", "sparse/parkdeck.sgt"),
        ("refrapy_02", "refrapy_02/field_example_02.sgt"),
    ];

    /// <summary>Each fifth of the picks is left out in turn.</summary>
    public static UnseenPicks FiveFold(Survey survey, InversionSettings settings)
    {
        double[] residuals =
        [
            .. Enumerable.Range(0, Folds).SelectMany(fold => Residuals(survey, settings, Folds, fold)),
        ];
        return new(residuals.Rms(), DeviationPerMeanAbsolute * residuals.Average(Math.Abs));
    }

    /// <summary>The residuals of every so many usable picks, from a given one on, after an inversion without them.</summary>
    public static double[] Residuals(Survey survey, InversionSettings settings, int every, int first)
    {
        Pick[] usable = [.. SurveyChecks.Screen(survey).Picks.Where(pick => pick.LeftOut is null)];
        Pick[] shown = [.. usable.Where((_, n) => n % every != first)];
        Pick[] hidden = [.. usable.Where((_, n) => n % every == first)];
        var result = Inversion.Run(survey with { Picks = shown }, settings);
        var predicted = ForwardModelling.ThroughResult(
            result,
            survey with
            {
                Picks = hidden,
            },
            new() { WithDelays = settings.ShotDelays }
        );
        return [.. hidden.Zip(predicted.Times, (pick, time) => pick.TimeA!.Value - time)];
    }

    public static void PrintSparseLines(string data)
    {
        Console.WriteLine(
            "\n| Line | Flags | Five-fold RMS | Scatter | Reported noise | Ratio |\n|---|---|--:|--:|--:|--:|"
        );
        foreach (var (name, file) in SparseLines)
        {
            var survey = PickFile.Read(Path.Combine(data, "picks", file));
            PrintRow(name, survey, new());
            PrintRow(name, survey, new() { ShotDelays = true });
        }
    }

    private static void PrintRow(string name, Survey survey, InversionSettings settings)
    {
        double noise = Inversion.Run(survey, settings).Noise;
        var unseen = FiveFold(survey, settings);
        string flags = settings.ShotDelays ? "`--shot-delays`" : "";
        string times = Invariant($"{1000 * unseen.Rms:F2} | {1000 * unseen.Scatter:F2} | {1000 * noise:F2}");
        Console.WriteLine(Invariant($"| {name} | {flags} | {times} | {unseen.Scatter / noise:F2} |"));
    }
}
