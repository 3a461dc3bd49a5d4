using Somma.Compute;
using Somma.Models;
using Somma.Surveys;
using Somma.Tomography;

namespace Somma.Appraisal;

/// <summary>A cell's size along the line and down from the ground, in metres.</summary>
internal readonly record struct CellSize(double Width, double Height);

/// <summary>Cells that are alternately faster and slower, and follow the ground.</summary>
internal sealed record CheckerPattern(Domain Domain, CellSize Cell, AppraisalSettings Settings)
{
    private const double MostPercent = 50;

    /// <summary>By default there are about eight cells along the line, and three down to the depth that rays reach.</summary>
    public const int UsualAcross = 8;
    public const int UsualDown = 3;

    /// <summary>The solver's mesh cannot hold more.</summary>
    private const int MostAcross = 100;
    private const int MostDown = 40;

    /// <summary>Rays reach the depth that this share of their points lie above, or a tenth of the section if they are few.</summary>
    public const double ReachedShare = 0.98;
    private const double LeastReach = 0.1;

    /// <summary>Default sizes are rounded to within about one part in this many.</summary>
    private const int Rounding = 5;

    public static CheckerPattern For(TomographyResult result, AppraisalSettings settings)
    {
        CheckAmplitude(settings, slowest: result.Velocity.Values.Where(double.IsFinite).Min());

        var domain = result.Solution.Domain;
        var cell = CellFor(result, settings);
        var least = new CellSize(domain.Width / MostAcross, domain.MeanThickness / MostDown);
        Require.That(
            cell.Width >= least.Width && cell.Height >= least.Height,
            Invariant(
                $"Checkerboard cells must be at least {least.Width:G3} m wide and {least.Height:G3} m high on this section. "
            ) + "Their size is in metres."
        );
        return new(domain, cell, settings);
    }

    public static void CheckAmplitude(AppraisalSettings settings, double slowest)
    {
        Require.Positive("--amplitude", settings.Amplitude);
        Require.That(
            settings.AmplitudePercent is > 0 and <= MostPercent && !(settings.Amplitude > slowest * MostPercent / 100),
            "The checkerboard's amplitude must be positive, and at most half of the least velocity."
        );
    }

    /// <summary>The change at a point, as a share of the velocity there.</summary>
    public double ShareAt(Position point, double velocity)
    {
        double amplitude = Settings.Amplitude / velocity ?? Settings.AmplitudePercent / 100;
        double depth = Domain.Ground.ElevationAt(point.X) - point.Elevation;
        return amplitude * double.SinPi((point.X - Domain.Left) / Cell.Width) * double.SinPi(depth / Cell.Height);
    }

    /// <summary>A default cell is at least as wide as high, at most half the section, and no smaller than the model's own detail.</summary>
    private static CellSize CellFor(TomographyResult result, AppraisalSettings settings)
    {
        var domain = result.Solution.Domain;
        var depths = result.Rays.SelectMany(ray => ray).Select(p => domain.Ground.ElevationAt(p.X) - p.Elevation);
        double reached = depths.Append(LeastReach * domain.MeanThickness).Quantile(ReachedShare);
        var detail = result.Solution.Best.Space.FinestDetail;
        double largest = domain.Width / 2;

        double height = settings.CellHeight ?? Rounded(Math.Max(Math.Min(reached / UsualDown, largest), detail.Height));
        double usualWidth = Math.Max(domain.Width / UsualAcross, Math.Min(height, largest));
        return new(settings.CellWidth ?? Rounded(Math.Max(usualWidth, detail.Width)), height);
    }

    public static double Rounded(double length)
    {
        double step = Quantity.RoundStep(length / Rounding);
        return Math.Round(length / step) * step;
    }
}
