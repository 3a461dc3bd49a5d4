using ScottPlot;
using SkiaSharp;
using Somma.Reports.Drawing;
using Somma.Surveys;

namespace Somma.Reports.Picks;

/// <summary>Where the shots and receivers are, and which of their traces were picked.</summary>
internal static class LayoutFigures
{
    private const int MostPicks = 20_000;

    /// <summary>A level line is drawn with this share of its length as height, so that centimetres do not look like hills.</summary>
    private const double LeastRelief = 0.05;

    public static KeyEntry[] SensorKey =>
        [new("receiver", Symbol.Triangle, HouseStyle.Series(0)), new("shot", Symbol.Star, HouseStyle.Series(4))];

    public static Figure Sensors(PickView view)
    {
        var ends = TraceEnd.Group(view.Survey.Picks).Select(sensor => sensor.Key).ToList();
        var sound = view.Sensors;
        var ground = view.Survey.SurfaceInUse();
        var likely = view.Suspects.Select(s => s.LikelyPlace).OfType<Position>();
        Position[] others = [.. ends.Select(end => end.Place), .. likely];
        var across = AxisSpan.Of([view.Length(sound.Left), view.Length(sound.Right)]);
        across = across.Admitting(others.Select(p => view.Length(p.X)));

        var (lowest, highest) = ground.Range(sound.Left, sound.Right);
        double[] elevations = [lowest, highest, sound.Lowest, sound.Highest];
        var up = AxisSpan.Of(elevations.Select(view.Length), view.Length(LeastRelief * sound.Length));
        up = up.Admitting(others.Select(p => view.Length(p.Elevation)));
        Coordinates At(Position p) => new(across.Clamp(view.Length(p.X)), up.Clamp(view.Length(p.Elevation)));

        var plot = AlongLine(view, "Elevation");
        Coordinates[] surface =
        [
            .. ground.Points.Select(p => new Coordinates(view.Length(p.X), view.Length(p.Elevation))),
        ];
        plot.AddLines([surface], HouseStyle.Muted);
        AddSensors(plot, view, ends, end => At(end.Place));
        plot.AddKey([new("ground", Symbol.Line, HouseStyle.Muted), .. SensorKey, .. AddLikelyPlaces(plot, view, At)]);
        plot.SetLimits(across, up);

        string caption = "The sensors as the file places them.";
        if (ends.TrueForAll(end => end.OffLine == 0))
        {
            return Figure.Of("layout", "Layout", caption, plot, height: 320);
        }

        Plot[] plots = [plot, Plan(view, ends, across)];
        return Figure.Grid("layout", "Layout", caption + " The lower panel is a view from above.", plots, columns: 1);
    }

    public static Figure Traces(PickView view)
    {
        var receivers = view.ReceiverAxis();
        var shots = view.ShotAxis();
        var picks = PickMarks.Thinned(view, view.Survey.Picks, MostPicks);
        var plot = HouseStyle.NewPlot(receivers.Label("Receiver"), shots.Label("Shot"));
        plot.AddPicks(view, picks, p => new(receivers.Of(p.Receiver), shots.Of(p.Source)), HouseStyle.Series(0));
        plot.AddKey([.. PickMarks.Key(view, picks)]);
        plot.SetLimits(receivers.Span, shots.Span);
        return Figure.Of("traces", "Traces picked", "Each row is a shot, and each column a receiver.", plot);
    }

    /// <summary>A plot with a margin wide enough for elevations such as 1201.5.</summary>
    public static Plot NewPlot(string across, string upward, float leftMargin = 80)
    {
        var plot = HouseStyle.NewPlot(across, upward);
        var margins = HouseStyle.Margins;
        plot.Layout.Fixed(new PixelPadding(leftMargin, margins.Right, margins.Bottom, margins.Top));
        return plot;
    }

    private static Plot AlongLine(PickView view, string upward) =>
        NewPlot($"x ({view.LengthUnit})", $"{upward} ({view.LengthUnit})");

    private static Plot Plan(PickView view, List<TraceEnd> ends, AxisSpan across)
    {
        var offLine = view.Sound.SelectMany(p => new[] { p.SourceOffLine, p.ReceiverOffLine });
        var left = AxisSpan.Of(offLine.Select(view.Length), view.Length(LeastRelief * view.Sensors.Length));
        left = left.Admitting(ends.Select(end => view.Length(end.OffLine)));
        Coordinates At(TraceEnd end) =>
            new(across.Clamp(view.Length(end.Place.X)), left.Clamp(view.Length(end.OffLine)));

        var plot = AlongLine(view, "Left of the line");
        AddSensors(plot, view, ends, At);
        plot.SetLimits(across, left);
        return plot;
    }

    private static void AddSensors(Plot plot, PickView view, List<TraceEnd> ends, Func<TraceEnd, Coordinates> at)
    {
        plot.AddMarks([.. ends.Where(end => !end.IsShot).Select(at)], Symbol.Triangle, HouseStyle.Series(0), 7);
        plot.AddMarks([.. ends.Where(end => end.IsShot).Select(at)], Symbol.Star, HouseStyle.Series(4), 12);
        plot.AddMarks([.. view.Suspects.SelectMany(s => s.Sensors).Select(at)], Symbol.Ring, PickMarks.Alarm, 18);
    }

    /// <summary>Joins each suspect sensor to where it probably belongs by an arc, and gives the entries for the key.</summary>
    private static KeyEntry[] AddLikelyPlaces(Plot plot, PickView view, Func<Position, Coordinates> at)
    {
        const float Rise = 40;
        Coordinates[][] moves =
        [
            .. view
                .Suspects.Where(s => s.LikelyPlace is not null)
                .Select(s => new[] { at(s.Sensors[0].Place), at(s.LikelyPlace!.Value) }),
        ];
        plot.AddMarks([.. moves.Select(move => move[1])], Symbol.Cross, PickMarks.Alarm, 10);
        plot.AddLayer(
            (canvas, pixel) =>
            {
                using var pen = HouseStyle.Stroke(PickMarks.Alarm, 0.8f);
                using var path = new SKPath();
                foreach (var move in moves)
                {
                    var from = pixel(move[0].X, move[0].Y);
                    var to = pixel(move[1].X, move[1].Y);
                    path.MoveTo(from);
                    path.QuadTo(new((from.X + to.X) / 2, ((from.Y + to.Y) / 2) - Rise), to);
                }

                canvas.DrawPath(path, pen);
            }
        );

        if (moves.Length > 0)
        {
            return [PickMarks.SuspectKey, new("its likely place", Symbol.Cross, PickMarks.Alarm)];
        }

        return view.Suspects.Any(s => s.Sensors.Count > 0) ? [PickMarks.SuspectKey] : [];
    }
}
