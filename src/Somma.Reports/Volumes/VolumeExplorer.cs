using System.Buffers.Binary;
using System.Text.Json;
using Somma.Formats.Results;
using Somma.Models;
using Somma.Reports.Drawing;
using Somma.Reports.Pages;
using Somma.Reports.Sections;
using Somma.Surveys;
using Somma.Tomography;

namespace Somma.Reports.Volumes;

/// <summary>The map on which the reader slides through depths and draws sections. The scripts Assets/volume-*.js do the work.</summary>
internal static class VolumeExplorer
{
    /// <summary>The page holds the model at its own columns, but at no fewer steps than this along the longer side, and no more than the next.</summary>
    private const int FewestSteps = 24;
    private const int MostSteps = 140;

    private const int GroundSteps = 250;
    private const int ColourSteps = 255;

    public static Chapter Explorer(this Chapter chapter, VolumeResult result, VolumeScene scene, double isovelocity)
    {
        void Members(Utf8JsonWriter json)
        {
            WriteVolume(json, result, scene.View);
            WriteGround(json, scene.View);
            WriteAppearance(json, result, scene, isovelocity);
        }

        return chapter
            .Markup(Asset.Text("volume-explorer.html"))
            .Data("volume-data", JsonWriting.Document(Members))
            .Script(
                Asset.Text("packed.js")
                    + Asset.Text("volume-model.js")
                    + Asset.Text("volume-plot.js")
                    + Asset.Text("volume-explorer.js")
            );
    }

    private static void WriteVolume(Utf8JsonWriter json, VolumeResult result, VolumeView view)
    {
        var space = result.Solution.Best.Space;
        var map = view.Map;
        double step = Math.Clamp(space.Cell, map.LongerSide / MostSteps, map.LongerSide / FewestSteps);
        var east = GridAxis.Covering(map.West, map.East, step);
        var north = GridAxis.Covering(map.South, map.North, step);
        double[] depths = [.. space.Depths.Where((_, row) => row == 0 || space.Depths[row - 1] < view.Depth)];
        Point3D Node(int node)
        {
            var (column, row) = Math.DivRem(node, depths.Length);
            var (j, i) = Math.DivRem(column, east.Count);
            return view.Ground.PointAt(
                Math.Clamp(east[i], map.West, map.East),
                Math.Clamp(north[j], map.South, map.North),
                depths[row]
            );
        }

        Point3D[] nodes = [.. Enumerable.Range(0, east.Count * north.Count * depths.Length).Select(Node)];
        void Field(string key, Func<VolumeReading, double> value) =>
            json.WriteString(key, PackedValues.Of([.. nodes.Select(VolumeScene.Reader(result, value))]));
        Axis(json, "east", east);
        Axis(json, "north", north);
        json.Column("depths", depths);
        Field("velocity", reading => reading.Velocity);
        Field("sigma", reading => reading.Sigma);
        Field("coverage", reading => reading.Coverage);
    }

    private static void WriteGround(Utf8JsonWriter json, VolumeView view)
    {
        var ground = view.OnMap(view.Ground.ElevationAt, GroundSteps);
        var bytes = new byte[sizeof(float) * ground.Values.Count];
        foreach (var (node, elevation) in ground.Values.Index())
        {
            BinaryPrimitives.WriteSingleLittleEndian(bytes.AsSpan(sizeof(float) * node), (float)elevation);
        }

        json.Object("ground", () =>
        {
            Axis(json, "east", ground.X);
            Axis(json, "north", ground.Elevation);
            json.WriteString("elevations", Convert.ToBase64String(bytes));
        });
        json.Value("seaLevel", view.SeaLevel);
    }

    private static void WriteAppearance(Utf8JsonWriter json, VolumeResult result, VolumeScene scene, double isovelocity)
    {
        static IEnumerable<double> Flattened(IEnumerable<Point3D> places) =>
            places
                .Select(place => (place.East, place.North))
                .Distinct()
                .SelectMany(place => new[] { place.East, place.North });
        var view = scene.View;
        var viridis = ColourScale.Sequential(0, ColourSteps);
        json.Column("map", [view.Map.West, view.Map.East, view.Map.South, view.Map.North]);
        json.WriteNumber("deepest", view.Depth);
        json.Column("shots", Flattened(view.Shots));
        json.Column("receivers", Flattened(view.Receivers));
        json.Column("line", Flattened([scene.Lines[0].Start, scene.Lines[0].End]));
        json.WriteNumber("firstDepth", scene.Depths[1]);
        json.WriteNumber("firstVelocity", isovelocity);
        json.Column(
            "colours",
            Enumerable.Range(0, ColourSteps + 1).Select(n => (int)(viridis.ColourOf(n).ARGB & 0xffffff))
        );
        Unit(json, "length", view.LengthUnit);
        Unit(json, "speed", ColourLegend.VelocityUnit(result.Solution.Bounds.Greatest, view.LengthUnit));
    }

    private static void Axis(Utf8JsonWriter json, string key, GridAxis axis) => json.Object(key, () =>
        {
            json.WriteNumber("start", axis.Start);
            json.WriteNumber("step", axis.Step);
            json.WriteNumber("count", axis.Count);
        });

    private static void Unit(Utf8JsonWriter json, string key, (string Name, double Factor) unit) =>
        json.Object(key, () =>
        {
            json.WriteString("name", unit.Name);
            json.WriteNumber("factor", unit.Factor);
        });
}
