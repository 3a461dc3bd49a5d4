using System.Collections.Concurrent;
using System.Net;
using Somma.Compute;
using Somma.Formats;
using Somma.Reports.Drawing;

namespace Somma.Reports.Pages;

/// <summary>One HTML file that needs no other file and no network.</summary>
internal sealed record Page(string Title, IReadOnlyList<Chapter> Chapters)
{
    /// <summary>A line under the title.</summary>
    public string Subtitle { get; init; } = "";

    /// <summary>Where its figures are drawn.</summary>
    public Execution Execution { get; init; } = new();

    /// <summary>Writes the page, and each of its figures as PNG and SVG in a folder "figures" beside it.</summary>
    public void Write(string path)
    {
        var images = SaveFigures(Path.GetDirectoryName(Path.GetFullPath(path))!);
        WholeFile.WriteText(path, html =>
        {
            WriteHead(html);
            foreach (var (index, chapter) in Chapters.Index())
            {
                WriteChapter(html, chapter, index + 1, images);
            }

            html.WriteLine("</main>\n</body>\n</html>");
        });
    }

    /// <summary>The chapters of a page that <see cref="Write"/> made, as finished markup; none if there is no such file.</summary>
    public static IReadOnlyList<Chapter> ReadChapters(string path)
    {
        if (!File.Exists(path))
        {
            return [];
        }

        // Text is escaped, so these tags can only be the ones that Write put there.
        var chapters = new List<Chapter>();
        foreach (string section in File.ReadAllText(path).Split("<section id=\"chapter-").Skip(1))
        {
            int titleStart = section.IndexOf("<h2>", StringComparison.Ordinal);
            int titleEnd = section.IndexOf("</h2>", StringComparison.Ordinal);
            int end = section.LastIndexOf("</section>", StringComparison.Ordinal);
            if (titleStart >= 0 && titleEnd > titleStart && end > titleEnd)
            {
                string title = WebUtility.HtmlDecode(section[(titleStart + "<h2>".Length)..titleEnd]);
                string body = section[(titleEnd + "</h2>".Length)..end].Trim();
                chapters.Add(new Chapter(title).Markup(body));
            }
        }

        return chapters;
    }

    private static void WriteChapter(
        TextWriter html,
        Chapter chapter,
        int number,
        ConcurrentDictionary<string, byte[]> images
    )
    {
        html.WriteLine(Invariant($"<section id=\"chapter-{number}\">"));
        html.WriteLine($"<h2>{Chapter.Escape(chapter.Title)}</h2>");
        foreach (var (markup, figure) in chapter.Blocks)
        {
            html.WriteLine(markup);
            if (figure is not null)
            {
                WriteFigure(html, figure, images[figure.Name]);
            }
        }

        html.WriteLine("</section>");
    }

    private static void WriteFigure(TextWriter html, Figure figure, byte[] png)
    {
        string title = Chapter.Escape(figure.Title);
        string name = Chapter.Escape(figure.Name);
        html.Write($"<figure id=\"figure-{name}\"><div class=\"sheet\">");
        html.Write(Invariant($"<img alt=\"{title}\" width=\"{figure.Width}\" height=\"{figure.Height}\" "));
        html.Write("src=\"data:image/png;base64,");
        html.Write(Convert.ToBase64String(png));
        html.WriteLine("\"></div>");
        html.Write($"<figcaption><b>{title}.</b> {Chapter.Prose(figure.Caption)} ");
        html.WriteLine($"<span class=\"file\">figures/{name}.png, .svg</span></figcaption></figure>");
    }

    private static string LinkTo(Chapter chapter, int index) =>
        Invariant($"<a href=\"#chapter-{index + 1}\">{Chapter.Escape(chapter.Title)}</a>");

    private ConcurrentDictionary<string, byte[]> SaveFigures(string folder)
    {
        var figures = Chapters.SelectMany(c => c.ItsFigures).ToDictionary(f => f.Name).Values.ToArray();
        var images = new ConcurrentDictionary<string, byte[]>();
        Execution.For(figures.Length, n => images[figures[n].Name] = figures[n].Save(folder));
        return images;
    }

    private void WriteHead(TextWriter html)
    {
        string title = Chapter.Escape(Title);

        // The empty icon keeps browsers from asking for favicon.ico.
        html.WriteLine(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{title}</title>
            <style>
            {Asset.Text("page.css")}</style>
            </head>
            <body>
            <header>
            <h1>{title}</h1>
            """
        );
        if (Subtitle != "")
        {
            html.WriteLine($"<p>{Chapter.Prose(Subtitle)}</p>");
        }

        if (Chapters.Count > 2)
        {
            html.WriteLine($"<nav>{string.Join(' ', Chapters.Select(LinkTo))}</nav>");
        }

        html.WriteLine("</header>\n<main>");
    }
}
