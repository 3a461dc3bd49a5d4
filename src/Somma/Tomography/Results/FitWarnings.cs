using Somma.Compute;
using Somma.Models;
using Somma.Surveys;
using Somma.Tomography.Posteriors;
using Somma.Traveltimes;

namespace Somma.Tomography.Results;

/// <summary>What only the fitted model can show to be wrong with the picks or the settings.</summary>
internal sealed class FitWarnings
{
    /// <summary>Residuals are systematic if they are this many times their change from one receiver to the next, given enough of those.</summary>
    private const double SystematicRatio = 4;
    private const int FewestSteps = 20;

    /// <summary>A fault of fewer rays, or of less of their length, is not worth a warning.</summary>
    private const double NotableShare = 0.02;

    /// <summary>A ray below this σ runs along the base.</summary>
    private const double AlongBase = 0.995;

    /// <summary>A velocity within this share of a bound stands at it. It is looked for along about so many rays.</summary>
    private const double AtBound = 0.02;
    private const int RaysProbed = 500;

    /// <summary>The share of the section's depth by which sensors may stand above the ground unremarked.</summary>
    private const double RoomAboveGround = 0.02;

    /// <summary>Rays that reach less than this share of a section's depth leave most of it wasted.</summary>
    private const double LeastReachOfRays = 0.15;

    private const double BoreholeErrors = 3;

    private readonly Solution _solution;
    private readonly Observations _data;
    private readonly ResidualWarnings _residuals;
    private readonly Position[][] _rays;
    private readonly SectionGrid _sigma;

    /// <summary>The points of some of the rays, and the velocity at each.</summary>
    private readonly List<Position> _probed = [];
    private readonly double[] _velocities;

    public FitWarnings(Solution solution, Problem problem, double[] times, Position[][] rays, SectionGrid sigma)
    {
        _solution = solution;
        _data = problem.Data;
        _rays = rays;
        _sigma = sigma;
        _residuals = new(_data, times, solution.Best.Noise, solution.Settings, "section");
        Domain = solution.Domain;

        int stride = 1 + (rays.Length / RaysProbed);
        for (int ray = 0; ray < rays.Length; ray += stride)
        {
            _probed.AddRange(rays[ray]);
        }

        var velocity = solution.Model.Field();
        _velocities = [.. _probed.ConvertAll(point => velocity(point.X, point.Elevation))];
    }

    private bool NoiseIsStated => _solution.Settings.Error is not null;

    private Domain Domain { get; }

    private Candidate Chosen => _solution.Reported;

    public IEnumerable<string> All()
    {
        string?[] warnings =
        [
            _residuals.MisstatedError(),
            _residuals.Outliers(_solution.Method.ErrorLaw, Path),
            SystematicResiduals(),
            _residuals.BrokenBounds(),
            RaysAlongBase(),
            VelocityAt(_solution.Best.Space.Floor, "--vmin"),
            VelocityAt(_solution.Best.Space.Ceiling, "--vmax"),
            FasterThanRock(),
            BaseFarBelowRays(),
            MissedBoreholes(),
            SensorsAboveGround(),
            _residuals.LargeResiduals(Chosen.Rms),
            TooManyParameters(),
        ];
        return warnings.OfType<string>();
    }

    private static string Path(Pick pick) => Invariant($"from x = {pick.Source.X:G6} m to x = {pick.Receiver.X:G6} m");

    private string? SystematicResiduals()
    {
        double[] steps =
        [
            .. _data.Shots.SelectMany(shot =>
                shot.Zip(shot.Skip(1), (a, b) => _residuals.Scaled(b) - _residuals.Scaled(a))
            ),
        ];
        double random = steps.Scatter() / Math.Sqrt(2);
        if (
            steps.Length < FewestSteps
            || _residuals.Scatter <= Math.Max(SystematicRatio * random, _data.OnePerCentOfMeanTime)
        )
        {
            return null;
        }

        return $"The residuals, typically {Quantity.Time(_residuals.Scatter)}, run together from receiver to receiver, "
            + $"where they differ by only {Quantity.Time(random)}. The picks hold something that this section cannot explain, "
            + "such as a later phase or a wrong position, and its errors are not to be trusted.";
    }

