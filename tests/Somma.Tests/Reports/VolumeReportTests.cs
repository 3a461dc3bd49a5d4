using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Somma.Compute;
using Somma.Formats.Picks;
using Somma.Formats.Results;
using Somma.Formats.Volumes;
using Somma.Surveys;
using Somma.Tests.Support;
using Somma.Tomography;

namespace Somma.Tests.Reports;

/// <summary>The volume of the tutorial, and what is made from it.</summary>
public sealed partial class VolumeReportTests(VolumeReportTests.Tutorial tutorial)
    : IClassFixture<VolumeReportTests.Tutorial>
{
    /// <summary>The room round the frame of each canvas, as Assets/volume-plot.js leaves it.</summary>
    private const float Left = 78;
    private const float Right = 92;
    private const float Top = 24;
    private const float Bottom = 44;

    private readonly Scratch _scratch = tutorial.Scratch;
    private readonly VolumeResult _result = tutorial.Result;

    [Fact]
    public void The_tutorial_finds_the_planted_bodies_and_its_report_has_every_figure()
    {
        double Against(double x, double y, double elevation) =>
            _result.At(x, y, elevation)!.Value.Velocity / _result.At(5000, 5000, elevation)!.Value.Velocity;

        Assert.InRange(Against(0, 0, -200), 1.2, 2);
        Assert.InRange(Against(-4500, 4500, -500), 1.04, 1.3);
        Assert.InRange(Against(5000, -3000, -500), 0.7, 0.96);
        Assert.InRange(Against(-4500, -4000, -1800), 0.5, 0.9);
        string report = File.ReadAllText(_scratch["volcano/result/report.html"]);
        string[] figures =
        [
            "layout",
            "slices",
            "anomalies",
            "level-slices",
            "sections",
            "isovelocity-map",
            "residuals",
            "delays",
            "error",
            "interval",
        ];
        Assert.All(figures, name => Assert.Contains($"id=\"figure-{name}\"", report));
    }

    [Fact]
    public void Forward_through_the_result_repeats_its_computed_times()
    {
        var again = PickFile.ReadVolume([_scratch["volcano/times.csv"]]).Picks;

        Assert.InRange(again.Zip(_result.ComputedTimes, (pick, time) => pick.Time - time).Rms(), 0, 1e-5);
    }

    [Theory]
    [InlineData("volcano/result")]
    [InlineData("volcano/result/volume.nc")]
    [InlineData("volcano/result/velocity.csv")]
    public void A_result_and_its_files_read_back_as_a_starting_model(string path)
    {
        var model = VolumeModelFile.Read(_scratch[path], _result.Survey, []);

        Assert.Equal(1, model.At(-3000, 2000, -800) / _result.At(-3000, 2000, -800)!.Value.Velocity, 0.01);
    }

    [Fact]
    public void An_inversion_keeps_its_starting_volume_where_no_ray_passes()
    {
        // Only the picks within one corner are given, so the trough under them is far too deep to be seen.
        static bool InCorner(Point3D place) => place is { East: < -1500, North: < -1500 };
        var near = _result.Survey.Picks.Where(pick =>
            InCorner(pick.SourcePoint) && InCorner(pick.ReceiverPoint) && pick.TrueOffset < 3000
        );
        PickFile.WriteVolume(new([.. near]), _scratch["corner.csv"]);
        string[] flags = ["--dimensions", "3", "--max-levels", "1", "--bottom", "-3000", "--no-report"];

        Outcome
            .OfSomma([
                "invert",
                _scratch["corner.csv"],
                "--start-model",
                _scratch["volcano/truth.csv"],
                "-o",
                _scratch["corner"],
                .. flags,
            ])
            .Succeeded();

        var corner = VolumeFolder.Open(_scratch["corner"], TestContext.Current.CancellationToken);
        var inTrough = corner.At(-4500, -4000, -1800)!.Value;
        Assert.Equal(0, inTrough.Coverage);
        Assert.InRange(corner.At(-8500, -8000, -1800)!.Value.Velocity / inTrough.Velocity, 1.4, 1.8);
    }

    [Fact]
    public async Task In_Chromium_the_slider_moves_the_slice_and_a_drag_draws_a_section()
    {
        await using var browser = await Browser.Open(_scratch["volcano/result/report.html"], height: 1200);
        var page = browser.Page;
        Task<string> Picture(string id) => page.Locator(id).EvaluateAsync<string>("canvas => canvas.toDataURL()");

        string firstMap = await Picture("#volume-map");
        await page.Locator("#volume-slider").FillAsync("1500");
        Assert.NotEqual(firstMap, await Picture("#volume-map"));
        Assert.Equal("1.50 km", await page.Locator("#volume-level").TextContentAsync());
        var onMap = await Read(page, "#volume-map", across: 0.3f, down: 0.7f);
        Assert.Equal(1500, onMap.Depth);

        string firstSection = await Picture("#volume-section");
        await Point(page, "#volume-map", across: 0.1f, down: 0.9f);
        await page.Mouse.DownAsync();
        await Point(page, "#volume-map", across: 0.9f, down: 0.3f);
        await page.Mouse.UpAsync();
        Assert.NotEqual(firstSection, await Picture("#volume-section"));
        var inSection = await Read(page, "#volume-section", across: 0.25f, down: 0.5f);
        var map = _result.Solution.Domain.Map;
        Assert.Equal(map.West + (0.3 * map.Width), inSection.East, 100.0);
        Assert.Equal(map.South + (0.25 * map.Height), inSection.North, 100.0);

        await page.Locator("#volume-mode").SelectOptionAsync("velocity");
        await page.Locator("#volume-slider").FillAsync("4000");
        Assert.Equal(4000, (await Read(page, "#volume-map", across: 0.5f, down: 0.5f)).Velocity, 10.0);
        browser.AssertQuietAndOffline();
    }

    [GeneratedRegex(@"East (\S+) km, north (\S+) km, elevation (\S+) km, depth (\S+) km: velocity (\S+) ±")]
    private static partial Regex Readout();

    private static async Task Point(IPage page, string canvas, float across, float down)
    {
        var box = (await page.Locator(canvas).BoundingBoxAsync())!;
        await page.Mouse.MoveAsync(
            box.X + Left + (across * (box.Width - Left - Right)),
            box.Y + Top + (down * (box.Height - Top - Bottom))
        );
    }

    /// <summary>Points at a canvas, and checks that the page tells the result's own velocity for the place that it names.</summary>
    private async Task<(double East, double North, double Depth, double Velocity)> Read(
        IPage page,
        string canvas,
        float across,
        float down
    )
    {
        await Point(page, canvas, across, down);
        string text = (await page.Locator("#volume-readout").TextContentAsync())!;
        Assert.Matches(Readout(), text);
        double[] told =
        [
            .. Readout()
                .Match(text)
                .Groups.Values.Skip(1)
                .Select(group => 1000 * double.Parse(group.Value.Replace('−', '-'), CultureInfo.InvariantCulture)),
        ];
        Assert.Equal(1, told[4] / _result.At(told[0], told[1], told[2])!.Value.Velocity, 0.02);
        return (told[0], told[1], told[3], told[4]);
    }

    /// <summary>Runs every command of the tutorial, with fewer levels to save time.</summary>
    public sealed class Tutorial : IDisposable
    {
        public Tutorial()
        {
            var lines = File.ReadLines(Path.Combine(AppContext.BaseDirectory, "tutorial-volume.md"));
            foreach (string command in lines.Where(line => line.StartsWith("somma ", StringComparison.Ordinal)))
            {
                string[] words =
                [
                    .. command
                        .Split(' ')
                        .Skip(1)
                        .Select(word => word.StartsWith("volcano", StringComparison.Ordinal) ? Scratch[word] : word),
                ];
                Outcome.OfSomma(words[0] == "invert" ? [.. words, "--max-levels", "2"] : words).Succeeded();
            }

            Result = VolumeFolder.Open(Scratch["volcano/result"]);
        }

        internal Scratch Scratch { get; } = new();

        internal VolumeResult Result { get; }

        public void Dispose() => Scratch.Dispose();
    }
}
