using Somma.Surveys;

namespace Somma.Formats.Picks;

/// <summary>Whether a pick's file gives the elevations of its sensors, and how far under those they lie.</summary>
internal readonly record struct Heights(
    bool SourceIsKnown,
    bool ReceiverIsKnown,
    double SourceDepth,
    double ReceiverDepth
)
{
    public bool AreKnown => SourceIsKnown && ReceiverIsKnown;

    public bool AreBuried => SourceDepth != 0 || ReceiverDepth != 0;

    public static IEnumerable<Heights> Of(PickList list)
    {
        for (int i = 0; i < list.Picks.Count; i++)
        {
            var (source, receiver) = list.Burial?[i] ?? (0, 0);
            yield return new(list.SourceElevations, list.ReceiverElevations, source, receiver);
        }
    }

    /// <summary>
    /// Whether the elevations are only heights from the ground, as those of records without any are: every receiver is at 0, no
    /// shot is higher, and the ground is higher at some receiver. Under the sea that is no sign, since a streamer floats at 0.
    /// </summary>
    public static bool AreFromGround(IReadOnlyList<Pick> picks, Heights[] heights, Func<Point3D, double> ground) =>
        heights.All(height => height.ReceiverIsKnown)
        && picks.All(pick => pick.Receiver.Elevation == 0 && pick.Source.Elevation <= 0)
        && picks.Any(pick => ground(pick.ReceiverPoint) > 0);

    public static string FromGroundNote(string label) =>
        $"{label}: every receiver has elevation 0, so the sensors were put on the topography.";

    /// <summary>The same depths, with no elevations known.</summary>
    public static Heights[] Unknown(Heights[] heights) =>
        Array.ConvertAll(heights, height => height with { SourceIsKnown = false, ReceiverIsKnown = false });

    /// <summary>Puts the sensors that have no elevation on the ground, given its elevation at a sensor's place.</summary>
    public static Pick[] PutOnGround(IReadOnlyList<Pick> picks, Heights[] heights, Func<Point3D, double> ground)
    {
        Pick Grounded(Pick pick, Heights height) =>
            Raised(
                pick,
                source: height.SourceIsKnown ? 0 : ground(pick.SourcePoint),
                receiver: height.ReceiverIsKnown ? 0 : ground(pick.ReceiverPoint)
            );
        return [.. picks.Zip(heights, Grounded)];
    }

    /// <summary>Lowers the sensors by the depths that the files give.</summary>
    public static Pick[] Bury(IReadOnlyList<Pick> picks, Heights[] heights) =>
        [.. picks.Zip(heights, (pick, at) => Raised(pick, -at.SourceDepth, -at.ReceiverDepth))];

    /// <summary>The pick with the sign of its elevations changed. By subtraction, 0 stays 0 and does not become −0.</summary>
    public static Pick Mirrored(Pick pick) => Raised(pick, -2 * pick.Source.Elevation, -2 * pick.Receiver.Elevation);

    /// <summary>Says that some sensors were put on the "line" or the "surface" through the others.</summary>
    public static string GroundedNote(string label, Heights[] heights, string ground)
    {
        bool shotsLack = heights.Any(height => !height.SourceIsKnown);
        bool receiversLack = heights.Any(height => !height.ReceiverIsKnown);
        var (moved, known) = (shotsLack, receiversLack) switch
        {
            (true, false) => ("the shots", "the receivers"),
            (false, true) => ("the receivers", "the shots"),
            _ => ("some files' sensors", "the others"),
        };
        return $"{label}: {moved} have no elevations, and were put on the {ground} through {known}.";
    }

    /// <summary>Says how a sensor with both an elevation and a depth was read; null if none has both.</summary>
    public static string? BurialNote(string label, Heights[] heights)
    {
        bool shotsHaveBoth = heights.Any(height => height is { SourceIsKnown: true, SourceDepth: not 0 });
        bool receiversHaveBoth = heights.Any(height => height is { ReceiverIsKnown: true, ReceiverDepth: not 0 });
        return shotsHaveBoth || receiversHaveBoth
            ? $"{label}: elevations were taken as those of the ground, and depths as measured down from there. If the elevations are the sensors' own, remove the depth columns."
            : null;
    }

    private static Pick Raised(Pick pick, double source, double receiver) =>
        pick with
        {
            Source = pick.Source with { Elevation = pick.Source.Elevation + source },
            Receiver = pick.Receiver with { Elevation = pick.Receiver.Elevation + receiver },
        };
}
