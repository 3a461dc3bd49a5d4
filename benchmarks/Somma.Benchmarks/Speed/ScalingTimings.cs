using Somma.Benchmarks.Volumes;
using Somma.Formats.Picks;
using Somma.Formats.Results;

namespace Somma.Benchmarks.Speed;

/// <summary>How the whole default run grows with the length of a line, and shrinks with a second thread.</summary>
internal static class ScalingTimings
{
    private const int ShortLine = 96;
    private const int LongLine = 1000;
    private const int LiveEachSide = 48;
    private const int VolumeRepeats = 3;

    public static IEnumerable<Timing> All(Bench bench)
    {
        foreach (bool hasBedrock in (bool[])[true, false])
        {
            string ground = hasBedrock ? "bedrock" : "patches";
            var (first, seen) = Invert(bench, new(ShortLine, LiveEachSide, hasBedrock));
            yield return new(
                Invariant($"{ShortLine} geophones over {ground}"),
                first.Seconds,
                Invariant($"Recovers {seen:P0}")
            );

            (var second, seen) = Invert(bench, new(LongLine, LiveEachSide, hasBedrock));
            string cost = Invariant(
                $"{second.Seconds / first.Seconds:F1} times as long, in {second.PeakBytes / 1e9:F1} GB"
            );
            yield return new(
                Invariant($"{LongLine:N0} geophones over {ground}"),
                second.Seconds,
                Invariant($"Recovers {seen:P0}; {cost}")
            );
            yield return Compared(OnOneThread(bench.Inversion(bench.Scratch("line.csv"))), second);
        }

        var orca = VolumeSet.Orca;
        string[] volume = bench.Inversion(
            orca.PathOf(bench.Data(""), orca.Picks),
            ["--dimensions", "3", .. orca.Flags(bench.Data(""))]
        );

        // The runs alternate, so that a drift in the machine's speed falls on both.
        var pairs = Enumerable
            .Range(0, VolumeRepeats)
            .Select(_ => (Two: CommandTimings.OnCores(2, volume), One: OnOneThread(volume)))
            .OrderBy(pair => pair.One.Seconds / pair.Two.Seconds);
        var (two, one) = pairs.ElementAt(VolumeRepeats / 2);
        yield return new("orca, a volume", two.Seconds);
        yield return Compared(one, two);
    }

    private static (Run Run, double Recovered) Invert(Bench bench, RollingLine line)
    {
        PickFile.Write(line.Survey(), bench.Scratch("line.csv"));
        var run = CommandTimings.OnCores(2, bench.Inversion(bench.Scratch("line.csv")));
        return (run, line.Recovered(ResultFolder.Open(bench.Scratch("result"))));
    }

    private static Run OnOneThread(string[] arguments) => CommandTimings.OnCores(2, [.. arguments, "--threads", "1"]);

    private static Timing Compared(Run onOne, Run onTwo) =>
        new(
            "The same, one thread",
            onOne.Seconds,
            Invariant($"Two are {onOne.Seconds / onTwo.Seconds:F2} times as fast")
        );
}
