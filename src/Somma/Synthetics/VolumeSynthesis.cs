using Somma.Compute;
using Somma.Models;
using Somma.Surveys;
using Somma.Traveltimes.Volume;

namespace Somma.Synthetics;

/// <summary>What an areal layout would record, and the volume that gave those times.</summary>
public sealed record SyntheticVolume
{
    internal SyntheticVolume(VolumeSurvey survey, VolumeGrid truth, Func<Point3D, double> velocityAt)
    {
        Survey = survey;
        Truth = truth;
        VelocityAt = velocityAt;
    }

    /// <summary>The picks, with the ground as their topography.</summary>
    public VolumeSurvey Survey { get; }

    /// <summary>The velocity that the times were computed through, on a grid, in m/s.</summary>
    public VolumeGrid Truth { get; }

    /// <summary>The same at any point.</summary>
    internal Func<Point3D, double> VelocityAt { get; }
}

/// <summary>Makes the ground, the true volume and the picks of a study in three dimensions.</summary>
internal sealed class VolumeSynthesis
{
    /// <summary>The ground has at least this many cells along the longer side, and reaches this share of the layout's diagonal beyond it.</summary>
    private const int GroundCells = 120;
    private const double GroundMargin = 0.15;

    /// <summary>The true volume's grid has at least this many steps across and down, unless the study gives a spacing.</summary>
    private const int StepsAcross = 30;
    private const int StepsDown = 25;
    private const int MostNodes = 25_000_000;

    /// <summary>By default it reaches this share of the longest offset below the deepest sensor, as few rays do.</summary>
    private const double DepthPerOffset = 0.25;

    private readonly SyntheticStudy _study;
    private readonly SyntheticArea _layout;
    private readonly MapBox _map;
    private readonly GroundSurface _ground;

    public VolumeSynthesis(SyntheticStudy study, SyntheticArea layout)
    {
        _study = study;
        _layout = layout;
        _map = MapBox.Of(layout.Places);
        Require.That(
            _map is { Width: > 0, Height: > 0 },
            "All shots and receivers have one x or one y. Spread them over an area, or leave out y_m to make a line."
        );
        var (west, east, south, north) = _map.Widened(GroundMargin * _map.Diagonal);
        double step = Quantity.RoundStep(Math.Max(east - west, north - south) / GroundCells);
        var x = GridAxis.Covering(west, east, step);
        var y = GridAxis.Covering(south, north, step);
        var grid = new MapGrid(x.Start, y.Start, step, step, x.Count, y.Count);
        _ground = new(grid, grid.Sample((e, n) => SyntheticPicks.Rounded(study.Model.GroundAt(e, n))));
    }

    public SyntheticVolume Shoot(RandomStream noise, Execution execution)
    {
        KnownVolume.RequireEikonal(_study.Solver);
        var layout = SyntheticPicks.Paths(
            _study,
            [.. _layout.Shots.Select(Place)],
            [.. _layout.Receivers.Select(Place)]
        );
        double lowest = layout.Min(pick => Math.Min(pick.Source.Elevation, pick.Receiver.Elevation));
        Require.That(
            !(_study.Bottom >= lowest),
            Invariant(
                $"The volume's bottom, at {_study.Bottom} m, must lie below every sensor, the lowest of which is at {lowest} m. "
            ) + "It is an elevation, positive up, not a depth."
        );
        var truth = Truth(_study.Bottom ?? lowest - (DepthPerOffset * layout.Max(pick => pick.TrueOffset)));

        var volume = new KnownVolume(VelocityAt, _ground) { Bottom = _study.Bottom ?? double.NegativeInfinity };
        double[] times = volume.Times(
            [.. layout.Select(pick => new VolumePath(pick.SourcePoint, pick.ReceiverPoint))],
            execution
        );
        Pick[] picks = [.. layout.Zip(times, (path, time) => SyntheticPicks.WithNoisyTime(_study, path, time, noise))];
        return new(new(picks) { Topography = _ground }, truth, VelocityAt);
    }

    private Point3D Place(Sensor sensor) =>
        new(sensor.X, sensor.Y, SyntheticPicks.Rounded(_ground.ElevationAt(sensor.X, sensor.Y) - sensor.Depth));

    /// <summary>Under the study's bottom nothing changes.</summary>
    private double VelocityAt(Point3D point)
    {
        double ground = _ground.ElevationAt(point.East, point.North);
        double elevation = Math.Max(point.Elevation, _study.Bottom ?? double.NegativeInfinity);
        double velocity = _study.Model.Column(point.East, point.North, ground)(elevation);
        return velocity > 0 && double.IsFinite(velocity)
            ? velocity
            : throw new InputException(
                Invariant(
                    $"The model's velocity is {velocity:G4} m/s at x = {point.East:G6} m, y = {point.North:G6} m, elevation {elevation:G6} m. "
                ) + "Weaken the gradient or the anomaly there, so that it stays positive."
            );
    }

    private VolumeGrid Truth(double bottom)
    {
        double across = _study.Spacing ?? Quantity.RoundStep(_map.LongerSide / StepsAcross);
        double top = _ground.Elevations.Max();
        var x = GridAxis.Covering(_map.West, _map.East, across);
        var y = GridAxis.Covering(_map.South, _map.North, across);
        var elevation = GridAxis.Covering(
            bottom,
            top,
            _study.Spacing ?? Quantity.RoundStep((top - bottom) / StepsDown)
        );
        Require.That(
            (double)x.Count * y.Count * elevation.Count <= MostNodes,
            Invariant(
                $"A spacing of {Quantity.Length(across)} makes more than the limit of {MostNodes:N0} nodes. Widen it."
            )
        );
        float Value(int node)
        {
            var (line, i) = Math.DivRem(node, x.Count);
            var (k, j) = Math.DivRem(line, y.Count);
            var point = new Point3D(x[i], y[j], elevation[k]);
            return _ground.DepthOf(point) < 0 ? float.NaN : (float)VelocityAt(point);
        }

        return new(x, y, elevation, [.. Enumerable.Range(0, x.Count * y.Count * elevation.Count).Select(Value)]);
    }
}
