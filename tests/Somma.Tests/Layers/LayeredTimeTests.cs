using Somma.Compute;
using Somma.Models;
using Somma.Models.Layers;
using Somma.Search;
using Somma.Surveys;
using Somma.Tests.Support;
using Somma.Traveltimes;

namespace Somma.Tests.Layers;

/// <summary>Times through a layered model, and their derivatives.</summary>
public class LayeredTimeTests
{
    private const double Step = 0.002;

    private static readonly Domain Box = Line.Box(Refraction.Length, 25);
    private static readonly FlatLayers ThreeLayers = new([500, 1400, 3500], [0, 3, 10]);
    private static readonly LayeredSpace Space = SpaceOf(ThreeLayers);
    private static readonly Fineness Usual = new(Columns: 200, Rows: 56);

    [Theory]
    [InlineData(new double[] { 600, 2400 }, new double[] { 0, 6 })]
    [InlineData(new double[] { 500, 1400, 3500 }, new double[] { 0, 3, 10 })]
    public void Head_waves_under_flat_layers_converge_to_the_closed_form(double[] velocities, double[] tops)
    {
        var layers = new FlatLayers(velocities, tops);
        var space = SpaceOf(layers);
        double[] exact = [.. Refraction.Pairs.Select(pick => Refraction.OverFlatLayers(pick.Offset, velocities, tops))];
        double Error(double fineness)
        {
            double[] times = Solver(space, Usual.Times(fineness)).Trace(Uniform(layers, space), Line.OneThread);
            return times.Zip(exact, (time, truth) => (time / truth) - 1).Rms();
        }

        double coarse = Error(1);
        double fine = Error(2);
        Refraction.Note($"Relative error {coarse:P2}, and {fine:P2} on a mesh twice as fine");

        Assert.InRange(fine, 0, 0.01);
        Assert.InRange(fine, 0, 0.7 * coarse);
    }

    [Fact]
    public void Lowering_a_flat_top_delays_its_head_wave_by_twice_the_vertical_slowness()
    {
        var layers = new FlatLayers([600, 2400], [0, 6]);
        var space = SpaceOf(layers);
        var bedrock = space.Layers[1];
        var rows = RowsOf(new(space, Uniform(layers, space)));
        double[] lowering = Along(space, bedrock.Level..bedrock.Relief, _ => 1 / bedrock.Scale);
        double expected = 2 * Refraction.VerticalSlowness(600, 2400);

        // The head wave overtakes the direct one at 15.5 m.
        var perMetre = Refraction.Pairs.Zip(rows, (pick, row) => (pick.Offset, Delay: Dot(row, lowering))).ToList();
        Assert.All(perMetre.Where(p => p.Offset > 20), p => Assert.Equal(1, p.Delay / expected, tolerance: 0.1));
        Assert.All(perMetre.Where(p => p.Offset < 12), p => Assert.Equal(0, p.Delay / expected, tolerance: 0.01));
    }

    [Theory]
    [InlineData(0, nameof(Layer.Velocity), 0.05)]
    [InlineData(1, nameof(Layer.Velocity), 0.1)]
    [InlineData(2, nameof(Layer.Velocity), 0.1)]
    [InlineData(0, nameof(Layer.Increments), 0.1)]
    [InlineData(1, nameof(Layer.Lateral), 0.15)]
    [InlineData(0, nameof(Layer.Anomaly), 0.15)]
    [InlineData(1, nameof(Layer.Level), 0.15)]
    [InlineData(2, nameof(Layer.Level), 0.15)]
    [InlineData(1, nameof(Layer.Undulation), 0.15)]
    [InlineData(2, nameof(Layer.Undulation), 0.15)]
    public void Derivatives_along_rays_match_finite_differences(int layer, string part, double tolerance)
    {
        double[] model = Undulating();
        double[] direction = Direction(Space.Layers[layer], part);
        var solver = Solver(Space, Usual);
        double[] later = solver.Trace(Moved(model, direction, Step), Line.OneThread);
        double[] earlier = solver.Trace(Moved(model, direction, -Step), Line.OneThread);
        double[] differences = [.. later.Zip(earlier, (a, b) => (a - b) / (2 * Step))];

        var derivatives = RowsOf(new(Space, model)).Select(row => Dot(row, direction));
        double error = Line.RmsDifference(derivatives, differences) / differences.Rms();
        Refraction.Note($"Relative error {error:P1}");

        Assert.InRange(error, 0, tolerance);
    }

    [Theory]
    [InlineData(0, nameof(Layer.Increments))]
    [InlineData(1, nameof(Layer.Lateral))]
    [InlineData(2, nameof(Layer.Anomaly))]
    [InlineData(1, nameof(Layer.Transition))]
    [InlineData(2, nameof(Layer.Undulation))]
    public void The_adjoint_gradient_matches_finite_differences(int layer, string part)
    {
        double[] model = Undulating();
        double[] direction = Direction(Space.Layers[layer], part);
        var solver = Solver(Space, Usual);
        double TotalTime(double step) => solver.Trace(Moved(model, direction, step), Line.OneThread).Sum();
        double difference = (TotalTime(Step) - TotalTime(-Step)) / (2 * Step);

        var gradient = new double[Space.Count];
        solver.Differentiate([model], (_, _, _) => 1, [gradient], Line.OneThread);
        double ratio = gradient.Zip(direction, (a, b) => a * b).Sum() / difference;
        Refraction.Note($"Ratio {ratio:F4}");

        Assert.Equal(1, ratio, tolerance: 0.05);
    }

