using Somma.Formats.Sections;
using Somma.Models;
using Somma.Surveys;
using Somma.Tomography;

namespace Somma.Formats.Studies;

/// <summary>What an export wrote.</summary>
public sealed record ExportResult
{
    internal ExportResult(string contents) => Contents = contents;

    /// <summary>What the file holds, in words, such as "360 rays".</summary>
    public string Contents { get; }
}

/// <summary>Writes a section, its rays or its contours, or a volume or a cut through it, for GMT, ParaView, Surfer or a spreadsheet.</summary>
public static class Export
{
    /// <summary>Writes one file, replacing any that is there.</summary>
    /// <param name="result">The result to export.</param>
    /// <param name="path">The file, whose extension gives the format: .csv, .nc (netCDF), .vtk or .grd (Surfer).</param>
    /// <param name="settings">What of the result to export.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">The settings do not suit each other, the result or the format.</exception>
    public static ExportResult Run(
        TomographyResult result,
        string path,
        ExportSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        settings ??= new();
        settings.Check(path);
        if (settings.Rays)
        {
            return WriteRays(result, path);
        }

        var maps = new ExportedMaps(result, settings, cancellation);
        return settings.Isovelocities.Count > 0
            ? WriteContours(maps.Velocity(), settings.Isovelocities, result.Survey.Line, path)
            : WriteMaps(maps.Chosen(), result.Survey.Line, path);
    }

    /// <summary>Writes a volume, or a slice, a section or columns of it, to one file, replacing any that is there.</summary>
    /// <param name="result">The volume.</param>
    /// <param name="path">The file, whose extension gives the format: .csv, .nc (netCDF), .vtk or, for a cut, .grd (Surfer).</param>
    /// <param name="settings">What of the volume to export.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">The settings do not suit each other, the volume or the format.</exception>
    public static ExportResult RunVolume(
        VolumeResult result,
        string path,
        VolumeExportSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(result);
        settings ??= new();
        settings.Check(path);
        return new(new VolumeExport(result, settings, path, new() { Cancellation = cancellation }).Write());
    }

    private static ExportResult WriteMaps((string Name, SectionGrid Grid)[] maps, ProfileLine? profile, string path)
    {
        SectionFile.Write(path, profile, maps);
        bool holdsOneMap = path.EndsWith(".grd", StringComparison.OrdinalIgnoreCase);
        string names = holdsOneMap ? maps[0].Name : string.Join(", ", maps.Select(map => map.Name));
        var across = maps[0].Grid.X;
        var up = maps[0].Grid.Elevation;
        return new(
            Invariant($"{names} on {across.Count} by {up.Count} nodes, {across.Step:G6} by {up.Step:G6} m apart")
        );
    }

    private static ExportResult WriteRays(TomographyResult result, string path)
    {
        List<(Pick, IReadOnlyList<Position>)> rays = [];
        for (int i = 0; i < result.Rays.Count; i++)
        {
            var pick = result.Survey.Picks[i];
            if (pick.TimeA is not null && result.Rays[i] is [_, _, ..] ray)
            {
                rays.Add((pick, ray));
            }
        }

        PolylineFile.WriteRays(path, rays, result.Survey.Line);
        return new(Invariant($"{rays.Count} rays"));
    }

    private static ExportResult WriteContours(
        SectionGrid velocity,
        IReadOnlyList<double> levels,
        ProfileLine? profile,
        string path
    )
    {
        Isovelocity.CheckReached(levels, velocity);
        List<(double, IReadOnlyList<Position>)> lines = [];
        foreach (double level in levels.Distinct())
        {
            foreach (var line in Isolines.Of(velocity, level))
            {
                lines.Add((level, line));
            }
        }

        PolylineFile.WriteIsovelocityLines(path, lines, profile);
        return new(Quantity.Count(lines.Count, "isovelocity line"));
    }
}
