using Somma.Formats.Tables;
using Somma.Models;
using Somma.Surveys;
using Somma.Tomography;

namespace Somma.Formats.Maps;

/// <summary>A section as a DXF drawing at full scale: flat, with its axes and labels, or in place on the map, with its lines and sensors alone.</summary>
internal sealed class SectionDrawing
{
    /// <summary>The drawing's longer side is this many letters high, which prints at 3 mm on A3 paper.</summary>
    private const int LettersAcross = 120;

    /// <summary>That side has at least this many steps between its ticks.</summary>
    private const int FewestTicks = 8;

    /// <summary>Contours take turns among this many places along their length for a label, so that those of neighbours do not overlap.</summary>
    private const int LabelPlaces = 5;

    private static readonly DxfLayer Axes = new("AXES", DxfColour.Ink);
    private static readonly DxfLayer Labels = new("LABELS", DxfColour.Ink);

    private readonly SectionOutlines _section;
    private readonly SectionPlacing? _placing;
    private readonly Unit _unit;
    private readonly DxfFile _file;

    /// <summary>The height of a letter, in metres.</summary>
    private readonly double _letter;

    /// <summary>The lowest elevation that has been drawn, in metres.</summary>
    private double _lowest = double.PositiveInfinity;

    /// <param name="section">What to draw.</param>
    /// <param name="placing">Where it stands; null for a flat drawing.</param>
    /// <param name="unit">The unit of the lengths, and with a second that of the velocities.</param>
    public SectionDrawing(SectionOutlines section, SectionPlacing? placing, Unit unit)
    {
        _section = section;
        _placing = placing;
        _unit = unit;
        _letter = LongerSide / LettersAcross;
        _file = new(_letter / unit.Size);
    }

    private double Left => _section.Ground[0].X;

    private double Right => _section.Ground[^1].X;

    private double Top => _section.Ground.Max(point => point.Elevation);

    private double LongerSide => Math.Max(Right - Left, Top - _section.Velocity.Elevation.Start);

    /// <summary>Writes the file, and gives what it holds, in words.</summary>
    /// <param name="path">The file.</param>
    /// <param name="velocities">Those to contour, in m/s; round ones if there are none.</param>
    /// <param name="line">Where the section lies, which a flat drawing notes.</param>
    public string Write(string path, IReadOnlyList<double> velocities, ProfileLine? line)
    {
        double[] contours = velocities.Count > 0 ? [.. velocities.Distinct()] : _section.UsualContours(_unit.Size);
        Line(new("GROUND", DxfColour.Green), _section.Ground);
        DrawSensors();
        foreach (var (index, velocity) in contours.Index())
        {
            DrawContours(velocity, index);
        }

        foreach (var boundary in _section.Interfaces)
        {
            DrawInterface(boundary);
        }

        string coordinates = _placing is null
            ? $"distance and elevation in {_unit.Symbol}"
            : $"easting, northing and elevation {MapWords.Of(_placing.Frame)}";
        if (_placing is null)
        {
            LabelLayers();
            DrawAxes([
                $"Distance and elevation in {_unit.Symbol}, velocity in {_unit.Symbol}/s. No vertical exaggeration.",
                .. Ends(line),
            ]);
        }

        _file.Write(path, $"Section from Somma: {coordinates}", _unit == Unit.Foot);
        return $"the ground, {Quantity.Count(_section.Interfaces.Count, "interface")} and {Quantity.Count(contours.Length, "contour")}, as {coordinates}";
    }

    private (double X, double Y, double Z) Place(Position point, double offLine = 0)
    {
        _lowest = Math.Min(_lowest, point.Elevation);
        return _placing?.Of(point, offLine) ?? (point.X / _unit.Size, point.Elevation / _unit.Size, 0);
    }

    private string InUnit(double value) => Invariant($"{(value / _unit.Size) + 0.0:0.###}");

    private void Line(DxfLayer layer, IEnumerable<Position> points) =>
        _file.Polyline(layer, [.. points.Select(point => Place(point))], isFlat: _placing is null);

    private void Text(DxfLayer layer, string text, Position at, DxfAlignment alignment = DxfAlignment.Centre) =>
        _file.Text(layer, text, Place(at), alignment);

    private void DrawSensors()
    {
        foreach (var (shot, offLine) in _section.Picks.Select(pick => (pick.Source, pick.SourceOffLine)).Distinct())
        {
            _file.Point(new("SHOTS", DxfColour.Red), Place(shot, offLine));
        }

        foreach (
            var (receiver, offLine) in _section.Picks.Select(pick => (pick.Receiver, pick.ReceiverOffLine)).Distinct()
        )
        {
            _file.Point(new("RECEIVERS", DxfColour.Ink), Place(receiver, offLine));
        }
    }

