namespace Somma.Surveys.Suspects;

/// <summary>Picks, of which those that cannot be true are left out, and all that looks mistyped among them.</summary>
internal sealed record SuspectSearch(IReadOnlyList<Pick> Picks, IReadOnlyList<Suspect> Suspects)
{
    /// <summary>Fewer picks than this say too little of what is usual.</summary>
    public const int FewestPicks = 6;

    /// <summary>
    /// One slip upsets several checks, so each check sees only the picks that none before it has named. The grossest
    /// faults come first. A doubtful elevation comes after the positions, since on a slope a wrong x looks like one.
    /// </summary>
    private static readonly Func<Pick[], IEnumerable<Suspect>>[] OfLine =
    [
        WildTimes.Placeholders,
        picks => WildElevations.Find(picks).Where(suspect => suspect.LeftOut is not null),
        StraySensors.Find,
        ReversedCable.Find,
        MisplacedShots.Find,
        MisplacedReceivers.Find,
        WildElevations.Find,
        WildTimes.AmongNeighbours,
    ];

    /// <summary>Repeats the checks until they leave out no more, so that a second search would change nothing. By default they are those of a line.</summary>
    public static SuspectSearch Run(IReadOnlyList<Pick> picks, Func<Pick[], IEnumerable<Suspect>>[]? checks = null)
    {
        List<Suspect> leftOut = [];
        while (true)
        {
            var found = Find([.. picks.Where(p => p is { LeftOut: null, TimeA: not null })], checks ?? OfLine);
            var impossible = found.FindAll(suspect => suspect.LeftOut is not null);
            if (impossible.Count == 0)
            {
                return new(picks, [.. leftOut, .. found]);
            }

            leftOut.AddRange(impossible);
            picks = Without(impossible, picks);
        }
    }

    private static List<Suspect> Find(Pick[] picks, Func<Pick[], IEnumerable<Suspect>>[] checks)
    {
        List<Suspect> suspects = [];
        foreach (var check in checks)
        {
            Suspect[] found = picks.Length < FewestPicks ? [] : [.. check(picks)];
            if (found.Length > 0)
            {
                var named = found.SelectMany(suspect => suspect.Picks).ToHashSet();
                picks = Array.FindAll(picks, p => !named.Contains(p));
                suspects.AddRange(found);
            }
        }

        return suspects;
    }

    /// <summary>Marks the suspects' picks as left out, and with them any lone t_C of their sensors.</summary>
    private static Pick[] Without(List<Suspect> suspects, IReadOnlyList<Pick> picks)
    {
        Dictionary<Pick, string?> reasons = [];
        Pick[] bounds = [.. picks.Where(p => p is { LeftOut: null, TimeA: null })];
        foreach (var suspect in suspects)
        {
            var itsBounds = bounds.Where(p => suspect.Sensors.Any(sensor => sensor.IsEndOf(p)));
            foreach (var pick in suspect.Picks.Concat(itsBounds))
            {
                reasons.TryAdd(pick, suspect.LeftOut);
            }
        }

        return [.. picks.Select(p => reasons.TryGetValue(p, out string? reason) ? p with { LeftOut = reason } : p)];
    }
}
