using Somma.Compute;
using Somma.Formats.Picks;
using Somma.Formats.Sections;
using Somma.Models;
using Somma.Surveys;
using Somma.Tests.Support;
using Somma.Traveltimes;
using Somma.Traveltimes.Eikonal;

namespace Somma.Tests.Traveltimes;

public class EikonalTests
{
    private static readonly Ground Hilly = new(
        Line.Spaced(0, 10_000, 101).Select(x => new Position(x, 300 * Math.Sin(x / 900)))
    );

    [Fact]
    public void Times_in_a_gradient_match_the_closed_form_out_to_27_km()
    {
        static double Velocity(double x, double elevation) => 2000 - (0.5 * elevation);
        var table = new SectionGrid(new(0, 500, 61), new(-12_000, 200, 61), Velocity);
        Position[] borehole = [.. Line.Spaced(-100, -3000, 7).Select(elevation => new Position(9123, elevation))];
        Pick[] picks = Line.Pairs(
            [new(1013, 0), new(1111, -57), new(14_321, -2222), new(14_329, -2229)],
            [.. Line.On(Line.Flat, 300, 28_013, 50), .. borehole]
        );
        var times = Forward.Times(table, new(picks) { Topography = Line.Flat });
        Assert.InRange(Line.RmsDifference(times, picks.Select(p => Line.InGradient(p, 2000, 0.5))), 0, 0.0002);
    }

    [Fact]
    public void Halving_the_mesh_quarters_the_error()
    {
        var model = Line.Model(Line.Box(20_000, 8000), (_, elevation) => 2000 - (0.5 * elevation));
        Pick[] picks = Line.Pairs([new(1000, 0)], Line.On(Line.Flat, 4000, 19_000, 16));
        double Error(int rows) =>
            Line.RmsDifference(
                Line.Times(model, picks, 4 * rows, rows),
                picks.Select(p => Line.InGradient(p, 2000, 0.5))
            );
        Assert.InRange(Error(30) / Error(60), 3, 6);
    }

    [Fact]
    public void A_wave_goes_round_a_valley_and_through_a_hill()
    {
        var ground = new Ground([new(0, 0), new(50, -30), new(100, 0), new(150, -30)]);
        var acrossValley = new Pick(ground.Points[0], ground.Points[2]);
        var underHill = new Pick(ground.Points[1], ground.Points[3]);
        Pick[] picks = [acrossValley, underHill];
        double[] times = Line.Times(Line.Model(Line.Box(150, 80, ground), (_, _) => 1000), picks);
        Assert.Equal(2 * double.Hypot(50, 30) / 1000, times[0], 0.0002);
        Assert.Equal(0.1, times[1], 0.0001);
    }

    [Fact]
    public void Swapping_source_and_receiver_keeps_the_time()
    {
        var model = Line.Model(Line.Box(10_000, 4000, Hilly), Lumpy);
        Position[] sensors = [.. Line.On(Hilly, 450, 9550, 6), new(3333, -900), new(7777, -1500)];
        Pick[] picks = Line.Pairs(sensors, sensors);
        var times = picks
            .Zip(Line.Times(model, picks))
            .ToDictionary(p => (p.First.Source, p.First.Receiver), p => p.Second);
        foreach (var ((source, receiver), time) in times)
        {
            Assert.Equal(1, time / times[(receiver, source)], 0.001);
        }
    }

