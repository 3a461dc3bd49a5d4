using Somma.Compute;

namespace Somma.Surveys;

/// <summary>What can look wrong with the times of a survey.</summary>
internal static class TimeChecks
{
    // In m/s: loose dry soil, the deep mantle, radar in water, and light, each with a margin.
    private const double SlowestSound = 20;
    private const double FastestSound = 20_000;
    private const double SlowestRadar = 1e7;
    private const double FastestRadar = 4e8;

    // Read as seconds, times in a smaller unit give these speeds at most. Radar in nanoseconds gives that of light.
    private const double FastestInMicroseconds = 0.02;
    private const double FastestRadarInNanoseconds = 0.3;

    /// <summary>Times disagree beyond this many standard errors, so that among thousands of sound picks hardly one is named.</summary>
    private const double StandardErrors = 4;

    /// <summary>They must also differ by this share of the time, so that very clean picks are not blamed for a trifle.</summary>
    private const double ShareOfTime = 0.03;

    private const int ListedShots = 5;

    /// <summary>The median of offset over time, in m/s; NaN if no pick has both.</summary>
    public static double ApparentVelocity(IEnumerable<Pick> picks)
    {
        var usable = picks.Where(p => p.LeftOut is null && p.TimeA > 0 && p.TrueOffset > 0);
        return usable.Select(p => p.TrueOffset / p.TimeA!.Value).Median();
    }

    /// <summary>The greatest discrepancy in a time that is not worth a warning, given the discrepancy's standard error.</summary>
    public static double Tolerance(double standardError, double time) =>
        Math.Max(StandardErrors * standardError, ShareOfTime * time);

    /// <summary>Why the units cannot be right, if no sound or radar wave travels at the speed that the picks imply.</summary>
    public static string? UnitDoubt(IEnumerable<Pick> picks)
    {
        // Each time counts once, so that a placeholder on most of the traces does not decide the unit.
        double velocity = ApparentVelocity(picks.Where(p => p.LeftOut is null).DistinctBy(p => p.TimeA));
        string speed = $"offset over time is about {Quantity.Number(velocity)} m/s";
        return velocity switch
        {
            < FastestInMicroseconds =>
                $"The times look like microseconds: {speed}. Say so with --time-unit us, or give the unit that they have.",
            < FastestRadarInNanoseconds =>
                $"The times look like milliseconds, or nanoseconds of radar: {speed}. Say which with --time-unit ms or --time-unit ns.",
            < SlowestSound =>
                $"The times look like milliseconds: {speed}. Say so with --time-unit ms; if instead the positions are in km, with --length-unit km.",
            (> FastestSound and < SlowestRadar) or > FastestRadar =>
                $"The times look too short for sound and wrong for radar: {speed}. Give their units with --time-unit and --length-unit.",
            _ => null,
        };
    }

    /// <summary>Warnings about picks that are in use and have a first arrival.</summary>
    public static IEnumerable<string?> Warnings(IReadOnlyList<Pick> picks, bool shotDelays, bool commonDelay)
    {
        var gathers = ShotGather.Of(picks);
        double noise = ShotGather.Noise(gathers);
        yield return UnitDoubt(picks);
        foreach (string disagreement in Disagreements(picks, noise))
        {
            yield return disagreement;
        }

        if (!shotDelays)
        {
            yield return Shifts(ShotShifts.Find(gathers, noise));
        }

        if (!commonDelay && UnitDoubt(picks) is null)
        {
            yield return CommonDelay.Warning(gathers.SelectMany(gather => gather.Sides()), noise);
        }
    }

    /// <summary>Warnings about repeated and reciprocal picks, which should be equal in any ground.</summary>
    public static IEnumerable<string> Disagreements(IReadOnlyList<Pick> picks, double noise)
    {
        var traces = picks.ToLookup(p => p.Path);
        string? repeats = Disagreement([.. Repeats(traces)], noise, "traces picked more than once");
        string? reciprocals = Disagreement([.. Reciprocals(traces)], noise, "pairs with shot and receiver exchanged");

        if (repeats is not null)
        {
            yield return $"Repeated picks disagree {repeats}. All are used; remove the wrong ones.";
        }

        if (reciprocals is not null)
        {
            yield return $"Reciprocal times disagree {reciprocals}. No model can fit both; check the picks and the triggers.";
        }
    }

    /// <summary>For each path that was shot both ways: a pick, its time less the other's, and whether that is more than their errors allow.</summary>
    public static IEnumerable<(Pick Pick, double Mismatch, bool Disagrees)> ReciprocalMismatches(
        IEnumerable<Pick> picks,
        double noise
    ) =>
        Reciprocals(picks.ToLookup(p => p.Path))
            .Select(pair => (pair.A, pair.A.Time - pair.B.Time, pair.Disagrees(noise)));

    /// <summary>The earliest and latest pick of each trace that has several.</summary>
    private static IEnumerable<PickPair> Repeats(ILookup<PickPath, Pick> traces) =>
        traces
            .Where(trace => trace.Count() > 1)
            .Select(trace => new PickPair(trace.MinBy(p => p.TimeA)!, trace.MaxBy(p => p.TimeA)!));

    /// <summary>The first pick each way of every path that was shot both ways.</summary>
    private static IEnumerable<PickPair> Reciprocals(ILookup<PickPath, Pick> traces)
    {
        foreach (var trace in traces.Where(trace => trace.Key.RunsForward))
        {
            if (traces[trace.Key.Reversed()].FirstOrDefault() is { } back)
            {
                yield return new(trace.First(), back);
            }
        }
    }

    /// <summary>How many of some pairs disagree, by how much at worst, and where; null if none does.</summary>
    private static string? Disagreement(PickPair[] pairs, double noise, string what)
    {
        var bad = Array.FindAll(pairs, pair => pair.Disagrees(noise));
        if (bad.MaxBy(pair => pair.Gap) is not { } worst)
        {
            return null;
        }

        string gap = Quantity.Time(worst.Gap);
        string where = SurveyChecks.Where([worst.A, worst.B]);
        return Invariant($"in {bad.Length} of {pairs.Length} {what}, by up to {gap} ({where})");
    }

    private static string? Shifts(IReadOnlyList<ShiftedShot> shifted)
    {
        if (shifted.Count == 0)
        {
            return null;
        }

        string shots = shifted.Count == 1 ? "a shot" : Invariant($"{shifted.Count} shots");
        string list = string.Join("; ", shifted.Take(ListedShots).Select(Describe));
        string more = shifted.Count > ListedShots ? "; and others" : "";
        return $"All the times of {shots} look shifted: {list}{more}. "
            + "Check the trigger, or solve for the shifts with --shot-delays.";
    }

    private static string Describe(ShiftedShot shifted)
    {
        string sense = shifted.Shift > 0 ? "late" : "early";
        return $"{shifted.Shot.Label} is {Quantity.Time(Math.Abs(shifted.Shift))} {sense}";
    }

    /// <summary>Two first arrivals that should be equal.</summary>
    private sealed record PickPair(Pick A, Pick B)
    {
        public double Gap => Math.Abs(A.TimeA!.Value - B.TimeA!.Value);

        /// <summary>A pick's error is the one stated, but no less than the noise.</summary>
        public bool Disagrees(double noise)
        {
            double errorA = Math.Max(noise, A.Error ?? 0);
            double errorB = Math.Max(noise, B.Error ?? 0);
            return Gap > Tolerance(double.Hypot(errorA, errorB), A.TimeA!.Value);
        }
    }
}
