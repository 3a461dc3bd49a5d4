using Somma.Arrays;
using Somma.Arrays.DoubleArrays;
using Somma.Models;
using Somma.Signals;
using Somma.Surveys;
using Somma.Traveltimes.Volume;
using static Somma.Tests.Arrays.SyntheticArray;

namespace Somma.Tests.Arrays;

public class DoubleArrayTests
{
    private const double Rate = 200;

    // Velocity in m/s at the origin, and how it grows for each metre east and down.
    private const double SurfaceVelocity = 2400;
    private const double Tilt = 0.25;
    private const double Gradient = 0.6;

    private static readonly MapProjection Crater = new(40.827, 14.139);

    private static readonly Site[] Receivers = Sites[..12];

    /// <summary>Two clusters of six shots, 3 km to the south and to the west.</summary>
    private static readonly Site[] Shots = [.. Cluster(0, -3000), .. Cluster(-3000, 0)];

    private static IEnumerable<Site> Cluster(double east, double north) =>
        Enumerable.Range(0, 6).Select(i => new Site(east + (70 * (i % 3)), north + (90 * (i % 2)), 0));

    private static double Velocity(double east, double elevation) =>
        SurfaceVelocity + (Tilt * east) - (Gradient * elevation);

    private static double Traveltime(Site shot, Site receiver)
    {
        double g = double.Hypot(Tilt, Gradient);
        double r = double.Hypot(shot.East - receiver.East, shot.North - receiver.North);
        double product = Velocity(shot.East, 0) * Velocity(receiver.East, 0);
        return Math.Acosh(1 + (g * g * r * r / (2 * product))) / g;
    }

    private static Site Degrees(Site site)
    {
        var (latitude, longitude) = Crater.ToGeographic(site.East, site.North);
        return new(longitude, latitude, 0, geographic: true);
    }

    private static Trace Recording(string id, double seconds, IEnumerable<double> arrivals)
    {
        var random = new Random(id.Sum(c => c));
        var pulses = arrivals.Select(arrival => Pulse(arrival + 0.1)).ToArray();
        var samples = new double[(int)(seconds * Rate)];
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = pulses.Sum(pulse => pulse(i / Rate)) + (0.2 * (random.NextDouble() - 0.5));
        }

