using Somma.Compute;
using Somma.Formats.Results;
using Somma.Formats.Sections;
using Somma.Models;
using Somma.Studies;
using Somma.Tomography;

namespace Somma.Formats.Studies;

/// <summary>The maps that an export can hold, the section's or the posterior's, on the grid that it asks for.</summary>
internal sealed class ExportedMaps(TomographyResult result, ExportSettings settings, CancellationToken cancellation)
{
    private const string VelocityLayer = "velocity_m_s";
    private const string CoverageLayer = "coverage";
    private const string SigmaLayer = "sigma_m_s";
    private const string LowLayer = "p05_m_s";
    private const string HighLayer = "p95_m_s";

    private static readonly string[] SectionLayers = [VelocityLayer, CoverageLayer, SigmaLayer, LowLayer, HighLayer];
    private static readonly string[] PosteriorLayers = ["mean_m_s", SigmaLayer, LowLayer, HighLayer];

    /// <summary>The grid to resample on; null to keep each map's own.</summary>
    private readonly Raster? _raster = settings.Spacing is { } spacing ? RasterOf(result, spacing) : null;

    private string[] Layers => settings.PosteriorFolder is null ? SectionLayers : PosteriorLayers;

    /// <summary>Which of some layers --layer names, with or without its unit.</summary>
    public static int IndexOf(string name, string[] layers)
    {
        string[] known = Array.ConvertAll(layers, WithoutUnit);
        int index = Array.IndexOf(known, WithoutUnit(name));
        Require.That(index >= 0, $"--layer takes one of {string.Join(", ", known)} here, not '{name}'.");
        return index;
    }

    /// <summary>The section's velocity, or the posterior's mean.</summary>
    public SectionGrid Velocity() => Map(Layers[0]);

    /// <summary>The one layer that the settings name, or else all.</summary>
    public (string Name, SectionGrid Grid)[] Chosen()
    {
        string[] layers = settings.Layer is { } name ? [Layers[IndexOf(name, Layers)]] : Layers;
        return Array.ConvertAll(layers, layer => (layer, Map(layer)));
    }

    private static Raster RasterOf(TomographyResult result, double spacing)
    {
        var domain = result.Solution.Domain;
        double narrowest = Math.Min(domain.Width, domain.MeanThickness);
        Require.That(
            spacing <= narrowest,
            Invariant(
                $"--spacing {spacing} is wider than the section, which is only {Quantity.Length(narrowest)} across or down. Give a smaller spacing, in metres."
            )
        );
        return Raster.WithSpacing(domain, spacing, spacing);
    }

    private static string WithoutUnit(string layer) => layer.Split('_')[0].ToLowerInvariant();

    private SectionGrid Map(string layer)
    {
        if (settings.PosteriorFolder is { } folder)
        {
            return PosteriorMap(folder, layer);
        }

        return layer switch
        {
            VelocityLayer => SectionMap(result.Velocity, reading => reading.Velocity),
            CoverageLayer => SectionMap(result.Coverage, reading => reading.Coverage),
            LowLayer => SectionMap(result.Low, reading => reading.Low),
            HighLayer => SectionMap(result.High, reading => reading.High),
            _ => SectionMap(result.Sigma!, reading => reading.Sigma),
        };
    }

    private SectionGrid SectionMap(SectionGrid own, Func<SectionReading, double> quantity) =>
        _raster is null ? own : new SectionProbe(result).Map(_raster, quantity, cancellation);

    private SectionGrid PosteriorMap(string folder, string layer)
    {
        const string Name = AppraisalTables.PosteriorName;
        string path = Path.Combine(folder, Name);
        if (!File.Exists(path))
        {
            throw InputException.In(folder, $"there is no {Name}. Run 'somma sample' on this result first.");
        }

        var map = VelocityTable.ReadLayer(path, layer)
            ?? throw InputException.In(path, $"the column {layer} is missing. Run 'somma sample' again.");
        return _raster?.Sample(() => map.At, new Execution { Cancellation = cancellation }) ?? map;
    }
}
