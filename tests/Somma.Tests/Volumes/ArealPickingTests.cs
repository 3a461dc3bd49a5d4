using Somma.Compute;
using Somma.Formats.Picks;
using Somma.Formats.ShotRecords;
using Somma.Reports.Records;
using Somma.Signals;
using Somma.Signals.Picking;
using Somma.Surveys;
using Somma.Tests.Signals.Picking;
using Somma.Tests.Support;

namespace Somma.Tests.Volumes;

public sealed class ArealPickingTests : IDisposable
{
    private static readonly Point3D[] Shots = [new(48, 53, 0), new(5, 20, 0)];
    private static readonly Point3D[] Receivers = Area.Square(12, margin: 0);

    private readonly Scratch _scratch = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void Records_over_an_area_are_picked_in_fans_and_keep_their_places()
    {
        var picked = FirstBreakPicking.Run(Records(), cancellation: Cancellation);
        RecordPicks.Write(picked, _scratch["picks.csv"]);

        var picks = PickFile.ReadVolume([_scratch["picks.csv"]]).Picks;
        double[] errors =
        [
            .. picks
                .Where(pick => pick.TimeA is not null)
                .Select(pick => Math.Abs(pick.Time - Time(pick)) / SyntheticLine.Hammer.Period),
        ];
        Assert.All(picked.Records, fan => Assert.InRange(fan.Traces.Count, 20, 72));
        Assert.Equal(Receivers.ToHashSet(), picks.Select(pick => pick.ReceiverPoint).ToHashSet());
        Assert.InRange(errors.Length, 0.97 * picked.TraceCount, picked.TraceCount);
        Assert.InRange(errors.Quantile(0.95), 0, 0.1);
    }

    [Fact]
    public void Their_table_is_put_back_on_the_same_traces_and_the_editor_keeps_the_northings()
    {
        var records = Records();
        string table = Area.Write(
            _scratch,
            Area.Pairs(Shots, Receivers).Select(pick => pick with { TimeA = Time(pick) })
        );

        var read = RecordPicks.Read(table, records);
        var report = RecordReport.Write(read, table, new() { Sections = false }, cancellation: Cancellation);

        Assert.Equal(read.TraceCount, read.FirstArrivals);
        Assert.All(read.Picks, pick => Assert.Equal(Time(pick), pick.Time, tolerance: 1e-9));
        Assert.Contains("receiver_y_m", File.ReadAllText(report.Editor!));
    }

    public void Dispose() => _scratch.Dispose();

    /// <summary>A layer on a refractor that dips north, so that traces at one offset differ by up to a period.</summary>
    private static double Time(Pick pick)
    {
        double delay = 0.016 + (0.00016 * (pick.SourceY + pick.ReceiverY));
        return Math.Min(pick.TrueOffset / 600, delay + (pick.TrueOffset / 1800));
    }

    private static ShotRecordSet Records()
    {
        var random = new RandomStream(seed: 3);
        Trace Record(Pick pick) => SyntheticLine.Hammer.Shots.Record(pick with { TimeA = Time(pick) }, random);
        return ShotRecordReader.Arrange([.. Area.Pairs(Shots, Receivers).Select(Record)], new() { Areal = true });
    }
}
