using Somma.Appraisal;
using Somma.Compute;
using Somma.Formats.Picks;
using Somma.Formats.Results;
using Somma.Formats.Sections;
using Somma.Surveys;
using Somma.Tests.Support;
using Somma.Tomography;
using Somma.Tomography.Schedules;

namespace Somma.Tests.Tomography;

/// <summary>Picks and settings that could give a wrong section without a word.</summary>
public sealed class InversionFaultTests : IDisposable
{
    /// <summary>A flat line over 400 m/s at the surface.</summary>
    private const string Line = "picks/start-1d/p.csv";

    /// <summary>36 picks, on ground at an elevation of 1200 m.</summary>
    private const string HighLine = "picks/unwarned-weak-geometry/picks.csv";

    private static readonly InversionSettings Smooth = new() { Layers = 1 };

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_table_of_velocity_against_depth_is_hung_under_the_ground()
    {
        var settings = StartingModelFile.Apply(Fault.Path("picks/start-1d/layers.csv"), new());
        var survey = Problem.Screen(Read(HighLine), settings);

        var start = Extent.Of(survey, settings, ExtentRule.Roomy).Reference;

        foreach (double x in new[] { 0.5, 44.5 })
        {
            double ground = survey.Topography!.ElevationAt(x);
            Assert.Equal(500, start(x, ground - 5.9), 1e-6);
            Assert.Equal(1400, start(x, ground - 6.2), 1e-6);
        }
    }

    [Theory]
    [InlineData("depth_m,velocity_m_s\n0,500\n6,500\n6.1,1400\n40,1400\n")]
    [InlineData("x_m,elevation_m,velocity_m_s\n-5,0,500\n80,0,500\n-5,-40,1400\n80,-40,1400\n")]
    public void A_result_keeps_its_starting_model_and_names_its_inputs_and_a_recovery_starts_there(string table)
    {
        string start = _scratch.Write("start.csv", table);
        Invert(Line, "--start-model", start, "--max-levels", "1").Succeeded();
        File.Delete(start);

        var result = ResultFolder.Open(_scratch["r"], TestContext.Current.CancellationToken);
        var recovery = Recovery.Run(result, result.Velocity, cancellation: TestContext.Current.CancellationToken);

        Assert.Equal(["p.csv", "start.csv"], result.Survey.InputFiles);
        var settings = recovery.Recovered.Solution.Settings;
        Assert.Equal(1400, settings.StartingModel?.At(30, -40) ?? settings.StartingProfile!.VelocityAt(40), 1e-6);
        Assert.DoesNotContain(recovery.Recovered.Levels[0].Searches, search => search.Method == "genetic");
    }

    [Fact]
    public void Fast_bedrock_keeps_its_velocity_or_its_overshoot_is_warned_of()
    {
        const double Bedrock = 4500;
        var result = Run(Read("picks/fast-bedrock/p.csv"), new());

        double fastest = result.WhereRaysPass(result.Velocity).Max();
        bool warned = result.Warnings.Any(warning => warning.Contains("any rock at that depth"));
        Assert.True(warned || fastest < 1.2 * Bedrock, $"{fastest} m/s without a warning");
    }

    [Fact]
    public void A_fit_that_spends_nearly_every_pick_finds_the_noise_or_is_warned_of()
    {
        const double Noise = 3e-4;
        var settings = Smooth with { ShotDelays = true, ReceiverDelays = true, CommonDelay = true };
        for (int seed = 0; seed < 6; seed++)
        {
            // The closed form for v = 600 m/s + 50 z / s.
            var random = new RandomStream(seed);
            double Time(double offset) =>
                (2 / 50.0 * Math.Asinh(50 * offset / (2 * 600))) + (Noise * random.Gaussian());
            var picks =
                from shot in (double[])[2, 46, 94]
                from receiver in Enumerable.Range(0, 21)
                let pair = new Pick(new(shot, 0), new(4.8 * receiver, 0))
                select pair with
                {
                    TimeA = Time(pair.Offset),
                };

            var result = Run(new([.. picks]), settings);

            bool warned = result.Warnings.Any(warning => warning.Contains("free parameters for 63 picks"));
            Assert.True(warned || result.Noise > Noise / 2, $"{result.Noise} s without a warning");
        }
    }

