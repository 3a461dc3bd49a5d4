using Somma.Studies;
using Somma.Surveys;
using Somma.Tomography;

namespace Somma.Formats.Maps;

/// <summary>What a result puts on a map. The attributes are named as the columns of its tables.</summary>
internal static class MapFeatures
{
    /// <summary>A straight line on one map curves on another, so it is given in this many steps.</summary>
    private const int LineSteps = 32;

    /// <summary>The shots and receivers of a line, where they stood, which may be beside it.</summary>
    public static IEnumerable<MapFeature> Sensors(IReadOnlyList<Pick> picks, ProfileLine line) =>
        Sensors(
            picks,
            sensor => line.ToMap(sensor.East, sensor.North),
            sensor => [("x_m", sensor.East), ("off_line_m", sensor.North)]
        );

    /// <summary>Those of a volume.</summary>
    public static IEnumerable<MapFeature> Sensors(IReadOnlyList<Pick> picks) =>
        Sensors(picks, sensor => sensor.OnMap, _ => []);

    /// <summary>The section's trace, from the first sensor in use to the last.</summary>
    public static MapFeature Line(SectionProbe section, ProfileLine line) =>
        new(
            "line",
            [
                .. Enumerable
                    .Range(0, LineSteps + 1)
                    .Select(step => line.ToMap(section.First + (section.Length * step / LineSteps))),
            ],
            [("start_x_m", section.First), ("end_x_m", section.Last), ("azimuth_deg", line.AzimuthDegrees)]
        );

    /// <summary>The deepest interface, at points along the line.</summary>
    public static IEnumerable<MapFeature> Bedrock(LayerInterface bedrock, ProfileLine line) =>
        bedrock.Points.Select(point => new MapFeature(
            "bedrock",
            [line.ToMap(point.X)],
            [
                ("x_m", point.X),
                ("elevation_m", point.GroundElevation - point.Depth),
                ("depth_m", point.Depth),
                ("depth_p05_m", point.Shallowest),
                ("depth_p95_m", point.Deepest),
                ("sampled", point.Coverage > 0),
            ]
        ));

    /// <summary>The depths at which a velocity is reached: along a line, or without one over a volume's map.</summary>
    public static IEnumerable<MapFeature> Isovelocity(IsovelocityLine depths, ProfileLine? line) =>
        from point in depths.Points
        where double.IsFinite(point.Depth)
        select new MapFeature(
            "isovelocity",
            [line?.ToMap(point.X) ?? (point.X, point.Y!.Value)],
            [
                ("velocity_m_s", depths.Velocity),
                .. line is null ? Array.Empty<(string, object?)>() : [("x_m", point.X)],
                ("elevation_m", point.Elevation),
                ("depth_m", point.Depth),
                ("shallowest_m", point.Shallowest),
                ("deepest_m", point.Deepest),
                ("sampled", point.Sampled),
            ]
        );

    private static IEnumerable<MapFeature> Sensors(
        IReadOnlyList<Pick> picks,
        Func<Point3D, (double, double)> onMap,
        Func<Point3D, (string, object?)[]> onLine
    )
    {
        IEnumerable<MapFeature> Ends(string kind, Func<Pick, Point3D> placeOf, Func<Pick, string?> nameOf) =>
            from same in picks.GroupBy(placeOf)
            select new MapFeature(
                kind,
                [onMap(same.Key)],
                [
                    ("name", nameOf(same.First())),
                    .. onLine(same.Key),
                    ("elevation_m", same.Key.Elevation),
                    ("picks_used", same.Count(pick => pick is { LeftOut: null, TimeA: not null })),
                ]
            );

        return Ends("shot", pick => pick.SourcePoint, pick => pick.SourceName)
            .Concat(Ends("receiver", pick => pick.ReceiverPoint, pick => pick.ReceiverName));
    }
}
