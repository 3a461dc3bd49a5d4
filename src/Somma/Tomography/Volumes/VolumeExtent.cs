using Somma.Compute;
using Somma.Models.Volumes;
using Somma.Surveys;
using Somma.Surveys.Areas;
using Somma.Tomography.Directions;
using Somma.Tomography.Schedules;

namespace Somma.Tomography.Volumes;

/// <summary>What the picks say, before any search, about how much ground a volume must hold.</summary>
/// <param name="Domain">The ground to model.</param>
/// <param name="Flat">The flat-earth reading of the picks, with the velocities to allow.</param>
/// <param name="SensorGap">The usual distance between neighbours among the shots or the receivers, whichever are closer.</param>
internal sealed record VolumeExtent(VolumeDomain Domain, FlatReading Flat, double SensorGap)
{
    /// <summary>The room beside the outermost sensors, as a share of the survey's width, since rays bend sideways too.</summary>
    private const double MarginOfWidth = 0.02;

    /// <summary>The room beside and under buried sensors, as shares of the deepest one's depth.</summary>
    private const double MarginBesideHoles = 0.03;
    private const double MarginBelow = 0.1;

    /// <summary>Rows begin to widen at a depth of about one short offset, or well below sensors that are buried.</summary>
    private const double ShortOffsetShare = 0.01;
    private const double ScaleOfBurial = 8;
    private const double LeastSurfaceScale = 0.02;
    private const double ScaleOfOffset = 0.5;

    /// <summary>A starting model's range is read at this many steps across and down, and the bounds leave this factor round it.</summary>
    private const int StartSteps = 40;
    private const double RoomRoundStart = 1.2;

    /// <summary>The common delay, in seconds, that was taken off the times before they were read; 0 unless one is solved for.</summary>
    public double ExpectedDelay { get; private init; }

    /// <summary>From a survey that has been screened.</summary>
    public static VolumeExtent Of(VolumeSurvey survey, InversionSettings settings)
    {
        Pick[] picks = survey.Used();
        var ground = survey.Topography!;
        Point3D[] sensors = VolumeSurvey.SensorsOf(picks);
        double HeightAfloat(Point3D sensor) => Math.Max(0, -ground.DepthOf(sensor));
        double WaterLegs(Pick pick) => HeightAfloat(pick.SourcePoint) + HeightAfloat(pick.ReceiverPoint);

        double delay = settings.CommonDelay ? CommonDelay.Estimate(AreaTimeChecks.CurveStarts(picks)) : 0;
        var curve = TraveltimeCurve.OnGround(picks.Select(pick => pick.EarlierBy(delay)), WaterLegs, settings.Water);
        double burial = Burial(sensors, ground);
        var flat = FlatReading.Of(curve, burial, settings, ExtentRule.Roomy);

        var toArrays = new ArrayPlanes(survey.Directions, ground, settings.Water).Paths;
        sensors = [.. sensors, .. toArrays.SelectMany(path => new[] { path.Source, path.Receiver })];
        var map = MapBox.Of(sensors);
        double deepest = Math.Max(0, sensors.Max(ground.DepthOf));
        map = map.Widened(Math.Max(MarginOfWidth * map.LongerSide, MarginBesideHoles * deepest));
        double longest = picks.Concat(survey.DirectionPaths()).Max(p => p.SourcePoint.MapDistanceTo(p.ReceiverPoint));
        double depth = flat.Depth(longest, levelRows: false);
        var domain = new VolumeDomain(
            ground,
            map,
            Math.Max(depth, (1 + MarginBelow) * deepest),
            SurfaceScale: 1,
            settings.Water
        );
        domain = settings.Bottom is { } bottom ? DownTo(bottom, domain, sensors) : domain;

        double shortOffset = picks.Select(pick => pick.TrueOffset).Quantile(ShortOffsetShare);
        double scale = (ScaleOfOffset * shortOffset) + (ScaleOfBurial * burial);
        domain = domain with { SurfaceScale = Math.Max(scale, LeastSurfaceScale * domain.Thickness) };
        return new(domain, HoldingStart(flat, domain, settings), Gap(picks)) { ExpectedDelay = delay };
    }

    /// <summary>The depth that a quarter of the sensors exceed, in metres.</summary>
    public static double Burial(Point3D[] sensors, GroundSurface ground) =>
        Math.Max(0, sensors.Select(ground.DepthOf).Quantile(0.75));

    /// <summary>The user's starting velocities; null if there are none.</summary>
    public static Func<Point3D, double>? StartOf(InversionSettings settings, GroundSurface ground) =>
        settings.StartingVolume is { } volume ? volume.At
        : settings.StartingProfile is { } profile ? point => profile.VelocityAt(ground.DepthOf(point))
        : null;

    /// <summary>Widens the bounds that the picks suggest to hold the user's starting model, which they would otherwise clip.</summary>
    private static FlatReading HoldingStart(FlatReading flat, VolumeDomain domain, InversionSettings settings)
    {
        var start = StartOf(settings, domain.Ground);
        if (start is null)
        {
            return flat;
        }

        double[] logVelocities = VolumeSpace.Grid(domain, domain.Map.LongerSide / StartSteps, StartSteps).Sample(start);
        return flat with
        {
            MinimumVelocity = settings.MinimumVelocity
                ?? Math.Min(flat.MinimumVelocity, Math.Exp(logVelocities.Min()) / RoomRoundStart),
            MaximumVelocity = settings.MaximumVelocity
                ?? Math.Max(flat.MaximumVelocity, Math.Exp(logVelocities.Max()) * RoomRoundStart),
        };
    }

    private static double Gap(Pick[] picks)
    {
        double shots = SensorSpacing.Usual([.. picks.Select(pick => pick.SourcePoint).Distinct()]);
        double receivers = SensorSpacing.Usual([.. picks.Select(pick => pick.ReceiverPoint).Distinct()]);
        return double.MinNumber(double.MinNumber(shots, receivers), picks.Max(pick => pick.TrueOffset));
    }

    /// <summary>The domain made thick enough to reach an elevation under its highest ground.</summary>
    private static VolumeDomain DownTo(double bottom, VolumeDomain domain, Point3D[] sensors)
    {
        double lowest = sensors.Min(sensor => sensor.Elevation);
        Require.That(
            bottom < Math.Min(lowest, domain.Top),
            Invariant($"The volume's bottom, at {bottom} m, must lie below the ground and every sensor, ")
                + Invariant($"the lowest of which is at {lowest:0.##} m. It is an elevation, positive up, not a depth.")
        );
        return domain with { Thickness = Math.Max(domain.Top - bottom, sensors.Max(domain.Ground.DepthOf)) };
    }
}