    [Theory]
    [InlineData(5500, false)]
    [InlineData(6500, true)]
    public void Ground_faster_than_shallow_rock_is_warned_of(double velocity, bool warned)
    {
        var picks = Read(Line).Picks.Select(pick => pick.ArrivingAt(pick.Offset / velocity));

        var result = Run(new([.. picks]), Smooth with { MaximumLevels = 1 });

        Assert.Equal(warned, result.Warnings.Any(warning => warning.Contains("any rock at that depth")));
    }

    [Fact]
    public void The_bounds_leave_room_for_the_velocity_down_a_borehole()
    {
        var result = Run(Read("picks/borehole-vmax/p.csv"), Smooth);

        Assert.Empty(result.Warnings);
        Assert.All([5, 10, 20, 28], depth =>
            Assert.Equal(1, result.Velocity.At(20, -depth) / (400 + (60 * depth)), 0.05)
        );
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(0.2)]
    [InlineData(-0.003)]
    public void A_common_delay_is_solved_for_and_leaves_the_section_as_without_it(double delay)
    {
        const double DelayInFile = 0.02;
        var picks = Read("picks/common-delay/p.csv").Picks.Select(pick => pick.EarlierBy(DelayInFile - delay));

        var result = Run(new([.. picks]), Smooth with { CommonDelay = true });

        Assert.Empty(result.Warnings);
        Assert.Equal(delay, result.CommonDelay, 0.001);
        Assert.Equal(400, result.WhereRaysPass(result.Velocity).Min(), 40.0);
        var onTime = Run(new([.. picks.Select(pick => pick.EarlierBy(delay))]), Smooth);
        Assert.InRange(Support.Line.Difference(result, onTime.Solution.Model.Field()), 0, 0.05);
    }

    [Fact]
    public void Curves_that_start_far_from_their_shots_suggest_no_delay() =>
        Assert.Equal(0, CommonDelay.Estimate(Read("picks/common-delay/p.csv").Picks.Where(pick => pick.Offset > 20)));

    [Fact]
    public void A_depth_given_for_the_elevation_of_the_base_is_warned_of()
    {
        var result = Run(Read(HighLine), Smooth with { Bottom = 30, MaximumLevels = 2 });

        Assert.Contains(result.Warnings, warning => warning.Contains("--bottom is an elevation, not a depth"));
    }

    [Theory]
    [InlineData("1e-300")]
    [InlineData("1e300")]
    public void An_error_that_no_pick_has_is_refused(string error)
    {
        var refusal = Invert(HighLine, "--error", error, "--max-levels", "1");

        Assert.Equal(2, refusal.ExitCode);
        Assert.Contains("is not the error of any pick", refusal.Error);
    }

    [Theory]
    [InlineData("ttypo.csv")]
    [InlineData("t9999.csv")]
    public void A_mistyped_time_is_not_blamed_on_the_section(string file)
    {
        var result = Run(Read("picks/time-typo/" + file), Smooth with { MaximumLevels = 3 });

        Assert.InRange(result.Rms, 0, 0.001);
        Assert.NotEmpty(result.Warnings);
        Assert.All(result.Warnings, warning => Assert.Contains("cannot be true", warning));
    }

    private static Survey Read(string file) => PickFile.Read(Fault.Path(file));

    private static TomographyResult Run(Survey survey, InversionSettings settings) =>
        Inversion.Run(survey, settings, cancellation: TestContext.Current.CancellationToken);

    private Outcome Invert(string file, params string[] flags) =>
        Outcome.OfSomma(["invert", Fault.Path(file), "-o", _scratch["r"], "--no-report", .. flags]);
}
