using Somma.Models;
using Somma.Surveys;
using Somma.Tomography.Layers;
using Somma.Traveltimes;

namespace Somma.Tomography;

/// <summary>A named way to run the inversion.</summary>
public enum Preset
{
    /// <summary>The best that Somma can do: global search on coarse grids, then derivatives, under a smoothness prior that the data tune.</summary>
    Default,

    /// <summary>Zollo et al. (2002): regular spline grids from 4×2 to 32×16, genetic then simplex search, ray shooting.</summary>
    Zollo2002,

    /// <summary>Zollo et al. (2000): a polynomial and a growing Fourier series, genetic then simplex search, ray shooting.</summary>
    Zollo2000,
}

/// <summary>How velocity is described.</summary>
public enum ModelKind
{
    /// <summary>A bicubic spline on a grid of nodes.</summary>
    Spline,

    /// <summary>A polynomial plus a Fourier series.</summary>
    Spectral,
}

/// <summary>The choices of an inversion. Whatever is left null comes from the preset or from the data.</summary>
public sealed record InversionSettings
{
    private const double MostSmoothing = 100;

    /// <summary>Far beyond those of radar and of crustal lines, in seconds.</summary>
    private const double LeastError = 1e-13;
    private const double GreatestError = 1e3;

    /// <summary>The method.</summary>
    public Preset Preset { get; init; }

    /// <summary>How velocity is described.</summary>
    public ModelKind? Model { get; init; }

    /// <summary>How times are computed.</summary>
    public TraveltimeMethod? Solver { get; init; }

    /// <summary>The elevation of the section's base, in metres.</summary>
    public double? Bottom { get; init; }

    /// <summary>The least velocity allowed, in m/s.</summary>
    public double? MinimumVelocity { get; init; }

    /// <summary>The greatest velocity allowed, in m/s.</summary>
    public double? MaximumVelocity { get; init; }

    /// <summary>The standard error of a typical pick, in seconds. Without it the noise is estimated from the residuals.</summary>
    public double? Error { get; init; }

    /// <summary>The velocity of the sea, in m/s. Giving it makes the line marine, and its topography the seafloor.</summary>
    public double? WaterVelocity { get; init; }

    /// <summary>The elevation of the sea surface, in metres.</summary>
    public double SeaLevel { get; init; }

    /// <summary>Whether to solve for a time shift of each shot, of any size, such as a trigger delay. The default method always allows small ones.</summary>
    public bool ShotDelays { get; init; }

    /// <summary>Whether to solve for a time shift of each receiver, of any size.</summary>
    public bool ReceiverDelays { get; init; }

    /// <summary>Whether to solve for one time shift of all picks, such as a recording delay that was not taken off.</summary>
    public bool CommonDelay { get; init; }

    /// <summary>Velocities, in m/s, to start from and to stay near where the data say nothing.</summary>
    public SectionGrid? StartingModel { get; init; }

    /// <summary>The same as velocity against depth, hung from the ground, in place of <see cref="StartingModel"/>.</summary>
    public VelocityProfile? StartingProfile { get; init; }

    /// <summary>How many layers, from 1, a smooth section, to 4. If it is null the default method lets the picks choose.</summary>
    public int? Layers { get; init; }

    /// <summary>Known depths of interfaces, and velocity logs.</summary>
    public IReadOnlyList<BoreholeReading> Boreholes { get; init; } = [];

    /// <summary>A factor on the smoothness that the picks choose: 2 allows departures of half the size.</summary>
    public double? Smoothing { get; init; }

    /// <summary>For a volume, the side of the finest grid's cells, in metres. Otherwise it comes from the number of picks.</summary>
    public double? CellSize { get; init; }

    /// <summary>The greatest number of levels to try.</summary>
    public int? MaximumLevels { get; init; }

    /// <summary>The seed of the random search.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>How many threads to use; all cores by default. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>For a volume, velocities to start from and to stay near where the data say nothing.</summary>
    public VelocityVolume? StartingVolume { get; init; }

    internal ModelKind Kind => Model ?? (Preset == Preset.Zollo2000 ? ModelKind.Spectral : ModelKind.Spline);

    internal bool HasStart => StartingModel is not null || StartingProfile is not null;

