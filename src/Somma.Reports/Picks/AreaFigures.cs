using ScottPlot;
using Somma.Reports.Drawing;
using Somma.Reports.Tomography;
using Somma.Surveys;
using Somma.Surveys.Areas;

namespace Somma.Reports.Picks;

/// <summary>The figures of picks that spread over an area, where no one axis tells the sensors apart.</summary>
internal static class AreaFigures
{
    private const int MostPicks = 20_000;
    private const int MostGathers = 12;
    private const int MostPerGather = 1500;

    /// <summary>The mismatches' axis spans at least this many times the picks' scatter, so that mere noise looks small.</summary>
    private const double LeastScatters = 12;

    /// <summary>Level ground is drawn with this share of its width as height, so that centimetres do not look like hills.</summary>
    private const double LeastRelief = 0.05;

    /// <summary>The map is a square of this side, beside two views of half its height.</summary>
    private const int MapSide = 460;

    /// <summary>Wide enough for a northing of seven figures.</summary>
    private const float LeftMargin = 100;

    /// <summary>Beyond this many of a kind, sensors are drawn small.</summary>
    private const int ManySensors = 60;

    public static Figure Sensors(PickView view)
    {
        List<TraceEnd> ends = [.. TraceEnd.Group(view.Survey.Picks).Select(sensor => sensor.Key)];
        TraceEnd[] sound = [.. TraceEnd.Group(view.Sound).Select(sensor => sensor.Key)];
        double width = MapBox.Of(VolumeSurvey.SensorsOf(view.Sound)).LongerSide;
        SensorAxis Axis(string name, Func<TraceEnd, double> metres, double leastWidth)
        {
            double Value(TraceEnd end) => view.Length(metres(end));
            var span = AxisSpan.Of(sound.Select(Value), view.Length(leastWidth)).Admitting(ends.Select(Value));
            return new($"{name} ({view.LengthUnit})", Value, span);
        }

        Plot Seen(SensorAxis across, SensorAxis up)
        {
            var plot = LayoutFigures.NewPlot(across.Label, up.Label, LeftMargin);
            AddSensors(plot, view, ends, end => new(across.Of(end), up.Of(end)));
            plot.SetLimits(across.Span, up.Span);
            return plot;
        }

        var east = Axis("Easting", end => end.Place.X, width);
        var north = Axis("Northing", end => end.OffLine, width);
        var elevation = Axis("Elevation", end => end.Place.Elevation, LeastRelief * width);
        var map = Seen(east, north);
        KeyEntry[] suspects = view.Suspects.Any(s => s.Sensors.Count > 0) ? [PickMarks.SuspectKey] : [];
        map.AddKey([.. LayoutFigures.SensorKey, .. suspects]);
        const int Beside = MapSide + 44;
        Panel[] panels =
        [
            new(map, new(0, 0, Beside, MapSide)),
            new(Seen(east, elevation), new(Beside, 0, Figure.PageWidth, MapSide / 2)),
            new(Seen(north, elevation), new(Beside, MapSide / 2, Figure.PageWidth, MapSide)),
        ];
        const string Caption = "The sensors as the file places them: from above, from the south and from the east.";
        return new("layout", "Layout", Caption, Figure.PageWidth, MapSide, panels);
    }

    public static Figure Traces(PickView view)
    {
        Dictionary<Point3D, int> Numbers(Func<Pick, Point3D> end) =>
            view
                .Survey.Picks.Select(end)
                .Distinct()
                .Index()
                .ToDictionary(sensor => sensor.Item, sensor => sensor.Index + 1);

        var shots = Numbers(pick => pick.SourcePoint);
        var receivers = Numbers(pick => pick.ReceiverPoint);
        var picks = PickMarks.Thinned(view, view.Survey.Picks, MostPicks);
        var plot = HouseStyle.NewPlot("Receiver", "Shot");
        plot.AddPicks(view, picks, p => new(receivers[p.ReceiverPoint], shots[p.SourcePoint]), HouseStyle.Series(0));
        plot.AddKey([.. PickMarks.Key(view, picks)]);
        plot.SetLimits(AxisSpan.Of([1, receivers.Count]), AxisSpan.Of([1, shots.Count]));
        const string Caption =
            "Each row is a shot, and each column a receiver, numbered as they first come in the file.";
        return Figure.Of("traces", "Traces picked", Caption, plot);
    }

