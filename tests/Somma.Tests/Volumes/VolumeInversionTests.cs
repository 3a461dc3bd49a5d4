using Somma.Compute;
using Somma.Models.Volumes;
using Somma.Surveys;
using Somma.Tests.Layers;
using Somma.Tests.Support;
using Somma.Tomography;
using Somma.Tomography.Volumes;

namespace Somma.Tests.Volumes;

public class VolumeInversionTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void A_slow_body_comes_back_where_it_is_and_the_intervals_hold()
    {
        var result = SlowBody.Result;
        var readings = (
            from place in Area.Square(9, margin: 10)
            from depth in Line.Spaced(1, 25, 7)
            let point = place with
            {
                Elevation = -depth,
            }
            let reading = result.At(point.East, point.North, point.Elevation)!.Value
            select (Reading: reading, Truth: Area.WithBody(point))
        ).ToList();
        double inBody = result.At(Area.Body.East, Area.Body.North, Area.Body.Elevation)!.Value.Velocity;

        Assert.InRange(readings.Average(at => Math.Abs((at.Reading.Velocity / at.Truth) - 1)), 0, 0.02);
        Assert.InRange(readings.Average(at => at.Reading.Low < at.Truth && at.Truth < at.Reading.High ? 1 : 0), 0.8, 1);
        Assert.InRange(readings.Select(at => at.Reading.Sigma / at.Truth).Median(), 0, 0.04);
        Assert.InRange(inBody / Area.Background(-Area.Body.Elevation), 0.75, 0.88);
        Assert.InRange(result.Noise / Area.Noise, 0.8, 1.4);
    }

    [Fact]
    public void Soil_on_bedrock_is_warned_of_and_its_intervals_allow_for_the_step()
    {
        const double Soil = 500;
        const double Rock = 2500;
        const double Top = 8;
        Pick[] pairs = Area.Pairs(Area.Square(3, margin: 9), Area.Square(7, margin: 0));
        double Time(Pick pick) => Refraction.OverFlatLayers(pick.TrueOffset, [Soil, Rock], [0, Top]);
        var result = VolumeInversion.Run(
            new(Area.WithNoise(pairs, [.. pairs.Select(Time)])),
            new() { CellSize = 20 },
            cancellation: Cancellation
        );

        bool Holds(double depth)
        {
            var reading = result.At(50, 50, -depth)!.Value;
            double truth = depth < Top ? Soil : Rock;
            return reading.Low < truth && truth < reading.High;
        }

        Assert.Contains(result.Warnings, warning => warning.Contains("rises steeply"));
        Assert.DoesNotContain(SlowBody.Result.Warnings, warning => warning.Contains("rises steeply"));
        Assert.InRange(Line.Spaced(2.5, 11.5, 10).Count(Holds), 8, 10);
    }

    [Fact]
    public void A_late_clock_is_named_and_its_delay_found()
    {
        var result = SlowBody.Result;
        var late = result.ReceiverDelays.MaxBy(found => found.Delay)!;

        Assert.Equal((SlowBody.LateReceiver.East, SlowBody.LateReceiver.North), (late.Position.X, late.Y));
        Assert.Equal(SlowBody.ClockError, late.Delay, tolerance: 0.0005);
        Assert.Contains(result.Warnings, warning =>
            warning.Contains($"1 receiver are shifted: the one at {SlowBody.LateReceiver.Label}")
        );
        Assert.InRange(
            result.ReceiverDelays.Where(found => found.Delay < late.Delay).Max(found => Math.Abs(found.Delay)),
            0,
            0.0005
        );
    }

    [Fact]
    public void Ground_below_the_rays_is_unsampled_and_has_wide_errors()
    {
        var result = SlowBody.Result;
        var deep = result.At(0, 0, -0.95 * result.Solution.Domain.Thickness)!.Value;

        Assert.Equal(0, deep.Coverage);
        Assert.InRange(deep.Sigma / deep.Velocity, 0.099, 1);
        Assert.Null(result.At(50, 50, elevation: 1));
        Assert.Null(result.At(500, 50, elevation: -1));
    }

    [Fact]
    public void Ground_between_two_crossing_panels_of_boreholes_is_unsampled()
    {
        Point3D[] Hole(double x, double y) =>
            [.. Line.Spaced(-5, -60, 8).Select(elevation => new Point3D(x, y, elevation))];
        Pick[] picks = Area.InGradient([
            .. Area.Pairs(Hole(0, 0), Hole(30, 30)),
            .. Area.Pairs(Hole(30, 0), Hole(0, 30)),
        ]);

        var result = VolumeInversion.Run(
            new(picks),
            new() { CellSize = 3, MaximumLevels = 2 },
            cancellation: Cancellation
        );

        var onPanel = result.At(8, 8, -30)!.Value;
        Assert.InRange(onPanel.Coverage, 3, picks.Length);
        Assert.InRange(onPanel.Velocity / Area.Background(30), 0.96, 1.04);
        Assert.Equal(0, result.At(15, 1, -30)!.Value.Coverage);
        Assert.DoesNotContain(result.Warnings, warning => warning.Contains("its neighbours"));
    }

    [Fact]
    public void Air_guns_over_seafloor_stations_give_the_velocity_under_the_water()
    {
        const double Water = 1500;
        const double Rock = 3000;
        const double Depth = 8;
        var guns = Area.Square(6, margin: 0);
        var stations = Area.Square(2, margin: 22).Select(place => place with { Elevation = -Depth });

        // The head wave along the seafloor, where it is the first arrival.
        Pick HeadWave(Pick pick) =>
            pick with
            {
                TimeA =
                    (pick.SourcePoint.MapDistanceTo(pick.ReceiverPoint) / Rock)
                    + (Depth * Math.Sqrt(Math.Pow(Water, -2) - Math.Pow(Rock, -2))),
            };
        Pick[] picks = [.. Area.Pairs(guns, stations).Where(pick => pick.TrueOffset > 2 * Depth).Select(HeadWave)];

        var result = VolumeInversion.Run(
            new(picks),
            new() { WaterVelocity = Water, MaximumLevels = 2 },
            cancellation: Cancellation
        );

        Assert.Equal(-Depth, result.GroundAt(50, 50), tolerance: 1e-6);
        Assert.InRange(result.At(50, 50, -Depth - 0.2)!.Value.Velocity / Rock, 0.98, 1.02);
    }

    [Fact]
    public void A_t_C_keeps_first_arrivals_from_coming_later()
    {
        // Only short offsets are picked, so nothing else tells of the fast ground that the bounds at long ones need.
        Pick Reading(Pick pick) => pick.TrueOffset < 40 ? pick : pick with { TimeA = null, TimeC = pick.TimeA + 0.001 };
        Pick[] picks =
        [
            .. Area.InGradient(Area.Pairs(Area.Square(2, margin: 20), Area.Square(8, margin: 0))).Select(Reading),
        ];
        picks = Array.FindAll(picks, pick => pick.TrueOffset is < 40 or > 90);

        var result = VolumeInversion.Run(new(picks), new() { CellSize = 20 }, cancellation: Cancellation);

        double[] lateness = [.. picks.Zip(result.ComputedTimes, (pick, time) => time - pick.TimeC).OfType<double>()];
        Assert.InRange(result.Levels[^1].EffectiveParameters, 1, result.PicksUsed);
        Assert.NotEmpty(lateness);
        Assert.InRange(lateness.Max(), -1, 2 * Area.Noise);
        Assert.InRange(result.At(50, 50, -15)!.Value.Velocity / Area.Background(15), 0.9, 1.3);
    }

    [Fact]
    public void A_ray_s_derivatives_are_those_of_its_time()
    {
        var domain = new VolumeDomain(
            GroundSurface.Flat(0),
            new(-5, 105, -5, 105),
            Thickness: 60,
            SurfaceScale: 10,
            Water: null
        );
        var space = VolumeSpace.Grid(domain, cell: 10, rows: 16);
        var rays = new VolumeRays(
            space,
            Area.Pairs(Area.Square(2, margin: 9), Area.Square(3, margin: 0)),
            MeshSize.For(space, isLast: true)
        );
        double[] before = space.Sample(point => Area.Background(-point.Elevation));
        double[] change = [.. space.Sample(Area.WithBody).Zip(before, (with, without) => (with - without) / 10)];

        var (times, rows) = rays.Trace(before, Line.OneThread);
        double[] after = rays.Times([.. before.Zip(change, (value, step) => value + step)], Line.OneThread);

        double[] found = [.. after.Zip(times, (late, early) => late - early)];
        var predicted = rows.Select(row =>
            row.Scattered!.Columns.Zip(row.Scattered.Values, (node, slope) => slope * change[node]).Sum()
        );
        Assert.InRange(Line.RmsDifference(found, predicted) / found.Rms(), 0, 0.1);
    }

    [Theory]
    [InlineData("--layers 2", "no layers, interfaces or borehole ties in three dimensions")]
    [InlineData("--preset zollo2002", "A volume has one method")]
    [InlineData("--cell-size 0.001", "GB of memory")]
    [InlineData("--cell-size 1e-12", "GB of memory")]
    [InlineData("--cell-size 5000", "wider than the survey")]
    [InlineData("--bottom 5", "It is an elevation, positive up, not a depth")]
    public void What_a_volume_cannot_do_is_refused(string flags, string message)
    {
        using var scratch = new Scratch();
        string picks = Area.Write(
            scratch,
            Area.InGradient(Area.Pairs(Area.Square(2, margin: 9), Area.Square(4, margin: 0)))
        );

        var outcome = Outcome.OfSomma([
            "invert",
            picks,
            "--dimensions",
            "3",
            "-o",
            scratch["out"],
            .. flags.Split(' '),
        ]);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(message, outcome.Error);
    }
}