    private void DrawContours(double velocity, int index)
    {
        string value = InUnit(velocity);
        Position[][] lines = [.. _section.Contours(velocity)];
        foreach (var line in lines)
        {
            Line(new($"VELOCITY_{value.Replace('.', '_')}", DxfColour.Azure), line);
        }

        if (_placing is null && lines.MaxBy(line => line.Length) is { } longest)
        {
            Text(Labels, value, longest[longest.Length * (1 + (index % LabelPlaces)) / (LabelPlaces + 1)]);
        }
    }

    private void DrawInterface(LayerInterface boundary)
    {
        var points = boundary.Points;
        string name = Invariant($"INTERFACE_{boundary.Number}");
        void Draw(DxfLayer layer, Func<DepthInterval, double> depth, Func<int, bool> isDrawn)
        {
            foreach (
                var stretch in SectionOutlines.Stretches(points, n => isDrawn(n) && double.IsFinite(depth(points[n])))
            )
            {
                Line(layer, stretch.Select(point => new Position(point.X, point.GroundElevation - depth(point))));
            }
        }

        // An unsampled stretch reaches to the sampled points on either side, so that the line has no gap.
        bool IsSampled(int n) => points[Math.Clamp(n, 0, points.Count - 1)].Coverage > 0;
        bool NearUnsampled(int n) => !IsSampled(n - 1) || !IsSampled(n) || !IsSampled(n + 1);
        var band = new DxfLayer($"{name}_BAND", DxfColour.Magenta, Dashed: true);
        Draw(new(name, DxfColour.Red), point => point.Depth, IsSampled);
        Draw(new($"{name}_UNSAMPLED", DxfColour.Grey, Dashed: true), point => point.Depth, NearUnsampled);
        Draw(band, point => point.Shallowest, IsSampled);
        Draw(band, point => point.Deepest, IsSampled);
    }

    /// <summary>Each layer's velocity: halfway down it where it is thickest, or under the middle of the last one's band.</summary>
    private void LabelLayers()
    {
        var interfaces = _section.Interfaces;
        foreach (var layer in _section.Layers)
        {
            string text = $"{Quantity.Number(layer.Velocity / _unit.Size)} {_unit.Symbol}/s";
            if (layer.Number > interfaces.Count)
            {
                var top = interfaces[^1].Crossed[interfaces[^1].Crossed.Count / 2];
                Text(Labels, text, new(top.X, top.GroundElevation - top.Deepest - (2 * _letter)));
                continue;
            }

            double TopAt(DepthInterval point) =>
                layer.Number == 1
                    ? 0
                    : interfaces[layer.Number - 2].Points.MinBy(upper => Math.Abs(upper.X - point.X))!.Depth;
            var thickest = interfaces[layer.Number - 1].Crossed.MaxBy(point => point.Depth - TopAt(point))!;
            Text(Labels, text, new(thickest.X, thickest.GroundElevation - ((TopAt(thickest) + thickest.Depth) / 2)));
        }
    }

    /// <summary>The axes, round all that has been drawn, with notes under them.</summary>
    private void DrawAxes(string[] notes)
    {
        double step = _unit.Size * Quantity.RoundStep(LongerSide / _unit.Size / FewestTicks);
        double bottom = step * Math.Floor((_lowest - _letter) / step);
        double top = step * Math.Ceiling(Top / step);
        Line(Axes, [new(Left, top), new(Left, bottom), new(Right, bottom)]);

        var across = GridAxis.Within(Left, Right, step);
        foreach (double x in Enumerable.Range(0, across.Count).Select(tick => across[tick]))
        {
            Line(Axes, [new(x, bottom), new(x, bottom - _letter)]);
            Text(Axes, InUnit(x), new(x, bottom - (2 * _letter)));
        }

        for (double elevation = bottom; elevation < top + (step / 2); elevation += step)
        {
            Line(Axes, [new(Left, elevation), new(Left - _letter, elevation)]);
            Text(Axes, InUnit(elevation), new(Left - (1.5 * _letter), elevation), DxfAlignment.Right);
        }

        foreach (var (row, note) in notes.Index())
        {
            Text(Labels, note, new(Left, bottom - ((5 + (2 * row)) * _letter)), DxfAlignment.Left);
        }
    }

    /// <summary>A note of where each end of the section lies, if it is on a map.</summary>
    private IEnumerable<string> Ends(ProfileLine? line)
    {
        if (line is not { IsOnMap: true })
        {
            yield break;
        }

        var frame = line.Frame;
        foreach (double x in (double[])[Left, Right])
        {
            var (east, north) = line.ToMap(x);
            var place = frame.AsGiven(east, north);
            string where = frame.Projection is null
                ? Invariant($"easting {place.X:F2}, northing {place.Y:F2}, {MapWords.Of(frame)}")
                : Invariant($"latitude {place.Y:F7}, longitude {place.X:F7}, in {frame.System}");
            yield return $"Distance {InUnit(x)} is at {where}.";
        }
    }
}
