using Somma.Formats.Results;
using Somma.Formats.Studies;
using Somma.Reports.Studies;
using Somma.Studies;
using Somma.Surveys;

namespace Somma.Library.Tests;

public sealed class SurveyTests : IDisposable
{
    private const string Plan = """
        isovelocity_m_s = 1100

        [invert]
        max_levels = 2
        vmax_km_s = 5
        time_unit = "ms"

        [[profile]]
        name = "East"
        picks = "line.csv"
        start = { east_m = 0, north_m = 40 }
        azimuth_deg = 90

        [[profile]]
        name = "Lost"
        picks = "missing.csv"

        [[profile]]
        name = "North"
        picks = "line.csv"
        start = { east_m = 50, north_m = 0 }
        azimuth_deg = 0
        vmax = 4000
        """;

    private readonly Scratch _scratch = new();
    private readonly SurveyPlan _plan;

    public SurveyTests()
    {
        static string Row(Pick pick) => Invariant($"{pick.Source.X},{pick.Receiver.X},{1000 * pick.TimeA}");

        var rows = GradientLine.Survey().Picks.Select(Row);
        File.WriteAllLines(_scratch["line.csv"], rows.Prepend("source_x_m,receiver_x_m,t_a"));
        _plan = SurveyPlanFile.Read(_scratch.Write("plan.toml", Plan));
    }

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_profiles_own_keys_win_over_the_shared_ones() =>
        Assert.Equal([5000, 4000], _plan.Profiles.Select(profile => profile.Settings.MaximumVelocity));

    [Fact]
    public void Two_lines_over_one_gradient_find_it_and_agree_where_they_cross()
    {
        var result = SurveyStudy.Run(_plan, cancellation: Cancellation);
        SurveyFolder.Save(result, _scratch["out"], Cancellation);
        SurveyReport.Write(result, _scratch["out"], Cancellation);

        Assert.Equal("Lost", Assert.Single(result.Failures).Name);
        var crossing = Assert.Single(result.Crossings);
        Assert.Equal(50, crossing.FirstX, tolerance: 1e-6);
        Assert.Equal(40, crossing.SecondX, tolerance: 1e-6);
        Assert.True(crossing.Mismatch < 2 * crossing.ExpectedMismatch);
        var mean = result.MeanProfile.First(level => level.Depth >= 10);
        Assert.Equal(GradientLine.VelocityAt(mean.Depth), mean.Velocity, tolerance: 50);
        Assert.All(result.Sections, s => Assert.Equal(10, s.Isovelocities[0].MedianDepth, tolerance: 1));

        var saved = ResultFolder.Open(_scratch["out/profiles/North"], Cancellation);
        Assert.Equal(result.Sections[1].Result.Rms, saved.Rms, tolerance: 1e-6);
        Assert.Contains("Profile Lost failed", File.ReadAllText(_scratch["out/report.html"]));
    }

    [Fact]
    public void A_plan_with_no_usable_profile_is_refused_with_each_cause()
    {
        var emptied = _plan with { Profiles = [] };

        var refusal = Assert.Throws<InputException>(() => SurveyStudy.Run(emptied, cancellation: Cancellation));

        Assert.Contains("missing.csv", refusal.Message);
    }
}
