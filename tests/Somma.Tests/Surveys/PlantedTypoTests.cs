using CsCheck;
using Somma.Surveys;
using Somma.Surveys.Suspects;
using Somma.Tests.Support;

namespace Somma.Tests.Surveys;

/// <summary>Each kind of typo, planted in seeded clean lines, is named, and nothing else is.</summary>
public class PlantedTypoTests
{
    private const int Lines = 20;

    [Fact]
    public void A_clean_line_has_no_suspect_and_no_delay() =>
        OnLines(
            (line, _) =>
            {
                var (survey, suspects) = SurveyChecks.Examine(new(line.Picks));
                Assert.Empty(suspects.Select(s => s.Warning));
                Assert.DoesNotContain(survey.Warnings, w => w.Contains("--common-delay") || w.Contains("layout"));
            }
        );

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    [InlineData(10)]
    [InlineData(-1)]
    public void A_wild_elevation_is_named_and_left_out(double factor) =>
        OnLines(
            (line, random) =>
            {
                bool ofShot = random.Next(2) == 0;
                var sensor = AnyOf(ofShot ? line.Shots : line.Receivers, random);
                var typed = sensor with { Elevation = factor * sensor.Elevation };
                var suspect = OnlySuspect(ofShot ? line.WithShot(sensor, typed) : line.WithReceiver(sensor, typed));
                AssertNames(suspect, typed, sensor, line.Spacing);
                Assert.Equal(Suspect.WrongElevation, suspect.LeftOut);
            }
        );

    [Fact]
    public void An_elevation_a_few_spacings_out_is_named() =>
        OnLines(
            (line, random) =>
            {
                var receiver = AnyOf(line.Receivers, random);
                var typed = receiver with { Elevation = receiver.Elevation + (AnyOf([-3, 3], random) * line.Spacing) };
                AssertNames(OnlySuspect(line.WithReceiver(receiver, typed)), typed, receiver, line.Spacing);
            }
        );

    [Theory]
    [InlineData(1000)]
    [InlineData(10)]
    [InlineData(0.1)]
    [InlineData(-1)]
    public void A_mistyped_receiver_is_named_with_its_true_place(double factor) =>
        OnLines(
            (line, random) =>
            {
                var receiver = AnyOf(line.Receivers[8..], random);
                var typed = receiver with { X = (factor * receiver.X) + (line.Spacing / 1000) };
                AssertNames(OnlySuspect(line.WithReceiver(receiver, typed)), typed, receiver, 2 * line.Spacing);
            }
        );

    [Theory]
    [InlineData(1000)]
    [InlineData(10)]
    [InlineData(0.1)]
    [InlineData(-1)]
    public void A_mistyped_shot_is_named_with_its_true_place(double factor) =>
        OnLines(
            (line, random) =>
            {
                var shot = AnyOf(line.Shots[2..], random);
                var typed = shot with { X = factor * shot.X };
                AssertNames(OnlySuspect(line.WithShot(shot, typed)), typed, shot, 4 * line.Spacing);
            }
        );

    [Fact]
    public void A_shot_that_was_given_the_place_of_another_is_parted_from_it() =>
        OnLines(
            (line, _) =>
            {
                var suspect = OnlySuspect(line.WithShot(line.Shots[3], line.Shots[1]));
                Assert.Equal(
                    line.Picks.Where(p => p.Source == line.Shots[3]).Select(p => p.Line),
                    suspect.Picks.Select(p => p.Line)
                );
            }
        );

    [Fact]
    public void A_reversed_spread_is_named() =>
        OnLines(
            (line, random) =>
            {
                var shot = AnyOf([.. line.Shots[..2], .. line.Shots[^2..]], random);
                var turned = Turned(line.Receivers);
                var suspect = OnlySuspect([.. line.Picks.Select(p => p.Source == shot ? turned(p) : p)]);
                Assert.Equal(shot, Assert.Single(suspect.Sensors).Place);
                Assert.Contains("reversed", suspect.Warning);
            }
        );

    [Fact]
    public void A_reversed_cable_is_named() =>
        OnLines(
            (line, random) =>
            {
                var cable = AnyOf([.. line.Receivers.Chunk(12)], random);
                var suspect = OnlySuspect([.. line.Picks.Select(Turned(cable))]);
                Assert.Equal(cable, suspect.Sensors.Select(sensor => sensor.Place));
            }
        );

