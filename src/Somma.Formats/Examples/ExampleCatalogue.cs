using Somma.Compute;
using Somma.Formats.Settings;
using Somma.Formats.Synthetics;
using Somma.Formats.Tables;
using Somma.Synthetics;

namespace Somma.Formats.Examples;

/// <summary>The examples that come with Somma.</summary>
public static class ExampleCatalogue
{
    private const string Zollo2000 =
        "invert DIR/picks.csv --topography DIR/topography.csv --preset zollo2000 -o DIR/result";

    /// <summary>Every example. All are synthetic.</summary>
    public static IReadOnlyList<Example> All { get; } =
    [
        new(
            "vesuvius",
            "A 40 km profile over a volcano, with t_A, t_B and t_C",
            "invert DIR/picks.csv --topography DIR/topography.csv -o DIR/result"
        ),
        new("vesuvius-survey", "Five profiles across one volcano", "survey DIR/plan.toml -o DIR/result", WriteStudy),
        new(
            "vesuvius-3d",
            "An areal survey of a volcano, to invert as a volume",
            "invert DIR/picks.csv --topography DIR/topography.asc --dimensions 3 -o DIR/result",
            WriteStudy
        ),
        new(
            "shot-records",
            "Hammer shots in SEG-Y, to pick and then invert",
            "pick DIR/records -o DIR/picks.csv",
            ShotRecordsExample.Write
        ),
        new("crosshole", "The crosshole test of Zollo et al. (2000)", Zollo2000, WriteStudy),
        new("global-offset", "The surface-line test of Zollo et al. (2000)", Zollo2000, WriteStudy),
        new(
            "campi-flegrei",
            "Air-gun shots on a small array, in a caldera that bends the rays",
            "double-array DIR/plan.toml -o DIR/result",
            CampiFlegreiExample.Write
        ),
    ];

    /// <summary>The example of a name, in any letter case.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public static Example Find(string name)
    {
        if (All.FirstOrDefault(e => e.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } example)
        {
            return example;
        }

        var names = All.Select(e => e.Name);
        string hint = Spelling.Nearest(name, names) is { } near
            ? $"Did you mean '{near}'?"
            : $"The examples are: {string.Join(", ", names)}.";
        throw new InputException($"There is no example named {TextFile.Quote(name)}. {hint}");
    }

    /// <summary>Adds the data of an example's study.toml to its folder.</summary>
    private static void WriteStudy(string folder, Execution execution)
    {
        var study = StudyFile.Read(Path.Combine(folder, "study.toml"));
        SyntheticFolder.Save(Synthesis.Run(study, cancellation: execution.Cancellation), folder);
    }
}
