using Somma.Compute;
using Somma.Models;
using Somma.Surveys;
using Somma.Traveltimes;
using static Somma.Synthetics.SyntheticPicks;

namespace Somma.Synthetics;

/// <summary>Makes the ground, the true section and the picks of one line of a study. Its rays stay in its vertical plane.</summary>
internal sealed class LineSynthesis
{
    /// <summary>The least size of the true section's grid, unless the study gives a spacing.</summary>
    private const int Columns = 300;
    private const int Rows = 150;

    /// <summary>The section reaches beyond the outermost sensors by this share of the deepest one's depth, so no borehole is on its edge.</summary>
    private const double Margin = 0.05;

    /// <summary>A spacing that would give the ground more points than this is not used for it.</summary>
    private const int MostGroundPoints = 10_000;

    private readonly SyntheticStudy _study;
    private readonly SyntheticLine _line;
    private readonly Sensor[] _sensors;
    private readonly double _left;
    private readonly double _right;

    public LineSynthesis(SyntheticStudy study, SyntheticLine line)
    {
        _study = study;
        _line = line;
        _sensors = [.. line.Shots, .. line.Receivers];
        double first = _sensors.Min(s => s.X);
        double margin = Margin * _sensors.Max(s => s.Depth);
        _left = first - margin;
        _right = _sensors.Max(s => s.X) + margin;
        Require.That(
            _right > first,
            "All shots and receivers are at one place. Spread them along the line or down a borehole."
        );
    }

    public SyntheticSection Shoot(RandomStream noise, Execution execution)
    {
        var ground = GroundAlongLine();
        Point3D Place(Sensor sensor) => new(sensor.X, 0, Rounded(ground.ElevationAt(sensor.X) - sensor.Depth));
        var layout = new Survey(Paths(_study, [.. _line.Shots.Select(Place)], [.. _line.Receivers.Select(Place)]))
        {
            Topography = ground,
        };

        var raster = RasterFor(layout.Picks, ground);
        var truth = _study.Model.Section(_line.Map, ground, raster.X, raster.Elevation);
        double[] times = Forward.ThroughTable(truth, layout, null, _study.Solver, execution);
        Pick[] picks = [.. layout.Picks.Zip(times, (path, time) => WithNoisyTime(_study, path, time, noise))];
        return new(_line.Name, layout with { Picks = picks }, truth);
    }

    /// <summary>The model's ground at even steps, at every sensor, and at the corners of a ground given by points.</summary>
    private Ground GroundAlongLine()
    {
        double width = _right - _left;
        double step = Quantity.RoundStep(width / Columns);
        if (_study.Spacing is { } spacing && spacing > width / MostGroundPoints)
        {
            step = spacing;
        }

        var even = GridAxis.Covering(_left, _right, step);
        SortedSet<double> distances = [.. Enumerable.Range(0, even.Count).Select(i => Rounded(even[i]))];
        distances.UnionWith(_sensors.Select(s => s.X));
        if (_line.Map == SyntheticLine.Eastward && _study.Model.Topography?.Relief.Points is { } corners)
        {
            distances.UnionWith(corners.Points.Select(p => p.X).Where(x => x > _left && x < _right));
        }

        Position[] points = [.. distances.Select(OnGround)];
        return new(points.Where((_, i) => !IsInsideLevelStretch(points, i)));
    }

    private Position OnGround(double x)
    {
        var (east, north) = _line.Map.ToMap(x);
        return new(x, Rounded(_study.Model.GroundAt(east, north)));
    }

    private static bool IsInsideLevelStretch(Position[] points, int i) =>
        i > 0
        && i < points.Length - 1
        && points[i].Elevation == points[i - 1].Elevation
        && points[i].Elevation == points[i + 1].Elevation;

    private Raster RasterFor(IReadOnlyList<Pick> paths, Ground ground)
    {
        var (lowestGround, _) = ground.Range(_left, _right);
        double lowestSensor = paths.Min(p => Math.Min(p.Source.Elevation, p.Receiver.Elevation));
        double lowest = Math.Min(lowestGround, lowestSensor);

        // In a linear gradient a ray is an arc, which dives less than half its offset.
        double bottom = _study.Bottom ?? lowest - (paths.Max(p => p.Offset) / 2);
        Require.That(
            bottom < lowestGround && bottom <= lowestSensor,
            Invariant(
                $"The section's bottom, at {bottom} m, must lie below the ground and every sensor, the lowest of which is at {lowest} m. It is an elevation, positive up, not a depth."
            )
        );
        var domain = new Domain(ground, new(_left, bottom), new(_right, bottom), 1);
        return _study.Spacing is { } spacing
            ? Raster.WithSpacing(domain, spacing, spacing)
            : Raster.Of(domain, Columns, Rows);
    }
}
