using Somma.Appraisal;
using Somma.Arrays;
using Somma.Arrays.DoubleArrays;
using Somma.Formats.Arrays;
using Somma.Formats.Examples;
using Somma.Formats.Picks;
using Somma.Formats.Results;
using Somma.Formats.Sections;
using Somma.Formats.ShotRecords;
using Somma.Formats.Studies;
using Somma.Formats.Synthetics;
using Somma.Formats.Waveforms;
using Somma.Reports.Plots;
using Somma.Reports.Tomography;
using Somma.Signals.Picking;
using Somma.Studies;
using Somma.Synthetics;
using Somma.Tomography;

namespace Somma.Library.Tests;

/// <summary>The program of docs/library.md.</summary>
public class GuideTests
{
    [Fact]
    public void The_guide_holds_this_files_program_line_for_line()
    {
        var blocks = File.ReadAllText(Copy("library.md")).Split("```csharp").Skip(1);
        string[] guide = [.. blocks.SelectMany(block => LinesOf(block.Split("```")[0]))];

        string[] source = LinesOf(File.ReadAllText(Copy("GuideTests.cs")));
        var usings = source.TakeWhile(line => line.StartsWith("using ", StringComparison.Ordinal));
        var program = source.SkipWhile(line => line != "// The guide begins.").Skip(1);

        Assert.Equal(usings.Concat(program.TakeWhile(line => line != "// The guide ends.")), guide);
    }

    [Fact]
    public void The_guides_program_runs_and_finds_the_truth()
    {
        // The guide begins.
        string folder = Directory.CreateTempSubdirectory().FullName;

        File.WriteAllText(
            $"{folder}/study.toml",
            """
            background = { velocity_m_s = 600, gradient_per_s = 50 }
            shots = { x_m = [2, 18, 38, 58, 78, 94] }
            receivers = { x_m = { from = 0, to = 96, step = 4 } }
            picks = { noise_ms = 0.2 }
            """
        );
        var synthetic = Synthesis.Run(StudyFile.Read($"{folder}/study.toml"));
        SyntheticFolder.Save(synthetic, folder);

        var summary = PickInspection.Run($"{folder}/picks.csv");
        int shots = summary.Shots;
        PickConversion.Run($"{folder}/picks.csv", $"{folder}/picks.sgt");

        var options = new PickFileOptions { Topography = $"{folder}/topography.csv" };
        var survey = PickFile.Read($"{folder}/picks.csv", options);
        var section = Inversion.Run(survey, new InversionSettings { MaximumLevels = 3 });

        double velocity = section.Velocity.At(x: 48, elevation: -10);
        double sigma = section.Sigma.At(x: 48, elevation: -10);
        ResultFolder.Save(section, $"{folder}/result");
        TomographyReport.Write(section, $"{folder}/result");

        var truth = VelocityTable.Read($"{folder}/truth.csv");
        var times = ForwardModelling.ThroughTable(truth, survey).Times;

        var profiles = Profiling.Run(section, new() { Distances = [48], Isovelocities = [1100] });
        double depth = profiles.Isovelocities[0].MedianDepth;
        ProfileTables.Save(profiles, $"{folder}/result");

        Export.Run(section, $"{folder}/section.nc", new() { Spacing = 1 });

        Plotting.Run(section, $"{folder}/section.pdf", new() { Title = "Line 1", Exaggeration = 2 });

        var appraisal = SectionAppraisal.Run(section, new() { CellWidth = 32, CellHeight = 16 });
        double agreement = appraisal.CheckerboardAgreement.At(48, -6);
        ResultFolder.Save(appraisal, $"{folder}/result");
        TomographyReport.Add(appraisal, $"{folder}/result");

        double errorPercent = Recovery.Run(section, truth).ErrorPercent;

        var settings = new SamplingSettings
        {
            Chains = 16,
            WarmUp = 10,
            Draws = 10,
        };
        var posterior = Sampling.Run(section, settings);
        double low = posterior.Low.At(48, -10);
        double high = posterior.High.At(48, -10);

        File.WriteAllText(
            $"{folder}/plan.toml",
            """
            invert = { max_levels = 2 }
            profile = [
                { name = "A", picks = "picks.csv", start = { east_m = 0, north_m = 40 }, azimuth_deg = 90 },
                { name = "B", picks = "picks.sgt", start = { east_m = 50, north_m = 0 }, azimuth_deg = 0 },
            ]
            """
        );
        var study = SurveyStudy.Run(SurveyPlanFile.Read($"{folder}/plan.toml"));
        var crossing = study.Crossings[0];
        SurveyFolder.Save(study, $"{folder}/survey");

        ExampleCatalogue.Find("shot-records").Write($"{folder}/hammer");
        var file = WaveformSummary.Read($"{folder}/hammer/records/shot-1.sgy");

        var traces = WaveformFile.ReadAll([$"{folder}/hammer/records/*.sgy"]);
        var picked = FirstBreakPicking.Run(ShotRecordReader.Arrange(traces));
        RecordPicks.Write(picked, $"{folder}/hammer/picks.csv");

        ExampleCatalogue.Find("campi-flegrei").Write($"{folder}/caldera");
        var airGuns = WaveformFile.ReadAll([$"{folder}/caldera/shots.sgy"]);
        var analysis = ArrayAnalysis.Run(airGuns, new() { Select = "channels 1-24 of shot 1" });
        double? backAzimuth = analysis.Windows[0].Peaks[0].BackAzimuth;

        var plan = DoubleArrayPlanFile.Read($"{folder}/caldera/plan-true.toml");
        var directions = DoubleArrayAnalysis.Run(plan);
        double? deviation = directions.Pairs[0].AtReceiver?.BackAzimuthDeviation;
        DoubleArrayFiles.Save(directions, $"{folder}/caldera/result");

        // The guide ends.
        Directory.Delete(folder, recursive: true);
        Assert.Equal(6, shots);
        Assert.Equal(1100, velocity, tolerance: 2 * sigma);
        Assert.Equal(GradientLine.Time(survey.Picks[^1]), times[^1], tolerance: 1e-4);
        Assert.Equal(10, depth, tolerance: 1);
        Assert.InRange(agreement, 0.6, 1);
        Assert.InRange(errorPercent, 0, 5);
        Assert.InRange(velocity, low, high);
        Assert.Equal(50, crossing.FirstX, tolerance: 1e-6);
        Assert.Equal(48, file.Traces.Count);
        Assert.InRange(picked.FirstArrivals, 400, 9 * 48);
        Assert.Equal(directions.Pairs[0].AtReceiver!.Observed.BackAzimuth!.Value, backAzimuth!.Value, tolerance: 5);
        Assert.Equal(0, deviation!.Value, tolerance: 1);
    }

    private static string Copy(string name) => Path.Combine(AppContext.BaseDirectory, name);

    private static string[] LinesOf(string text) =>
        text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
}
