using Somma.Formats.Results;
using Somma.Models;
using Somma.Surveys;
using Somma.Tomography.Volumes;
using Somma.Traveltimes.Volume;

namespace Somma.Formats.Volumes;

/// <summary>Reads velocities in three dimensions for a survey, to start its inversion from or to compute its times through.</summary>
public static class VolumeModelFile
{
    /// <summary>A result is resampled at this many steps along each side of its map, and at the next from its top to its bottom.</summary>
    private const int StepsAcross = 100;
    private const int StepsDown = 200;

    /// <summary>Reads a volume's result folder, netCDF, a tomoDD model, or a table of nodes or of layers.</summary>
    /// <param name="path">The folder or file. Depths in a file count from elevation 0.</param>
    /// <param name="survey">The survey into whose metres the model is brought.</param>
    /// <param name="warnings">Receives what had to be assumed, and what looks wrong.</param>
    /// <exception cref="InputException">The file is none of those, or the survey does not lie on it.</exception>
    public static VelocityVolume Read(string path, VolumeSurvey survey, ICollection<string>? warnings = null)
    {
        ArgumentNullException.ThrowIfNull(survey);
        warnings ??= [];
        var model = Directory.Exists(path)
            ? Resampled(VolumeFolder.ReadSolution(path), survey.Projection)
            : ModelFile.Read(path, variable: null, datum: 0, warnings);
        if (model.Geographic && survey.Projection is null)
        {
            throw InputException.In(
                path,
                "the model is in degrees, and the picks are in metres. Give the picks' latitudes and longitudes."
            );
        }

        if (survey.Projection is { } origin && !model.Geographic && !model.Volume.IsLayered)
        {
            warnings.Add(
                $"{path} is in metres and the picks are in degrees, so its x and y are taken to count from the survey's middle, "
                    + Invariant($"at latitude {origin.Latitude:F5}°, longitude {origin.Longitude:F5}°.")
            );
        }

        Point3D[] sensors = survey.Sensors();
        return ModelPlacement.Place(model, survey.Projection, sensors, "give elevations in their place", warnings);
    }

    /// <summary>Where both surveys were in degrees the result is too, since each has an origin of its own.</summary>
    internal static EarthModel Resampled(VolumeSolution solution, MapProjection? wanted)
    {
        static double[] Evenly(double from, double to, int steps) =>
            [.. Enumerable.Range(0, steps + 1).Select(n => double.Lerp(from, to, (double)n / steps))];
        var domain = solution.Domain;
        var projection = wanted is null ? null : solution.Survey.Projection;
        Point3D InFile(double east, double north)
        {
            var (latitude, longitude) = projection?.ToGeographic(east, north) ?? (north, east);
            double centre = projection?.Longitude ?? longitude;
            return new(centre + Math.IEEERemainder(longitude - centre, 360), latitude, 0);
        }

        double VelocityAt(Point3D node)
        {
            var (east, north) = projection?.ToLocal(node.North, node.East) ?? (node.East, node.North);
            return solution.Best.VelocityAt(new(east, north, node.Elevation));
        }

        var box = MapBox.Of([InFile(domain.Map.West, domain.Map.South), InFile(domain.Map.East, domain.Map.North)]);
        var volume = VelocityVolume.Sampled(
            Evenly(box.West, box.East, StepsAcross),
            Evenly(box.South, box.North, StepsAcross),
            Evenly(domain.Elevations().Min() - domain.Thickness, domain.Top, StepsDown),
            VelocityAt
        );
        return new(volume, Geographic: projection is not null);
    }
}