    /// <summary>Some shots, or receivers if they are fewer, each against all the picks.</summary>
    public static Figure ByGather(PickView view)
    {
        var gathers = AreaSensor.Gathers(view.Arrivals);
        var suspects = gathers.Where(gather => gather.Picks.Any(view.IsSuspect));
        AreaSensor[] worst =
        [
            .. suspects.OrderByDescending(gather => gather.Picks.Count(view.IsSuspect)).Take(MostGathers / 2),
        ];
        AreaSensor[] shown = [.. worst, .. Thinning.Evenly([.. gathers.Except(worst)], MostGathers - worst.Length)];
        var all = PickMarks.Thinned(view, view.Arrivals, MostPerGather);
        var (offsets, times) = CurveFigures.OffsetAxes(view, view.Arrivals);
        Coordinates At(Pick p) => new(offsets.Clamp(view.Length(p.TrueOffset)), times.Clamp(view.Time(p.Time)));
        Plot Panel(AreaSensor gather)
        {
            string title = Invariant(
                $"({gather.Place.East:0.#}, {gather.Place.North:0.#}, {gather.Place.Elevation:0.#})"
            );
            var plot = HouseStyle.NewPlot($"Offset ({view.LengthUnit})", $"Time ({view.TimeUnit})", title);
            plot.AddMarks([.. all.Select(At)], Symbol.Dot, HouseStyle.Muted.WithAlpha(0.25), 2);
            plot.AddPicks(view, PickMarks.Thinned(view, gather.Picks, MostPerGather), At, HouseStyle.Series(0));
            plot.SetLimits(offsets, times);
            return plot;
        }

        string caption =
            $"Each panel is one {gathers[0].Kind}, over the picks of all in grey. A band that is shifted is a faulty clock, and one that is wide a wrong position. "
            + Invariant($"Of {gathers.Length}, {shown.Length} are shown, those with suspects first.");
        return Figure.Grid(
            "traveltimes",
            "Traveltime curves",
            caption,
            [.. shown.Select(Panel)],
            columns: 3,
            rowHeight: 240
        );
    }

    /// <summary>Null if no path was shot both ways.</summary>
    public static Figure? Reciprocals(PickView view)
    {
        var pairs = TimeChecks.ReciprocalMismatches(view.Arrivals.Where(p => p.LeftOut is null), view.Noise).ToList();
        if (pairs.Count == 0)
        {
            return null;
        }

        Coordinates[] Points(bool disagree) =>
            [
                .. Thinning
                    .Scattered(pairs.FindAll(pair => pair.Disagrees == disagree), MostPicks)
                    .Select(pair => new Coordinates(view.Length(pair.Pick.TrueOffset), view.Time(pair.Mismatch))),
            ];

        var plot = HouseStyle.NewPlot($"Offset ({view.LengthUnit})", $"Time there − time back ({view.TimeUnit})");
        plot.AddMarks(Points(disagree: false), Symbol.Dot, HouseStyle.Series(0), 3);
        plot.AddMarks(Points(disagree: true), Symbol.Ring, PickMarks.Alarm, 7);
        plot.AddKey(new("pair of shots", Symbol.Dot, HouseStyle.Series(0)), PickMarks.SuspectKey);
        plot.SetLimits(
            AxisSpan.Of(pairs.Select(pair => view.Length(pair.Pick.TrueOffset)).Append(0)),
            AxisSpan.Of(pairs.Select(pair => view.Time(pair.Mismatch)).Append(0), view.Time(LeastScatters * view.Noise))
        );
        const string Caption =
            "The time from each shot to another's place, less the time back, which is zero in any ground. A row away from zero is a faulty trigger.";
        return Figure.Of("reciprocal-times", "Reciprocal times", Caption, plot);
    }

    /// <summary>The kind that is fewer is drawn last, so that it shows.</summary>
    private static void AddSensors(Plot plot, PickView view, List<TraceEnd> ends, Func<TraceEnd, Coordinates> at)
    {
        foreach (var kind in ends.GroupBy(end => end.IsShot).OrderByDescending(kind => kind.Count()))
        {
            float size = kind.Count() > ManySensors ? 5 : 10;
            plot.AddMarks(
                [.. kind.Select(at)],
                kind.Key ? Symbol.Star : Symbol.Triangle,
                HouseStyle.Series(kind.Key ? 4 : 0),
                size
            );
        }

        plot.AddMarks([.. view.Suspects.SelectMany(s => s.Sensors).Select(at)], Symbol.Ring, PickMarks.Alarm, 18);
    }

    private sealed record SensorAxis(string Label, Func<TraceEnd, double> Value, AxisSpan Span)
    {
        public double Of(TraceEnd end) => Span.Clamp(Value(end));
    }
}
