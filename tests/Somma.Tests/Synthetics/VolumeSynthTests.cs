using Somma.Compute;
using Somma.Formats.Picks;
using Somma.Surveys;
using Somma.Tests.Support;
using Somma.Tests.Traveltimes.Volume;

namespace Somma.Tests.Synthetics;

public sealed class VolumeSynthTests : IDisposable
{
    private const string Layout = """
        [[shots]]
        x_m = [10, 90]
        y_m = 20
        depth_m = [0, 8]

        [[receivers]]
        x_m = { from = 0, to = 100, step = 25 }
        y_m = { from = 0, to = 60, count = 3 }
        scatter_m = 4
        """;

    private const string Background = "[background]\nvelocity_m_s = 500\ngradient_per_s = 20\n";
    private static readonly TiltedGradient Level = new(500, new(0, 0, -20));
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_study_with_northings_gives_the_closed_form_and_forward_repeats_it_from_its_files()
    {
        Synth(Background + Layout).Succeeded();
        Forward(_scratch["out/truth.csv"], "--dimensions", "3", "--topography", _scratch["out/topography.asc"])
            .Succeeded();

        var picks = Read("out/picks.csv");
        Assert.Equal(60, picks.Count);
        Assert.All(picks, pick => Assert.InRange(Math.Abs(Math.IEEERemainder(pick.ReceiverY, 30)), 0.001, 4));
        Assert.InRange(
            picks.Select(pick => pick.Time - Level.Time(pick.SourcePoint, pick.ReceiverPoint)).Rms(),
            0,
            2e-5
        );
        Assert.InRange(picks.Zip(Read("times.csv"), (first, again) => first.Time - again.Time).Rms(), 0, 2e-4);
        Assert.True(File.Exists(_scratch["out/figures/truth-sections.png"]));
    }

    [Fact]
    public void Forward_puts_a_layout_in_degrees_on_a_tomoDD_model_and_under_water()
    {
        const double Rock = 3000;
        const double Sea = 1500;
        string model = _scratch.Write("MOD", "0.01 2 2 2\n14 14.2\n40.7 40.9\n0 5\n3 3 3 3 3 3 3 3");
        Directory.CreateDirectory(_scratch["out"]);
        _scratch.Write(
            "out/picks.csv",
            "source_latitude,source_longitude,source_elevation_m,receiver_latitude,receiver_longitude,receiver_elevation_m\n"
                + "40.8,14.1,-5,40.83,14.13,-305\n40.79,14.15,-5,40.83,14.13,-305"
        );

        Forward(model, "--dimensions", "3", "--water-velocity", "1500").Succeeded();

        double intercept = 300 * Math.Sqrt((1 / (Sea * Sea)) - (1 / (Rock * Rock)));
        Assert.All(Read("times.csv"), pick =>
            Assert.Equal(intercept + (pick.SourcePoint.MapDistanceTo(pick.ReceiverPoint) / Rock), pick.Time, 5e-4)
        );
    }

    [Theory]
    [InlineData("[[shots]]\nx_m = 0\n[[receivers]]\nx_m = [5, 9]\ny_m = [1, 2]", "y_m")]
    [InlineData("[[shots]]\nx_m = 0\ny_m = 1\n[[receivers]]\nx_m = [5, 9]\ny_m = 1", "one x or one y")]
    [InlineData(Layout + "\n[picks]\nsolver = 'rays'", "only in sections")]
    [InlineData(Layout + "\n[section]\nbottom_m = 30", "not a depth")]
    [InlineData(
        Layout + "\n[[anomaly]]\nshape = 'cone'\nx_m = 50\ny_m = 30\nelevation_m = -5\nradius_m = 9\npeak_m_s = -2000",
        "stays positive"
    )]
    public void A_faulty_study_is_refused(string study, string cause)
    {
        var outcome = Synth(Background + study);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(cause, outcome.Error);
    }

    private Outcome Synth(string study) =>
        Outcome.OfSomma("synth", _scratch.Write("study.toml", study), "-o", _scratch["out"]);

    private Outcome Forward(string model, params string[] flags) =>
        Outcome.OfSomma(["forward", model, _scratch["out/picks.csv"], "-o", _scratch["times.csv"], .. flags]);

    private IReadOnlyList<Pick> Read(string name) => PickFile.ReadVolume([_scratch[name]]).Picks;
}
