using System.Globalization;
using Somma.Benchmarks;

if (args is not [var given] || !double.TryParse(given, CultureInfo.InvariantCulture, out double yardstick) || Environment.GetEnvironmentVariable("SOMMA_DATA") is not { } data)
{
    Console.Error.WriteLine("Set SOMMA_DATA to the folder of field data, and give the solve_s that yardstick.py prints on this machine.");
    return 2;
}

foreach (var (name, seconds) in ArrayBenchmark.Run(data))
{
    Console.WriteLine(Invariant($"{name,-28} {1000 * seconds,6:0} ms {seconds / yardstick,6:0.0} yardsticks"));
}

return 0;
