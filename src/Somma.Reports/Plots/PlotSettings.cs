using Somma.Formats.Picks;
using Somma.Formats.Tables;
using Somma.Reports.Drawing;

namespace Somma.Reports.Plots;

/// <summary>The kinds of file in which a figure can be drawn.</summary>
public enum FigureFormat
{
    /// <summary>An image of pixels.</summary>
    Png,

    /// <summary>Vectors, for a drawing program or a web page.</summary>
    Svg,

    /// <summary>Vectors, for print.</summary>
    Pdf,
}

/// <summary>
/// How to redraw a result's figures. What is left out is chosen as in the report. Lengths in the ground are in metres and
/// velocities in m/s, unless <see cref="Units"/> is feet: then they are in feet and ft/s, as on the figure.
/// </summary>
public sealed record PlotSettings
{
    private const double LeastExaggeration = 0.01;
    private const double GreatestExaggeration = 1000;

    /// <summary>The figures to draw, named as in the report's folder "figures". By default a folder gets all, and a file the velocity.</summary>
    public IReadOnlyList<string> Figures { get; init; } = [];

    /// <summary>The kind of the files in a folder; PNG by default. A single file's is that of its extension.</summary>
    public FigureFormat? Format { get; init; }

    /// <summary>The velocity at the start of the colour scale.</summary>
    public double? MinimumVelocity { get; init; }

    /// <summary>The velocity at its end.</summary>
    public double? MaximumVelocity { get; init; }

    /// <summary>The colours of velocity, such as "viridis" or "turbo". The ending "_r" reverses them.</summary>
    public string? Colormap { get; init; }

    /// <summary>Whether the scale of velocity is logarithmic. By default it is if it spans more than a factor of five.</summary>
    public bool? Logarithmic { get; init; }

    /// <summary>The velocities to contour. An empty list gives no contours.</summary>
    public IReadOnlyList<double>? Contours { get; init; }

    /// <summary>The step between contours, in place of a list of them.</summary>
    public double? ContourStep { get; init; }

    /// <summary>How far a section reaches below the lowest point of its ground. A volume's slices are chosen within it.</summary>
    public double? MaximumDepth { get; init; }

    /// <summary>The vertical exaggeration of sections.</summary>
    public double? Exaggeration { get; init; }

    /// <summary>The unit of the axes: metres, kilometres or feet. With a second it is that of velocity.</summary>
    public LengthUnit? Units { get; init; }

    /// <summary>The sheet's width, in millimetres; at most 180 by default.</summary>
    public double? WidthMillimetres { get; init; }

    /// <summary>Its height, in millimetres. A section fills it, unless <see cref="Exaggeration"/> is given.</summary>
    public double? HeightMillimetres { get; init; }

    /// <summary>The pixels in an inch of a PNG.</summary>
    public double Dpi { get; init; } = 300;

    /// <summary>A line above each figure.</summary>
    public string? Title { get; init; }

    /// <summary>The path of a table of boreholes to draw. By default a section shows those that it was inverted with.</summary>
    public string? Boreholes { get; init; }

    /// <summary>Of a volume, the depths of the slices.</summary>
    public IReadOnlyList<double> Depths { get; init; } = [];

    /// <summary>Of a volume, the ends of the vertical section, as eastings and northings.</summary>
    public ((double X, double Y) From, (double X, double Y) To)? Section { get; init; }

    /// <summary>Of a volume, the velocity whose depth is mapped.</summary>
    public double? Isovelocity { get; init; }

    /// <summary>The metres in the unit of these settings' lengths.</summary>
    internal double Metres => Units == LengthUnit.Foot ? Unit.Foot.Size : 1;

    /// <summary>The choices for the figures on a sheet.</summary>
    /// <exception cref="InputException">A setting is out of range, or two do not go together.</exception>
    internal FigureStyle StyleOn(Sheet sheet)
    {
        Check();
        return new()
        {
            Width = sheet.Room.Width,
            Height = sheet.Room.Height,
            Exaggeration = Exaggeration,
            Depth = MaximumDepth * Metres,
            LengthUnit = Units is { } unit ? (Unit.Of(unit).Symbol, 1 / Unit.Of(unit).Size) : null,
            Slowest = MinimumVelocity * Metres,
            Fastest = MaximumVelocity * Metres,
            Colours = Colormap is null ? null : Colormaps.Named(Colormap),
            Logarithmic = Logarithmic,
            Contours = Contours is null ? null : [.. Contours.Distinct().Order().Select(velocity => velocity * Metres)],
            ContourStep = ContourStep * Metres,
        };
    }

    private void Check()
    {
        Require.Positive("--vmax", MaximumVelocity);
        Require.Positive("--contour-step", ContourStep);
        Require.Positive("--max-depth", MaximumDepth);
        Require.Positive("--isovelocity", Isovelocity);
        Require.That(MinimumVelocity is null or (>= 0 and < double.PositiveInfinity), "--vmin must be 0 or more.");
        Require.That(!(MinimumVelocity >= MaximumVelocity), "--vmin must be less than --vmax.");
        Require.That(
            !(MinimumVelocity == 0 && Logarithmic == true),
            "A logarithmic scale cannot start at 0. Raise --vmin."
        );
        Require.That(
            Contours is null || ContourStep is null,
            "Give one of --contours, --contour-step and --no-contours."
        );
        Require.That(
            Contours is null || (Contours.Count <= FigureStyle.MostContours && Contours.All(velocity => velocity > 0)),
            Invariant($"--contours takes up to {FigureStyle.MostContours} positive velocities.")
        );
        Require.That(
            Exaggeration is null or (>= LeastExaggeration and <= GreatestExaggeration),
            Invariant($"--exaggeration must lie between {LeastExaggeration} and {GreatestExaggeration}.")
        );
        Require.That(
            Units is null or LengthUnit.Metre or LengthUnit.Kilometre or LengthUnit.Foot,
            "--units takes m, km or ft."
        );
    }
}
