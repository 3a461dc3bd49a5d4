namespace Somma.Formats.Studies;

/// <summary>
/// What of a volume to export: one cut, or by default the whole, with the velocity, the coverage and the errors on the result's
/// own grid. Lengths are in metres, and a place is an easting and a northing.
/// </summary>
public sealed record VolumeExportSettings
{
    /// <summary>The spacing of another grid, in every direction.</summary>
    public double? Spacing { get; init; }

    /// <summary>One quantity alone: "velocity", "coverage", "sigma", "p05" or "p95".</summary>
    public string? Layer { get; init; }

    /// <summary>Cuts a slice at this depth below the ground.</summary>
    public double? Depth { get; init; }

    /// <summary>Cuts a level slice at this elevation.</summary>
    public double? Elevation { get; init; }

    /// <summary>Cuts a vertical section from one place to another.</summary>
    public ((double X, double Y) From, (double X, double Y) To)? Section { get; init; }

    /// <summary>Cuts vertical columns at these places.</summary>
    public IReadOnlyList<(double X, double Y)> Columns { get; init; } = [];

    /// <summary>Maps the depth at which the velocity first reaches this, in m/s.</summary>
    public double? Isovelocity { get; init; }

    internal void Check(string path)
    {
        Require.Positive("--spacing", Spacing);
        bool[] cuts =
        [
            Depth is not null,
            Elevation is not null,
            Section is not null,
            Columns.Count > 0,
            Isovelocity is not null,
        ];
        Require.That(
            cuts.Count(asked => asked) <= 1,
            "A file holds one of --depth, --elevation, --section, --column and --isovelocity. Run export again for the rest."
        );
        Require.That(Isovelocity is null || Layer is null, "--isovelocity follows the velocity. Leave out --layer.");
        Require.That(
            Columns.Count == 0
                || (path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) && Layer is null && Spacing is null),
            "Columns are written whole, as CSV. End the name in .csv, and leave out --layer and --spacing."
        );
    }
}
