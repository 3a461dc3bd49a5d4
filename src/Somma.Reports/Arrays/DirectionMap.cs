using ScottPlot;
using ScottPlot.Colormaps;
using SkiaSharp;
using Somma.Arrays.DoubleArrays;
using Somma.Models;
using Somma.Reports.Drawing;
using Somma.Surveys;

namespace Somma.Reports.Arrays;

/// <summary>Observed and predicted back-azimuths over a slice of the model, after figure 4 of Nisii and Saccorotti.</summary>
internal sealed class DirectionMap
{
    /// <summary>The slice is drawn in this many cells each way.</summary>
    private const int Cells = 160;

    private const int MostLabels = 40;

    /// <summary>The map reaches this share of the survey's size from its middle, which leaves room for the arrows.</summary>
    private const double HalfSize = 0.62;

    // Map coordinates of seven figures would not fit on the axes. A survey that lies this many of its own sizes from
    // zero gets a false origin, at a round multiple of so many sizes.
    private const double FarFromZero = 100;
    private const double OriginStep = 10;

    // How far a group's name lies to the side of its centre and beyond its members, in pixels.
    private const float NameAside = 3;
    private const float NameBeyond = 14;

    private static readonly Style Large = new(Arrow: 64, Receiver: 7, Shot: 9, Symbol.Star, Named: true);
    private static readonly Style Small = new(Arrow: 40, Receiver: 4, Shot: 3, Symbol.Dot, Named: false);

    private readonly Point3D _origin;
    private readonly string _unit;
    private readonly double _perMetre;
    private readonly AxisLimits _limits;
    private readonly double[]? _slice;
    private readonly ColourScale? _colours;

    /// <param name="result">The study.</param>
    /// <param name="aspect">The width of the map over its height.</param>
    private DirectionMap(DoubleArrayResult result, double aspect)
    {
        var members = result.Pairs.SelectMany(pair => pair.Groups.Members);
        var extent = MapBox.Of([.. members.Select(member => member.Position)]);
        double size = Math.Max(extent.Width, extent.Height);
        (_unit, _perMetre) = Quantity.LengthUnit(size);
        if (Math.Max(Math.Abs(extent.West), Math.Abs(extent.South)) > FarFromZero * size)
        {
            double step = Quantity.RoundStep(OriginStep * size);
            _origin = new(step * Math.Floor(extent.West / step), step * Math.Floor(extent.South / step), 0);
        }

        double half = HalfSize * Math.Max(extent.Height, extent.Width / aspect);
        double halfWidth = half * aspect * _perMetre;
        double halfHeight = half * _perMetre;
        var middle = At(extent.Middle);
        _limits = new(middle.X - halfWidth, middle.X + halfWidth, middle.Y - halfHeight, middle.Y + halfHeight);
        if (result.Model is { IsLayered: false } model)
        {
            // Pale greys leave the colours to the arrows.
            var greys = new CustomInterpolated([Colors.White, new Color(0x8c, 0x8c, 0x8c)]);
            _slice = Slice(model, result.SliceElevation);
            _colours = new(greys, _slice.Min(), _slice.Max());
        }
    }

    public static Figure Overview(DoubleArrayResult result)
    {
        const int Height = 680;
        float right = result.Model is { IsLayered: false } ? Keys.ColourBarMargin : HouseStyle.Margins.Right;
        var map = new DirectionMap(result, Aspect(Figure.PageWidth, Height, right));
        var plot = map.Draw("", result.Pairs, Large);
        if (map._colours is not null)
        {
            plot.AddColourBar(map._colours, $"Velocity at elevation {Quantity.Length(result.SliceElevation)} (m/s)");
        }

        plot.AddKey(
            new("shots", Symbol.Star, HouseStyle.Series(4)),
            new("receivers", Symbol.Triangle, HouseStyle.Series(2)),
            new("predicted", Symbol.Line, HouseStyle.Ink),
            new("observed, within the error", Symbol.Line, DirectionArrow.WithinError),
            new("observed, beyond it", Symbol.Line, DirectionArrow.BeyondError)
        );
        string predicted = result.Model is null ? "the straight lines to the other end" : "those in the model";
        return Figure.Of(
            "map",
            "Observed and predicted back-azimuths",
            $"Arrows are the observed back-azimuths, with a fan for their error; black lines are {predicted}. "
                + "Both point along the ray from the array toward its other end. A linear array, or one without a significant wave, has no arrow.",
            plot,
            Height
        );
    }

