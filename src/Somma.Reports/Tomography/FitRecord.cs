using Somma.Surveys;
using Somma.Tomography;

namespace Somma.Reports.Tomography;

/// <summary>How a section or a volume fits its picks, and how it came to.</summary>
/// <param name="Arrivals">Every pick, with its computed time.</param>
/// <param name="Rms">The RMS residual, in seconds.</param>
/// <param name="Noise">The standard error of a typical pick.</param>
/// <param name="Levels">From coarse to fine.</param>
/// <param name="ChosenLevel">The index of the one that was kept.</param>
internal sealed record FitRecord(
    Arrival[] Arrivals,
    double Rms,
    double Noise,
    IReadOnlyList<Level> Levels,
    int ChosenLevel
)
{
    public bool IsVolume { get; private init; }

    public IEnumerable<Pick> Picks => Arrivals.Select(arrival => arrival.Pick);

    public static FitRecord Of(TomographyResult result) =>
        new(Arrival.Of(result), result.Rms, result.Noise, result.Levels, result.ChosenLevel);

    public static FitRecord Of(VolumeResult result)
    {
        Arrival[] arrivals =
        [
            .. result.Survey.Picks.Zip(result.ComputedTimes, (pick, time) => new Arrival(pick, time)),
        ];
        return new(arrivals, result.Rms, result.Noise, result.Levels, result.Levels.Count - 1) { IsVolume = true };
    }

    public double OffsetOf(Pick pick) => IsVolume ? pick.TrueOffset : pick.Offset;
}
