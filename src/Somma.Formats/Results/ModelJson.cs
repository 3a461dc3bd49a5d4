using System.Text.Json;
using Somma.Models;
using Somma.Models.Layers;
using Somma.Surveys;
using Somma.Tomography;
using static Somma.Formats.Results.JsonReading;

namespace Somma.Formats.Results;

/// <summary>The model in result.json: its domain, its two bases and its parameters.</summary>
internal static class ModelJson
{
    public static void Write(Utf8JsonWriter json, VelocityModel model)
    {
        var space = model.Space.Describe();
        var domain = model.Space.Domain;
        json.WriteString("vertical", space.FollowsGround ? "sigma" : "elevation");
        json.WriteBoolean("logarithmic", space.Logarithmic);
        json.Column("base_x_m", [domain.Left, domain.Right]);
        json.Column("base_elevation_m", [domain.BaseLeft.Elevation, domain.BaseRight.Elevation]);
        json.WriteNumber("crowding", domain.SurfaceScale);
        json.Object("x", () => Write(json, space.X));
        json.Object(SecondKey(space.Layers), () => Write(json, space.Z));
        if (space.Layers.Count > 0)
        {
            json.WriteString("grading", space.GradingName);
            json.List("layers", space.Layers, layer =>
            {
                json.WriteNumber("top_scale_m", layer.TopScale);
                json.Column("depths_m", layer.Depths);
            });
        }

        json.Column("parameters", model.Parameters);
    }

    /// <summary>The settings give the water and the bounds on velocity.</summary>
    public static VelocityModel Read(JsonElement model, Ground ground, InversionSettings settings)
    {
        LayerShape[] layers = model.Optional("layers") is null
            ? []
            :
            [
                .. model
                    .Items("layers")
                    .Select(layer => new LayerShape(layer.Number("top_scale_m"), layer.Numbers("depths_m"))),
            ];
        var description = new SpaceDescription(
            ReadBasis(model.Get("x")),
            ReadBasis(model.Get(SecondKey(layers))),
            FollowsGround: model.Text("vertical") == "sigma",
            model.Flag("logarithmic")
        )
        {
            Layers = layers,
            GradingName = layers.Length > 0 ? model.Text("grading") : null,
        };
        var space = description.Restore(ReadDomain(model, ground, settings.Water)) with
        {
            Floor = settings.MinimumVelocity!.Value,
            Ceiling = settings.MaximumVelocity!.Value,
        };
        return new(space, model.Numbers("parameters", space.Count));
    }

    /// <summary>A layered model's second basis is a coarser one along the line.</summary>
    private static string SecondKey(IReadOnlyList<LayerShape> layers) => layers.Count > 0 ? "x_broad" : "z";

    private static void Write(Utf8JsonWriter json, BasisDescription basis)
    {
        json.WriteString("kind", basis.Kind);
        if (basis.Nodes is { } nodes)
        {
            json.Column("nodes", nodes);
        }

        if (basis.Interval is { } interval)
        {
            json.Column("interval_m", interval);
            json.Value("harmonics", basis.Harmonics);
        }
    }

    private static BasisDescription ReadBasis(JsonElement basis) =>
        new(basis.Text("kind"))
        {
            Nodes = basis.OptionalNumbers("nodes"),
            Interval = basis.OptionalNumbers("interval_m"),
            Harmonics = basis.Optional("harmonics")?.GetInt32(),
        };

    private static Domain ReadDomain(JsonElement model, Ground ground, Water? water)
    {
        double[] x = model.Numbers("base_x_m", 2);
        double[] elevation = model.Numbers("base_elevation_m", 2);
        Check(x[0] < x[1], "the model's coordinates do not increase");
        var domain = new Domain(
            ground,
            new(x[0], elevation[0]),
            new(x[1], elevation[1]),
            model.Number("crowding"),
            water
        );
        var corners = ground.Points.Select(p => p.X).Where(at => at > x[0] && at < x[1]).Concat(x);
        Check(
            domain.SurfaceScale > 0 && corners.All(at => domain.ThicknessAt(at) > 0),
            "the model's base is not below the ground"
        );
        return domain;
    }
}