    [Theory]
    [InlineData(1000)]
    [InlineData(10)]
    [InlineData(0.1)]
    [InlineData(0.001)]
    public void A_time_with_its_decimal_point_moved_is_named(double factor) =>
        OnLines(
            (line, random) =>
            {
                var pick = AnyOf(Array.FindAll(line.Picks, p => p.Offset > 4 * line.Spacing), random);
                var suspect = OnlySuspect([
                    .. line.Picks.Select(p => p == pick ? p with { TimeA = factor * p.TimeA } : p),
                ]);
                Assert.Equal(pick.Line, Assert.Single(suspect.Picks).Line);
                Assert.Equal(Suspect.WrongTime, suspect.LeftOut);
            }
        );

    [Theory]
    [InlineData(1.5, 0.1)]
    [InlineData(100, 0.02)]
    [InlineData(1e5, 0.6)]
    public void Placeholders_are_named_however_many(double timesLatest, double share) =>
        OnLines(
            (line, random) =>
            {
                double placeholder = timesLatest * line.Picks.Max(p => p.Time);
                var unpicked = line.Picks.Where((_, i) => i == 9 || random.NextDouble() < share).ToHashSet();
                Pick[] picks = [.. line.Picks.Select(p => unpicked.Contains(p) ? p with { TimeA = placeholder } : p)];
                Assert.Equal(
                    unpicked.Select(p => p.Line).Order(),
                    OnlySuspect(picks).Picks.Select(p => p.Line).Order()
                );
                Assert.Null(TimeChecks.UnitDoubt(picks));
            }
        );

    [Fact]
    public void A_common_delay_is_measured() =>
        OnLines(
            (line, random) =>
            {
                // The delay of a trigger, or of a recorder, on a line small enough for it to matter.
                double delay = AnyOf([0.01, 0.05], random) * line.Spacing;
                var gathers = ShotGather.Of(line.Picks.Select(p => p with { TimeA = p.TimeA + delay }));
                Assert.Equal(
                    delay,
                    CommonDelay.Find(gathers.SelectMany(g => g.Sides()), ShotGather.Noise(gathers)) ?? 0,
                    0.1 * delay
                );
            }
        );

    [Theory]
    [InlineData(-9999, 1)]
    [InlineData(-32768, 6)]
    [InlineData(-999, 4)]
    [InlineData(0, 5)]
    [InlineData(1e5, 1)]
    public void Ground_points_with_no_data_are_named_and_dropped(double code, int count) =>
        OnLines(
            (line, random) =>
            {
                var lost = line.Receivers.Skip(random.Next(line.Receivers.Length)).Take(count).ToList();
                var ground = new Ground(line.Receivers.Select(p => lost.Contains(p) ? p with { Elevation = code } : p));
                var survey = SurveyChecks.Screen(new(line.Picks) { Topography = ground });
                Assert.Equal(line.Receivers.Except(lost), survey.Topography!.Points);
                Assert.Contains(Invariant($"at x = {lost[0].X:0.##} m"), survey.Warnings[0]);
                Assert.Equal(line.Picks, survey.Picks);
            }
        );

    private static void OnLines(Action<RandomLine, Random> property) =>
        Seeded.Check(
            Gen.Int.Select(seed => new Random(seed)),
            random => property(RandomLine.Of(random), random),
            Lines
        );

    private static T AnyOf<T>(T[] items, Random random) => items[random.Next(items.Length)];

    /// <summary>Gives a pick the receiver at the other end of a run.</summary>
    private static Func<Pick, Pick> Turned(Position[] run) =>
        pick =>
            run.Contains(pick.Receiver) ? pick with { Receiver = run[^(1 + Array.IndexOf(run, pick.Receiver))] } : pick;

    /// <summary>The one suspect, which has its warning, and which a second screening leaves as it is.</summary>
    private static Suspect OnlySuspect(Pick[] picks)
    {
        var (once, suspects) = SurveyChecks.Examine(new(picks));
        Assert.Contains(Assert.Single(suspects.Select(s => s.Warning)), once.Warnings);
        Assert.Equal(once.Warnings, SurveyChecks.Screen(once).Warnings);
        return suspects[0];
    }

    private static void AssertNames(Suspect suspect, Position typed, Position truth, double tolerance)
    {
        Assert.Equal(typed, Assert.Single(suspect.Sensors).Place);
        Assert.True(suspect.LikelyPlace?.DistanceTo(truth) <= tolerance, $"{suspect.Warning} The truth is {truth}.");
    }
}
