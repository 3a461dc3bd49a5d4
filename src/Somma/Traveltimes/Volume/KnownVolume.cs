using Somma.Compute;
using Somma.Models;
using Somma.Surveys;

namespace Somma.Traveltimes.Volume;

/// <summary>Velocities that are given and not sought, with the choice of a mesh on which to solve through them.</summary>
/// <param name="VelocityAt">In m/s.</param>
/// <param name="Ground">The surface, or the seafloor.</param>
internal sealed record KnownVolume(Func<Point3D, double> VelocityAt, GroundSurface Ground)
{
    /// <summary>The most nodes that a mesh may have.</summary>
    private const int MostNodes = 30_000_000;

    private const double DefaultNodes = 1_500_000;

    /// <summary>First arrivals dive less than this share of their offset, and stray sideways by less than the next.</summary>
    private const double DeepestDive = 0.5;
    private const double WidestDetour = 0.15;

    /// <summary>The base lies this share of the longest offset under the deepest ray or sensor.</summary>
    private const double BaseMargin = 0.02;

    /// <summary>Velocity changes fastest with depth, so the mean gap between rows is this share of that between columns.</summary>
    private const double RowsToColumns = 0.5;
    private const int FewestRows = 8;

    /// <summary>Rows widen downward by this factor, unless sensors lie deeper than the next share of the mesh.</summary>
    private const double RowGrowth = 4;
    private const double ShallowShare = 0.25;

    public Water? Water { get; init; }

    /// <summary>The elevation under which nothing changes, so that no first arrival goes deeper.</summary>
    public double Bottom { get; init; } = double.NegativeInfinity;

    /// <summary>The distance between the solver's columns, in metres; null to choose it by the size of the survey.</summary>
    public double? Spacing { get; init; }

    public static KnownVolume Of(VelocityVolume model, GroundSurface ground) =>
        new(model.At, ground) { Bottom = model.Elevation[0] };

    /// <summary>For a model that has no ground: it fills all space up to the highest of some sensors.</summary>
    public static KnownVolume Under(VelocityVolume model, IEnumerable<Point3D> sensors) =>
        Of(model, GroundSurface.Flat(sensors.Max(sensor => sensor.Elevation)));

    public static void RequireEikonal(TraveltimeMethod? solver) =>
        Require.That(
            solver != TraveltimeMethod.Rays,
            "Rays are shot only in sections. For a volume, use the eikonal solver."
        );

    /// <summary>Each path's first arrival, in seconds.</summary>
    public double[] Times(IReadOnlyList<VolumePath> paths, Execution execution, SolvedFrom origins = SolvedFrom.Fewer)
    {
        var mesh = MeshFor(paths);
        return new VolumeSolver(mesh, paths, origins).Trace(mesh.Slowness(VelocityAt, execution), execution);
    }

    /// <summary>A mesh that holds the paths' ends and the first arrivals between them.</summary>
    public VolumeMesh MeshFor(IReadOnlyList<VolumePath> paths)
    {
        Point3D[] sensors = [.. paths.Select(path => path.Source).Union(paths.Select(path => path.Receiver))];
        double longest = paths.Max(path => path.Source.DistanceTo(path.Receiver));
        longest = longest > 0 ? longest : 1;
        var area = MapBox.Of(sensors).Widened(WidestDetour * longest);

        double burial = Math.Max(0, sensors.Max(Ground.DepthOf));
        double toBottom = sensors.Max(sensor => Ground.ElevationAt(sensor.East, sensor.North)) - Bottom;
        double depth = Math.Clamp(toBottom, burial, burial + (DeepestDive * longest)) + (BaseMargin * longest);

        double SpacingFor(double nodes) => Math.Cbrt(area.Width * area.Height * depth / (RowsToColumns * nodes));
        double spacing = Spacing ?? SpacingFor(DefaultNodes);
        double rows = Math.Max(FewestRows, Math.Ceiling(depth / (RowsToColumns * spacing)) + 1);
        Require.That(
            area.Width * area.Height / (spacing * spacing) * rows <= MostNodes,
            Invariant($"A solver spacing of {Quantity.Length(spacing)} needs more than {MostNodes:N0} nodes. ")
                + $"Give a spacing of at least {Quantity.Length(SpacingFor(MostNodes / 2))}, or none."
        );
        double growth = burial > ShallowShare * depth ? 1 : RowGrowth;
        return new(Ground, area, spacing, VolumeMesh.GradedDepths(depth, (int)rows, growth), Water);
    }
}
