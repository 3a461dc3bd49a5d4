using Somma.Compute;

namespace Somma.Tomography.Posteriors;

/// <summary>How large the picks' errors are.</summary>
/// <param name="StandardError">That of a typical pick, in seconds.</param>
/// <param name="ErrorExponent">The power to which the picks' relative errors are raised: 1 takes them as stated, and 0 makes all picks equal.</param>
internal readonly record struct NoiseLevel(double StandardError, double ErrorExponent = 1)
{
    /// <summary>The errors of the slowness vectors, where there are any.</summary>
    public DirectionNoise Directions { get; init; }
}

/// <summary>The same for the components of slowness vectors, in s/km.</summary>
internal readonly record struct DirectionNoise(double StandardError, double ErrorExponent);

/// <summary>Reads the noise from the residuals.</summary>
internal static class NoiseEstimate
{
    /// <summary>Residuals cannot show noise below the solver's own error, which is about this share of a typical time.</summary>
    private const double SolverPrecision = 5e-4;

    /// <summary>A residual this many robust deviations from those of its neighbours is a blunder.</summary>
    private const double Blunder = 6;
    private const int NeighboursEachSide = 2;

    /// <summary>However many parameters were fitted, this share of the picks is taken to be left for the noise.</summary>
    public const double LeastFreeShare = 0.1;

    private static readonly double[] Exponents = [1, 0.75, 0.5, 0.25, 0];

    /// <summary>
    /// The noise, given how many parameters were fitted. Under the robust law the residuals also say how far the stated
    /// errors tell good picks from poor ones, and blunders are passed over.
    /// </summary>
    public static NoiseLevel Of(Observations data, double[] times, ErrorLaw law, double fitted)
    {
        double[] residuals = [.. data.Arrivals.Zip(times, (observed, computed) => observed - computed)];
        int[] picks = law.IsRobust ? WithoutBlunders(data, residuals) : data.Timed;
        double least = SolverPrecision * data.Timed.Select(i => data.Arrivals[i]).Median();
        return MostLikely(residuals, data.RelativeErrors, picks, law, least, fitted);
    }

    /// <summary>The same for any kind of data, from those of its residuals that count, and with a least error.</summary>
    public static NoiseLevel MostLikely(
        double[] residuals,
        double[] relativeErrors,
        int[] counted,
        ErrorLaw law,
        double least,
        double fitted
    )
    {
        double logErrors = counted.Sum(i => Math.Log(relativeErrors[i]));

        Candidate MostLikelyWith(double exponent)
        {
            double Square(int i)
            {
                double scaled = residuals[i] / Math.Pow(relativeErrors[i], exponent);
                return scaled * scaled;
            }

            double[] squares = Array.ConvertAll(counted, Square);
            double variance = law.Variance(squares, least * least);
            double misfit = squares.Sum(square => law.Cost(square / variance));
            return new(exponent, variance, misfit + (counted.Length * Math.Log(variance) / 2) + (exponent * logErrors));
        }

        bool errorsDiffer = relativeErrors.Any(error => error != 1);
        var best = (law.IsRobust && errorsDiffer ? Exponents : [1])
            .Select(MostLikelyWith)
            .MinBy(candidate => candidate.Cost);
        double freeShare = Math.Max(1 - (fitted / counted.Length), LeastFreeShare);
        return new(law.StandardDeviation * Math.Sqrt(best.Variance / freeShare), best.Exponent);
    }

    /// <summary>A run of picks that miss together shows that the model is poor there, and counts. One that misses alone does not.</summary>
    private static int[] WithoutBlunders(Observations data, double[] residuals)
    {
        double Allowance(int pick) => Math.Max(1, data.RelativeErrors[pick]);
        double limit = Blunder * data.Timed.Select(pick => residuals[pick] / Allowance(pick)).Scatter();
        var kept = new List<int>();
        foreach (int[] shot in data.Shots)
        {
            foreach (var (place, pick) in shot.Index())
            {
                double allowed = limit * Allowance(pick);
                if (
                    Math.Abs(residuals[pick]) <= allowed
                    || Math.Abs(residuals[pick] - MedianAround(place, shot, residuals)) <= allowed
                )
                {
                    kept.Add(pick);
                }
            }
        }

        return [.. kept];
    }

    private static double MedianAround(int place, int[] shot, double[] residuals)
    {
        int first = Math.Max(0, place - NeighboursEachSide);
        int end = Math.Min(shot.Length, place + NeighboursEachSide + 1);
        return shot[first..end].Select(pick => residuals[pick]).Median();
    }

    private readonly record struct Candidate(double Exponent, double Variance, double Cost);
}