    internal Water? Water => WaterVelocity is { } velocity ? new(velocity, SeaLevel) : null;

    /// <summary>The value of --layers.</summary>
    internal static int? ParseLayers(string text)
    {
        if (text.Equals("auto", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        return int.TryParse(text, out int layers)
            ? layers
            : throw new InputException(
                Invariant($"--layers takes auto, or a number from 1 to {Contest.MostLayers}, not '{text}'.")
            );
    }

    /// <summary>Rays do not cross water.</summary>
    internal TraveltimeMethod SolverUnder(Method method) =>
        Solver ?? (Water is null ? method.Solver : TraveltimeMethod.Eikonal);

    /// <summary>Rays cannot be shot through sharp layers.</summary>
    internal bool CanHaveLayers(Method method) => method.HasLayers && SolverUnder(method) == TraveltimeMethod.Eikonal;

    internal void Check() => Check(Presets.MethodOf(this));

    internal void CheckForVolume()
    {
        Require.That(
            Layers is null or 1 && Boreholes.Count == 0,
            "A volume is smooth: Somma has no layers, interfaces or borehole ties in three dimensions. Leave out --layers and --boreholes, or invert a line."
        );
        Require.That(
            Preset == Preset.Default && Kind == ModelKind.Spline && Solver is null or TraveltimeMethod.Eikonal,
            "A volume has one method, with its own model and solver. Leave out --preset, --model-kind and --solver."
        );
        Require.That(
            StartingModel is null,
            "A section cannot start a volume. Give --start-model a volume, or velocity against depth."
        );
        Require.Positive("--cell-size", CellSize);
        CheckValues();
    }

    internal void Check(Method method)
    {
        Require.That(CellSize is null, "--cell-size is for a volume. Leave it out, or give --dimensions 3.");
        Require.That(
            StartingVolume is null,
            "A volume cannot start a section. Give --start-model a section, or velocity against depth."
        );
        Require.That(
            Layers is null or (>= 1 and <= Contest.MostLayers),
            Invariant($"--layers takes auto, or a number from 1 to {Contest.MostLayers}, not {Layers}.")
        );
        int tied =
            1
            + Boreholes
                .Where(reading => reading.Velocity is null)
                .Select(reading => reading.Interface ?? 1)
                .DefaultIfEmpty()
                .Max();
        Require.That(
            !(Layers < tied),
            Invariant(
                $"The boreholes give the depth of an interface that needs at least {tied} layers, and --layers is {Layers}. Leave out one or the other."
            )
        );
        Require.That(
            (Layers ?? tied) == 1 || CanHaveLayers(method),
            "Layers, and the depths of interfaces, need the default method with its own model and solver. Leave out --preset, --model-kind and --solver."
        );
        Require.That(
            Smoothing is null || method.Prior == PriorRule.Smoothness,
            "A published method has no smoothness prior. Leave out --smoothing, or --preset."
        );
        CheckValues();
    }

    private void CheckValues()
    {
        Require.That(
            Smoothing is null or (>= 1 / MostSmoothing and <= MostSmoothing),
            Invariant($"--smoothing is a factor from {1 / MostSmoothing} to {MostSmoothing}, not {Smoothing}.")
        );
        Require.That(
            !(Error < LeastError || Error > GreatestError),
            Invariant($"--error {Error} is not the error of any pick. Give it in seconds.")
        );
        Require.That(
            StartingModel is null || StartingProfile is null,
            "Give a starting model or a starting profile, not both."
        );
        Require.Positive("--vmin", MinimumVelocity);
        Require.Positive("--vmax", MaximumVelocity);
        Require.Positive("--error", Error);
        Require.Positive("--water-velocity", WaterVelocity);
        Require.Positive("--max-levels", MaximumLevels);
        Require.Positive("--threads", Threads);
        Require.That(
            double.IsFinite(SeaLevel + (Bottom ?? 0)),
            "--bottom and --sea-level must be finite elevations in metres."
        );
        Require.That(
            !(MinimumVelocity >= MaximumVelocity),
            Invariant($"--vmin ({MinimumVelocity}) must be less than --vmax ({MaximumVelocity}).")
        );
    }
}
