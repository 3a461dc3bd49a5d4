using Somma.Compute;
using Somma.Models;
using Somma.Surveys;
using Somma.Tomography;
using Somma.Tomography.Volumes;
using Somma.Traveltimes;
using Somma.Traveltimes.Volume;

namespace Somma.Synthetics;

/// <summary>Synthetic picks in three dimensions, through given velocities or an inversion's result. Any times in the survey are replaced.</summary>
public static class VolumeModelling
{
    /// <summary>A sensor above dry ground is taken to be on it, unless by more than this share of the survey's diagonal.</summary>
    private const double HighestShare = 0.05;

    /// <summary>The survey with times through a model, under its topography or else the ground that its sensors imply.</summary>
    /// <exception cref="InputException">The settings cannot be used, or a sensor is high in the air.</exception>
    public static VolumeSurvey ThroughModel(
        VelocityVolume velocity,
        VolumeSurvey survey,
        ForwardSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(velocity);
        settings = Checked(settings, survey);
        Require.That(
            !settings.WithDelays,
            "A model file has no delays. Give a result folder, or leave out --with-delays."
        );
        var water = settings.WaterVelocity is { } speed ? new Water(speed, settings.SeaLevel) : null;
        var whole = survey with { Picks = [.. survey.Picks.Select(pick => pick with { LeftOut = null })] };
        var volume = KnownVolume.Of(velocity, whole.Surface(water?.SeaLevel)) with { Water = water };
        CheckHeights(survey, volume.Ground, water);
        VolumePath[] paths = [.. survey.Picks.Select(pick => new VolumePath(pick.SourcePoint, pick.ReceiverPoint))];
        return Timed(survey, volume.Times(paths, Execution.Of(settings.Threads, null, cancellation)), settings);
    }

    /// <summary>The survey with times through a result's own model, with the ground and the water that it was inverted with.</summary>
    /// <exception cref="InputException">The settings cannot be used, or a sensor lies outside the volume.</exception>
    public static VolumeSurvey ThroughResult(
        VolumeResult volume,
        VolumeSurvey survey,
        ForwardSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(volume);
        return ThroughSolution(volume.Solution, survey, settings, cancellation);
    }

    internal static VolumeSurvey ThroughSolution(
        VolumeSolution solution,
        VolumeSurvey survey,
        ForwardSettings? settings,
        CancellationToken cancellation
    )
    {
        settings = Checked(settings, survey);
        var picks =
            survey.Projection is { } own && solution.Survey.Projection is { } wanted && own != wanted
                ? [.. survey.Picks.Select(pick => Reprojected(pick, own, wanted))]
                : survey.Picks;
        CheckHeights(survey with { Picks = picks }, solution.Domain.Ground, solution.Domain.Water);
        double[] times = solution.TimesOf(picks, Execution.Of(settings.Threads, null, cancellation));
        if (settings.WithDelays)
        {
            times = [.. times.Zip(solution.DelaysOf(picks), (time, delay) => time + delay)];
        }

        return Timed(survey, times, settings);
    }

    /// <summary>Each survey in degrees has metres of its own, counted from its middle.</summary>
    private static Pick Reprojected(Pick pick, MapProjection from, MapProjection to)
    {
        (double East, double North) Moved(Point3D place)
        {
            var (latitude, longitude) = from.ToGeographic(place.East, place.North);
            return to.ToLocal(latitude, longitude);
        }

        var source = Moved(pick.SourcePoint);
        var receiver = Moved(pick.ReceiverPoint);
        return pick with
        {
            Source = pick.Source with { X = source.East },
            SourceY = source.North,
            Receiver = pick.Receiver with { X = receiver.East },
            ReceiverY = receiver.North,
        };
    }

    private static ForwardSettings Checked(ForwardSettings? settings, VolumeSurvey survey)
    {
        ArgumentNullException.ThrowIfNull(survey);
        Require.That(survey.Picks.Count > 0, "The survey has no shot and receiver to compute a time between.");
        KnownVolume.RequireEikonal(settings?.Solver);
        return ForwardModelling.Checked(settings);
    }

    private static void CheckHeights(VolumeSurvey survey, GroundSurface ground, Water? water)
    {
        Point3D[] sensors = VolumeSurvey.SensorsOf(survey.Picks);
        double InAir(Point3D sensor) =>
            Math.Min(-ground.DepthOf(sensor), sensor.Elevation - water?.SeaLevel ?? double.PositiveInfinity);
        var highest = sensors.MaxBy(InAir);
        double size = Math.Max(MapBox.Of(sensors).Diagonal, sensors.Max(ground.DepthOf));
        Require.That(
            InAir(highest) <= HighestShare * size,
            Invariant(
                $"The sensor at x = {highest.East} m, y = {highest.North} m is {Quantity.Length(InAir(highest))} above the ground. "
            ) + "Check its elevation or, at sea, give --water-velocity."
        );
    }

    private static VolumeSurvey Timed(VolumeSurvey survey, double[] times, ForwardSettings settings) =>
        survey with
        {
            Picks = Forward.AsPicks(survey.Picks, times, settings.Noise, settings.Seed),
        };
}
