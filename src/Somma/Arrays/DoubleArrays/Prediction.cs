using Somma.Compute;
using Somma.Traveltimes.Volume;

namespace Somma.Arrays.DoubleArrays;

/// <summary>What a model says an array should see.</summary>
/// <param name="Times">The traveltime at each element, in seconds.</param>
/// <param name="Slowness">The plane wave that fits those times, which allows for sloping ground as the measurement does.</param>
internal sealed record Prediction(double[] Times, Slowness Slowness)
{
    /// <summary>With a vector added to the slowness, or on a linear array its part along the line.</summary>
    public Prediction Corrected(Slowness correction, ArrayGeometry geometry)
    {
        var seen = geometry.OnMap(geometry.InOwnFrame(correction));
        return this with { Slowness = new(Slowness.East + seen.East, Slowness.North + seen.North) };
    }

    /// <summary>By reciprocity one solution from the far element, shot or receiver, gives the times at a whole array.</summary>
    public static Prediction[] ForEnds(IReadOnlyList<ArrayEnd> ends, KnownVolume volume, Execution execution)
    {
        execution.Report("Solving traveltimes", 0);
        VolumePath[] paths =
        [
            .. ends.SelectMany(
                end => end.Record.Geometry.Positions,
                (end, element) => new VolumePath(end.Far.Position, element)
            ),
        ];
        double[] all = paths.Length == 0 ? [] : volume.Times(paths, execution, SolvedFrom.Sources);
        var predictions = new Prediction[ends.Count];
        int first = 0;
        foreach (var (e, end) in ends.Index())
        {
            var geometry = end.Record.Geometry;
            double[] times = all[first..(first + geometry.Count)];
            predictions[e] = new(times, geometry.OnMap(geometry.FitPlaneWave(times)));
            first += times.Length;
        }

        return predictions;
    }
}
