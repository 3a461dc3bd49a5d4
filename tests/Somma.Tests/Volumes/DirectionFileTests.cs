using Somma.Formats.Arrays;
using Somma.Formats.Results;
using Somma.Surveys;
using Somma.Tests.Support;

namespace Somma.Tests.Volumes;

/// <summary>The direction table, and the flag that takes it.</summary>
public sealed class DirectionFileTests : IDisposable
{
    private const string Headings =
        "array_x_m,array_y_m,array_elevation_m,other_x_m,other_y_m,other_elevation_m,aperture_m,"
        + "back_azimuth_deg,slowness_s_km,back_azimuth_sigma_deg,slowness_sigma_s_km,element_offsets_m\n";

    private static readonly VolumeSurvey Survey = new(
        Area.InGradient(Area.Pairs(SmallArrays.Shots, SmallArrays.Centres))
    );

    private readonly Scratch _scratch = new();

    [Fact]
    public void A_row_without_an_error_in_azimuth_is_a_linear_array_and_gives_one_component()
    {
        string path = _scratch.Write(
            "d.csv",
            Headings + "50,50,0,0,0,0,8,270,0.7,,0.01,\n50,50,0,0,0,0,8,225,1,2,0.01,\n"
        );

        var directions = DirectionFile.AddTo(Survey, path).Directions;

        var along = Assert.Single(directions[0].Components());
        Assert.Equal((1, 0.7, 0.01), (along.East, along.Value, along.Sigma));
        Assert.Equal(2, directions[1].Components().Length);
    }

    [Theory]
    [InlineData("50,50,0,0,0,0,0,225,1,2,0.01,", "line 2: the aperture must be positive")]
    [InlineData("50,50,0,0,0,0,8,225,1,2,0,", "line 2: the errors must be positive")]
    [InlineData("50,50,0,0,0,0,8,225,1,2,0.01,(1 2)", "metres east, north and up")]
    [InlineData("50,50,0,0,0,0,8,225,1,2,0.01,(1 0 0)(2 0 0)(3 0 0)", "the elements form a line")]
    [InlineData("450050,50,0,450000,0,0,8,225,1,2,0.01,", "Give both in the same coordinates")]
    public void A_row_that_cannot_be_fitted_is_refused(string row, string message)
    {
        string path = _scratch.Write("d.csv", Headings + row);

        Assert.Contains(message, Assert.Throws<InputException>(() => DirectionFile.AddTo(Survey, path)).Message);
    }

    [Fact]
    public void A_table_in_degrees_comes_into_the_metres_of_the_picks()
    {
        var written = SmallArrays.Direction(new(50, 40, 3), new(0, 0, 0), new(0.6, 0.5)) with
        {
            ArrayName = "=north",
            Correlation = 0.25,
            Elements = [new(46, 40, 3), new(52, 43, 4), new(52, 37, 2)],
        };
        var origin = new MapProjection(40.8, 14.1);
        var (latitude, longitude) = origin.ToGeographic(20, 0);
        DirectionTable.Write(_scratch["d.csv"], [written], origin);

        var read = DirectionFile
            .AddTo(Survey with { Projection = new(latitude, longitude) }, _scratch["d.csv"])
            .Directions[0];

        Assert.InRange(read.Elements[1].DistanceTo(new(32, 43, 4)), 0, 0.01);
        Assert.Equal(("=north", 0.25), (read.ArrayName, read.Correlation));
    }

    [Fact]
    public void A_section_refuses_directions()
    {
        var outcome = Outcome.OfSomma(
            "invert",
            Area.Write(_scratch, Survey.Picks),
            "--directions",
            "d.csv",
            "-o",
            _scratch["r"]
        );

        Assert.Contains("Add --dimensions 3", outcome.Error);
    }

    [Fact]
    public void Directions_alone_correct_a_starting_model_and_need_one()
    {
        DirectionTable.Write(
            _scratch["d.csv"],
            SmallArrays.Through(point => Area.Background(-point.Elevation)),
            projection: null
        );
        string start = _scratch.Write("start.csv", "depth_m,velocity_m_s\n0,600\n60,2400\n");
        string[] command =
        [
            "invert",
            "--dimensions",
            "3",
            "--directions",
            _scratch["d.csv"],
            "--max-levels",
            "1",
            "-o",
            _scratch["r"],
        ];

        Assert.Contains("--start-model", Outcome.OfSomma(command).Error);
        Outcome.OfSomma([.. command, "--start-model", start, "--force"]).Succeeded();

        // The start is 15 % too slow at this depth.
        var result = VolumeFolder.Open(_scratch["r"], TestContext.Current.CancellationToken);
        Assert.Equal(1, result.At(50, 50, -22)!.Value.Velocity / Area.Background(22), tolerance: 0.05);
        Assert.Equal(0, result.PicksUsed);
        Assert.DoesNotContain("NaN ", File.ReadAllText(_scratch["r/report.html"]).Split("<script")[0]);
    }

    public void Dispose() => _scratch.Dispose();
}