    [Theory]
    [InlineData(16)]
    [InlineData(8)]
    [InlineData(4)]
    public void Every_vector_width_agrees_with_the_reference_kernel(int lanes)
    {
        var domain = Line.Box(10_000, 4000, Hilly);
        VelocityModel Shifted(int m) => Line.Model(domain, (x, z) => Lumpy(x + (700 * m), z), 30, 20);
        VelocityModel[] models = [.. Enumerable.Range(0, 5).Select(Shifted)];
        Position[] shots = [.. Line.On(Hilly, 1000, 9000, 3), new(4200, -700)];
        Pick[] picks = Line.Pairs(shots, Line.On(Hilly, 100, 9900, 25));
        var layout = new Layout(picks, domain);
        var solver = Solvers.Eikonal(models[0].Space, layout, new(90, 30), lanes);
        double[][] byModel = Array.ConvertAll(models, _ => new double[picks.Length]);
        solver.Solve(Array.ConvertAll(models, m => m.Parameters), byModel);
        for (int m = 0; m < models.Length; m++)
        {
            var reference = shots.ToDictionary(
                shot => shot,
                shot => new ReferenceKernel(new Mesh(layout, 90, 30), shot, models[m].Field())
            );
            double[] bySource = solver.Trace(models[m].Parameters, Line.OneThread);
            Assert.All(picks, (pick, i) =>
            {
                Assert.Equal(1, byModel[m][i] / reference[pick.Source].TimeAt(pick.Receiver), 2e-4);
                Assert.Equal(1, bySource[i] / reference[pick.Source].TimeAt(pick.Receiver), 2e-4);
            });
        }
    }

