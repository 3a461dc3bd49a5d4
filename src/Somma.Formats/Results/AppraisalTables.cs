using Somma.Appraisal;
using Somma.Compute;
using Somma.Formats.Sections;
using Somma.Formats.Tables;
using Somma.Search;
using Somma.Surveys;

namespace Somma.Formats.Results;

/// <summary>The files that appraise, recover and sample add to a result folder.</summary>
internal static class AppraisalTables
{
    public const string AppraisalName = "appraisal.csv";
    public const string CrossSectionsName = "cross_sections.csv";
    public const string RecoveryName = "recovery.csv";
    public const string PosteriorName = "posterior.csv";
    public const string MarginalsName = "posterior_marginals.csv";
    public const string BandsName = "posterior_isovelocity.csv";
    public const string InterfacesName = "posterior_interfaces.csv";
    public const string SamplingName = "sampling.json";

    private const int Percentiles = 99;

    public static void Write(AppraisalResult appraisal, string folder)
    {
        var line = appraisal.Section.Survey.Line;
        SectionFile.Write(
            Path.Combine(folder, AppraisalName),
            line,
            ("cross_section_sigma_m_s", appraisal.CrossSectionSigma),
            ("checkerboard_input_percent", appraisal.CheckerboardInput),
            ("checkerboard_recovered_percent", appraisal.CheckerboardRecovered),
            ("checkerboard_agreement", appraisal.CheckerboardAgreement)
        );

        var (sections, chart, _, _) = appraisal.Errors;
        var velocity = appraisal.Section.Solution.Model.Field();
        double? SigmaOf(int parameter)
        {
            // The error of a logarithm is a share of the velocity at its node.
            var node = chart.Cells[parameter].Node;
            double? unit = node is { } at ? velocity(at.X, at.Elevation) : null;
            return sections[parameter].Sigma * (chart.Logarithmic ? unit : 1);
        }

        CsvFile.Write(
            Path.Combine(folder, CrossSectionsName),
            sections.Length,
            [
                CsvColumn.Number("parameter", p => p),
                CsvColumn.Number("x_m", p => chart.Cells[p].Node?.X, 8),
                CsvColumn.Number("elevation_m", p => chart.Cells[p].Node?.Elevation, 8),
                CsvColumn.Number("sigma_m_s", SigmaOf, 4),
                CsvColumn.Text("shape", p => Shape(sections[p])),
                .. MapColumns.Along(line, p => chart.Cells[p].Node?.X ?? double.NaN),
            ]
        );
    }

    public static void Write(RecoveryResult recovery, string folder) =>
        SectionFile.Write(
            Path.Combine(folder, RecoveryName),
            recovery.Section.Survey.Line,
            ("velocity_m_s", recovery.Chosen.Velocity),
            ("true_m_s", recovery.Truth),
            ("coverage", recovery.Recovered.Coverage)
        );

    public static void Write(SamplingResult posterior, string folder)
    {
        var line = posterior.Section.Survey.Line;
        SectionFile.Write(
            Path.Combine(folder, PosteriorName),
            line,
            ("mean_m_s", posterior.Mean),
            ("sigma_m_s", posterior.Sigma),
            ("p05_m_s", posterior.Low),
            ("p95_m_s", posterior.High),
            ("r_hat", posterior.Maps.RHat)
        );
        if (posterior.Interfaces.Count > 0)
        {
            InterfaceTable.Write(Path.Combine(folder, InterfacesName), posterior.Interfaces, line);
        }

        WriteMarginals(posterior.Marginals, line, Path.Combine(folder, MarginalsName));
        WriteBands(posterior.Isovelocities, line, Path.Combine(folder, BandsName));
        WholeFile.WriteText(Path.Combine(folder, SamplingName), writer => writer.WriteLine(Summary(posterior)));
    }

    /// <summary>The text of sampling.json, which 'sample --json' prints as well.</summary>
    public static string Summary(SamplingResult posterior)
    {
        var (draws, noise, mixing, acceptance) = posterior.Sample;
        return JsonWriting.Document(json =>
        {
            json.WriteBoolean("converged", mixing.Converged);
            json.Value("r_hat_p95", mixing.RHat);
            json.Value("r_hat_max", mixing.LargestRHat);
            json.Value("effective_sample_size_median", mixing.EffectiveSize);
            json.Value("effective_sample_size_p05", mixing.LeastEffectiveSize);
            json.Value("chains", draws.Chains);
            json.Value("draws", draws.Count);
            json.Value("acceptance", acceptance);
            json.Value("noise_p05_s", noise.Quantile(PosteriorSummary.Low));
            json.Value("noise_p50_s", noise.Median());
            json.Value("noise_p95_s", noise.Quantile(PosteriorSummary.High));
            json.Value("median_half_width_percent", posterior.HalfWidthPercent);
        });
    }

    private static string Shape(CrossSection section) =>
        section switch
        {
            { IsFlat: true } => "flat",
            { IsMultimodal: true } => "multi-modal",
            _ => "peaked",
        };

    private static void WriteMarginals(IReadOnlyList<Marginal> marginals, ProfileLine? line, string path)
    {
        var rows = marginals
            .SelectMany(_ => Enumerable.Range(1, Percentiles), (marginal, percentile) => (marginal, percentile))
            .ToArray();
        CsvFile.Write(
            path,
            rows.Length,
            [
                CsvColumn.Number("x_m", r => rows[r].marginal.Point.X, 8),
                CsvColumn.Number("elevation_m", r => rows[r].marginal.Point.Elevation, 8),
                CsvColumn.Number("percentile", r => rows[r].percentile),
                CsvColumn.Number("velocity_m_s", r => rows[r].marginal.Quantile(rows[r].percentile / 100.0), 6),
                .. MapColumns.Along(line, r => rows[r].marginal.Point.X),
            ]
        );
    }

    private static void WriteBands(IReadOnlyList<DepthBand> bands, ProfileLine? line, string path)
    {
        var rows = bands.SelectMany(band => band.Points, (band, point) => (band.Velocity, point)).ToArray();
        CsvFile.Write(
            path,
            rows.Length,
            [
                CsvColumn.Number("velocity_m_s", r => rows[r].Velocity),
                CsvColumn.Number("x_m", r => rows[r].point.X, 8),
                CsvColumn.Number("ground_elevation_m", r => rows[r].point.GroundElevation, 8),
                CsvColumn.Number("depth_p05_m", r => rows[r].point.Shallowest, 5),
                CsvColumn.Number("depth_p50_m", r => rows[r].point.Depth, 5),
                CsvColumn.Number("depth_p95_m", r => rows[r].point.Deepest, 5),
                .. MapColumns.Along(line, r => rows[r].point.X),
            ]
        );
    }
}
