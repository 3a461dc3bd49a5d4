using Somma.Compute;
using Somma.Surveys;
using Somma.Tomography.Volumes;

namespace Somma.Tomography.Directions;

/// <summary>A measured direction beside what two volumes predict of it.</summary>
/// <param name="Observed">As it was measured.</param>
/// <param name="Before">Through the volume that the times alone give.</param>
/// <param name="After">Through the volume of times and directions, with its array's correction.</param>
/// <param name="Misfit">The larger of its components' residuals, in their standard errors.</param>
internal sealed record FittedDirection(
    MeasuredDirection Observed,
    MeasuredDirection Before,
    MeasuredDirection After,
    double Misfit
)
{
    /// <summary>Gaussian errors exceed this in one of 8,000 directions.</summary>
    private const double OutlierErrors = 4;

    public bool IsOutlier => Misfit > OutlierErrors;

    /// <summary>The observed back-azimuth less a predicted one, from −180 to 180 degrees; null on a linear array.</summary>
    public double? DeviationFrom(MeasuredDirection predicted) =>
        Observed.IsAlongLine ? null : Math.IEEERemainder(Observed.BackAzimuth - predicted.BackAzimuth, 360);
}

/// <summary>What is added to every slowness vector of one array, in s/km, with its standard errors.</summary>
/// <param name="First">The array's first direction.</param>
/// <param name="Directions">How many it has.</param>
/// <param name="East">The correction's east part.</param>
/// <param name="North">Its north part.</param>
/// <param name="EastSigma">The error of the first.</param>
/// <param name="NorthSigma">The error of the second.</param>
internal sealed record SolvedCorrection(
    MeasuredDirection First,
    int Directions,
    double East,
    double North,
    double EastSigma,
    double NorthSigma
)
{
    /// <summary>A correction of fewer standard errors could be chance.</summary>
    private const double SignificantErrors = 3.5;

    public double Size => double.Hypot(East, North);

    /// <summary>The bearing toward which the times are delayed, in degrees: down the dip of the base of a slow cover.</summary>
    public double Azimuth => (double.RadiansToDegrees(Math.Atan2(East, North)) + 360) % 360;

    public bool IsSignificant => double.Hypot(East / EastSigma, North / NorthSigma) > SignificantErrors;
}

/// <summary>How a volume explains its slowness vectors.</summary>
/// <param name="Directions">In the order of their table.</param>
/// <param name="Corrections">One for each array.</param>
/// <param name="Noise">The standard error of a typical component, in s/km, as the residuals show it.</param>
/// <param name="StatedNoise">The same as the table states it.</param>
internal sealed record DirectionFit(
    FittedDirection[] Directions,
    SolvedCorrection[] Corrections,
    double Noise,
    double StatedNoise
)
{
    private const int ListedInWarning = 5;

    /// <summary>The median size of the back-azimuths' deviations, in degrees; NaN if all arrays are linear.</summary>
    public double DeviationBefore => MedianDeviation(direction => direction.Before);

    public double DeviationAfter => MedianDeviation(direction => direction.After);

    /// <summary>Null for a volume without directions.</summary>
    public static DirectionFit? Of(VolumeSolution solution, VolumeProblem problem)
    {
        if (solution.Undirected is not { } undirected)
        {
            return null;
        }

        var data = problem.Directions;
        var noise = solution.Best.Noise.Directions;
        double[] errors = data.Errors(noise);
        double[] computed = solution.Errors.Slownesses;
        MeasuredDirection[] before = [.. data.Showing(undirected.Slownesses)];
        MeasuredDirection[] after = [.. data.Showing(computed)];
        FittedDirection Fitted(MeasuredDirection observed, int index)
        {
            double misfit = data.ComponentsOf[index]
                .Max(c => Math.Abs(data.Components[c].Value - computed[c]) / errors[c]);
            return new(observed, before[index], after[index], misfit);
        }

        SolvedCorrection Solved(int[] directions, int array)
        {
            var (east, north) = problem.Corrections.Of(array, solution.Best.Parameters);
            var sigma = problem.Corrections.Of(array, solution.Errors.Deviations);
            return new(data.Measured[directions[0]], directions.Length, east, north, sigma.East, sigma.North);
        }

        return new(
            [.. data.Measured.Select(Fitted)],
            [.. problem.Corrections.DirectionsOf.Select(Solved)],
            noise.StandardError,
            data.StatedError
        );
    }

    public IEnumerable<string> Warnings()
    {
        FittedDirection[] outliers = [.. Directions.Where(own => own.IsOutlier).OrderByDescending(own => own.Misfit)];
        if (outliers.Length > 0)
        {
            var worst = outliers[0].Observed;
            yield return $"The volume does not fit {Quantity.Count(outliers.Length, "direction")}, which counted for little. "
                + $"The worst is that of {worst.ArrayLabel} toward {worst.Other.Label}. Check that the window held the first arrival.";
        }

        SolvedCorrection[] large = [.. Corrections.Where(own => own.IsSignificant).OrderByDescending(own => own.Size)];
        if (large.Length > 0)
        {
            static string Describe(SolvedCorrection found) =>
                Invariant($"{found.First.ArrayLabel} by {Quantity.Number(found.Size)} s/km toward {found.Azimuth:F0}°");
            string more = large.Length > ListedInWarning ? "; and others" : "";
            yield return $"All the waves at {Quantity.Count(large.Length, "array")} are tilted alike: "
                + $"{string.Join("; ", large.Take(ListedInWarning).Select(Describe))}{more}. "
                + "The tilts were solved for and kept out of the volume; the cause lies under or right beside the array, or in its elements' positions or clocks.";
        }
    }

    private double MedianDeviation(Func<FittedDirection, MeasuredDirection> predicted) =>
        Directions.Select(own => own.DeviationFrom(predicted(own))).OfType<double>().Select(Math.Abs).Median();
}
