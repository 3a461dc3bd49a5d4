using System.Text;
using SkiaSharp;
using Somma.Reports.Drawing;

namespace Somma.Reports.Plots;

/// <summary>
/// The paper that a figure is drawn on: its size and its title. Up to a page's width, letters keep their size in print and
/// the figure is laid out to fit. A wider sheet is a page enlarged.
/// </summary>
internal sealed class Sheet
{
    /// <summary>The width of <see cref="Figure.PageWidth"/> in print, in millimetres.</summary>
    public const double PageMillimetres = 180;

    public const double MillimetresPerInch = 25.4;

    // In millimetres.
    private const double ShortestSide = 30;
    private const double LongestSide = 2000;

    private const double LeastDpi = 20;

    /// <summary>An image of this many pixels takes 400 MB to draw.</summary>
    private const double MostPixels = 1e8;

    private const float TitleRow = 28;
    private const float TitleText = 17;

    private readonly PlotSettings _settings;
    private readonly float _millimetresPerUnit;

    public Sheet(PlotSettings settings)
    {
        Require.That(
            settings
                is {
                    WidthMillimetres: null or (>= ShortestSide and <= LongestSide),
                    HeightMillimetres: null or (>= ShortestSide and <= LongestSide)
                },
            Invariant($"--size must be from {ShortestSide} to {LongestSide} mm each way.")
        );
        Require.That(settings.Dpi >= LeastDpi, Invariant($"--dpi must be at least {LeastDpi}."));
        _settings = settings;
        double width = settings.WidthMillimetres ?? PageMillimetres;
        _millimetresPerUnit = (float)(Math.Max(width, PageMillimetres) / Figure.PageWidth);
        Room = (
            (float)width / _millimetresPerUnit,
            ((float?)settings.HeightMillimetres / _millimetresPerUnit) - TitleHeight
        );
        Require.That(!(Room.Height < TitleRow), "--size leaves no room for a figure. Make it higher for its width.");
    }

    /// <summary>What is left for the figure, in its own pixels; no height if any will do.</summary>
    public (float Width, float? Height) Room { get; }

    private float TitleHeight => string.IsNullOrWhiteSpace(_settings.Title) ? 0 : TitleRow;

    /// <summary>The bytes of a figure's file.</summary>
    public byte[] Draw(Figure figure, FigureFormat format)
    {
        using var picture = Record(figure);
        string title = TitleHeight > 0 ? _settings.Title! : figure.Title;
        return format switch
        {
            FigureFormat.Svg => Encoding.UTF8.GetBytes(SvgImage.Encode(picture, title, _millimetresPerUnit)),
            FigureFormat.Pdf => PdfImage.Encode(picture, title, _millimetresPerUnit),
            _ => Png(picture),
        };
    }

    private byte[] Png(SKPicture picture)
    {
        double perMillimetre = _settings.Dpi / MillimetresPerInch;
        double perUnit = perMillimetre * _millimetresPerUnit;
        Require.That(
            picture.CullRect.Width * picture.CullRect.Height * perUnit * perUnit <= MostPixels,
            Invariant(
                $"The image would have more than {MostPixels:N0} pixels. Lower --dpi or --size, or draw it as PDF or SVG."
            )
        );
        return PngImage.WithResolution(PngImage.Encode(picture, (float)perUnit), pixelsPerMetre: 1000 * perMillimetre);
    }

    /// <summary>The figure in the middle of the sheet, made smaller if its layout could not be.</summary>
    private SKPicture Record(Figure figure)
    {
        float scale = Math.Min(1, Math.Min(Room.Width / figure.Width, Room.Height / figure.Height ?? 1));
        var drawn = new SKSize(scale * figure.Width, scale * figure.Height);
        float width = _settings.WidthMillimetres is null ? drawn.Width : Room.Width;
        float height = Room.Height ?? drawn.Height;

        using var recorder = new SKPictureRecorder();
        var sheet = new SKRect(0, 0, width, TitleHeight + height);
        var canvas = recorder.BeginRecording(sheet);
        using var white = new SKPaint { Color = SKColors.White };
        canvas.DrawRect(sheet, white);
        float top = (height - drawn.Height) / 2;
        if (TitleHeight > 0)
        {
            WriteTitle(canvas, _settings.Title!, SKRect.Create(0, top, width, TitleRow));
        }

        canvas.Translate((width - drawn.Width) / 2, top + TitleHeight);
        canvas.Scale(scale);
        figure.Draw(canvas);
        return recorder.EndRecording();
    }

    /// <summary>A long title is set smaller, down to the size of the labels, and is then cut short.</summary>
    private static void WriteTitle(SKCanvas canvas, string title, SKRect row)
    {
        float room = row.Width - HouseStyle.Margins.Right;
        float fitting = MathF.Floor(TitleText * room / Lettering.Width(title, TitleText, bold: true));
        float size = Math.Clamp(fitting, HouseStyle.SmallText, TitleText);
        canvas.Write(
            Lettering.Shortened(title, room, size, bold: true),
            new(row.MidX, row.MidY + 2),
            SKTextAlign.Center,
            size,
            bold: true
        );
    }
}
