using SkiaSharp;
using Somma.Appraisal;
using Somma.Models;
using Somma.Reports.Appraisal;
using Somma.Reports.Drawing;
using Somma.Reports.Sections;
using Somma.Search;

namespace Somma.Tests.Reports;

public class CrossSectionFigureTests
{
    private static readonly double[] Offsets = [-1, -0.5, -1e-5, -1e-6, 0, 1e-6, 1e-5, 0.5, 1];
    private static readonly CrossSection Spike = new(Offsets, [0, 0, 0, 0.9, 1, 0.9, 0, 0, 0]);
    private static readonly CrossSection Flat = new(Offsets, Array.ConvertAll(Offsets, _ => 1.0));

    [Fact]
    public void A_very_narrow_peak_does_not_look_like_a_flat_section()
    {
        static int BluePixels(CrossSection section)
        {
            using var image = SKBitmap.Decode(FigureOf(section, rowLengths: [1]).Render().Png);
            return image.Pixels.Count(pixel => pixel.Blue > pixel.Red + 50);
        }

        Assert.True(BluePixels(Spike) > BluePixels(Flat) + 30);
    }

    [Fact]
    public void One_long_row_adds_one_line_and_not_a_second_copy_of_every_row()
    {
        int[] others = [.. Enumerable.Repeat(5, 10)];

        var wrapped = FigureOf(Spike, [80, .. others]);
        var oneMoreRow = FigureOf(Spike, [40, 40, .. others]);

        Assert.True(wrapped.Height <= oneMoreRow.Height);
    }

    private static Figure FigureOf(CrossSection section, int[] rowLengths)
    {
        ParameterCell[] cells =
        [
            .. from row in rowLengths.Index()
            from column in Enumerable.Range(0, row.Item)
            select new ParameterCell(column, row.Index, null),
        ];
        var result = SyntheticResult.Line(100, 0, 400, shots: 1, receivers: 2);
        var chart = new ParameterChart(cells, Logarithmic: true, Key: "Rows");
        var errors = new CrossSectionErrors(Array.ConvertAll(cells, _ => section), chart, Reach: 1, result.Sigma);
        return new CrossSectionFigure(errors, SectionView.Of(result)).ToFigure();
    }
}
