using Somma.Tomography;

namespace Somma.Benchmarks.Truth;

/// <summary>The errors of the default inversion on known ground, and how often its intervals hold.</summary>
internal static class TruthTable
{
    /// <summary>No seed in this range has been used to choose a constant. Tune on seeds over 1,000.</summary>
    private const int FirstFreshSeed = 101;
    private const int FreshCases = 30;

    private static readonly string[] Layered = ["two-layers", "three-layers", "weathered", "fault"];
    private static readonly string[] Smooth = ["gradient", "patchy"];
    private static readonly string[] Others = ["gimli_slope", "zelt_statics", "marmousi", "foothills"];

    public static void PrintStored(string data)
    {
        (string, KnownTruth) Read(string name) => (name, KnownTruth.In(Path.Combine(data, "truth", name)));
        static IEnumerable<string> Numbered(string kind) => [$"{kind}-0", $"{kind}-1"];

        Print(Layered.SelectMany(Numbered).Select(Read));
        Print(Smooth.SelectMany(Numbered).Select(Read));
        Print(Others.Select(Read).Append(("volcano", KnownTruth.In(Path.Combine(data, "volcano")))));
    }

    public static void PrintFresh()
    {
        string folder = Directory.CreateTempSubdirectory("somma-").FullName;
        var cases = Enumerable
            .Range(FirstFreshSeed, FreshCases)
            .Select(seed => new FreshCase(seed))
            .OrderBy(fresh => fresh.Kind);
        Print(cases.Select(fresh => (fresh.Name, KnownTruth.Of(fresh, folder))));
        Directory.Delete(folder, recursive: true);
    }

    private static void Print(IEnumerable<(string Name, KnownTruth Truth)> cases)
    {
        Console.WriteLine("\n| Case | Layers | Error | Holds | Interval score | Depth error | Band holds |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");
        List<Score> scores = [];
        foreach (var (name, truth) in cases)
        {
            var result = Inversion.Run(truth.Survey);
            scores.Add(Score.Of(result, truth));
            PrintRow(name, Invariant($"{result.Solution.Reported.Layers}"), scores[^1]);
        }

        PrintRow("Mean", "", Score.MeanOf(scores));
    }

    private static void PrintRow(string name, string layers, Score score)
    {
        string velocity = Invariant($"{score.Error:F1} | {score.Holds:F0} | {score.Interval:F0}");
        string depth = double.IsNaN(score.DepthError)
            ? "|"
            : Invariant($"{score.DepthError:F1} | {score.DepthHolds:F0}");
        Console.WriteLine($"| {name} | {layers} | {velocity} | {depth} |");
    }
}