    [Fact]
    public void A_solve_allocates_nothing()
    {
        var model = Line.Model(Line.Box(10_000, 4000, Hilly), Lumpy, 20, 10);
        Pick[] picks = Line.Pairs(Line.On(Hilly, 1000, 9000, 20), Line.On(Hilly, 100, 9900, 25));
        var solver = Solvers.Eikonal(model.Space, new(picks, model.Space.Domain), new(80, 24), Line.OneThread.Lanes);
        double[][] models = [model.Parameters];
        double[][] times = [new double[picks.Length]];
        for (int warmUp = 0; warmUp < 40; warmUp++)
        {
            solver.Solve(models, times);
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        solver.Solve(models, times);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Fact]
    public void Under_water_the_first_arrival_is_the_direct_wave_or_the_head_wave()
    {
        var seafloor = new Ground([new(0, -2000)]);
        var model = Line.Model(Line.Box(30_000, 6000, seafloor, new(1500, 0)), (_, _) => 4000, 4, 4);
        double Expected(Pick p)
        {
            double legs = p.Source.Elevation + p.Receiver.Elevation + 4000;
            double range = Math.Abs(p.Source.X - p.Receiver.X);
            double sine = 1500.0 / 4000;
            double cosine = Math.Sqrt(1 - (sine * sine));
            return Math.Min(
                p.Offset / 1500,
                range > legs * sine / cosine ? (range / 4000) + (legs * cosine / 1500) : double.MaxValue
            );
        }

        Pick[] picks = Line.Pairs(
            [new(3000, -2000), new(5000, -10)],
            Line.Spaced(500, 29_000, 40).Select(x => new Position(x, -10))
        );
        double[] times = Line.Times(model, picks, 600);
        Assert.All(picks, (pick, i) => Assert.Equal(Expected(pick), times[i], 0.003));
    }

    [Fact]
    public void A_ray_from_a_floating_shot_enters_the_seafloor_at_the_critical_angle()
    {
        var model = Line.Model(
            Line.Box(3000, 900, new([new(0, -200)]), new(1500, 0)),
            (_, elevation) => 1700 - (0.1 * (elevation + 200)),
            4,
            4
        );
        var streamer = Line.Spaced(2000, 2900, 10).Select(x => new Position(x, -5));
        Pick[] picks = Line.Pairs([new(100, 0)], streamer);
        var entries = new double[picks.Length];
        Solvers
            .Eikonal(model.Space, new(picks, model.Space.Domain), new(300, 60), 4)
            .Trace(model.Parameters, Line.OneThread, (pick, path, _) => entries[pick] = path[^1].X);
        double critical = Math.Asin(1500.0 / 1700);
        Assert.All(entries, x => Assert.Equal(100 + (200 * Math.Tan(critical)), x, 50.0));
    }

    [Fact]
    public void Times_through_the_basin_match_an_independent_solver()
    {
        var survey = PickFile.Read(Outside.Data("benchmark/basin_times.csv"));
        static double Basin(double x, double depth)
        {
            double sediment = 1.7 + (0.6 * depth);
            double top = 1.7 + Math.Exp(-Math.Pow((x - 13) / 4, 2));
            double bedrock = (5.8 - sediment) * (1 + Math.Tanh((depth - top) / 0.3)) / 2;
            double fromBody = Math.Pow((x - 20) / 2, 2) + Math.Pow((depth - 0.8) / 0.5, 2);
            return sediment + bedrock + (1.2 * Math.Exp(-fromBody));
        }

        var table = new SectionGrid(new(0, 100, 401), new(-6000, 25, 241), (x, elevation) =>
            1000 * Basin(x / 1000, -elevation / 1000)
        );
        Assert.InRange(
            Line.RmsDifference(Forward.Times(table, survey), survey.Picks.Select(p => p.TimeA!.Value)),
            0,
            0.001
        );
    }

    [Fact]
    public void Times_through_the_volcano_match_an_independent_solver()
    {
        var survey = PickFile.Read(Outside.Data("volcano/exact.csv"));
        var times = Forward.Times(VelocityTable.Read(Outside.Data("volcano/truth.csv")), survey);
        Assert.All(survey.Picks.Zip(times), p => Assert.Equal(p.First.TimeA!.Value, p.Second, 0.003));
    }

    [Fact]
    public void A_sensor_outside_the_table_is_refused()
    {
        var table = new SectionGrid(new(0, 10, 11), new(-50, 10, 6), (_, _) => 1000);
        string Refusal(Position source, Position receiver) =>
            Assert.Throws<InputException>(() => Forward.Times(table, new([new(source, receiver)]))).Message;

        Assert.Contains("x = 500 m", Refusal(new(0, 0), new(500, 0)));
        Assert.Contains("same datum", Refusal(new(0, 900), new(90, 900)));
    }

    [Theory]
    [InlineData(TraveltimeMethod.Eikonal)]
    [InlineData(TraveltimeMethod.Rays)]
    public void Derivatives_along_rays_predict_the_change_in_times(TraveltimeMethod method)
    {
        var (model, picks, change) = Perturbed();
        var solver = Solvers.Create(
            method,
            model.Space,
            new(picks, model.Space.Domain),
            new(300, 100),
            Line.OneThread.Lanes
        );
        var (times, rows) = Sensitivities.Of(model, solver, picks.Length, Line.OneThread);
        double[] actual =
        [
            .. solver
                .Trace([.. model.Parameters.Zip(change, (a, b) => a + b)], Line.OneThread)
                .Zip(times, (after, before) => after - before),
        ];
        var predicted = rows.Select(row => row.Dot(change));
        Assert.InRange(Line.RmsDifference(predicted, actual) / actual.Rms(), 0, 0.05);
    }

    [Theory]
    [InlineData(16)]
    [InlineData(4)]
    public void The_adjoint_gradient_is_that_of_the_solver_itself(int lanes)
    {
        var (model, picks, change) = Perturbed();
        var solver = Solvers.Eikonal(model.Space, new(picks, model.Space.Domain), new(80, 24), lanes);
        static double Weight(int pick) => 1 + Math.Sin(pick);
        double Cost(double step) =>
            solver
                .Trace([.. model.Parameters.Zip(change, (a, b) => a + (step * b))], Line.OneThread)
                .Select((t, pick) => Weight(pick) * t)
                .Sum();
        double[] gradient = new double[change.Length];
        solver.Differentiate([model.Parameters], (_, pick, _) => Weight(pick), [gradient], Line.OneThread);
        double predicted = gradient.Zip(change, (g, c) => g * c).Sum();
        double actual = (Cost(1) - Cost(-1)) / 2;
        Assert.Equal(1, predicted / actual, 0.01);
    }

    private static double Lumpy(double x, double elevation) =>
        (2500 - (0.8 * elevation)) * (1 + (0.12 * Math.Sin(x / 1100) * Math.Cos(elevation / 700)));

    private static (VelocityModel Model, Pick[] Picks, double[] Change) Perturbed()
    {
        var model = Line.Model(Line.Box(10_000, 4000, Hilly), Lumpy, 12, 8);
        Position[] shots = [.. Line.On(Hilly, 1000, 9000, 3), new(4200, -700)];
        Pick[] picks = Line.Pairs(shots, Line.On(Hilly, 100, 9900, 20));
        var random = new RandomStream(3);
        double[] change = [.. model.Parameters.Select(_ => 3 + (5 * random.Gaussian()))];
        return (model, picks, change);
    }
}
