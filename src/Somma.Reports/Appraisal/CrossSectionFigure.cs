using SkiaSharp;
using Somma.Appraisal;
using Somma.Models;
using Somma.Reports.Drawing;
using Somma.Reports.Sections;
using Somma.Search;

namespace Somma.Reports.Appraisal;

/// <summary>
/// The grid of small plots of Zollo et al. (2002), Figure 8: one for each parameter, laid out as the model is.
/// A wide grid of nodes is cut into strips, one above another. A layered model's rows are of unequal length,
/// so a long one runs on under itself. Sizes are in pixels.
/// </summary>
internal sealed class CrossSectionFigure
{
    private const int MostColumns = 40;
    private const float Margin = 20;
    private const float Heading = 24;
    private const float Baseline = 13;
    private const float FootMargin = 12;
    private const float WidestBox = 60;
    private const float LowestBox = 15;
    private const float BoxAspect = 0.7f;
    private const float RowGap = 5;
    private const float PeakWidth = 1;

    private readonly CrossSectionErrors _errors;
    private readonly SectionView _view;
    private readonly int _strips;
    private readonly int _columnsPerStrip;
    private readonly SKSize _box;
    private readonly float _stripHeight;

    /// <summary>In a chart without nodes, the top of each row below the heading, and then the foot of the last.</summary>
    private readonly List<float> _rowTops = [0];

    public CrossSectionFigure(CrossSectionErrors errors, SectionView view)
    {
        _errors = errors;
        _view = view;
        _strips = (int)Math.Ceiling((double)Chart.Columns / MostColumns);
        _columnsPerStrip = (int)Math.Ceiling((double)Chart.Columns / _strips);
        float width = Math.Min(WidestBox, (Figure.PageWidth - (2 * Margin)) / _columnsPerStrip);
        _box = new(width, Math.Max(LowestBox, BoxAspect * width));
        _stripHeight = Heading + (Chart.Rows * _box.Height);
        var rows = Chart.Cells.ToLookup(cell => cell.Row, cell => cell.Column);
        for (int row = 0; row < Chart.Rows; row++)
        {
            int lines = 1 + (rows[row].DefaultIfEmpty().Max() / _columnsPerStrip);
            _rowTops.Add(_rowTops[row] + (lines * _box.Height) + RowGap);
        }
    }

    private ParameterChart Chart => _errors.Chart;

    private bool IsOfNodes => Chart.Key is null;

    public Figure ToFigure()
    {
        string reach = Chart.Logarithmic
            ? Invariant($"a factor of {Math.Exp(_errors.Reach):F2} in velocity")
            : $"{Quantity.Number(_errors.Reach)} m/s";
        string caption =
            $"The probability of each parameter, with all others held at their best values, over {reach} to either side. "
            + "Each is scaled to its peak. A narrow peak is a parameter that the picks fix; "
            + "an empty box is one that they say next to nothing of.";
        if (!IsOfNodes && _strips > 1)
        {
            caption += " A row that is too long for the page runs on under itself, with no gap.";
        }

        float body = IsOfNodes ? _strips * _stripHeight : Heading + _rowTops[^1];
        int height = (int)(body + Margin + FootMargin);
        return new("cross-sections", "Cross-sections of the posterior", caption, Figure.PageWidth, height, [])
        {
            Overlay = Draw,
        };
    }

    private void Draw(SKCanvas canvas)
    {
        canvas.DrawKey(
            [
                new("one peak", Symbol.Line, HouseStyle.Series(0)),
                new("several", Symbol.Line, HouseStyle.Series(1)),
                new("flat", Symbol.Line, HouseStyle.Muted),
            ],
            new(Figure.PageWidth - Margin, Baseline)
        );
        int headings = IsOfNodes ? _strips : 1;
        for (int strip = 0; strip < headings; strip++)
        {
            canvas.Write(Chart.Key ?? Title(strip), new(Margin, (strip * _stripHeight) + Margin + Baseline));
        }

        foreach (var (cell, section) in Chart.Cells.Zip(_errors.Sections))
        {
            var (strip, column) = Math.DivRem(cell.Column, _columnsPerStrip);
            float top = Margin + Heading + Drop(strip, cell.Row);
            DrawOne(canvas, section, SKRect.Create(new(Margin + (column * _box.Width), top), _box));
        }
    }

    /// <summary>How far a row's part in one strip lies below the first box.</summary>
    private float Drop(int strip, int row) =>
        IsOfNodes ? (strip * _stripHeight) + (row * _box.Height) : _rowTops[row] + (strip * _box.Height);

    private string Title(int strip)
    {
        var (unit, perMetre) = _view.LengthUnit;
        var cells = Chart.Cells.Where(cell => cell.Column / _columnsPerStrip == strip);
        double[] x = [.. cells.Select(cell => (cell.Node?.X ?? double.NaN) * perMetre)];
        return $"Nodes from {Quantity.Number(x.Min())} to {Quantity.Number(x.Max())} {unit}, the shallowest at the top";
    }

    private void DrawOne(SKCanvas canvas, CrossSection section, SKRect box)
    {
        if (!section.IsFlat)
        {
            SKPoint At(double offset, double density) =>
                new(
                    box.MidX + (float)(offset / _errors.Reach * box.Width / 2),
                    box.Bottom - (float)(density * (box.Height - 2))
                );

            // Every other point is as fine as so small a plot can show.
            var curve = section.Offsets.Zip(section.Density, At).Where((_, n) => n % 2 == 0);
            var colour = HouseStyle.Series(section.IsMultimodal ? 1 : 0);
            using var fill = HouseStyle.Fill(colour);
            using var path = new SKPath();
            path.AddPoly([At(-_errors.Reach, 0), .. curve, At(_errors.Reach, 0)]);
            canvas.DrawPath(path, fill);

            // A peak narrower than a pixel would vanish, and the best fixed parameter would look like a flat one.
            double peak = section.Offsets[Array.IndexOf(section.Density, section.Density.Max())];
            using var stem = HouseStyle.Stroke(colour, PeakWidth);
            canvas.DrawLine(At(peak, 0), At(peak, 1), stem);
        }

        using var frame = HouseStyle.Stroke(HouseStyle.Muted, 0.4f);
        canvas.DrawRect(box, frame);
    }
}