        return new(id, Rate, samples);
    }

    private static Trace UnderMicroseisms(Trace trace, int phase)
    {
        double[] samples = trace.Read(0, (int)trace.SampleCount);
        var swelling = samples.Select((sample, i) => sample + (100 * Math.Sin((1.2 * i / Rate) + phase)));
        return trace with { Samples = new SampleArray([.. swelling]) };
    }

    private static IEnumerable<Trace> ShotRecord(Site shot, int s) =>
        Receivers.Select(
            (receiver, r) =>
                Recording($"{s}#{r}", 3, [Traveltime(shot, receiver)]) with
                {
                    Shot = 101 + s,
                    Channel = r + 1,
                    Source = shot,
                    Receiver = receiver,
                }
        );

    private static DoubleArrayPlan ShotRecords() => new([.. Shots.SelectMany(ShotRecord)]) { SolverSpacing = 150 };

    private static EarthModel TrueModel =>
        new(VelocityVolume.Sampled([-5000, 2000], [-5000, 2000], [-3000, 0], p => Velocity(p.East, p.Elevation)));

    private static void AssertAgrees(DoubleArrayResult result)
    {
        Assert.Equal(4, result.Pairs.Sum(pair => pair.Ends.Count()));
        Assert.All(result.Pairs.SelectMany(pair => pair.Ends), end =>
        {
            Assert.InRange(end.BackAzimuthDeviation!.Value, -1, 1);
            Assert.InRange(end.SlownessDeviation!.Value / end.Observed.Slowness.Magnitude, -0.02, 0.02);
            Assert.False(end.BackAzimuthExceedsError);
        });
    }

    [Fact]
    public void A_lateral_gradient_turns_both_ends_off_the_straight_line_toward_the_fast_side()
    {
        var south = DoubleArrayAnalysis.Run(ShotRecords()).Pairs[0];

        // A ray in a gradient is a circle, which leaves its chord at both ends by arctan(g L / 2v).
        double turn = double.RadiansToDegrees(Math.Atan(Tilt * 3000 / (2 * SurfaceVelocity)));
        Assert.Equal(turn, south.AtSource!.BackAzimuthDeviation!.Value, 1.0);
        Assert.Equal(-turn, south.AtReceiver!.BackAzimuthDeviation!.Value, 1.0);
        Assert.All(south.Ends, end => Assert.True(end.BackAzimuthExceedsError));
    }

    [Theory]
    [InlineData("Picked")]
    [InlineData("Predicted")]
    public void The_true_model_explains_shot_records(string arrival) =>
        AssertAgrees(
            DoubleArrayAnalysis.Run(
                ShotRecords() with
                {
                    Model = TrueModel,
                    Arrival = Enum.Parse<ArrivalTime>(arrival),
                }
            )
        );

    [Fact]
    public void Continuous_records_are_cut_at_the_shot_times_and_a_model_in_degrees_is_projected()
    {
        double Fired(int shot) => 2 + (4.0013 * shot);
        Trace Continuous(Site site, int r)
        {
            var arrivals = Shots.Select((shot, s) => Fired(s) + Traveltime(shot, site));
            return Recording($"XX.R{r}..HHZ", 52, arrivals) with { Start = Epoch, Receiver = Degrees(site) };
        }

        Trace[] traces = [.. Receivers.Select(Continuous).Select(UnderMicroseisms)];
        var model = VelocityVolume.Sampled([14.07, 14.17], [40.78, 40.85], [-3000, 0], p =>
            Velocity(Crater.ToLocal(p.North, p.East).East, p.Elevation)
        );

        AssertAgrees(
            DoubleArrayAnalysis.Run(
                new(traces)
                {
                    Shots =
                    [
                        .. Shots.Select(
                            (shot, s) => new ShotEntry($"{s + 1}", Degrees(shot), Epoch.AddSeconds(Fired(s)))
                        ),
                    ],
                    Model = new(model, Geographic: true),
                    SolverSpacing = 150,
                }
            )
        );
    }

    [Fact]
    public void A_dead_central_receiver_is_not_used_as_the_reference()
    {
        var plan = ShotRecords();
        string central = DoubleArrayAnalysis.Run(plan).Pairs[0].AtSource!.Reference;

        var result = DoubleArrayAnalysis.Run(
            plan with
            {
                Model = TrueModel,
                Traces = [.. plan.Traces.Select(t => $"{t.Channel}" == central ? t.With(_ => 0) : t)],
            }
        );

        AssertAgrees(result);
        Assert.Contains(result.Warnings, warning => warning.Contains($"dead: receiver {central}"));
    }

    [Fact]
    public void A_single_named_shot_gives_only_the_receiver_end()
    {
        var pair = Assert.Single(
            DoubleArrayAnalysis.Run(ShotRecords() with { SourceArrays = [new("one", ["108"])] }).Pairs
        );

        Assert.Null(pair.AtSource);
        Assert.Equal(270, pair.AtReceiver!.Observed.BackAzimuth!.Value, 3.0);
    }

    [Fact]
    public void A_dense_grid_of_shots_is_cut_into_compact_groups_that_use_each_shot_once()
    {
        Element[] shots =
        [
            .. Enumerable.Range(0, 400).Select(i => new Element($"{i}", new(125 * (i % 20), 125 * (i / 20), 0), i)),
        ];

        var groups = Grouping.OfShots(shots, null, 500);

        Assert.Equal(shots, groups.SelectMany(group => group.Members).OrderBy(shot => shot.Index));
        Assert.All(groups, group => Assert.InRange(group.Members.Count, 1, 9));
        Assert.InRange(groups.Count(group => group.Members.Count == 9 && group.Radius < 300), 36, 44);
    }

    [Fact]
    public void A_plan_that_does_not_fit_its_records_is_refused_with_the_cause()
    {
        var plan = ShotRecords();
        (DoubleArrayPlan Plan, string Cause)[] cases =
        [
            (plan with { SourceArrays = [new("A", ["1-6"])] }, "matches no shot"),
            (plan with { ReceiverArrays = [new("A", ["1-6"], "9")] }, "not among its receivers"),
            (plan with { Model = TrueModel with { Geographic = true } }, "origin_latitude"),
            (
                plan with
                {
                    Model = new(VelocityVolume.Sampled([4e5, 5e5], [4e6, 5e6], [-100, 0], _ => 2000)),
                },
                "lies outside it"
            ),
            (plan with { Arrival = ArrivalTime.Predicted }, "need a model"),
            (plan with { Settings = new ArraySettings { Window = 30 } }, "runs past the end"),
            (plan with { Traces = [.. plan.Traces.Select(t => t with { Source = null })] }, "no shot positions"),
        ];

        Assert.All(cases, c =>
            Assert.Contains(c.Cause, Assert.Throws<InputException>(() => DoubleArrayAnalysis.Run(c.Plan)).Message)
        );
    }
}
