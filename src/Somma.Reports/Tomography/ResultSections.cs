using Somma.Models;
using Somma.Reports.Drawing;
using Somma.Reports.Sections;
using Somma.Surveys;
using Somma.Tomography;
using Somma.Tomography.Results;

namespace Somma.Reports.Tomography;

/// <summary>The maps of one result, on one view and one velocity scale. Other chapters start from <see cref="VelocityPanel"/>.</summary>
internal sealed class ResultSections
{
    private const int MostRays = 1000;

    /// <summary>Errors that span more than this factor get a logarithmic scale.</summary>
    private const double WideRange = 8;

    private readonly TomographyResult _result;

    /// <summary>On a view of the user's, or else the usual one.</summary>
    public ResultSections(TomographyResult result, SectionView? view = null)
    {
        _result = result;
        View = view ?? SectionView.Of(result);
        var (slowest, fastest) = View.RangeOf(result.Velocity, _result.Coverage);
        SampledRange = (slowest, fastest);
        var legend = ColourLegend.Velocity(slowest, fastest, View);
        VelocityUnit = ColourLegend.VelocityUnit(fastest, View);
        VelocityPanel = new(View, result.Velocity, legend)
        {
            Coverage = _result.Coverage,

            // Contours would all crowd into the interfaces.
            Contours = View.Style.ContoursOn(legend.Scale)
                ?? (result.Interfaces.Count > 0 ? [] : legend.RoundValues(14)),
        };
    }

    public SectionView View { get; }

    /// <summary>The velocities in view where rays pass, in m/s.</summary>
    public (double Slowest, double Fastest) SampledRange { get; }

    public (string Name, double Factor) VelocityUnit { get; }

    /// <summary>The velocity with its contours, faded where no ray passes.</summary>
    public SectionPanel VelocityPanel { get; }

    public static ColourScale ErrorScale(double least, double greatest) =>
        ColourScale.Intensity(least, greatest, logarithmic: greatest > WideRange * least);

    public Figure Interval(SectionGrid low, SectionGrid high, string name)
    {
        const string Caption =
            "At each point, the velocity lies between these two with a probability of 90 %. Neither is itself a section that fits the picks.";
        var figure = new SectionFigure(
            VelocityPanel with
            {
                Grid = low,
                Title = "(a) 5 %",
            },
            VelocityPanel with
            {
                Grid = high,
                Title = "(b) 95 %",
            }
        );
        return figure.ToFigure(name, "The 90 % interval", Caption);
    }

    public (Figure Figure, SectionFrame Frame) Velocity()
    {
        var layout = new SectionFigure(
            VelocityPanel with
            {
                Overlays = [.. DepthLines.Of(_result.Interfaces, withBands: true)],
            }
        );
        string lines =
            _result.Interfaces.Count > 0
                ? "Solid lines are interfaces, and dashed ones bound their 90 % bands"
                : $"Contours are labelled in {VelocityUnit.Name}";
        string scale = VelocityPanel.Legend!.Scale.Logarithmic ? " The colour scale is logarithmic." : "";
        string caption =
            $"{lines}.{scale} "
            + "No ray crosses the faded ground: its velocities are not measured, and should not be interpreted."
            + (View.SeaLevel is null ? "" : " Pale blue is water.");
        return (layout.ToFigure("section", "Velocity section", caption), layout.Frames[0]);
    }

    public Figure? Rays()
    {
        bool IsDrawn(IReadOnlyList<Position> ray, int pick) =>
            ray.Count > 1 && _result.Survey.Picks[pick] is { LeftOut: null, TimeA: not null };
        Position[][] rays = [.. _result.Rays.Where(IsDrawn).Select(ray => ray.ToArray())];
        if (rays.Length == 0)
        {
            return null;
        }

        Position[][] shown = Thinning.Scattered(rays, MostRays);
        var lines = new SectionLines(shown, HouseStyle.Ink.WithAlpha(shown.Length > 300 ? 0.4 : 0.7), Width: 0.5f);
        string caption =
            "The path of each first arrival through the section. Velocity is best known where rays cross from several directions; rays crowd into fast ground and avoid slow ground."
            + (shown.Length < rays.Length ? Invariant($" Of the {rays.Length} rays, {shown.Length} are drawn.") : "");
        return new SectionFigure(new SectionPanel(View) { Overlays = [lines] }).ToFigure("rays", "Rays", caption);
    }

    public Figure RelativeError(SectionGrid sigma)
    {
        var percent = sigma.Combine(_result.Velocity, (error, velocity) => 100 * error / velocity);
        var (least, greatest) = View.RangeOf(percent, _result.Coverage, trimmed: 0.01);
        var scale = ErrorScale(least, greatest);
        var panel = new SectionPanel(View, percent, new(scale, "Standard error (%)"))
        {
            Coverage = _result.Coverage,
            Contours = scale.RoundValues(7),
        };
        string caption =
            "One standard deviation of the velocity, as a percentage of it, over every kind of model that the picks allow. "
            + "An anomaly of less than about twice this means little.";
        if (_result.Interfaces.Count > 0)
        {
            caption += " The error is large beside an interface, since a point there may lie in either layer.";
        }

        return new SectionFigure(panel).ToFigure("error", "Standard error", caption);
    }

    public Figure Density(RayDensity density)
    {
        SectionPanel Map(string title, SectionGrid grid, string label, ColourScale? scale = null, double factor = 1)
        {
            var crossed = grid.Combine(density.Count, (value, rays) => rays > 0 ? value : double.NaN);
            scale ??= ColourScale.Intensity(0, View.RangeOf(crossed, trimmed: 0.02).Max);
            return new(View, crossed, new(scale, label, factor)) { Title = title, Cells = true };
        }

        var (unit, perMetre) = View.LengthUnit;
        const string Caption =
            "After Kissling (1988): how many rays cross each cell, their total length in it, and how evenly their directions are spread, "
            + "from 0 for parallel rays to 1 for rays in all directions. Where the last is low, structure is smeared along the rays, however many there are.";
        return new SectionFigure(
            Map("(a) Ray count", density.Count, "Rays"),
            Map("(b) Areal coverage", density.Areal, $"Ray length ({unit})", factor: perMetre),
            Map("(c) Angular coverage", density.Angular, "Eigenvalue ratio", ColourScale.Intensity(0, 1))
        ).ToFigure("ray-density", "Ray density tensor", Caption);
    }
}
