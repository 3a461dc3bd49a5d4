using System.Diagnostics;
using System.Text.Json;

namespace Somma.Benchmarks;

/// <summary>What the tables share: the shipped program, the data, the referee, and the yardstick of this very run.</summary>
internal sealed class Bench : IDisposable
{
    private static readonly string Python = File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";
    private static readonly Lazy<string> Published = new(() =>
    {
        Run("dotnet", "publish", "src/Somma.Cli", "-o", "artifacts/somma", "--disable-build-servers");
        return Path.GetFullPath("artifacts/somma/somma");
    });
    private readonly string _data,
        _scratch = Directory.CreateTempSubdirectory("somma-").FullName;

    public Bench(string data)
    {
        _data = data;
        var yardstick = Enumerable
            .Range(0, 5)
            .Select(_ => Json(Run(Python, "benchmarks/tools/yardstick.py").Output))
            .MinBy(run => run.GetProperty("solve_s").GetDouble());
        Yardstick = yardstick.GetProperty("solve_s").GetDouble();
        Console.WriteLine(
            Invariant(
                $"Yardstick: {1000 * Yardstick:F2} ms, at {Quantity.Time(yardstick.GetProperty("rms_error_s").GetDouble())} RMS. {Environment.ProcessorCount} cores, {new Compute.Execution().Lanes} lanes."
            )
        );
    }

    /// <summary>The shipped program, which is published when it is first needed.</summary>
    public static string Somma => Published.Value;

    /// <summary>The seconds of one scikit-fmm solve.</summary>
    public double Yardstick { get; }

    public static (string Output, double Seconds) Run(string program, params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        var error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? (output, clock.Elapsed.TotalSeconds)
            : throw new InvalidOperationException($"{program} failed: {output}{error.Result}");
    }

    /// <summary>The seconds from the end of an inversion's first level to the end of its last, which leaves out start-up and writing.</summary>
    public static double Searching(string program, string[] arguments)
    {
        var (clock, ends) = (Stopwatch.StartNew(), new List<double>());
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        while (process.StandardError.ReadLine() is { } line)
        {
            ends.AddRange(line.StartsWith("level ", StringComparison.Ordinal) ? [clock.Elapsed.TotalSeconds] : []);
        }

        process.WaitForExit();
        return process.ExitCode == 0 ? ends[^1] - ends[0] : throw new InvalidOperationException($"{program} failed.");
    }

    public static JsonElement Json(string text) => JsonSerializer.Deserialize<JsonElement>(text);

    /// <summary>The least wall time of some repeats, as the yardstick's is.</summary>
    public static double Fastest(int repeats, Action work) =>
        Enumerable
            .Range(0, repeats)
            .Min(_ =>
            {
                var clock = Stopwatch.StartNew();
                work();
                return clock.Elapsed.TotalSeconds;
            });

    public string Data(string path) => Path.Combine(_data, path);

    public string Scratch(string name) => Path.Combine(_scratch, name);

    /// <summary>Runs the whole command, start-up and report included, into the folder "result".</summary>
    public (double Seconds, double Rms) Invert(string picks, params string[] flags)
    {
        var (output, seconds) = Run(Somma, ["invert", picks, "-o", Scratch("result"), "--force", "--json", .. flags]);
        return (seconds, Json(output).GetProperty("rms_s").GetDouble());
    }

    /// <summary>The referee's RMS on the last result, and its velocity error if there is a truth.</summary>
    public (double Rms, double? ErrorPercent) Referee(string picks, string? truth = null)
    {
        var verdict = Json(
            Run(
                Python,
                [
                    "benchmarks/tools/referee.py",
                    Scratch("result/velocity.csv"),
                    picks,
                    .. truth is null ? [] : (string[])["--truth", truth],
                ]
            ).Output
        );
        return (
            verdict.GetProperty("rms_s").GetDouble(),
            truth is null ? null : verdict.GetProperty("velocity_error_percent").GetDouble()
        );
    }

    public void Row(string name, double seconds, string accuracy)
    {
        double ratio = seconds / Yardstick;
        Console.WriteLine(
            $"| {name} | {Quantity.Time(seconds)} | {(ratio < 1 ? Invariant($"1/{1 / ratio:F0}") : Invariant($"{ratio:N0}"))} | {accuracy} |"
        );
    }

    public void Dispose() => Directory.Delete(_scratch, recursive: true);
}
