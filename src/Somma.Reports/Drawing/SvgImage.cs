using System.Net;
using System.Text;
using SkiaSharp;

namespace Somma.Reports.Drawing;

/// <summary>A drawing as an SVG file that scales, carries its font, and keeps its text editable.</summary>
internal static class SvgImage
{
    public static string Encode(SKPicture picture, string title)
    {
        using var stream = new SKDynamicMemoryWStream();
        using (var canvas = SKSvgCanvas.Create(picture.CullRect, stream))
        {
            picture.Playback(canvas);
        }

        using var data = stream.DetachAsData();
        string svg = Encoding.UTF8.GetString(data.AsSpan());
        int rootEnd = svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal));
        string fonts = Lettering.FontFace(bold: false) + (svg.Contains("font-weight=", StringComparison.Ordinal) ? Lettering.FontFace(bold: true) : "");
        string name = WebUtility.HtmlEncode(string.Concat(title.Where(c => !char.IsControl(c))));
        string head = Invariant($" viewBox=\"0 0 {picture.CullRect.Width} {picture.CullRect.Height}\">\n<title>{name}</title>\n<style>{fonts}</style>");

        // Editors ignore embedded fonts; Arial has the same widths. Skia ends lists of glyph positions with a comma, which SVG forbids.
        string body = svg[(rootEnd + 1)..]
            .Replace($"font-family=\"{Lettering.Family}\"", $"font-family=\"{Lettering.Family}, Arial, Liberation Sans, Helvetica, sans-serif\"", StringComparison.Ordinal)
            .Replace(", \" y=\"", "\" y=\"", StringComparison.Ordinal)
            .Replace(", \">", "\">", StringComparison.Ordinal);
        return string.Concat(svg.AsSpan(0, rootEnd), head, body);
    }
}
