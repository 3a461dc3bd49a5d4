using Somma.Reports.Tomography;
using Somma.Reports.Volumes;
using Somma.Surveys;
using Somma.Tomography;

namespace Somma.Cli;

/// <summary>What invert prints of a result.</summary>
internal static class InversionSummary
{
    /// <summary>A velocity above this, in m/s, is that of radar waves, and is printed in m/ns.</summary>
    private const double Radar = 1e6;

    public static string Of(TomographyResult result, string written) =>
        string.Join(
            Environment.NewLine,
            [
                "Levels of the smooth section, with * on the best:",
                .. Levels(result.Levels, result.ChosenLevel),
                .. Layers(result),
                Fit(result.Survey.Picks, result.PicksUsed, result.Rms, result.Noise),
                Velocities(result.WhereRaysPass(result.Velocity)),
                .. Details(result),
                $"Wrote {written}",
            ]
        );

    public static string Of(VolumeResult result, string written)
    {
        List<string> lines =
        [
            "Levels, of which the finest is kept:",
            .. Levels(result.Levels, chosen: result.Levels.Count - 1),
        ];
        if (result.PicksUsed > 0)
        {
            lines.Add(Fit(result.Survey.Picks, result.PicksUsed, result.Rms, result.Noise));
        }

        lines.AddRange(result.Directions is { } directions ? DirectionSummary.Lines(directions) : []);
        lines.Add(Velocities(result.WhereRaysPass(result.Velocity)));
        if (result.PicksUsed > 0)
        {
            lines.Add(Delays("Shot", result.ShotDelays, "delays.csv"));
            lines.Add(Delays("Receiver", result.ReceiverDelays, "delays.csv"));
        }

        if (result.Solution.Settings.CommonDelay)
        {
            lines.Add(Verdicts.OfCommonDelay(result.CommonDelay));
        }

        return string.Join(Environment.NewLine, [.. lines, $"Wrote {written}"]);
    }

    private static IEnumerable<string> Levels(IReadOnlyList<Level> levels, int chosen)
    {
        yield return $"  {"level", -10} {"parameters", 10} {"effective", 10} {"RMS", 10} {"AIC", 10}";
        foreach (var (index, level) in levels.Index())
        {
            char mark = index == chosen ? '*' : ' ';
            yield return Invariant(
                $"{mark} {level.Name, -10} {level.Parameters, 10} {level.EffectiveParameters, 10:F0} "
            ) + Invariant($"{Quantity.Time(level.Rms), 10} {level.Aic, 10:F1}");
        }
    }

    private static IEnumerable<string> Layers(TomographyResult result)
    {
        if (result.Models.Count > 1)
        {
            yield return Verdicts.OfContest(result);
        }

        foreach (var layer in result.Layers)
        {
            string interval = $"{Quantity.Number(layer.Low)} to {Quantity.Number(layer.High)}";
            string velocity = $"{Quantity.Number(layer.Velocity)} m/s (90 %: {interval})";
            string top = layer.Number > 1 ? Top(result.Interfaces[layer.Number - 2]) : "";
            yield return Invariant($"  layer {layer.Number}: {velocity}{top}");
        }
    }

    private static string Top(LayerInterface top) =>
        $"; along the line its top lies {Verdicts.DepthRange(top)} deep (90 %: typically {Verdicts.TypicalBand(top)})";

    private static string Fit(IReadOnlyList<Pick> picks, int used, double rms, double noise)
    {
        int leftOut = picks.Count(p => p.LeftOut is not null);
        string note = leftOut > 0 ? Invariant($" ({leftOut} left out)") : "";
        return Invariant($"{used} picks{note} fit to {Quantity.Time(rms)} RMS; ")
            + $"a typical pick's error is {Quantity.Time(noise)}.";
    }

    private static string Velocities(IEnumerable<double> whereRaysPass)
    {
        double[] sampled = [.. whereRaysPass.DefaultIfEmpty(double.NaN)];
        var (unit, factor) = sampled.Max() >= Radar ? ("m/ns", 1e-9) : ("m/s", 1);
        string slowest = Quantity.Number(sampled.Min() * factor);
        return $"Where rays pass, velocity runs from {slowest} to {Quantity.Number(sampled.Max() * factor)} {unit}.";
    }

    private static IEnumerable<string> Details(TomographyResult result)
    {
        if (result.ShortestWavelength is var (x, z))
        {
            yield return $"Shortest resolved wavelength along the line: {Quantity.Wavelength(x)}; in depth: {Quantity.Wavelength(z)}.";
        }

        var settings = result.Solution.Settings;
        if (settings.ShotDelays)
        {
            yield return Delays("Shot", result.ShotDelays);
        }

        if (settings.ReceiverDelays)
        {
            yield return Delays("Receiver", result.ReceiverDelays);
        }

        if (settings.CommonDelay)
        {
            yield return Verdicts.OfCommonDelay(result.CommonDelay);
        }
    }

    private static string Delays(string sensor, IReadOnlyList<SensorDelay> delays, string list = "the report")
    {
        string least = Quantity.Time(delays.Min(found => found.Delay));
        return $"{sensor} delays run from {least} to {Quantity.Time(delays.Max(found => found.Delay))}; {list} lists them.";
    }
}
