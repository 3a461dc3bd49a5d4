using Somma.Formats.Picks;
using Somma.Surveys;
using Somma.Tests.Support;

namespace Somma.Tests.Volumes;

/// <summary>Faults planted in a sound areal survey, and what somma info says of each.</summary>
public sealed class AreaChecksTests : IDisposable
{
    private static readonly Point3D[] Shots = Area.Square(4, margin: 9);
    private static readonly Point3D[] Receivers = Area.Square(9, margin: 0);
    private static readonly Pick[] Sound = Area.InGradient(Area.Pairs(Shots, Receivers));

    private readonly Scratch _scratch = new();

    [Fact]
    public void A_sound_survey_has_no_warning_and_its_figures_are_drawn()
    {
        var outcome = Outcome
            .OfSomma("info", Area.Write(_scratch, Sound), "--dimensions", "3", "-o", _scratch["seen"])
            .Succeeded();

        Assert.Contains("Nothing looks wrong.", outcome.Output);
        Assert.Contains("from above, from the south", File.ReadAllText(_scratch["seen/report.html"]));
    }

    [Fact]
    public void Without_the_flag_an_area_is_a_section_whose_warning_names_the_flag()
    {
        string output = Outcome.OfSomma("info", Area.Write(_scratch, Sound)).Succeeded().Output;

        Assert.Contains("--dimensions 3", output);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_sensor_with_its_coordinates_exchanged_is_named_and_left_out(bool isShot)
    {
        var place = isShot ? Shots[2] : Receivers[16];
        var summary = Inspect(Moved(place, new(place.North, place.East, 0)));

        Assert.Contains("has times that belong to another place", Assert.Single(summary.Suspects).Finding);
        Assert.Equal(isShot ? Receivers.Length : Shots.Length, Sound.Length - summary.PicksUsed);
    }

    [Fact]
    public void The_ends_of_a_reversed_cable_are_named()
    {
        Point3D[] cable = Receivers[27..36];
        Point3D Turned(Point3D receiver) =>
            Array.IndexOf(cable, receiver) is >= 0 and var n ? cable[^(n + 1)] : receiver;

        var summary = Inspect(
            Sound.Select(pick => Pick.Between(pick.SourcePoint, Turned(pick.ReceiverPoint)) with { TimeA = pick.TimeA })
        );

        Assert.Contains(summary.Suspects, suspect => suspect.Finding.Contains(cable[0].Label));
        Assert.Contains(summary.Suspects, suspect => suspect.Finding.Contains(cable[^1].Label));
        Assert.All(summary.Suspects, suspect => Assert.Contains(suspect.Picks[0].ReceiverPoint, cable));
    }

    [Theory]
    [InlineData(0, 0, 150, "above its neighbours")]
    [InlineData(5000, 0, 0, "picks are left out")]
    public void A_mistyped_receiver_is_named(double east, double north, double up, string message)
    {
        var place = Receivers[40];
        var wrong = new Point3D(place.East + east, place.North + north, up);

        Assert.Contains(Inspect(Moved(place, wrong)).Warnings, warning =>
            warning.Contains(message) && warning.Contains(wrong.Label)
        );
    }

    [Theory]
    [InlineData(9999, "cannot be true")]
    [InlineData(0.02, "far from the neighbouring picks")]
    public void A_wild_time_is_named_by_its_line(double time, string message)
    {
        const int Farthest = 80;
        var summary = Inspect(Sound.Select((pick, i) => i == Farthest ? pick with { TimeA = time } : pick));

        Assert.Contains(summary.Warnings, warning => warning.Contains(message) && warning.Contains("line 82"));
    }

    [Fact]
    public void A_late_shot_is_named()
    {
        var summary = Inspect(Sound.Select(pick => pick.SourcePoint == Shots[5] ? pick.EarlierBy(-0.008) : pick));

        Assert.Matches("1 shot look shifted: .* is (7\\.\\d+|8(\\.\\d+)?) ms late", Assert.Single(summary.Warnings));
    }

    [Fact]
    public void A_delay_of_every_shot_is_named() =>
        Assert.Contains(Inspect(Sound.Select(pick => pick.EarlierBy(-0.1))).Warnings, warning =>
            warning.Contains("--common-delay")
        );

    [Fact]
    public void Times_in_milliseconds_are_doubted() =>
        Assert.Contains(Inspect(Sound.Select(pick => pick with { TimeA = 1000 * pick.TimeA })).Warnings, warning =>
            warning.Contains("--time-unit ms")
        );

    [Fact]
    public void Weak_layouts_are_named()
    {
        Point3D[] line = [.. Line.Spaced(0, 100, 12).Select(x => new Point3D(x, x / 2, 0))];

        Assert.Contains(
            "along one line",
            Assert.Single(Inspect(Area.InGradient(Area.Pairs(line[..3], line))).Warnings)
        );
        Assert.Contains("shots are all at about one place", Assert.Single(Inspect(Sound[..Receivers.Length]).Warnings));
    }

    [Theory]
    [InlineData(0, 0, null)]
    [InlineData(-30, -30, "sensors lie above the topography")]
    [InlineData(30, 30, "were put on the topography")]
    [InlineData(0, -999, "The topography has a spike at (50, 50, -999)")]
    public void The_topography_is_set_against_the_sensors(double level, double middle, string? message)
    {
        const int Side = 61;
        var cells = Enumerable.Range(0, Side * Side).Select(n => n == Side * Side / 2 ? middle : level);
        string grid = _scratch.Write(
            "ground.asc",
            $"ncols {Side}\nnrows {Side}\nxllcenter -10\nyllcenter -10\ncellsize 2\n{string.Join(' ', cells)}\n"
        );

        var warnings = PickInspection.RunVolume([Area.Write(_scratch, Sound)], new() { Topography = grid }).Warnings;

        Assert.True(
            message is null ? warnings.Count == 0 : warnings.Any(warning => warning.Contains(message)),
            string.Join('\n', warnings)
        );
    }

    [Fact]
    public void Degrees_become_metres_that_keep_their_distances()
    {
        var projection = new MapProjection(40.8, 14.4);
        string Degrees(Point3D place)
        {
            var (latitude, longitude) = projection.ToGeographic(place.East, place.North);
            return Invariant($"{latitude},{longitude}");
        }

        var rows = Sound.Select(pick =>
            Invariant($"{Degrees(pick.SourcePoint)},{Degrees(pick.ReceiverPoint)},{pick.TimeA}\n")
        );
        string path = _scratch.Write(
            "degrees.csv",
            "source_latitude,source_longitude,receiver_latitude,receiver_longitude,t_a_s\n" + string.Concat(rows)
        );

        var survey = PickFile.ReadVolume([path]);

        Assert.Equal(Sound.Select(pick => pick.TrueOffset), survey.Picks.Select(pick => pick.TrueOffset), (a, b) =>
            Math.Abs(a - b) < 1e-3
        );
        Assert.Equal(
            Sound[1].ReceiverY - Sound[1].SourceY,
            survey.Picks[1].ReceiverY - survey.Picks[1].SourceY,
            tolerance: 0.01
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    public void The_unified_format_gives_three_coordinates_even_on_flat_ground(double elevation)
    {
        string path = _scratch.Write(
            "area.sgt",
            Invariant(
                $"3\n# x y z\n0 0 {elevation}\n30 40 {elevation}\n0 20 {elevation}\n2\n# s g t\n1 2 0.05\n1 3 0.02\n"
            )
        );

        Assert.Equal(
            [new(30, 40, elevation), new(0, 20, elevation)],
            PickFile.ReadVolume([path]).Picks.Select(pick => pick.ReceiverPoint)
        );
    }

    [Fact]
    public void A_shot_is_excluded_by_its_place_on_the_map()
    {
        var options = new PickFileOptions { ExcludeShots = [Invariant($"{Shots[5].East}/{Shots[5].North}")] };

        var leftOut = PickFile
            .ReadVolume([Area.Write(_scratch, Sound)], options)
            .Picks.Where(pick => pick.LeftOut is not null);

        Assert.Equal(Enumerable.Repeat(Shots[5], Receivers.Length), leftOut.Select(pick => pick.SourcePoint));
    }

    public void Dispose() => _scratch.Dispose();

    private static IEnumerable<Pick> Moved(Point3D from, Point3D to)
    {
        Point3D Stated(Point3D place) => place == from ? to : place;
        return Sound.Select(pick =>
            Pick.Between(Stated(pick.SourcePoint), Stated(pick.ReceiverPoint)) with
            {
                TimeA = pick.TimeA,
            }
        );
    }

    private PickSummary Inspect(IEnumerable<Pick> picks) => PickInspection.RunVolume([Area.Write(_scratch, picks)]);
}
