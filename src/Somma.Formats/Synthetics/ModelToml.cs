using Somma.Formats.Picks;
using Somma.Formats.Settings;
using Somma.Formats.Tables;
using Somma.Formats.Terrain;
using Somma.Surveys;
using Somma.Synthetics;

namespace Somma.Formats.Synthetics;

/// <summary>Reads the tables of a study that describe its earth: [background], [topography], [[layer]] and [[anomaly]].</summary>
internal static class ModelToml
{
    private const int MostParts = 200;

    /// <param name="file">The study.</param>
    /// <param name="area">Its layout, if that is in three dimensions. The file of a surface is then a grid, or points on the map.</param>
    public static SyntheticModel Read(TomlSection file, SyntheticArea? area)
    {
        var background = file.Section("background") ?? throw file.Missing("background");
        return new(Velocity(background), Gradient(background))
        {
            Topography = file.Section("topography") is { } ground
                ? new(ground.Length("elevation") ?? 0, Relief(ground, area))
                : null,
            Layers = Parts(file, "layer", layer => Layer(layer, area)),
            Anomalies = Parts(file, "anomaly", Anomaly),
        };
    }

    private static Layer Layer(TomlSection layer, SyntheticArea? area) =>
        new(Top(layer, area), Velocity(layer), Gradient(layer), layer.NotNegative("transition", Dimension.Length) ?? 0);

    /// <summary>A layer's top lies at an elevation or at a depth below the ground. Points give elevations by themselves.</summary>
    private static Horizon Top(TomlSection layer, SyntheticArea? area)
    {
        var relief = Relief(layer, area);
        double? elevation = layer.Length("elevation");
        bool hasElevation = elevation is not null || relief is not { Points: null, Surface: null };
        if (layer.NotNegative("depth", Dimension.Length) is not { } depth)
        {
            return hasElevation ? new(elevation ?? 0, relief) : throw layer.Missing("elevation_m");
        }

        if (hasElevation)
        {
            const string Problem = "the layer's top is given both as a depth and as an elevation. Keep one.";
            throw layer.Error(layer.Spelled("depth"), Problem);
        }

        return new(-depth, relief, FollowsGround: true);
    }

    private static Relief Relief(TomlSection surface, SyntheticArea? area)
    {
        var onMap =
            area is not null && surface.FilePath("file") is { } path
                ? TerrainFile.Read(path, columns: null, new(area.Places, Projection: null), notes: [])
                : null;
        return new()
        {
            Surface = onMap,
            Points = onMap is null ? Points(surface) : null,
            Slope = surface.Number("slope") ?? 0,
            Waves = Parts(surface, "wave", Wave),
            Bumps = Parts(surface, "bump", Bump),
        };
    }

    private static Ground? Points(TomlSection surface)
    {
        if (surface.FilePath("file") is { } path)
        {
            return TopographyFile.Read(path);
        }

        static Position Point(TomlSection point) => new(Required(point, "x"), Required(point, "elevation"));
        var points = surface.Sections("points");
        return points.Count > 0 ? new Ground(points.Select(Point)) : null;
    }

    private static Wave Wave(TomlSection wave) =>
        new(Required(wave, "amplitude"), Size(wave, "wavelength"), wave.Length("crest") ?? 0);

    private static Bump Bump(TomlSection bump) =>
        new(East(bump), North(bump), Required(bump, "height"), Size(bump, "radius"));

    private static Anomaly Anomaly(TomlSection anomaly)
    {
        var shape = anomaly.Choice<AnomalyShape>("shape") ?? throw anomaly.Missing("shape");
        double radius = Size(anomaly, "radius");
        double? core = shape == AnomalyShape.Cone ? anomaly.NotNegative("core_radius", Dimension.Length) : null;
        double? peak = anomaly.Measure("peak", Dimension.Velocity);
        double? percent = anomaly.Number("peak_percent");
        if (peak is null && percent is null)
        {
            throw anomaly.Missing("peak_m_s");
        }

        if (peak is not null && percent is not null)
        {
            throw anomaly.Error("peak_percent", "the peak is given both in m/s and in percent. Keep one.");
        }

        if (core >= radius)
        {
            throw anomaly.Error(anomaly.Spelled("core_radius"), "core_radius must be less than radius.");
        }

        var centre = new Point3D(East(anomaly), North(anomaly), Required(anomaly, "elevation"));
        double verticalRadius = anomaly.Positive("vertical_radius", Dimension.Length) ?? radius;
        return new(shape, centre, radius, verticalRadius)
        {
            Peak = peak ?? 0,
            RelativePeak = (percent ?? 0) / 100,
            Core = (core ?? 0) / radius,
        };
    }

    private static T[] Parts<T>(TomlSection parent, string key, Func<TomlSection, T> read)
    {
        var parts = parent.Sections(key);
        if (parts.Count > MostParts)
        {
            throw parent.Error(
                key,
                Invariant(
                    $"there are more of '{key}' than the limit of {MostParts}. Give so detailed a model to 'somma forward' as a velocity table."
                )
            );
        }

        return [.. parts.Select(read)];
    }

    private static double East(TomlSection part) =>
        part.Length("x") ?? part.Length("east") ?? throw part.Missing("x_m");

    private static double North(TomlSection part) => part.Length("y") ?? part.Length("north") ?? 0;

    private static double Required(TomlSection part, string key) => part.Length(key) ?? throw part.Missing(key + "_m");

    private static double Size(TomlSection part, string key) =>
        part.Positive(key, Dimension.Length) ?? throw part.Missing(key + "_m");

    private static double Velocity(TomlSection rock) =>
        rock.Positive("velocity", Dimension.Velocity) ?? throw rock.Missing("velocity_m_s");

    private static double Gradient(TomlSection rock) => rock.Number("gradient_per_s") ?? rock.Number("gradient") ?? 0;
}
