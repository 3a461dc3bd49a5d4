using Somma.Compute;
using Somma.Surveys;
using Somma.Tomography.Posteriors;

namespace Somma.Tomography.Results;

/// <summary>What the residuals of a section or a volume show to be wrong. Each check gives a warning, or null.</summary>
/// <param name="data">The picks in use.</param>
/// <param name="times">Their computed times.</param>
/// <param name="noise">The noise under which they were fitted.</param>
/// <param name="settings">What the user asked for.</param>
/// <param name="model">"section" or "volume".</param>
internal sealed class ResidualWarnings(
    Observations data,
    double[] times,
    NoiseLevel noise,
    InversionSettings settings,
    string model
)
{
    /// <summary>The factor by which a stated error may differ from the residuals unremarked.</summary>
    private const double ErrorMismatch = 3;

    /// <summary>A pick that misses by this many errors is an outlier, and a t_C missed by this many is broken.</summary>
    private const double OutlierErrors = 5;
    private const double LateErrors = 2;

    /// <summary>An RMS residual over this share of the mean time is no fit at all.</summary>
    private const double PoorFit = 0.15;

    private double? _scatter;

    /// <summary>The error of a typical pick as the residuals show it, whether or not the user stated one.</summary>
    public double Scatter =>
        _scatter ??= settings.Error is null ? noise.StandardError : data.Timed.Select(Scaled).Scatter();

    /// <summary>The residual as it would be for a typical pick.</summary>
    public double Scaled(int pick) => Residual(pick) / Math.Pow(data.RelativeErrors[pick], noise.ErrorExponent);

    public string? MisstatedError()
    {
        double stated = settings.Error ?? data.StatedError ?? Scatter;
        if (!(Math.Max(stated / Scatter, Scatter / stated) > ErrorMismatch))
        {
            return null;
        }

        string effect = settings.Error is not null
            ? "The fit and its errors rest on the stated value: leave out --error to have it estimated."
            : "The stated errors were used only to weight picks against each other.";
        return $"The stated error of a typical pick is {Quantity.Time(stated)}, "
            + $"but the residuals show {Quantity.Time(Scatter)}. {effect}";
    }

    public string? Outliers(ErrorLaw law, Func<Pick, string> path)
    {
        double limit = OutlierErrors * Math.Max(Scatter, noise.StandardError);
        int[] outliers = [.. data.Timed.Where(pick => Math.Abs(Scaled(pick)) > limit)];
        if (outliers.Length == 0)
        {
            return null;
        }

        int worst = outliers.MaxBy(pick => Math.Abs(Residual(pick)));
        var pick = data.Picks[worst];
        string effect = law.IsRobust
            ? "Such picks count for little in the fit"
            : "The published method gives such picks full weight";
        string verb = outliers.Length == 1 ? "misses" : "miss";
        string line = pick.Line > 0 ? $" (line {pick.LineLabel})" : "";
        return Invariant(
                $"{outliers.Length} of {data.Timed.Length} picks {verb} by more than {OutlierErrors} errors. {effect}. "
            )
            + $"The worst, by {Quantity.Time(Math.Abs(Residual(worst)))}, "
            + $"is {path(pick)}{line}.";
    }

    public string? BrokenBounds()
    {
        int late = data.Bounded.Count(pick => times[pick] > data.Bounds[pick] + (LateErrors * noise.StandardError));
        return late == 0
            ? null
            : Invariant($"The {model}'s first arrivals come later than {late} of the t_C readings, ")
                + "which should bound them. Check those readings.";
    }

    public string? LargeResiduals(double rms) =>
        rms <= PoorFit * data.MeanTime
            ? null
            : $"The residuals are a large part of the times themselves, so the {model} explains the picks poorly. "
                + "Check their units, geometry and phases, and any --vmin or --vmax.";

    private double Residual(int pick) => data.Arrivals[pick] - times[pick];
}
