using ScottPlot;
using Somma.Reports.Drawing;
using Somma.Reports.Tomography;
using Somma.Surveys;

namespace Somma.Reports.Picks;

/// <summary>The first arrivals as they were picked: shot by shot, and all together against offset.</summary>
internal static class CurveFigures
{
    private const int ShotsPerPanel = 10;
    private const int MostPanels = 4;
    private const int MostPerCurve = 300;
    private const int MostPicks = 20_000;

    /// <summary>The house colours that cannot be taken for the suspects' red.</summary>
    private static readonly int[] Colours = [0, 2, 4, 3, 5];

    public static Figure ByShot(PickView view)
    {
        var gathers = ShotGather.Of(view.Arrivals);
        var shown = Chosen(view, gathers);
        var axis = view.ReceiverAxis();
        var times = view.TimeSpan();

        // Neighbouring shots go to different panels, so that their curves can be told apart.
        int panels = (shown.Length + ShotsPerPanel - 1) / ShotsPerPanel;
        var byPanel = shown.Index().GroupBy(shot => shot.Index % panels, shot => shot.Item);
        Plot[] plots = [.. byPanel.Select(shots => Panel(view, [.. shots], axis, times))];

        string caption = "Each curve is one shot, marked by a star of its colour, and should be lowest there.";
        if (shown.Length < gathers.Length)
        {
            caption += Invariant(
                $" Of the {gathers.Length} shots, {shown.Length} are shown, those with suspects first."
            );
        }

        return Figure.Grid("traveltimes", "Traveltime curves", caption, plots, columns: 1, panels == 1 ? 420 : 300);
    }

    public static Figure ByOffset(PickView view)
    {
        var picks = PickMarks.Thinned(view, view.Arrivals, MostPicks);
        var (offsets, times) = OffsetAxes(view, picks);
        Coordinates At(Pick p) => new(offsets.Clamp(view.Length(p.TrueOffset)), times.Clamp(view.Time(p.Time)));

        var plot = HouseStyle.NewPlot($"Offset ({view.LengthUnit})", $"Time ({view.TimeUnit})");
        plot.AddPicks(view, picks, At, HouseStyle.Series(0));
        plot.AddKey([.. PickMarks.Key(view, picks)]);
        plot.SetLimits(offsets, times);
        const string Caption = "All the shots together. On land the picks form a band that starts at the origin.";
        return Figure.Of("offsets", "Time against offset", Caption, plot);
    }

    /// <summary>Axes from zero, with room for some picks.</summary>
    public static (AxisSpan Offsets, AxisSpan Times) OffsetAxes(PickView view, Pick[] picks)
    {
        var offsets = AxisSpan.Of(view.Sound.Select(p => view.Length(p.TrueOffset)).Append(0));
        return (offsets.Admitting(picks.Select(p => view.Length(p.TrueOffset))), view.TimeSpan() with { Low = 0 });
    }

    /// <summary>As many gathers as the panels hold: those with suspects, then others evenly along the line.</summary>
    private static ShotGather[] Chosen(PickView view, ShotGather[] gathers)
    {
        const int Most = MostPanels * ShotsPerPanel;
        if (gathers.Length <= Most)
        {
            return gathers;
        }

        var suspects = gathers.Where(g => g.Picks.Any(view.IsSuspect));
        var worst = suspects.OrderByDescending(g => g.Picks.Count(view.IsSuspect)).Take(Most / 2).ToList();
        var others = Thinning.Evenly([.. gathers.Except(worst)], Most - worst.Count);
        return [.. gathers.Intersect([.. worst, .. others])];
    }

    private static Plot Panel(PickView view, ShotGather[] shots, LineAxis axis, AxisSpan times)
    {
        Coordinates At(Pick p) => new(axis.Of(p.Receiver), times.Clamp(view.Time(p.Time)));

        var plot = HouseStyle.NewPlot(axis.Label("Receiver"), $"Time ({view.TimeUnit})");
        foreach (var (index, shot) in shots.Index())
        {
            var colour = HouseStyle.Series(Colours[index % Colours.Length]);
            Pick[] picks = [.. PickMarks.Thinned(view, shot.Picks, MostPerCurve).OrderBy(p => axis.Of(p.Receiver))];
            plot.AddLines([.. Branches(picks).Select(branch => branch.Select(At).ToArray())], colour, 0.8f);
            plot.AddPicks(view, picks, At, colour);

            Coordinates[] star = [new(axis.Of(shot.Source), times.Low)];
            plot.AddMarks(star, Symbol.Star, colour, 13);
            if (view.Suspects.Any(s => s.Sensors.Contains(TraceEnd.ShotOf(shot.Picks[0]))))
            {
                plot.AddMarks(star, Symbol.Ring, PickMarks.Alarm, 18);
            }
        }

        Pick[] all = [.. shots.SelectMany(shot => shot.Picks)];
        plot.AddKey([new("shot", Symbol.Star, HouseStyle.Series(0)), .. PickMarks.Key(view, all)]);
        plot.SetLimits(axis.Span, times);
        return plot;
    }

    /// <summary>The picks that a line joins: those in use on each side of the shot, or all if the whole shot is left out.</summary>
    private static IEnumerable<IEnumerable<Pick>> Branches(Pick[] picks)
    {
        Pick[] used = Array.FindAll(picks, p => p.LeftOut is null);
        if (used.Length == 0)
        {
            return [picks];
        }

        return used.GroupBy(p => p.Receiver.X > p.Source.X);
    }
}
