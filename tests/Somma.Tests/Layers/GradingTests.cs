using Somma.Compute;
using Somma.Models.Layers;
using Somma.Surveys;
using Somma.Tests.Support;
using Somma.Tomography;

namespace Somma.Tests.Layers;

/// <summary>The picks choose how velocity rises from the ground to bedrock.</summary>
public class GradingTests
{
    // Soil whose velocity rises from 400 to 960 m/s, on uniform rock.
    private const double AtSurface = 400;
    private const double Gradient = 70;
    private const double Depth = 8;
    private const double Rock = 2800;

    [Fact]
    public void Uniform_soil_is_read_as_a_step() => Assert.Equal(Grading.Steps, GradingOf(DippingBedrock.Result));

    [Fact]
    public void Exact_times_over_a_step_are_not_read_as_a_gradual_top()
    {
        const double Middle = Refraction.Length / 2;
        Pick[] picks = Array.ConvertAll(Refraction.Pairs, pick => pick with { TimeA = DippingBedrock.Time(pick) });

        var result = Refraction.Invert(new(picks), new() { Layers = 2, MaximumLevels = 2 });

        double top = DippingBedrock.DepthAt(Middle);
        Assert.True(GradingOf(result).IsSharp);
        Assert.Equal(1, result.Velocity.At(Middle, 1 - top) / DippingBedrock.Soil, tolerance: 0.1);
    }

    [Fact]
    public void Soil_that_stiffens_with_depth_does_not_make_bedrock_too_shallow()
    {
        var result = Refraction.Invert(Refraction.Survey(Time), new() { Layers = 2, MaximumLevels = 2 });

        var crossed = result.Interfaces[0].Crossed.ToList();
        double error = crossed.Select(point => (point.Depth / Depth) - 1).Rms();
        int held = crossed.Count(point => point.Shallowest <= Depth && Depth <= point.Deepest);
        Refraction.Note($"Depth error {error:P1}; the band holds at {held} of {crossed.Count} points");

        Assert.NotEqual(Grading.Steps, GradingOf(result));
        Assert.InRange(error, 0, 0.05);
        Assert.InRange(held, 0.75 * crossed.Count, crossed.Count);
    }

    private static Grading GradingOf(TomographyResult result) => ((LayeredSpace)result.Solution.Model.Space).Grading;

    /// <summary>The diving wave, or the head wave, which is delayed by 2 ∫ √(1/v² − 1/v₂²) dz.</summary>
    private static double Time(Pick pick)
    {
        const int Slices = 400;
        double SlownessIn(int slice) =>
            Refraction.VerticalSlowness(AtSurface + (Gradient * Depth * (slice + 0.5) / Slices), Rock);
        double headWave = (pick.Offset / Rock) + (2 * Depth * Enumerable.Range(0, Slices).Average(SlownessIn));
        return Math.Min(Line.InGradient(pick, AtSurface, Gradient), headWave);
    }
}
