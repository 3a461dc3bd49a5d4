using Somma.Formats.Results;
using Somma.Formats.Tables;
using Somma.Formats.Volumes;
using Somma.Models;
using Somma.Studies;
using Somma.Tomography;

namespace Somma.Formats.Sections;

/// <summary>Reads a starting model: a result folder, a velocity table, or a table of velocity against depth alone.</summary>
public static class StartingModelFile
{
    private static readonly Column Depth = new("depth", Dimension.Length, "top", "z");

    /// <summary>The settings, with the file as their <see cref="InversionSettings.StartingModel"/> or <see cref="InversionSettings.StartingProfile"/>.</summary>
    /// <exception cref="InputException">The file is missing, or is none of those.</exception>
    public static InversionSettings Apply(
        string path,
        InversionSettings settings,
        CancellationToken cancellation = default
    )
    {
        if (Directory.Exists(path))
        {
            return settings with { StartingModel = ResultFolder.Open(path, cancellation).Velocity };
        }

        var table = Table.Read(
            path,
            [VelocityTable.X, Depth, VelocityTable.Velocity],
            new()
            {
                WithoutHeadings = count =>
                    count switch
                    {
                        2 => [Depth, VelocityTable.Velocity],
                        3 => [VelocityTable.X, null, VelocityTable.Velocity],
                        _ => null,
                    },
                Remedy =
                    "A starting model has the columns x_m, elevation_m and velocity_m_s, or just depth_m and velocity_m_s.",
            }
        );
        return table.Has(VelocityTable.X)
            ? settings with
            {
                StartingModel = VelocityTable.Read(path),
            }
            : settings with
            {
                StartingProfile = ReadProfile(table),
            };
    }

    private static VelocityProfile ReadProfile(Table table)
    {
        double[] depths = table.Numbers(Depth);
        double[] velocities = table.Numbers(VelocityTable.Velocity);
        for (int row = 0; row < depths.Length; row++)
        {
            if (depths[row] < (row > 0 ? depths[row - 1] : 0))
            {
                throw table.ErrorAt(
                    row,
                    "the depth is less than the one before, or negative. List depths below the ground, from the top down."
                );
            }
        }

        VelocityTable.CheckVelocities(table, velocities);
        return new(depths, velocities);
    }

    /// <summary>The same for a volume, which takes a model in three dimensions, or velocity against depth.</summary>
    internal static VolumePlan ApplyToVolume(string path, VolumePlan plan)
    {
        List<string> warnings = [.. plan.Survey.Warnings];
        var volume = VolumeModelFile.Read(path, plan.Survey, warnings);

        // A table of depths alone follows the ground, as it does in a section.
        return volume.IsLayered
            ? plan with
            {
                Settings = Apply(path, plan.Settings),
            }
            : plan with
            {
                Settings = plan.Settings with { StartingVolume = volume },
                Survey = plan.Survey with { Warnings = warnings },
            };
    }
}
