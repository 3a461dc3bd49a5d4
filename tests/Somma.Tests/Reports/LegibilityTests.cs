using System.Globalization;
using System.Xml.Linq;
using Somma.Reports.Drawing;
using Somma.Reports.Sections;
using Somma.Reports.Tomography;
using Somma.Surveys;
using Somma.Tests.Support;
using Level = Somma.Tomography.Level;

namespace Somma.Tests.Reports;

/// <summary>What figures say, read from the searchable text of their SVG.</summary>
public class LegibilityTests
{
    private static readonly SectionView View = SectionView.Of(
        SyntheticResult.Line(100, 0, 400, shots: 1, receivers: 2)
    );

    [Theory]
    [InlineData("ttypo.csv")]
    [InlineData("t9999.csv")]
    public void A_mistyped_time_sets_no_axis_of_the_report(string name)
    {
        using var scratch = new Scratch();
        string picks = Fault.Path($"picks/time-typo/{name}");
        Outcome.OfSomma("invert", picks, "-o", scratch.Folder, "--max-levels", "2").Succeeded();
        string[] Texts(string figure) => TextsOf(File.ReadAllText(scratch[$"figures/{figure}.svg"]));

        Assert.Contains("Time (ms)", Texts("traveltimes"));
        Assert.Contains("Observed − computed (ms)", Texts("residuals"));
        Assert.Contains("Residual (ms)", Texts("residual-map"));
        Assert.DoesNotContain("RMS residual (s)", Texts("convergence"));

        // The line is 46 m long, and its true times are under 50 ms.
        string[] figures = ["traveltimes", "residuals", "residual-map", "rays"];
        Assert.All(figures, figure =>
            Assert.DoesNotContain(Numbers(Texts(figure)), n => n is > 60 and not (> 1150 and < 1210))
        );
    }

