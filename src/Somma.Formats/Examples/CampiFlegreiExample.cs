using Somma.Compute;
using Somma.Formats.Tables;
using Somma.Formats.Waveforms;
using Somma.Models;
using Somma.Synthetics;

namespace Somma.Formats.Examples;

/// <summary>Writes the synthetic air-gun records of a caldera, and its model with and without the bodies that bend the rays.</summary>
internal static class CampiFlegreiExample
{
    public static void Write(string folder, Execution execution)
    {
        var truth = SyntheticCaldera.WithBodies();
        WriteModel(Path.Combine(folder, "model.csv"), SyntheticCaldera.Smooth());
        WriteModel(Path.Combine(folder, "true-model.csv"), truth);
        const string Label = "Synthetic air-gun records from Somma's Campi Flegrei example.";
        SegyWriter.Write(Path.Combine(folder, "shots.sgy"), AirGunSurvey.Records(truth, execution), Label);
        SegyWriter.Write(Path.Combine(folder, "shore.sgy"), AirGunSurvey.ShoreRecords(truth, execution), Label);
    }

    private static void WriteModel(string path, VelocityVolume model)
    {
        int columns = model.East.Length;
        int rows = model.North.Length;
        CsvFile.Write(
            path,
            model.Velocity.Length,
            CsvColumn.Number("east_m", node => model.East[node % columns]),
            CsvColumn.Number("north_m", node => model.North[node / columns % rows]),
            CsvColumn.Number("depth_m", node => -model.Elevation[node / columns / rows]),
            CsvColumn.Number("velocity_m_s", node => model.Velocity[node])
        );
    }
}
