using Somma.Compute;
using Somma.Reports.Drawing;
using Somma.Reports.Pages;
using Somma.Surveys;
using Somma.Tomography;
using Somma.Tomography.Volumes;

namespace Somma.Reports.Tomography;

/// <summary>The tables of the tomography report.</summary>
internal static class ResultTables
{
    public const string WhatDelaysAre =
        "A sensor's delay takes up its own error and the ground just under it. Delays were solved for with the velocities, and are part of the computed times.";

    public const string WhatEffectiveMeans =
        "The effective parameters are those that the picks determine, any delays among them.";

    public static Chapter LevelTable(this Chapter chapter, FitRecord fit)
    {
        var (unit, perSecond) = Quantity.TimeUnit(double.IsNaN(fit.Rms) ? 0 : fit.Rms);
        double least = fit.Levels.Min(l => l.Aic);
        return chapter.Table(
            ["Level", "Parameters", "Effective parameters", $"RMS ({unit})", "AIC", "AIC − least", "Iterations"],
            fit.Levels.Select(
                (level, i) =>
                    new[]
                    {
                        level.Name + (i == fit.ChosenLevel ? " (chosen)" : ""),
                        Invariant($"{level.Parameters}"),
                        Fixed(level.EffectiveParameters, 1),
                        double.IsNaN(level.Rms) ? "" : Fixed(level.Rms * perSecond, fit.Rms * perSecond < 10 ? 3 : 1),
                        Fixed(level.Aic, 1),
                        Fixed(level.Aic - least, 1),
                        string.Join(
                            ", ",
                            level
                                .Searches.GroupBy(s => s.Method)
                                .Select(method => Invariant($"{method.Key} {method.Sum(s => s.Costs.Count)}"))
                        ),
                    }
            ),
            fit.ChosenLevel
        );
    }

    /// <summary>Delays that were asked for are listed. The small ones that every sensor has are only summed up.</summary>
    public static Chapter Delays(this Chapter chapter, TomographyResult result)
    {
        if (result.ShotDelays.Count + result.ReceiverDelays.Count == 0 && result.CommonDelay == 0)
        {
            return chapter;
        }

        static string Sizes(IReadOnlyList<SensorDelay> delays, string sensors) =>
            delays.Count == 0
                ? ""
                : $" Those of the {sensors} are {Quantity.Time(delays.Select(found => found.Delay).Rms())} RMS.";

        string common = result.CommonDelay == 0 ? "" : " " + Verdicts.OfCommonDelay(result.CommonDelay);
        chapter
            .Heading("Delays")
            .Paragraph(
                WhatDelaysAre + Sizes(result.ShotDelays, "shots") + Sizes(result.ReceiverDelays, "receivers") + common
            );

        var picks = result.Survey.Picks;
        if (result.ShotDelaysAreFree)
        {
            chapter.DelayTable(
                "Shot",
                result.ShotDelays,
                picks.DistinctBy(p => p.Source).ToDictionary(p => p.Source, p => p.SourceName)
            );
        }

        if (result.ReceiverDelaysAreFree)
        {
            chapter.DelayTable(
                "Receiver",
                result.ReceiverDelays,
                picks.DistinctBy(p => p.Receiver).ToDictionary(p => p.Receiver, p => p.ReceiverName)
            );
        }

        return chapter;
    }

    /// <summary>Delays in a volume, with their errors.</summary>
    public static Chapter DelayTable(this Chapter chapter, IReadOnlyList<SolvedDelay> delays)
    {
        var (unit, perSecond) = Quantity.TimeUnit(delays.Max(found => Math.Abs(found.Delay)));
        string[] Row(SolvedDelay found) =>
            [
                $"{found.Kind} {found.Name}",
                Place(found.Place),
                Invariant($"{found.Picks}"),
                Fixed(found.Delay * perSecond, 2),
                Fixed(found.Error * perSecond, 2),
            ];
        return chapter.Table(
            ["Sensor", "x, y, elevation (m)", "Picks", $"Delay ({unit})", $"Standard error ({unit})"],
            delays.Select(Row)
        );
    }

    private static void DelayTable(
        this Chapter chapter,
        string sensor,
        IReadOnlyList<SensorDelay> delays,
        Dictionary<Position, string?> names
    )
    {
        var (unit, perSecond) = Quantity.TimeUnit(delays.Max(found => Math.Abs(found.Delay)));
        string[] Row(SensorDelay found, int index) =>
            [
                names.GetValueOrDefault(found.Position) ?? Invariant($"{index + 1}"),
                Place(found.Position),
                Fixed(found.Delay * perSecond, 2),
            ];
        chapter.Table([sensor, "x, elevation (m)", $"Delay ({unit})"], delays.Select(Row));
    }

    public static Chapter LeftOutTable(this Chapter chapter, IReadOnlyList<Pick> picks, FitRecord fit)
    {
        var (unit, perSecond) = Quantity.TimeUnit(fit.Picks.Max(p => p.LeftOut is null ? p.TimeA ?? 0 : 0));
        string axes = fit.IsVolume ? "x, y, elevation (m)" : "x, elevation (m)";
        (string Header, Func<Pick, string> Cell)[] columns =
        [
            ("Line of file", p => p.Line > 0 ? p.LineLabel : ""),
            ("Shot", p => p.SourceName ?? ""),
            ($"Shot {axes}", p => fit.IsVolume ? Place(p.SourcePoint) : Place(p.Source)),
            ("Receiver", p => p.ReceiverName ?? ""),
            ($"Receiver {axes}", p => fit.IsVolume ? Place(p.ReceiverPoint) : Place(p.Receiver)),
            ($"t_A ({unit})", p => p.TimeA is { } time ? Fixed(time * perSecond, 3) : ""),
            ($"t_C ({unit})", p => p.TimeC is { } time ? Fixed(time * perSecond, 3) : ""),
            ("Reason", p => p.LeftOut ?? ""),
        ];
        var filled = Array.FindAll(columns, column => picks.Any(p => column.Cell(p) != ""));
        return chapter.Table(
            [.. filled.Select(c => c.Header)],
            picks.Select(p => Array.ConvertAll(filled, c => c.Cell(p)))
        );
    }

    private static string Place(Position sensor) => Place(sensor.X, sensor.Elevation);

    private static string Place(Point3D sensor) => Place(sensor.East, sensor.North, sensor.Elevation);

    private static string Place(params double[] coordinates) =>
        string.Join(", ", coordinates.Select(coordinate => RoundTicks.Label(Math.Round(coordinate, 3))));

    private static string Fixed(double value, int decimals) =>
        value.ToString(Invariant($"F{decimals}"), System.Globalization.CultureInfo.InvariantCulture).Replace('-', '−');
}
