using Somma.Compute;

namespace Somma.Arrays;

/// <summary>Chooses how far the search for slowness reaches, and in what steps. Slownesses are in s/km.</summary>
internal sealed class GridChoice(ArrayRecord record, ArraySettings settings, WindowTransform transform)
{
    /// <summary>No wave slower than 100 m/s is sought unless it is asked for.</summary>
    private const double Slowest = 10;

    /// <summary>A wave that takes this many windows to cross the array is on too few channels to be seen.</summary>
    private const double MostWindowsToCross = 2;

    /// <summary>Bounds the cost on an array with many elements across it.</summary>
    private const double MostBeamWidths = 40;

    /// <summary>MUSIC separates waves a quarter of a beam apart, and each needs a few nodes.</summary>
    private const double StepsPerBeamWidth = 8;

    // Steps on each side of zero. By default there are enough to draw a smooth spectrum, and few enough to be quick.
    private const double FewestDefaultSteps = 50;
    private const double MostDefaultSteps = 250;
    private const int MostSteps = 1000;

    /// <summary>Keeps the rounding of a quotient from adding a step.</summary>
    private const double CountTolerance = 1e-6;

    // The coarse beam that looks for slower waves. Each of these trades the chance of missing one against the cost.
    private const int CoarseWindows = 8;
    private const double CoarseStepsPerBeamWidth = 4;
    private const double CoarseReachFactor = 4;
    private const int MostCoarseSteps = 240;

    /// <summary>A peak beyond this share of the reach is too near the edge to count as inside.</summary>
    private const double InnerShare = 0.9;

    /// <summary>A peak outside must be this much stronger than any inside, since a grating lobe can be as strong.</summary>
    private const double LeastPowerRatio = 1.15;

    /// <summary>The grid reaches this many times as far as such a peak, so that its whole lobe shows.</summary>
    private const double RoomFactor = 1.4;

    public SlownessGrid Choose(WindowTimes windows, List<string> warnings, Execution execution)
    {
        double limit = settings.MaximumSlowness ?? DefaultLimit(windows, execution);
        double beamWidth = record.Geometry.BeamWidth(transform.Band.High);
        double step = settings.SlownessStep ?? DefaultStep(limit, beamWidth);
        double steps = Math.Ceiling((limit / step) - CountTolerance);
        if (steps > MostSteps)
        {
            throw new InputException(
                Invariant($"A slowness step of {step} s/km out to {limit} s/km makes more than {MostSteps} steps. ")
                    + "Enlarge sstep: peaks are refined between the nodes."
            );
        }

        if (step > beamWidth)
        {
            warnings.Add(
                $"The slowness step, {Quantity.Number(step)} s/km, exceeds the beam's width, "
                    + $"{Quantity.Number(beamWidth)} s/km, so the search can miss a wave. Lower sstep, smax or fmax."
            );
        }

        return new(step, (int)steps);
    }

    private static double DefaultStep(double limit, double beamWidth)
    {
        double wanted = Math.Min(beamWidth / StepsPerBeamWidth, limit / FewestDefaultSteps);
        double finest = Rounding.TwoFigures(limit / MostDefaultSteps);
        return Math.Max(Quantity.RoundStep(wanted), finest);
    }

    /// <summary>
    /// Out to where a wavelength shrinks to the spacing of the elements, or farther if a coarse beam finds a stronger
    /// wave there, as it can on an irregular array.
    /// </summary>
    private double DefaultLimit(WindowTimes windows, Execution execution)
    {
        var geometry = record.Geometry;
        var bins = new FrequencyBand(transform.Frequencies[0], transform.Frequencies[^1]);
        double beamWidth = geometry.BeamWidth(bins.High);
        double crossing = MostWindowsToCross * Slowness.MetresPerKilometre * transform.Duration / geometry.Aperture;
        double slowest = Math.Min(Slowest, crossing);
        double aliased = Slowness.MetresPerKilometre / (bins.GeometricCentre * geometry.Spacing);
        double reach = Math.Min(Math.Min(slowest, aliased), MostBeamWidths * beamWidth);

        double limit = reach;
        var coarse = CoarseGrid(Math.Min(slowest, CoarseReachFactor * reach), beamWidth);
        if (coarse.Limit > reach)
        {
            limit = windows.Spread(CoarseWindows).Max(start => ReachNeeded(start, reach, coarse, execution));
        }

        double twoSteps = 2 * (settings.SlownessStep ?? 0);
        return Rounding.TwoFigures(Math.Max(limit, twoSteps));
    }

    private static SlownessGrid CoarseGrid(double limit, double beamWidth)
    {
        double steps = Math.Clamp(CoarseStepsPerBeamWidth * limit / beamWidth, 2, MostCoarseSteps);
        return new(beamWidth / CoarseStepsPerBeamWidth, (int)steps);
    }

    /// <summary>The reach as it is, or a greater one if the window's strongest wave lies outside it.</summary>
    private double ReachNeeded(double start, double reach, SlownessGrid coarse, Execution execution)
    {
        if (transform.Cut(record.Channels, start, settings.Equalize, []) is not { } spectra)
        {
            return reach;
        }

        var found = new WaveSearch(spectra, new() { Method = ArrayMethod.Beam }, coarse, execution).Run();
        var map = found.Map;
        float inside = map.Values.Where((_, node) => map.SlownessAt(node).Magnitude < InnerShare * reach).Max();
        bool strongerOutside = found.Waves.Count > 0 && map.Values.Max() > LeastPowerRatio * inside;
        return strongerOutside ? Math.Max(reach, RoomFactor * found.Maximum.Magnitude) : reach;
    }
}
