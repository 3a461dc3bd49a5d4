using Somma.Formats.Picks;
using Somma.Formats.Sections;
using Somma.Formats.Terrain;
using Somma.Formats.Volumes;
using Somma.Synthetics;

namespace Somma.Formats.Synthetics;

/// <summary>Saves synthetic data. A line that has a name gets a folder of that name.</summary>
public static class SyntheticFolder
{
    private const string PicksName = "picks.csv";
    private const string TopographyName = "topography.csv";
    private const string GridName = "topography.asc";
    private const string TruthName = "truth.csv";

    /// <summary>Writes each line's picks.csv, topography.csv and truth.csv, replacing any that are there. An area has topography.asc.</summary>
    public static void Save(SynthesisResult result, string folder)
    {
        if (result.Volume is { } volume)
        {
            var ground = volume.Survey.Topography!;
            PickFile.WriteVolume(volume.Survey, Path.Combine(folder, PicksName));
            EsriGrid.Write(ground, Path.Combine(folder, GridName));
            VolumeFile.Write(Path.Combine(folder, TruthName), volume.Survey, [("velocity_m_s", volume.Truth)]);
        }

        foreach (var line in result.Lines)
        {
            string own = Path.Combine(folder, line.Name);
            PickTable.Write(Path.Combine(own, PicksName), line.Survey.Picks);
            TopographyFile.Write(line.Survey.Topography!, Path.Combine(own, TopographyName));
            SectionFile.Write(Path.Combine(own, TruthName), ("velocity_m_s", line.Truth));
        }
    }

    /// <summary>What <see cref="Save"/> writes for a study, relative to the folder.</summary>
    internal static IEnumerable<string> FileNames(SyntheticStudy study) =>
        study.Area is not null
            ? [PicksName, GridName, TruthName]
            : from line in study.Lines
            from name in new[] { PicksName, TopographyName, TruthName }
            select Path.Combine(line.Name, name);
}
