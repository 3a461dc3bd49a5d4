using Somma.Tests.Support;
using Somma.Tests.Volumes;

namespace Somma.Tests.Cli.Cluster;

/// <summary>A synthetic line that inverts in a moment, and the means to compare the folders that runs on it leave.</summary>
internal sealed class SmallLine : IDisposable
{
    /// <summary>Times in v = 500 + 40 z, which are (2 / 40) asinh(40 x / 1000), with 0.3 ms of noise.</summary>
    public SmallLine()
    {
        var random = new Random(1);
        var rows =
            from shot in Enumerable.Range(0, 4)
            from receiver in Enumerable.Range(0, 15)
            let x = (Source: 30.0 * shot, Receiver: 3 + (6.0 * receiver))
            select Invariant(
                $"{x.Source},{x.Receiver},{(Math.Asinh(0.04 * Math.Abs(x.Source - x.Receiver)) / 20) + (0.001 * (random.NextDouble() - 0.5)):F5}\n"
            );
        Picks = Scratch.Write("picks.csv", "source_x_m,receiver_x_m,t_a_s\n" + string.Concat(rows));
    }

    public Scratch Scratch { get; } = new();

    public string Picks { get; }

    /// <summary>The arguments of an inversion into a folder of this name.</summary>
    public string[] Invert(string name, params string[] more) =>
        ["invert", Picks, "-o", Scratch[name], "--max-levels", "2", "--no-report", .. more];

    /// <summary>Inverts into a folder of this name, and gives the arguments that sample it briefly, in two groups of chains.</summary>
    public string[] Sample(string name)
    {
        Outcome.OfSomma(Invert(name)).Succeeded();
        return ["sample", Scratch[name], "--chains", "32", "--warm-up", "10", "--draws", "20"];
    }

    /// <summary>The arguments of a survey of three profiles, which differ in their seeds, into a folder of this name.</summary>
    public string[] Survey(string name, params string[] more)
    {
        var profiles = Enumerable
            .Range(1, 3)
            .Select(n =>
                $"[[profile]]\nname = 'P{n}'\npicks = 'picks.csv'\nseed = {n}\nstart = {{ east_m = 0, north_m = {20 * n} }}\nazimuth_deg = 90\n"
            );
        return
        [
            "survey",
            Scratch.Write("plan.toml", string.Concat(profiles)),
            "-o",
            Scratch[name],
            "--max-levels",
            "1",
            "--no-report",
            .. more,
        ];
    }

    /// <summary>The arguments that invert an area into a folder of this name. Its shots fill more than one batch, so ranks share them.</summary>
    public string[] Volume(string name, params string[] more)
    {
        var pairs = Area.Pairs(Area.Square(5, margin: 9)[..18], Area.Square(12, margin: 0));
        string picks = Area.Write(Scratch, Area.InGradient(pairs), "area.csv");
        return ["invert", picks, "--dimensions", "3", "-o", Scratch[name], "--max-levels", "2", "--no-report", .. more];
    }

    /// <summary>The bytes of checkpoint in a folder.</summary>
    public long Saved(string name)
    {
        try
        {
            return new DirectoryInfo(Scratch[name]).EnumerateFiles("*.checkpoint").Sum(file => file.Length);
        }
        catch (IOException)
        {
            // The folder is not there yet, or the run has just deleted its checkpoint.
            return 0;
        }
    }

    /// <summary>Every file's name and content.</summary>
    public (string Name, string Content)[] Files(string name) =>
        [
            .. Directory
                .EnumerateFiles(Scratch[name], "*", SearchOption.AllDirectories)
                .Order(StringComparer.Ordinal)
                .Select(path =>
                    (
                        Path.GetRelativePath(Scratch[name], path),
                        File.ReadAllText(path).Replace(Scratch[name], "DIR", StringComparison.Ordinal)
                    )
                ),
        ];

    /// <summary>Runs a command in this process and interrupts it once it has saved something.</summary>
    public Outcome Interrupt(string name, string[] arguments)
    {
        using var stop = new CancellationTokenSource();
        long before = Saved(name);
        using StringWriter output = new(),
            error = new Watcher(() =>
            {
                if (Saved(name) > before)
                {
                    stop.Cancel();
                }
            });
        int code = Somma.Cli.CommandLine.Run(arguments, new(output, error, Interactive: false, stop.Token));
        Assert.True(code == 130, error.ToString());
        return new(code, output.ToString(), error.ToString());
    }

    public void Dispose() => Scratch.Dispose();

    private sealed class Watcher(Action onLine) : StringWriter
    {
        public override void WriteLine(string? value)
        {
            base.WriteLine(value);
            onLine();
        }
    }
}
