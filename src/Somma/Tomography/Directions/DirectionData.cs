using Somma.Compute;
using Somma.Surveys;
using Somma.Tomography.Posteriors;

namespace Somma.Tomography.Directions;

/// <summary>The slowness vectors that an inversion fits, as one list of components.</summary>
internal sealed class DirectionData
{
    /// <summary>Residuals cannot show errors below the solver's own, which are about this share of a typical slowness.</summary>
    private const double SolverPrecision = 0.002;

    /// <summary>No component counts as more than this many times as precise as a typical one.</summary>
    private const double MostPrecise = 5;

    /// <summary>A residual of this many robust deviations says nothing of the others' errors.</summary>
    private const double Blunder = 6;

    /// <summary>However many parameters were fitted, this share of the components is taken to be left for the noise.</summary>
    private const double LeastFreeShare = 0.05;

    private readonly double[] _relativeErrors;

    public DirectionData(IReadOnlyList<MeasuredDirection> measured)
    {
        Measured = measured;
        Components = [.. measured.SelectMany(direction => direction.Components())];
        var ranges = new List<int[]>();
        int first = 0;
        foreach (var direction in measured)
        {
            ranges.Add([.. Enumerable.Range(first, direction.Components().Length)]);
            first += ranges[^1].Length;
        }

        ComponentsOf = ranges;
        StatedError = Components.Select(component => component.Sigma).Median();
        TypicalSlowness = measured.Select(direction => Math.Max(direction.Slowness, direction.SlownessSigma)).Median();
        _relativeErrors = Array.ConvertAll(Components, own => Math.Max(own.Sigma / StatedError, 1 / MostPrecise));
    }

    public IReadOnlyList<MeasuredDirection> Measured { get; }

    public SlownessComponent[] Components { get; }

    /// <summary>For each direction, the indices of its components.</summary>
    public IReadOnlyList<int[]> ComponentsOf { get; }

    public int Count => Components.Length;

    /// <summary>The median of the stated errors, in s/km.</summary>
    public double StatedError { get; }

    /// <summary>In s/km.</summary>
    public double TypicalSlowness { get; }

    /// <summary>Each component's standard error, in s/km.</summary>
    public double[] Errors(DirectionNoise noise) =>
        Array.ConvertAll(_relativeErrors, relative => noise.StandardError * Math.Pow(relative, noise.ErrorExponent));

    /// <summary>The errors that some predictions show, given how many parameters were fitted to these data.</summary>
    /// <remarks>
    /// A volume can bend a ray's end almost freely, so often only a small share f of the components is left for the noise. Their
    /// scatter s then gives s / √f only once the prior is right. Under too loose a prior that is too small, and the fit would go on
    /// to follow the noise. The error of predicting one that is left out, s / f, is too large. So the stated error is kept if it
    /// lies between that and the geometric mean of the two, and otherwise the nearer of those is taken.
    /// </remarks>
    public DirectionNoise NoiseIn(double[] predicted, ErrorLaw law, double fitted)
    {
        if (Count == 0)
        {
            return default;
        }

        double[] residuals = [.. Components.Zip(predicted, (component, computed) => component.Value - computed)];
        double Scaled(int component) => residuals[component] / Math.Max(1, _relativeErrors[component]);
        var all = Enumerable.Range(0, Count);
        double limit = Blunder * all.Select(Scaled).Scatter();
        int[] kept = [.. all.Where(component => Math.Abs(Scaled(component)) <= limit)];
        double free = Math.Max(1 - (fitted / Count), LeastFreeShare);
        double least = free * SolverPrecision * TypicalSlowness;
        var (scatter, exponent) = NoiseEstimate.MostLikely(residuals, _relativeErrors, kept, law, least, fitted: 0);
        double leftOut = scatter / free;
        double mostLikely = scatter / Math.Sqrt(free);
        return new(Math.Clamp(StatedError, Math.Min(leftOut, Math.Sqrt(mostLikely * leftOut)), leftOut), exponent);
    }

    /// <summary>The directions as they would be if their components had other values.</summary>
    public IEnumerable<MeasuredDirection> Showing(double[] values) =>
        Measured.Zip(ComponentsOf, (direction, own) =>
            direction.Showing(
                east: own.Sum(c => values[c] * Components[c].East),
                north: own.Sum(c => values[c] * Components[c].North)
            )
        );
}
