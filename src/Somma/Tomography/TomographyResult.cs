using Somma.Models;
using Somma.Surveys;
using Somma.Tomography.Results;

namespace Somma.Tomography;

/// <summary>A velocity section, how it was found, and how well it explains the picks.</summary>
public sealed class TomographyResult
{
    /// <summary>Coverage is a whole number of rays at its own nodes, and more than rounding beside one that is sampled.</summary>
    private const double SampledCoverage = 1e-6;

    internal TomographyResult() { }

    /// <summary>The picks, each marked if it was left out.</summary>
    public Survey Survey { get; internal init; } = new([]);

    /// <summary>The computed first arrival of each of the survey's picks, in seconds; NaN where there is none.</summary>
    public IReadOnlyList<double> ComputedTimes { get; internal init; } = [];

    /// <summary>Every level of the smooth section that was tried, from coarse to fine.</summary>
    public IReadOnlyList<Level> Levels { get; internal init; } = [];

    /// <summary>The index of the best of them.</summary>
    public int ChosenLevel { get; internal init; }

    /// <summary>The unweighted RMS residual over all picks used, in seconds.</summary>
    public double Rms { get; internal init; }

    /// <summary>How many t_A picks were used.</summary>
    public int PicksUsed => Survey.Picks.Count(p => p.LeftOut is null && p.TimeA is not null);

    /// <summary>The standard error of a typical pick, in seconds, as stated or as estimated from the residuals.</summary>
    public double Noise { get; internal init; }

    /// <summary>The velocity, in m/s.</summary>
    public SectionGrid Velocity { get; internal init; } = null!;

    /// <summary>What a user should know before trusting the section, including the survey's own warnings.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>A map's values at those of its nodes where rays pass.</summary>
    internal IEnumerable<double> WhereRaysPass(SectionGrid map) =>
        map.Nodes()
            .Where(node => !double.IsNaN(node.Value) && Coverage.At(node.X, node.Elevation) > SampledCoverage)
            .Select(node => node.Value);

    /// <summary>What the rest was worked out from.</summary>
    internal Solution Solution { get; init; } = null!;

    /// <summary>The ground surface, or the seafloor.</summary>
    public Ground Ground { get; internal init; } = null!;

    /// <summary>The elevation of the sea surface on a marine line. The grids stop at the seafloor.</summary>
    internal double? SeaLevel { get; init; }

    /// <summary>On the velocity's grid: how many rays pass near each point. Zero is unsampled ground.</summary>
    public SectionGrid Coverage { get; internal init; } = null!;

    /// <summary>On the velocity's grid: its standard error, in m/s.</summary>
    public SectionGrid Sigma { get; internal init; } = null!;

    /// <summary>On the velocity's grid: the value that it is below with a probability of 5 %, over every kind of model that the picks allow.</summary>
    public SectionGrid Low { get; internal init; } = null!;

    /// <summary>On the velocity's grid: the value that it is above with a probability of 5 %.</summary>
    public SectionGrid High { get; internal init; } = null!;

    /// <summary>Whether the user freed the shots' delays, which are otherwise small.</summary>
    internal bool ShotDelaysAreFree { get; init; }

    /// <summary>The same for the receivers.</summary>
    internal bool ReceiverDelaysAreFree { get; init; }

    /// <summary>The kinds of model that were weighed, from the smooth section on. The section is the most probable one.</summary>
    public IReadOnlyList<ModelScore> Models { get; internal init; } = [];

    /// <summary>The interfaces, from the shallowest down; none if the section is smooth.</summary>
    public IReadOnlyList<LayerInterface> Interfaces { get; internal init; } = [];

    /// <summary>The layers' velocities, from the top down; none if the section is smooth.</summary>
    public IReadOnlyList<LayerVelocity> Layers { get; internal init; } = [];

    /// <summary>The models from which the intervals come.</summary>
    internal Ensemble Ensemble { get; init; } = null!;

    /// <summary>The best layered model, if the smooth section won against one. Only a report needs it.</summary>
    internal Lazy<LayeredReading?> LayeredReading { get; init; } = new(() => null);

    /// <summary>The ray density tensor, on a coarser grid.</summary>
    internal RayDensity RayDensity { get; init; } = null!;

    /// <summary>The ray of each of the survey's picks, from shot to receiver; empty where there is none.</summary>
    public IReadOnlyList<IReadOnlyList<Position>> Rays { get; internal init; } = [];

    /// <summary>The shortest wavelengths that a spectral model resolves, in metres.</summary>
    internal (double X, double Z)? ShortestWavelength { get; init; }

    /// <summary>The time added to every pick of a shot, where delays were solved for. It is part of the computed times.</summary>
    public IReadOnlyList<SensorDelay> ShotDelays { get; internal init; } = [];

    /// <summary>The same for each receiver.</summary>
    public IReadOnlyList<SensorDelay> ReceiverDelays { get; internal init; } = [];

    /// <summary>The time added to every pick, in seconds, if it was solved for; otherwise 0.</summary>
    public double CommonDelay { get; internal init; }

    /// <summary>Every setting as resolved, by its key in a settings file.</summary>
    internal IReadOnlyList<(string Key, string Value)> SettingsTable { get; init; } = [];
}
