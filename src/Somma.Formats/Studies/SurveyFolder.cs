using Somma.Formats.Results;
using Somma.Formats.Tables;
using Somma.Studies;

namespace Somma.Formats.Studies;

/// <summary>Saves a survey: the tables that compare its profiles, and under "profiles" a result folder for each.</summary>
public static class SurveyFolder
{
    private const string LevelsName = "levels.csv";
    private const string MeanName = "mean_profile.csv";
    private const string CrossingsName = "crossings.csv";
    private const string SectionsName = "sections.vtk";

    /// <summary>Lengths are written to a millimetre.</summary>
    private const int MetreDecimals = 3;

    /// <summary>The files that are written beside the profiles' folders.</summary>
    internal static readonly string[] FileNames =
    [
        SurveySummary.FileName,
        LevelsName,
        MeanName,
        CrossingsName,
        ProfileTables.IsovelocityName,
        SectionsName,
    ];

    /// <summary>Writes survey.json, the tables, sections.vtk and each profile's result, replacing any that are there.</summary>
    public static void Save(SurveyResult result, string folder, CancellationToken cancellation = default) =>
        Save(result, folder, folder, cancellation);

    /// <summary>Writes to a staging folder the files whose place will be <paramref name="output"/>.</summary>
    internal static void Save(SurveyResult result, string folder, string output, CancellationToken cancellation)
    {
        foreach (var section in result.Sections)
        {
            cancellation.ThrowIfCancellationRequested();
            ResultFolder.Save(section.Result, Path.Combine(folder, FolderOf(section.Name)));
        }

        WriteLevels(Path.Combine(folder, LevelsName), result);
        WriteCrossings(Path.Combine(folder, CrossingsName), result);
        WriteIsovelocities(Path.Combine(folder, ProfileTables.IsovelocityName), result);
        WriteMean(Path.Combine(folder, MeanName), result.MeanProfile);
        FenceDiagram.Write(Path.Combine(folder, SectionsName), result.Sections, result.Plan.Map.Frame);
        string summary = SurveySummary.Of(result, output);
        WholeFile.WriteText(Path.Combine(folder, SurveySummary.FileName), writer => writer.Write(summary));
    }

    internal static bool HoldsSurvey(string folder) =>
        File.Exists(Path.Combine(folder, SurveySummary.FileName))
        && !File.Exists(Path.Combine(folder, ResultFolder.ResultName));

    /// <summary>The names of the profiles that a saved survey inverted.</summary>
    internal static string[] ProfilesIn(string folder) =>
        HoldsSurvey(folder)
            ? ResultReader.Read(Path.Combine(folder, SurveySummary.FileName), (root, _) =>
                root.Items("profiles").Select(profile => Path.GetFileName(profile.Text("name"))).ToArray()
            )
            : throw InputException.In(
                folder,
                $"this folder has no {SurveySummary.FileName}. Give the folder that 'somma survey -o' wrote."
            );

    /// <summary>A profile's result folder, relative to the survey's.</summary>
    internal static string FolderOf(string profile) => Path.Combine("profiles", profile);

    /// <summary>Metres east and north, and then the feet or the degrees that the profiles were placed in.</summary>
    private static CsvColumn[] OnMap(Func<int, (double East, double North)> place, SurveyResult result) =>
        [.. MapColumns.Of(place, new()), .. MapColumns.AsGiven(result.Plan.Map.Frame, place)];

    private static void WriteLevels(string path, SurveyResult result)
    {
        var levels =
            from section in result.Sections
            from level in section.Result.Levels.Index()
            select (Profile: section.Name, Level: level.Item, Chosen: level.Index == section.Result.ChosenLevel);
        var rows = levels.ToList();
        CsvFile.Write(
            path,
            rows.Count,
            CsvColumn.Text("profile", i => rows[i].Profile),
            CsvColumn.Text("level", i => rows[i].Level.Name),
            CsvColumn.Number("parameters", i => rows[i].Level.Parameters),
            CsvColumn.Number("aic", i => rows[i].Level.Aic, figures: 7),
            CsvColumn.Number("rms_s", i => rows[i].Level.Rms, figures: 5),
            CsvColumn.Number("chosen", i => rows[i].Chosen ? 1 : 0)
        );
    }

    private static void WriteMean(string path, IReadOnlyList<MeanVelocity> rows) =>
        CsvFile.Write(
            path,
            rows.Count,
            CsvColumn.Number("depth_m", i => rows[i].Depth, figures: 7),
            CsvColumn.Number("velocity_m_s", i => rows[i].Velocity, figures: 6),
            CsvColumn.Number("sigma_m_s", i => rows[i].Sigma, figures: 4),
            CsvColumn.Number("profiles", i => rows[i].Profiles)
        );

    private static void WriteCrossings(string path, SurveyResult result)
    {
        var rows = result.Crossings;
        CsvColumn[] columns =
        [
            CsvColumn.Text("first", i => rows[i].First.Name),
            CsvColumn.Text("second", i => rows[i].Second.Name),
            .. OnMap(i => rows[i].Place, result),
            CsvColumn.Number("first_x_m", i => rows[i].FirstX, figures: 9),
            CsvColumn.Number("second_x_m", i => rows[i].SecondX, figures: 9),
            CsvColumn.Number("mismatch_m_s", i => rows[i].Mismatch, figures: 4),
            CsvColumn.Number("expected_m_s", i => rows[i].ExpectedMismatch, figures: 4),
            CsvColumn.Number("within_2_sigma_percent", i => 100 * rows[i].Agreement, figures: 3),
            CsvColumn.Number("ground_gap_m", i => Math.Round(rows[i].GroundGap, MetreDecimals)),
        ];
        CsvFile.Write(path, rows.Count, columns);
    }

    private static void WriteIsovelocities(string path, SurveyResult result)
    {
        var points =
            from velocity in result.Plan.Isovelocities.Index()
            from section in result.Sections
            from point in section.Isovelocities[velocity.Index].Points
            select (Section: section, Velocity: velocity.Item, Point: point);
        var rows = points.ToList();
        CsvColumn[] columns =
        [
            CsvColumn.Text("profile", i => rows[i].Section.Name),
            .. OnMap(i => rows[i].Section.Line.ToMap(rows[i].Point.X), result),
            .. ProfileTables.IsovelocityColumns(i => rows[i].Velocity, i => rows[i].Point),
        ];
        CsvFile.Write(path, rows.Count, columns);
    }
}
