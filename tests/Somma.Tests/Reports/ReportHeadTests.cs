using Somma.Formats.Results;
using Somma.Reports.Pages;
using Somma.Reports.Tomography;
using Somma.Tests.Support;

namespace Somma.Tests.Reports;

public class ReportHeadTests
{
    [Fact]
    public void A_report_names_its_input_and_counts_the_warnings_of_chapters_added_later()
    {
        using var scratch = new Scratch();
        string picks = Fault.Path("usage/force-own-files/picks.csv");
        string ground = scratch.Write("ground.csv", "x_m,elevation_m\n-100,0\n200,0\n");
        string folder = scratch["result"];
        string[] quickly = ["--max-levels", "1", "--no-report"];
        Outcome.OfSomma(["invert", picks, "--topography", ground, "-o", folder, .. quickly]).Succeeded();

        var result = ResultFolder.Open(folder, TestContext.Current.CancellationToken);
        TomographyReport.Extend(result, folder, folder, new Chapter("Sampled posterior").Warnings(["R-hat > 1.9."]));
        TomographyReport.Extend(result, folder, folder, new Chapter("Another").Warnings(["First.", "Second."]));

        string report = File.ReadAllText(Path.Combine(folder, "report.html"));
        Assert.Contains("from picks.csv, ground.csv.", report);
        Assert.Contains($"<dt>Warnings</dt><dd>{result.Warnings.Count + 3}</dd>", report);
        Assert.Contains("<li>Sampled posterior: R-hat &gt; 1.9.</li>", report);
        Assert.Contains($"<a href=\"#warnings\">{result.Warnings.Count + 3} warnings</a>", report);
        Assert.Contains("id=\"warnings\"", report);
        Assert.DoesNotContain("There are no warnings", report);
        Assert.Distinct(Page.ReadChapters(Path.Combine(folder, "report.html")).Select(chapter => chapter.Title));
    }
}