    [Fact]
    public void Rays_find_their_shots_under_thin_soil_on_very_fast_rock()
    {
        const double Depth = 1.5;
        var layers = new FlatLayers([180, 3600], [0, Depth]);
        var space = SpaceOf(layers);
        var detours = new double[Refraction.Pairs.Length];
        void Measure(int pick, ReadOnlySpan<Position> ray, double time)
        {
            Position[] path = [.. ray];
            detours[pick] =
                path.Zip(path.Skip(1), (from, to) => from.DistanceTo(to)).Sum() - Refraction.Pairs[pick].Offset;
        }

        Solver(space, new(Columns: 100, Rows: 44)).Trace(Uniform(layers, space), Line.OneThread, Measure);

        // A head wave goes down, along and up. A descent strays for a few steps before it is seen to be trapped.
        Assert.All(detours, detour => Assert.InRange(detour, -0.01, 6 * Depth));
    }

    [Fact]
    public void A_top_that_rises_above_an_earlier_one_pinches_that_layer_out()
    {
        double[] parameters = Uniform(ThreeLayers, Space);
        parameters[Space.Layers[2].Level] = 0.2;
        var model = new VelocityModel(Space, parameters);

        Assert.Equal(2, model.Probe().InterfaceAt(0, 30).Depth, tolerance: 1e-9);
        Assert.Equal(2, model.Probe().InterfaceAt(1, 30).Depth, tolerance: 1e-9);
        Assert.Equal(500, model.Field()(30, -1.9), tolerance: 1e-6);
        Assert.Equal(3500, model.Field()(30, -2.1), tolerance: 1e-6);
    }

    private static LayeredSpace SpaceOf(FlatLayers layers) =>
        layers.Space(Box, Box.Across(Refraction.Pairs.Select(pick => pick.Receiver)), reach: 15);

    /// <summary>The layers at their own velocities, with no gradient.</summary>
    private static double[] Uniform(FlatLayers layers, LayeredSpace space)
    {
        double[] parameters = layers.Parameters(space);
        foreach (var (layer, velocity) in space.Layers.Zip(layers.Velocities))
        {
            parameters[layer.Velocity] = Math.Log(velocity);
            parameters.AsSpan(layer.Increments..layer.Lateral).Clear();
        }

        return parameters;
    }

    private static IAdjointSolver Solver(ModelSpace space, Fineness fineness) =>
        Solvers.Eikonal(space, new(Refraction.Pairs, Box), fineness, Line.OneThread.Lanes);

    private static SparseRow[] RowsOf(VelocityModel model) =>
        Sensitivities.Of(model, Solver(model.Space, Usual), Refraction.Pairs.Length, Line.OneThread).Rows;

    /// <summary>Three layers with gradients, whose tops are a little gradual and rise and fall by a tenth of their depths.</summary>
    private static double[] Undulating()
    {
        double[] model = FlatLayers.WithGradients(Space, Uniform(ThreeLayers, Space));
        foreach (var layer in Space.Layers.Skip(1))
        {
            model[layer.Transition] = 0.02;
            model = Moved(model, Along(Space, layer.Undulation..layer.Velocity, n => Math.Sin(n / 2.0)), 0.1);
        }

        return model;
    }

    /// <summary>A change of one part of a layer's parameters, by unequal amounts so that their order matters.</summary>
    private static double[] Direction(Layer layer, string part)
    {
        var range = part switch
        {
            nameof(Layer.Level) => layer.Level..layer.Relief,
            nameof(Layer.Transition) => layer.Transition..layer.Undulation,
            nameof(Layer.Undulation) => layer.Undulation..layer.Velocity,
            nameof(Layer.Velocity) => layer.Velocity..layer.Increments,
            nameof(Layer.Increments) => layer.Increments..layer.Lateral,
            nameof(Layer.Lateral) => layer.Lateral..layer.Anomaly,
            _ => layer.Anomaly..layer.End,
        };
        return Along(Space, range, n => 0.5 + Math.Cos(n / 2.0));
    }

    private static double[] Along(LayeredSpace space, Range range, Func<int, double> change)
    {
        var direction = new double[space.Count];
        var part = direction.AsSpan(range);
        for (int n = 0; n < part.Length; n++)
        {
            part[n] = change(n);
        }

        return direction;
    }

    private static double[] Moved(double[] model, double[] direction, double step) =>
        [.. model.Zip(direction, (value, change) => value + (step * change))];

    private static double Dot(SparseRow row, double[] direction) => row.Dot(direction);
}
