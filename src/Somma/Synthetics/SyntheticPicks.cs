using Somma.Compute;
using Somma.Surveys;

namespace Somma.Synthetics;

/// <summary>The picks of a study, along a line or over an area.</summary>
internal static class SyntheticPicks
{
    /// <summary>A pick with no time for every shot and every receiver that records it.</summary>
    public static List<Pick> Paths(SyntheticStudy study, Point3D[] shots, Point3D[] receivers)
    {
        string[] receiverNames = [.. receivers.Select((_, r) => Invariant($"R{r + 1}"))];
        List<Pick> paths = [];
        foreach (var (s, shot) in shots.Index())
        {
            string shotName = Invariant($"S{s + 1}");
            foreach (var (r, receiver) in receivers.Index())
            {
                double offset = shot.DistanceTo(receiver);
                if (offset > 0 && offset <= study.MaximumOffset)
                {
                    var path = new Pick(new(shot.East, shot.Elevation), new(receiver.East, receiver.Elevation))
                    {
                        SourceY = shot.North,
                        ReceiverY = receiver.North,
                        SourceName = shotName,
                        ReceiverName = receiverNames[r],
                    };
                    paths.Add(path);
                }
            }
        }

        Require.That(paths.Count > 0, "No receiver lies within max_offset of a shot. Raise it.");
        return paths;
    }

    public static Pick WithNoisyTime(SyntheticStudy study, Pick path, double time, RandomStream noise)
    {
        double error = double.Hypot(study.Noise, study.RelativeNoise * time);
        return path with
        {
            TimeA = SevenFigures(time + (error * noise.Gaussian())),
            Error = error > 0 ? SevenFigures(error) : null,
        };
    }

    /// <summary>To a tenth of a millimetre. Adding zero turns −0 into 0.</summary>
    public static double Rounded(double metres) => Math.Round(metres, 4) + 0.0;

    /// <summary>The conversion from float to decimal keeps seven significant figures. A huge value would overflow it.</summary>
    private static double SevenFigures(double value) => Math.Abs(value) < 1e15 ? (double)(decimal)(float)value : value;
}