    [Theory]
    [InlineData(nameof(Pick.TimeA))]
    [InlineData(nameof(Pick.TimeB))]
    [InlineData(nameof(Pick.TimeC))]
    public void A_wild_reading_of_any_kind_is_marked_at_the_edge(string reading)
    {
        var arrivals = Shot("S", new(0, 0), Enumerable.Range(1, 12).Select(i => new Position(5 * i, 0)));
        var pick = arrivals[5].Pick;
        arrivals[5] = arrivals[5] with
        {
            Pick = reading switch
            {
                nameof(Pick.TimeA) => pick with { TimeA = 30 },
                nameof(Pick.TimeB) => pick with { TimeB = 30 },
                _ => pick with { TimeA = null, TimeC = 30 },
            },
        };

        string[] texts = TextsOf(TraveltimeFigures.Of(Gather.Of(arrivals), View).Single().Render().Svg);

        Assert.Contains("off the axis", texts);
        Assert.Contains("Time (ms)", texts);
        Assert.InRange(Numbers(texts).Max(), 50, 70);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_names_of_shots_at_one_place_on_the_axis_do_not_overprint(bool shotsInHole)
    {
        Position[] hole = [.. Enumerable.Range(1, 5).Select(i => new Position(0, -10 * i))];
        Position[] surface = [.. Enumerable.Range(1, 5).Select(i => new Position(10 * i, 0))];
        var shots = shotsInHole ? hole : surface;
        Arrival[] arrivals = [.. shots.SelectMany((shot, i) => Shot($"S{i}", shot, shotsInHole ? surface : hole))];

        string svg = TraveltimeFigures.Of(Gather.Of(arrivals), View).Single().Render().Svg;

        var names = TextElements(svg).Where(text => text.Value is ['S', _]);
        double[] heights = [.. names.Select(text => (double)text.Attribute("y")!).Order()];
        Assert.Equal(5, heights.Length);
        Assert.All(heights.Zip(heights.Skip(1)), pair => Assert.True(pair.Second - pair.First > 12));
    }

    [Fact]
    public void Surface_sensors_beside_a_hole_are_not_in_it_and_two_holes_are_told_apart()
    {
        Position[] surface = [.. Enumerable.Range(0, 20).Select(i => new Position(2 * i, 0))];
        Position[] upright = [.. Enumerable.Range(1, 10).Select(i => new Position(39, -4 * i))];
        Position[] leaning = [.. Enumerable.Range(1, 10).Select(i => new Position(45 + i, -4 * i))];

        var holes = Boreholes.Of([.. surface, .. upright, .. leaning]);

        Assert.DoesNotContain(surface, holes.ContainsKey);
        int first = Assert.Single(upright.Select(sensor => holes[sensor]).Distinct());
        Assert.NotEqual(first, Assert.Single(leaning.Select(sensor => holes[sensor]).Distinct()));
    }

    [Fact]
    public void A_surveys_figures_have_its_names_a_key_and_the_velocity_of_the_map()
    {
        using var scratch = new Scratch();
        Outcome.OfSomma("survey", Fault.Path("usage/figures/plan_names.toml"), "-o", scratch.Folder).Succeeded();

        Assert.Contains("<td>names.csv</td>", File.ReadAllText(scratch["report.html"]));
        string crossings = File.ReadAllText(scratch["figures/crossings.svg"]);
        Assert.Contains("L-1", TextsOf(crossings));
        Assert.Contains("测线", TextsOf(crossings));
        Assert.Contains("Depth to 1200 m/s", TextsOf(File.ReadAllText(scratch["figures/isovelocity-map.svg"])));
    }

    [Theory]
    [InlineData("测线 測線 ライン 측선", "测线測線ライン측선")]
    [InlineData("Đường Лінія Brașov", "ĐườngЛініяBrașov")]
    [InlineData("\u0627", "[0627]")]
    public void A_letter_is_drawn_or_else_given_by_its_code(string name, string drawn)
    {
        string svg = Figure.Of("name", "", "", HouseStyle.NewPlot("", "", name)).Render().Svg;
        Assert.Contains(drawn, string.Concat(TextsOf(svg)).Replace(" ", "", StringComparison.Ordinal));
        Assert.DoesNotContain(" d=\"\"", svg);
    }

    [Fact]
    public void A_poor_first_level_does_not_flatten_the_misfits_of_the_others()
    {
        var fit = FitRecord.Of(SyntheticResult.Line(100, 0, 400));
        static Level Fitting(double rms) =>
            new()
            {
                Name = "grid",
                Rms = rms,
                Searches = [new("genetic", [700, 600])],
            };

        var figure = ConvergenceFigure.Of(fit with { Levels = [Fitting(0.8), Fitting(0.002)] })!;

        Assert.Contains(Numbers(TextsOf(figure.Render().Svg)), milliseconds => milliseconds is > 0 and <= 10);
    }

    [Fact]
    public void A_narrow_plot_has_two_labels_on_its_axis()
    {
        var plot = HouseStyle.NewPlot("", "");
        plot.Axes.SetLimits(1.2, 7.6, -2, -1);
        string svg = Figure.Of("narrow", "", "", plot, width: 225).Render().Svg;
        Assert.True(Numbers(TextsOf(svg)).Count() >= 2);
    }

    /// <summary>Arrivals at 1000 m/s that miss by 0.1 ms.</summary>
    private static Arrival[] Shot(string name, Position shot, IEnumerable<Position> receivers) =>
        [
            .. from receiver in receivers
            let time = shot.DistanceTo(receiver) / 1000
            select new Arrival(new(shot, receiver) { SourceName = name, TimeA = time + 1e-4 }, time),
        ];

    private static IEnumerable<XElement> TextElements(string svg) =>
        XDocument.Parse(svg).Descendants().Where(element => element.Name.LocalName == "text");

    private static string[] TextsOf(string svg) => [.. TextElements(svg).Select(text => text.Value.Trim())];

    /// <summary>The labels that are numbers, without the negative ones.</summary>
    private static IEnumerable<double> Numbers(string[] texts) =>
        from text in texts
        where text.Length > 0 && text.All(letter => char.IsAsciiDigit(letter) || letter == '.')
        select double.Parse(text, CultureInfo.InvariantCulture);
}
