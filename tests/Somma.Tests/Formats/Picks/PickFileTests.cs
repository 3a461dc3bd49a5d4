using Somma.Formats.Picks;
using Somma.Surveys;
using Somma.Tests.Support;

namespace Somma.Tests.Formats.Picks;

public sealed class PickFileTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    private Survey Read(string text, PickFileOptions? options = null)
    {
        _scratch.Write("shots.geo", PickSamples.ShotsGeo);
        _scratch.Write("receivers.geo", PickSamples.ReceiversGeo);
        return PickFile.Read(_scratch.Write("picks.txt", text), options ?? new());
    }

    private Pick FirstPick(string text, PickFileOptions? options = null) => Read(text, options).Picks[0];

    private static string Resaved(string text, string separator, char decimalMark)
    {
        string ResavedLine(string line)
        {
            string[] fields = line.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries);
            return string.Join(separator, fields.Select(field => field.Replace('.', decimalMark)));
        }

        return string.Join("\r\n", text.Split('\n').Select(ResavedLine));
    }

    private static void AssertSample(Survey survey) =>
        Assert.Equal(
            [
                (new(0, 0), new(10, 0), 0.0125),
                (new(0, 0), new(20, 0), 0.021),
                (new Position(30, 0), new Position(20, 0), (double?)0.0115),
            ],
            survey.Picks.Where(p => p.LeftOut is null).Select(p => (p.Source, p.Receiver, p.TimeA))
        );

    [Fact]
    public void Every_format_is_told_by_its_content_also_after_a_spreadsheet_has_saved_it()
    {
        Assert.All(PickSamples.All, text => AssertSample(Read(text)));
        string[] withPoints = ["\t", ",", ", "];
        string[] withCommas = ["\t", ";", " "];
        foreach (string text in PickSamples.All)
        {
            Assert.All(withPoints, separator => AssertSample(Read(Resaved(text, separator, '.'))));
            Assert.All(withCommas, separator => AssertSample(Read(Resaved(text, separator, ','))));
        }
    }

    [Fact]
    public void A_title_above_any_format_is_passed_over() =>
        Assert.All(PickSamples.All, text => AssertSample(Read("Line 3, picked 2024-05-01\n\n" + text)));

    [Theory]
    [InlineData("4# n\n#x\tz\n0 0\n10 0\n20 0\n30 0\n3# n\n#g s t\n2 1 0.0125\n3 1 0.021\n3 4 0.0115\n0\n")]
    [InlineData(
        "6\n# x y z\n20 0 0\n99 0 0\n0 0 0\n10 0 0\n20 0 0\n30 0 0\n4\n# s g err t valid\n3 4 1e-3 1.25e-2 1\n3 1 1e-3 0.021 1\n3 2 0 0 0\n6 5 1e-3 0.0115 1\n"
    )]
    [InlineData("4\n#x\\sy\n0 0 A\n10 0 B\n20 0 C\n30 0 D\n3\n#s\\sg\\st/ms\n1 2 12.5 a\n1 3 21 b\n4 3 11.5 c\n")]
    [InlineData(
        """
            4
            0 0
            10 0
            20 0
            30 0
            3
            1 2 0.0125
            1 3 0.021
            4 3 0.0115
            """
    )]
    [InlineData(
        """
            4 points
            x z
            0 0
            10 0
            20 0
            30 0
            3 picks
            s g t
            1.0 2.0 0.0125
            1 3 0.021
            4 3 0.0115
            """
    )]
    [InlineData(
        """
            4
            #x
            0
            10
            20
            30
            3
            #s g t
            1 2 0.0125
            1 3 0.021
            4 3 0.0115
            """
    )]
    [InlineData("2024\n" + PickSamples.Table)]
    [InlineData(
        """
            Shot X (m);Geophone X (m);First break (ms)
            0;10;12,5
            0;20;21
            30;20;11,5
            """
    )]
    [InlineData(
        """
            tt,gx,sx,sy,gy
            0.0125,10,0,0,0
            0.021,20,0,0,0
            0.0115,20,30,0,0
            """
    )]
    [InlineData(
        "1996 0 3.0\n0 2 10.0\n0.0 24 0.0\n10.0 12.5 1 \n20.0 21.0 1 \n30.0 24 0.0\n20.0 11.5 1 \n0 0 \n 0 \n 0 0 \n"
    )]
    public void Variants_of_the_formats_give_the_same_picks(string text) => AssertSample(Read(text));

    [Theory]
    [InlineData("1 3 0.021", "1 5 0.021", "line 10: there is no point 5")]
    [InlineData("1 2 0.0125", "0 1 0.0125", "counts from 0")]
    [InlineData("3 # picks", "2000000000", "but 3 follow")]
    [InlineData("3 # picks", "2", "line 11")]
    [InlineData("4 # points", "3", "line 6")]
    [InlineData("4 # points", "5", "line 1: the count says 5 points, but 4 follow")]
    [InlineData("1 3 0.021", "1 3", "line 10")]
    [InlineData("20 0", "20 1 175", "line 5: the line has 3 numbers")]
    public void A_malformed_unified_file_is_refused_with_its_line(string good, string bad, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => Read(PickSamples.Unified.Replace(good, bad))).Message
        );

    [Fact]
    public void Milliseconds_under_a_heading_that_says_nothing_need_their_flag()
    {
        const string Text = """
            shot_x,receiver_x,time,error
            0,10,12.5,1
            0,20,21,1
            30,20,11.5,1
            """;
        Assert.Contains("--time-unit ms", Assert.Throws<InputException>(() => Read(Text)).Message);
        var survey = Read(Text, new() { TimeUnit = TimeUnit.Millisecond });
        AssertSample(survey);
        Assert.Equal(0.001, survey.Picks[0].Error);
    }

    [Fact]
    public void Each_column_keeps_its_own_unit()
    {
        var pick = Read(
            "source_x_km,source_elevation_ft,receiver_x_m,receiver_elevation_m,t_a_ms,error_s,snr\n0.5,100,0,30,250,0.002,9\n"
        ).Picks[0];
        Assert.Equal(
            new Pick(new(500, 30.48), new(0, 30))
            {
                TimeA = 0.25,
                Error = 0.002,
                Line = 2,
            },
            pick
        );
    }

    [Fact]
    public void Of_the_chosen_phases_the_earliest_at_each_trace_is_the_first_arrival()
    {
        const string Text = """
            0 1 0 0
            100 17 0.05 1
            150 25 0.05 1
            100 19 0.05 3
            100 17.5 0.05 5
            150 24 0.05 5
            0 0 0 -1
            """;
        Assert.Contains("--phases", Assert.Throws<InputException>(() => Read(Text)).Message);
        Assert.Contains(
            "no pick of phase 2",
            Assert.Throws<InputException>(() => Read(Text, new() { Phases = [2] })).Message
        );
        Assert.Equal(
            [null, "later than phase 5", "phase 3 not chosen", "later than phase 1", null],
            Read(Text, new() { Phases = [1, 5] }).Picks.Select(p => p.LeftOut)
        );
    }

    [Fact]
    public void Sensors_without_elevations_are_put_on_the_topography_and_others_stay()
    {
        var options = new PickFileOptions { Topography = _scratch.Write("ground.txt", "0 100\n40 108\n") };
        Assert.All([PickSamples.Rayinvr, PickSamples.Geometrics, PickSamples.Headless], text =>
            Assert.Equal(new(10, 102), Read(text, options).Picks[0].Receiver)
        );
        Assert.Equal(new(10, 102), Read(PickSamples.Table, options).Picks[0].Receiver);
        Assert.Equal(new(10, 0), FirstPick("sx,sz,gx,gz,t\n0,100,10,0,0.01\n", options).Receiver);
        Assert.Equal(new(0, 97), FirstPick("sx,source_depth,gx,t\n0,3,10,0.01\n", options).Source);
    }

    [Fact]
    public void Depths_are_counted_down()
    {
        const string Row = "\n0,1,5,2,40\n";
        Assert.Equal(new(5, -2), FirstPick("sx,source_depth_m,gx,receiver_depth_m,t_ns" + Row).Receiver);
        Assert.Equal(new(5, -2), FirstPick("sx,sz,gx,gz,t_ns" + Row, new() { Depths = true }).Receiver);
        Assert.Equal(new(20_000, -10), FirstPick("1\ns 0 2.5 1\nr 20 0.01 0 5 0.05\n").Receiver);
    }

    [Fact]
    public void A_table_without_times_is_read_only_if_none_are_needed()
    {
        Assert.Contains("t_a_s", Assert.Throws<InputException>(() => Read("source_x_m,receiver_x_m\n0,5\n")).Message);
        Assert.Null(FirstPick("source_x_m,receiver_x_m\n0,5\n", new() { RequireTimes = false }).TimeA);
    }

    [Theory]
    [InlineData(
        "source_easting,source_northing,source_elevation,receiver_easting,receiver_northing,receiver_elevation,t"
    )]
    [InlineData("sx,sy,sz,gx,gy,gz,t")]
    [InlineData("src_lon,src_lat,src_elev,rec_lon,rec_lat,rec_elev,t")]
    public void A_crooked_line_on_a_map_keeps_its_true_distances(string headings)
    {
        var line = new ProfileLine(0, 0, 52);
        var projection = new MapProjection(40.8, 14.4);
        (double East, double North) Map(double x) =>
            (line.ToMap(x).East + (3 * Math.Cos(x * Math.PI / 50)), line.ToMap(x).North);
        bool geographic = headings.Contains("lat");
        string Place(double x)
        {
            var (east, north) = Map(x);
            var (latitude, longitude) = projection.ToGeographic(east, north);
            return geographic
                ? Invariant($"{longitude},{latitude},7")
                : Invariant($"{east + 450_000},{north + 4_520_000},7");
        }

        double[] xs = [.. Enumerable.Range(1, 40).Select(i => 5.0 * i)];
        string groundHeadings = geographic ? "lon,lat,elevation" : "easting,northing,elevation";
        string ground = _scratch.Write("ground.csv", $"{groundHeadings}\n{Place(0)}\n{Place(200)}\n");
        var rows = xs.Select(x => Invariant($"{Place(0)},{Place(x)},{x / 1000}\n"));
        var survey = Read(headings + "\n" + string.Concat(rows), new() { Topography = ground });

        Assert.Equal(52, survey.Line!.AzimuthDegrees, 0.1);
        Assert.Equal(new(0, 7), survey.Picks[0].Source);
        Assert.Equal(200, survey.Topography!.Points[^1].X, 0.01);
        Assert.All(xs.Zip(survey.Picks), p =>
            Assert.Equal(
                double.Hypot(Map(p.First).East - Map(0).East, Map(p.First).North - Map(0).North),
                p.Second.TrueOffset,
                1e-4
            )
        );
        Assert.Contains(SurveyChecks.Screen(survey).Warnings, w => w.Contains("off the line"));
    }

    [Theory]
    [InlineData("koenigsee/koenigsee.sgt", 714)]
    [InlineData("fontaines_salees/picks.dat", 1829)]
    [InlineData("schilthorn/rst.data", 595)]
    [InlineData("refrapy_02/field_example_02.sgt", 207)]
    [InlineData("gimli_example_topo/example_topo.sgt", 641)]
    [InlineData("refrapy_vs/pick_comp.vs", 120)]
    [InlineData("marine_obs/ttimes.dat", 3553)]
    [InlineData("arrenaes/picks.csv", 702)]
    public void Field_data_needs_no_flags(string file, int usable) =>
        Assert.Equal(
            usable,
            SurveyChecks.Screen(PickFile.Read(Outside.Data("picks/" + file))).Picks.Count(p => p.LeftOut is null)
        );

    [Fact]
    public void The_bad_shot_at_Schilthorn_is_found() =>
        Assert.Contains(SurveyChecks.Screen(PickFile.Read(Outside.Data("picks/schilthorn/rst.data"))).Warnings, w =>
            w.Contains("x = 24.75 m") && w.Contains("early")
        );
}
