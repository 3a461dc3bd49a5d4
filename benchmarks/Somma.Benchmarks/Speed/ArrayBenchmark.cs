using Somma.Arrays;
using Somma.Formats.Stations;
using Somma.Formats.Waveforms;
using Somma.Signals;

namespace Somma.Benchmarks.Speed;

/// <summary>177 sliding windows on the 18 stations at Yellowknife, over 101 × 101 slownesses. ObsPy's beam takes about 1,000 yardsticks.</summary>
internal static class ArrayBenchmark
{
    private const int Repeats = 20;

    private static readonly DateTime Start = new(2012, 8, 14, 3, 7, 0, DateTimeKind.Utc);

    private static readonly ArraySettings Sliding = new()
    {
        Start = RecordTime.At(Start),
        End = RecordTime.At(Start.AddSeconds(180)),
        Window = 4,
        Step = 1,
        MinimumFrequency = 0.5,
        MaximumFrequency = 2,
        MaximumSlowness = 0.15,
        SlownessStep = 0.003,
        Threads = 1,
    };

    /// <summary>Each method's CPU seconds on one thread, decoding of the samples included. Like the yardstick, it is the least of several runs.</summary>
    public static IEnumerable<(string Name, double Seconds)> Run(string data)
    {
        string folder = Path.Combine(data, "arrays", "yka_2012");
        var stations = StationFile.Read(Path.Combine(folder, "stations.csv"));
        Trace[] traces =
        [
            .. WaveformFile
                .Read(Path.Combine(folder, "yka.mseed"))
                .Select(trace => trace with { Receiver = stations.SiteOf(trace) }),
        ];
        return new[] { ArrayMethod.Beam, ArrayMethod.Music, ArrayMethod.Capon }.Select(method =>
            (
                $"Yellowknife, sliding {method}",
                Enumerable
                    .Range(0, Repeats)
                    .Min(_ =>
                    {
                        var before = Environment.CpuUsage.TotalTime;
                        ArrayAnalysis.Run(traces, Sliding with { Method = method });
                        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
                    })
            )
        );
    }
}
