using ScottPlot;
using Somma.Models;
using Somma.Reports.Drawing;
using Somma.Surveys;

namespace Somma.Reports.Sections;

/// <summary>A quantity in colour. Panels that hold the same legend share one colour bar.</summary>
/// <param name="Scale">In the units of the grid.</param>
/// <param name="Label">The quantity's name and unit.</param>
/// <param name="Factor">Turns the grid's values into the unit of the label.</param>
internal sealed record ColourLegend(ColourScale Scale, string Label, double Factor = 1)
{
    /// <summary>The least range of the scale, as a share of its top. Over less, the colours would make structure out of rounding.</summary>
    private const double LeastRange = 0.04;

    /// <summary>The scale is logarithmic if velocity varies by more than this factor.</summary>
    private const double LogarithmicRatio = 5;

    /// <summary>No seismic wave is this fast, in m/s, so the data are radar's.</summary>
    private const double RadarVelocity = 1e6;

    /// <summary>Velocity in the unit usual for its size and the line's.</summary>
    public static ColourLegend Velocity(double min, double max, SectionView view) =>
        Velocity(min, max, view.LengthUnit);

    public static ColourLegend Velocity(double min, double max, (string Name, double PerMetre) lengthUnit)
    {
        var (unit, factor) = VelocityUnit(max, lengthUnit);
        double widening = Math.Max(0, (LeastRange * max) - (max - min)) / 2;
        var scale = ColourScale.Sequential(min - widening, max + widening, logarithmic: max > LogarithmicRatio * min);
        return new(scale, $"Velocity ({unit})", factor);
    }

    /// <summary>The unit's name, and how many of it make a metre a second.</summary>
    public static (string Name, double Factor) VelocityUnit(double fastest, SectionView view) =>
        VelocityUnit(fastest, view.LengthUnit);

    public static (string Name, double Factor) VelocityUnit(double fastest, (string Name, double PerMetre) lengthUnit)
    {
        if (fastest >= RadarVelocity)
        {
            return ("m/ns", 1e-9);
        }

        return lengthUnit.PerMetre < 1 ? ("km/s", 1e-3) : ("m/s", 1);
    }
}

/// <summary>Lines over a section, such as rays, an outline or an isovelocity line.</summary>
internal sealed record SectionLines(
    IReadOnlyList<Position[]> Lines,
    Color Colour,
    float Width = 1.5f,
    bool Dashed = false
)
{
    /// <summary>Their name in the key; empty for none.</summary>
    public string Name { get; init; } = "";
}

/// <summary>One section in a figure. Without a grid the ground is plain.</summary>
internal sealed record SectionPanel(SectionView View, SectionGrid? Grid = null, ColourLegend? Legend = null)
{
    public string Title { get; init; } = "";

    /// <summary>Where this is zero, the section is faded.</summary>
    public SectionGrid? Coverage { get; init; }

    /// <summary>The levels of labelled contours, in the units of the grid; see <see cref="ColourScale.RoundValues"/>.</summary>
    public IReadOnlyList<double> Contours { get; init; } = [];

    public IReadOnlyList<SectionLines> Overlays { get; init; } = [];

    /// <summary>Whether each node is drawn as a cell of one colour, blank where it is NaN, instead of being interpolated.</summary>
    public bool Cells { get; init; }
}
