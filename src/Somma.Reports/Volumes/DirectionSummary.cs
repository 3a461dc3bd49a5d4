using Somma.Tomography.Directions;

namespace Somma.Reports.Volumes;

/// <summary>What the command and the report say of a volume's slowness vectors.</summary>
internal static class DirectionSummary
{
    public static IEnumerable<string> Lines(DirectionFit fit)
    {
        yield return $"{Quantity.Count(fit.Directions.Length, "direction")} at {Quantity.Count(fit.Corrections.Length, "array")}: "
            + $"a typical error is {Quantity.Number(fit.Noise)} s/km, where {Quantity.Number(fit.StatedNoise)} was stated.";
        if (!double.IsNaN(fit.DeviationAfter))
        {
            yield return Invariant(
                $"The median back-azimuth deviates by {fit.DeviationBefore:F1}° before they are fitted, and by {fit.DeviationAfter:F1}° after."
            );
        }

        double largest = fit.Corrections.Max(found => found.Size);
        yield return $"The arrays' corrections reach {Quantity.Number(largest)} s/km; array-corrections.csv lists them.";
    }
}
