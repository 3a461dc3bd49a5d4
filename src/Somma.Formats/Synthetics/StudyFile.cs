using Somma.Formats.Settings;
using Somma.Formats.Tables;
using Somma.Models;
using Somma.Surveys;
using Somma.Synthetics;
using Somma.Traveltimes;

namespace Somma.Formats.Synthetics;

/// <summary>Reads a synthetic study from TOML, as docs/synthetic.md describes it.</summary>
public static class StudyFile
{
    /// <summary>The least size of the grid on which a study's model is laid over another survey.</summary>
    private const int Columns = 400;
    private const int Rows = 200;

    /// <summary>Reads a study's model, its layout and its noise.</summary>
    /// <exception cref="InputException">The file is missing or faulty.</exception>
    public static SyntheticStudy Read(string path) => Read(path, needsLayout: true);

    /// <summary>
    /// A study's model on a fine grid over another survey's domain, whose x is the model's and whose ground replaces the model's.
    /// The file needs no shots or receivers.
    /// </summary>
    internal static SectionGrid ReadVelocity(string path, Domain domain)
    {
        var model = Read(path, needsLayout: false).Model;
        var raster = Raster.Of(domain, Columns, Rows);
        return model.Section(SyntheticLine.Eastward, domain.Ground, raster.X, raster.Elevation);
    }

    /// <summary>The same at any point under a volume's ground.</summary>
    internal static Func<Point3D, double> ReadVelocity(string path, GroundSurface ground)
    {
        var model = Read(path, needsLayout: false).Model;
        return point =>
            model.Column(point.East, point.North, ground.ElevationAt(point.East, point.North))(point.Elevation);
    }

    /// <summary>The files from which a study takes its ground and its layers' tops.</summary>
    internal static IEnumerable<string> InputFiles(string path)
    {
        var file = TomlFile.Read(path);
        var surfaces = file.Sections("topography").Concat(file.Sections("layer"));
        return surfaces.Select(surface => surface.FilePath("file")).OfType<string>();
    }

    private static SyntheticStudy Read(string path, bool needsLayout)
    {
        var file = TomlFile.Read(path);
        var section = file.Section("section");
        var picks = file.Section("picks");
        var area = LayoutToml.ReadArea(file);
        var study = new SyntheticStudy(
            path,
            ModelToml.Read(file, area),
            area is null ? LayoutToml.Read(file, needsLayout) : []
        )
        {
            Area = area,
            Bottom = section?.Length("bottom"),
            Spacing = section?.Positive("spacing", Dimension.Length),
            MaximumOffset = picks?.Positive("max_offset", Dimension.Length) ?? double.PositiveInfinity,
            Noise = picks?.NotNegative("noise", Dimension.Time) ?? 0,
            RelativeNoise = (picks?.NotNegative("noise_percent", Dimension.Number) ?? 0) / 100,
            Solver = picks?.Choice<TraveltimeMethod>("solver") ?? TraveltimeMethod.Eikonal,
            Seed = picks?.Whole("seed") ?? 1,
        };
        file.RefuseUnknownKeys();
        return study;
    }
}
