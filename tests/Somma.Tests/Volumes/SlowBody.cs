using Somma.Formats.Results;
using Somma.Surveys;
using Somma.Tests.Support;
using Somma.Tomography;

namespace Somma.Tests.Volumes;

/// <summary>One inversion that many tests read: 16 shots into 49 receivers over a slow body, with one receiver's clock late.</summary>
internal static class SlowBody
{
    public const double ClockError = 0.006;

    public static readonly Point3D[] Receivers = Area.Square(7, margin: 0);

    public static readonly Point3D LateReceiver = Receivers[18];

    private static readonly Lazy<VolumeResult> Inverted = new(() =>
    {
        Pick Late(Pick pick) => pick.ReceiverPoint == LateReceiver ? pick.EarlierBy(-ClockError) : pick;
        Pick[] picks = [.. Area.OverBody(Area.Pairs(Area.Square(4, margin: 9), Receivers)).Select(Late)];
        return VolumeInversion.Run(new(picks), new() { CellSize = 10 });
    });

    public static VolumeResult Result => Inverted.Value;

    /// <summary>Saves the result, and gives its folder.</summary>
    public static string SaveIn(Scratch scratch)
    {
        VolumeFolder.Save(Result, scratch["result"]);
        return scratch["result"];
    }
}