    public static Figure Panels(DoubleArrayResult result, IReadOnlyList<PairResult> pairs)
    {
        const int Columns = 3;
        const int Height = 288;
        var map = new DirectionMap(result, Aspect(Figure.PageWidth / Columns, Height, HouseStyle.Margins.Right));
        return Figure.Grid(
            "map-pairs",
            "The map, pair by pair",
            "The symbols and the slice are those of the whole map.",
            [.. pairs.Select(pair => map.Draw(pair.Groups.Name, [pair], Small))],
            Columns,
            Height
        );
    }

    /// <summary>The width over the height of the data area of a plot of some size in pixels.</summary>
    private static double Aspect(int width, int height, float rightMargin)
    {
        var margins = HouseStyle.Margins;
        return (width - margins.Left - rightMargin) / (height - margins.Top - margins.Bottom);
    }

    private static void DrawNames(SKCanvas canvas, Func<Point3D, SKPoint> pixel, GroupPair[] pairs)
    {
        var groups = pairs.SelectMany(pair => new[] { pair.Sources, pair.Receivers }).Distinct().ToList();
        foreach (var group in groups.Count <= MostLabels ? groups : [])
        {
            // The name goes on the side away from the arrows.
            bool shots = pairs.Any(pair => pair.Sources == group);
            var own = pairs.Where(pair => pair.Sources == group || pair.Receivers == group);
            var farEnds = own.Select(pair => shots ? pair.Receivers : pair.Sources);
            bool below = farEnds.Average(far => far.Centre.North) > group.Centre.North;
            var rows = group.Members.Select(member => pixel(member.Position).Y);
            float y = below ? rows.Max() + NameBeyond : rows.Min() - NameBeyond;

            // Shots and receivers at one place keep their names apart.
            float x = pixel(group.Centre).X + (shots ? -NameAside : NameAside);
            canvas.Write(group.Name, new(x, y), shots ? SKTextAlign.Right : SKTextAlign.Left, bold: true);
        }
    }

    private double[] Slice(VelocityVolume model, double elevation)
    {
        double Metres(double from, double to, int cell) => double.Lerp(from, to, (cell + 0.5) / Cells) / _perMetre;

        var slice = new double[Cells * Cells];
        for (int cell = 0; cell < slice.Length; cell++)
        {
            double east = _origin.East + Metres(_limits.Left, _limits.Right, cell % Cells);
            double north = _origin.North + Metres(_limits.Bottom, _limits.Top, cell / Cells);
            slice[cell] = model.At(new(east, north, elevation));
        }

        return slice;
    }

    private Coordinates At(Point3D point) =>
        new((point.East - _origin.East) * _perMetre, (point.North - _origin.North) * _perMetre);

    private Coordinates[] Places(IEnumerable<ElementGroup> groups) =>
        [.. groups.Distinct().SelectMany(group => group.Members).Select(member => At(member.Position))];

    private string AxisLabel(string name, double origin) =>
        origin == 0 ? $"{name} ({_unit})" : Invariant($"{name} of {origin * _perMetre:0.###} ({_unit})");

    private Plot Draw(string title, IReadOnlyList<PairResult> results, Style style)
    {
        var plot = HouseStyle.NewPlot(AxisLabel("East", _origin.East), AxisLabel("North", _origin.North), title);
        if (_slice is not null)
        {
            plot.AddRaster(Cells, Cells, (i, k) => _slice[(k * Cells) + i], _limits, _colours!, smooth: true);
        }

        GroupPair[] pairs = [.. results.Select(result => result.Groups)];
        Coordinates[] Chord(GroupPair pair) => [At(pair.Sources.Centre), At(pair.Receivers.Centre)];
        plot.AddLines([.. pairs.Select(Chord)], HouseStyle.Ink.WithAlpha(0.35), 0.6f, dashed: true);
        plot.AddMarks(
            Places(pairs.Select(pair => pair.Receivers)),
            Symbol.Triangle,
            HouseStyle.Series(2),
            style.Receiver
        );
        plot.AddMarks(Places(pairs.Select(pair => pair.Sources)), style.ShotSymbol, HouseStyle.Series(4), style.Shot);
        plot.AddLayer(
            (canvas, pixel) =>
            {
                SKPoint Pixel(Point3D point) => pixel(At(point).X, At(point).Y);
                foreach (var end in results.SelectMany(result => result.Ends))
                {
                    DirectionArrow.Draw(canvas, Pixel(end.End.Record.Geometry.Centre), end, style.Arrow);
                }

                if (style.Named)
                {
                    DrawNames(canvas, Pixel, pairs);
                }
            }
        );
        plot.Axes.SetLimits(_limits);
        return plot;
    }

    /// <summary>The sizes of the arrows and marks in pixels, and whether the groups are named.</summary>
    private sealed record Style(float Arrow, float Receiver, float Shot, Symbol ShotSymbol, bool Named);
}
