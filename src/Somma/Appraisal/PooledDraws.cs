using Somma.Models;
using Somma.Surveys;
using Somma.Tomography;
using Somma.Tomography.Layers;
using Somma.Tomography.Results;

namespace Somma.Appraisal;

/// <summary>
/// The chains' draws, which are all of the reported kind of model and grading, together with what the inversion's own errors have beyond
/// that: the other kinds and gradings that the picks allow, in proportion, and detail finer than the model's nodes.
/// </summary>
internal sealed class PooledDraws
{
    /// <summary>Enough draws for a 5 % quantile, which needs them sorted.</summary>
    private const int MostPooled = 1500;

    /// <summary>How many of the inversion's draws the chains stand in for.</summary>
    private readonly int _share;

    private readonly int[] _kept;
    private readonly double[] _detail;
    private readonly Ensemble _others;
    private readonly int _repeats;

    public PooledDraws(Draws chains, TomographyResult section)
    {
        Chains = chains;
        var reported = section.Solution.Reported;
        _share = reported.Layers == 1 ? Contest.ShareOfDraws(reported) : reported.OwnDraws;
        _kept = chains.Spread(MostPooled * _share / Contest.Draws);
        var ensemble = section.Ensemble;
        var detail = reported.Layers == 1 ? new(ensemble.Smooth!.Errors.Unresolved) : FineDetail.InLayers;
        _detail = [.. _kept.Select((_, n) => detail.FactorOfDraw(n))];
        var own = reported.Draws.Take(reported.OwnDraws).ToHashSet();
        _others = new(
            [.. ensemble.Draws.Where(draw => !own.Contains(draw.Parameters))],
            reported.Layers == 1 ? null : ensemble.Smooth
        );
        _repeats = Math.Max(1, (int)Math.Round((double)_kept.Length / _share));
    }

    public Draws Chains { get; }

    /// <summary>The other kinds' velocity fields, for one thread.</summary>
    public Func<double, double, double>[] OtherFields() => [.. _others.Fields()];

    /// <summary>The pooled velocities at a point, given those of the chains there.</summary>
    public double[] At(Position point, float[] ofChains, Func<double, double, double>[] otherFields)
    {
        var others = otherFields.SelectMany(field => Enumerable.Repeat(field(point.X, point.Elevation), _repeats));
        return [.. _kept.Select((draw, n) => ofChains[draw] * _detail[n]), .. others];
    }

    public double[] At(Position point) => At(point, Chains.VelocitiesAt(point), OtherFields());

    /// <summary>About as many of the chains' models as the inversion drew of that kind, times a factor, with the other kinds as often.</summary>
    public Ensemble AsEnsemble(int factor)
    {
        VelocityModel[] models = [.. Chains.Spread(_share * factor).Select(Chains.Model)];
        int times = Math.Max(1, models.Length / _share);
        var others = _others.Draws.SelectMany(draw => Enumerable.Repeat(draw, times));
        var smooth = _others.Smooth is { } spread
            ? new SmoothSpread(spread.Model, spread.Errors, spread.Share * times)
            : null;
        return new([.. models, .. others], smooth);
    }
}
