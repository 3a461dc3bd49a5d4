using Somma.Models;
using Somma.Models.Volumes;
using Somma.Search;
using Somma.Surveys;
using Somma.Tomography.Directions;
using Somma.Tomography.Posteriors;
using Somma.Tomography.Schedules;

namespace Somma.Tomography.Volumes;

/// <summary>What stays fixed through the inversion of a volume: the picks in use and their delays, the directions and their corrections, and the settings.</summary>
internal sealed class VolumeProblem
{
    private readonly double _burial;
    private readonly double _longestPath;

    public VolumeProblem(VolumeSurvey survey, InversionSettings settings)
    {
        _burial = VolumeExtent.Burial(
            VolumeSurvey.SensorsOf([.. survey.Used(), .. survey.DirectionPaths()]),
            survey.Topography!
        );
        Settings = settings;
        Data = Observations.InVolume(survey.Used(), Presets.Default.WindowExponent);
        _longestPath = survey.Used().Concat(survey.DirectionPaths()).Max(pick => pick.TrueOffset);
        Delays = HasPicks ? VolumeDelays.Of(Data, settings) : SensorDelays.None;
        Directions = new(survey.Directions);
        Corrections = new(Directions);
        Planes = new(survey.Directions, survey.Topography!, settings.Water);
    }

    public InversionSettings Settings { get; }

    public Observations Data { get; }

    public SensorDelays Delays { get; }

    public DirectionData Directions { get; }

    public ArrayCorrections Corrections { get; }

    public ArrayPlanes Planes { get; }

    /// <summary>How many parameters follow the model's: the delays, and then the corrections.</summary>
    public int SensorParameters => Delays.Count + Corrections.Count;

    /// <summary>The first arrivals and the components of the directions.</summary>
    public int DataCount => Data.Timed.Length + Directions.Count;

    /// <summary>Without any, the picks' noise and RMS are NaN.</summary>
    public bool HasPicks => Data.Timed.Length > 0;

    private static ErrorLaw Law => Presets.Default.ErrorLaw;

    public VolumeRays Rays(VolumeSpace space, MeshSize mesh) => new(space, Data.Picks, mesh, Planes);

    /// <summary>
    /// The noise as the user stated it, or else as the computed times and slownesses show it, given how many parameters were
    /// fitted in all, and how many of those to the directions.
    /// </summary>
    public NoiseLevel NoiseIn(double[] computed, double fitted, double toDirections)
    {
        double toPicks = Math.Max(0, fitted - toDirections);
        var ofPicks =
            !HasPicks ? new(double.NaN)
            : Settings.Error is { } error ? new(error)
            : NoiseEstimate.Of(Data, computed, Law, toPicks);
        return ofPicks with { Directions = Directions.NoiseIn(computed[Data.Picks.Length..], Law, toDirections) };
    }

    /// <summary>The prior of a model, the delays and the corrections, at the usual strengths.</summary>
    /// <param name="space">The model's grid.</param>
    /// <param name="reference">The parameters from which its roughness is measured.</param>
    /// <param name="bounds">The velocities allowed.</param>
    /// <param name="noise">The noise against which delays are measured.</param>
    public Prior Prior(VolumeSpace space, double[] reference, VelocityBounds bounds, NoiseLevel noise)
    {
        var allowed = Box.Uniform(space.Count, Math.Log(bounds.Least), Math.Log(bounds.Greatest));
        var ofModel = Posteriors.Prior.Gaussian(allowed, allowed.Clamp(reference), [Roughness(space)]);
        return Corrections.Extend(VolumeDelays.Extend(ofModel, Delays, noise));
    }

    /// <summary>A new kind of data joins the likelihood here.</summary>
    public VolumePosterior Posterior(VolumeRays rays, Prior prior, NoiseLevel noise)
    {
        IDataTerm[] others =
        [
            new DirectionTerm(Directions, first: Data.Picks.Length, noise.Directions, Law),
            .. VolumeDelays.MeanTerms(Delays, prior),
            new RisingTerm(rays.Space, prior.Mean, _burial),
        ];
        return new(rays, new(new(Data, noise, Law), new(Data, noise), others), prior)
        {
            Delays = Delays,
            Corrections = Corrections,
        };
    }

    /// <summary>
    /// What a profile cannot fit is structure and not noise, so the picks would choose far too rough a one. Between boreholes they
    /// measure each depth itself, and may choose.
    /// </summary>
    private ParameterBlock Roughness(VolumeSpace space)
    {
        var block = VolumeRoughness.Of(space);
        bool isStiff = space.IsProfile && !FlatReading.AreBoreholes(_burial, _longestPath);
        return isStiff ? block with { Strength = StrengthRange.Fixed(block.Strength.Strongest) } : block;
    }
}

/// <summary>The least and the greatest velocity allowed, in m/s.</summary>
internal readonly record struct VelocityBounds(double Least, double Greatest);