    private string? RaysAlongBase()
    {
        int count = _rays.Count(ray => Array.Exists(ray, p => Domain.SigmaAt(p.X, p.Elevation) > AlongBase));
        return count <= NotableShare * _rays.Length
            ? null
            : Invariant($"{count} rays run along the bottom of the section, which may be too shallow for them. ")
                + Invariant($"Try --bottom below {Domain.Bottom:G6}.");
    }

    private string? VelocityAt(double bound, string flag)
    {
        int atBound = _velocities.Count(velocity => Math.Abs((velocity / bound) - 1) < AtBound);
        return atBound <= NotableShare * _velocities.Length
            ? null
            : $"Velocity stands at its bound of {Quantity.Number(bound)} m/s along some rays. If the ground can go beyond that, set {flag}.";
    }

    private string? FasterThanRock()
    {
        bool IsTooFast(int point)
        {
            var (x, elevation) = _probed[point];
            double depth = Domain.Ground.ElevationAt(x) - elevation;
            double error = _sigma.At(x, elevation);
            return RockVelocity.MayBeExceeded(_velocities[point], double.IsNaN(error) ? 0 : error, depth);
        }

        bool radar = _velocities.Median() > RockVelocity.SlowestRadar;
        int[] tooFast = radar ? [] : [.. Enumerable.Range(0, _probed.Count).Where(IsTooFast)];
        if (tooFast.Length <= RockVelocity.NotableShare * _probed.Count)
        {
            return null;
        }

        int fastest = tooFast.MaxBy(point => _velocities[point]);
        return RockVelocity.Warning(_velocities[fastest], $"x = {Quantity.Length(_probed[fastest].X)}");
    }

    private string? BaseFarBelowRays()
    {
        bool deeperThanWide = Domain.MeanThickness > Domain.Width;
        if (!deeperThanWide)
        {
            return null;
        }

        var points = _rays.SelectMany(ray => ray);
        double deepest = points.Select(p => Domain.SigmaAt(p.X, p.Elevation)).DefaultIfEmpty(1).Max();
        return deepest > LeastReachOfRays
            ? null
            : $"The section is {Quantity.Length(Domain.MeanThickness)} deep, and rays reach only {Quantity.Length(deepest * Domain.MeanThickness)}. "
                + "--bottom is an elevation, not a depth: raise it, or leave it out.";
    }

    private string? MissedBoreholes()
    {
        var term = new BoreholeTerm(_solution.Best.Space, _solution.Settings.Boreholes);
        var missed = term.Misfits(_solution.Best.Parameters)
            .Where(misfit => Math.Abs(misfit.Errors) > BoreholeErrors)
            .ToList();
        if (missed.Count == 0)
        {
            return null;
        }

        var worst = missed.MaxBy(misfit => Math.Abs(misfit.Errors))!;
        return Invariant(
                $"The section misses {Quantity.Count(missed.Count, "borehole reading")} by more than {BoreholeErrors} errors. "
            )
            + Invariant(
                $"The worst, by {Math.Abs(worst.Errors):F0}, is at x = {worst.Reading.X:G6} m, depth {worst.Reading.Depth:G6} m. "
            )
            + "Check its place and its error.";
    }

    private string? SensorsAboveGround()
    {
        double above = Layout.SensorsOf(_data.Picks).Max(sensor => sensor.Elevation - Domain.Place(sensor).Elevation);
        return above <= RoomAboveGround * Domain.MeanThickness
            ? null
            : $"Sensors lie up to {Quantity.Length(above)} above the topography, and were taken to be on it. "
                + "For a marine line, give --water-velocity.";
    }

    /// <summary>With fewer picks to spare than the estimate of the noise assumes, that estimate comes out too small.</summary>
    private string? TooManyParameters() =>
        Chosen.EffectiveParameters < (1 - NoiseEstimate.LeastFreeShare) * _data.Timed.Length || NoiseIsStated
            ? null
            : Invariant(
                $"The section has {Chosen.EffectiveParameters:F0} free parameters for {_data.Timed.Length} picks, "
            ) + "so it can fit their noise, and its errors cannot be trusted. State the noise with --error.";
}
