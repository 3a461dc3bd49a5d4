using Somma.Surveys;

namespace Somma.Arrays.DoubleArrays;

/// <summary>What a double-array study has measured, in the form in which the inversion of a volume takes it.</summary>
internal static class TomographyInput
{
    /// <summary>Picks are kept to a nanosecond.</summary>
    private const int TimeDecimals = 9;

    /// <summary>The strongest wave at each end, where it is significant.</summary>
    public static MeasuredDirection[] Directions(DoubleArrayResult result) =>
        [
            .. from pair in result.Pairs
            from end in pair.Ends
            where end.Observed.Significant && end.Observed.Slowness.Magnitude > 0
            select Direction(end, pair.Groups.ArrayName(end.Kind)),
        ];

    /// <summary>The first arrivals that were picked to place the windows. A trace that served both ends of a pair comes once.</summary>
    public static Pick[] Picks(DoubleArrayResult result) =>
        [
            .. result
                .Pairs.SelectMany(pair => pair.Ends.SelectMany(end => Picks(pair, end)))
                .DistinctBy(pick => pick.Path),
        ];

    private static IEnumerable<Pick> Picks(PairResult pair, PathEnd end)
    {
        bool atSource = end.Kind == ArrayKind.Source;
        var members = (atSource ? pair.Groups.Sources : pair.Groups.Receivers).Members;
        foreach (var member in members)
        {
            string channel = ArrayEnd.Label(end.Kind, member);
            if (end.Window.Used.Contains(channel) && end.Picked.TryGetValue(channel, out double time))
            {
                var shot = atSource ? member : end.End.Far;
                var receiver = atSource ? end.End.Far : member;
                yield return Pick.Between(shot.Position, receiver.Position) with
                {
                    TimeA = Math.Round(time, TimeDecimals),
                    SourceName = shot.Name,
                    ReceiverName = receiver.Name,
                    Automatic = true,
                };
            }
        }
    }

    private static MeasuredDirection Direction(PathEnd end, string name)
    {
        var geometry = new ArrayGeometry([.. end.UsedChannels.Select(channel => channel.Position)]);
        var wave = end.Observed;
        var direction = new MeasuredDirection(geometry.Centre, end.End.Far.Position)
        {
            ArrayName = name,
            Aperture = geometry.Aperture,
            Elements = geometry.Positions,
            BackAzimuth = wave.Slowness.BackAzimuth,
            BackAzimuthSigma = null,
            Slowness = wave.Slowness.Magnitude,
            SlownessSigma = wave.SlownessSigma,
        };
        return wave.Covariance is { } covariance ? WithErrors(direction, covariance) : direction;
    }

    /// <summary>Turns the covariance from east and north to along the wave's travel and clockwise of it.</summary>
    public static MeasuredDirection WithErrors(MeasuredDirection direction, SlownessCovariance covariance)
    {
        double Between(Slowness first, Slowness second) =>
            (first.East * second.Dot(covariance.EastEast, covariance.EastNorth))
            + (first.North * second.Dot(covariance.EastNorth, covariance.NorthNorth));

        var along = Slowness.From(direction.BackAzimuth, 1);
        var across = Slowness.From(direction.BackAzimuth + 90, 1);
        double alongSigma = Math.Sqrt(Between(along, along));
        double acrossSigma = Math.Sqrt(Between(across, across));
        return direction with
        {
            SlownessSigma = alongSigma,
            BackAzimuthSigma = SlownessError.Azimuth(acrossSigma, direction.Slowness),
            Correlation = Between(along, across) / (alongSigma * acrossSigma),
        };
    }
}
