using Somma.Formats.Picks;
using Somma.Surveys;
using Somma.Surveys.Suspects;

namespace Somma.Reports.Picks;

/// <summary>What the figures of a pick file share: which picks to draw and how, and the units that the sound ones set.</summary>
internal sealed class PickView
{
    private readonly HashSet<Pick> _doubtful;
    private readonly double _perMetre;
    private readonly double _perSecond;

    public PickView(PickSummary summary)
    {
        Survey = summary.Survey;
        Suspects = summary.Suspects;
        Noise = summary.Scatter;

        // Screening may drop a pick's other readings, so doubtful picks are matched without them.
        _doubtful = [.. Suspects.Where(s => s.LeftOut is null).SelectMany(s => s.Picks).Select(Bare)];
        Arrivals = [.. Survey.Picks.Where(p => p.TimeA > 0)];
        Pick[] used = [.. Survey.Picks.Where(p => p.LeftOut is null)];
        Sound = used.Length > 0 ? used : [.. Survey.Picks];
        Sensors = new(Sound);

        (LengthUnit, _perMetre) = Quantity.LengthUnit(
            summary.Volume is null ? Sensors.Length : MapBox.Of(VolumeSurvey.SensorsOf(Sound)).LongerSide
        );
        (TimeUnit, _perSecond) = Quantity.TimeUnit(Sound.Max(p => p.TimeA) ?? 0);
    }

    public Survey Survey { get; }

    public IReadOnlyList<Suspect> Suspects { get; }

    /// <summary>The scatter between neighbouring picks, in seconds.</summary>
    public double Noise { get; }

    /// <summary>Every pick that has a positive first arrival, whether used or not.</summary>
    public Pick[] Arrivals { get; }

    /// <summary>The picks that set the axes: those in use, or all if none is.</summary>
    public Pick[] Sound { get; }

    /// <summary>The sensors of those picks.</summary>
    public SensorSet Sensors { get; }

    public string LengthUnit { get; }

    public string TimeUnit { get; }

    public double Length(double metres) => metres * _perMetre;

    public double Time(double seconds) => seconds * _perSecond;

    /// <summary>Whether a check has named the pick, and so left it out or doubted it.</summary>
    public bool IsSuspect(Pick pick) =>
        Suspect.CannotBeTrue(pick) || (_doubtful.Count > 0 && _doubtful.Contains(Bare(pick)));

    public LineAxis ShotAxis() => new(this, p => p.Source, new SensorSet(Survey.Picks).Shots);

    /// <summary>The shots are drawn along it too, under their curves.</summary>
    public LineAxis ReceiverAxis() => new(this, p => p.Receiver, new SensorSet(Survey.Picks).All);

    /// <summary>The range of the times, from zero unless the receivers are in boreholes.</summary>
    public AxisSpan TimeSpan()
    {
        var times = Sound.Where(p => p.TimeA > 0).DefaultIfEmpty(Arrivals[0]).Select(p => Time(p.Time));
        var span = AxisSpan.Of(ReceiverAxis().IsElevation ? times : times.Append(0));
        return span.Admitting(Arrivals.Where(IsSuspect).Select(p => Time(p.Time)));
    }

    private static Pick Bare(Pick pick) => pick with { TimeB = null, TimeC = null, Error = null };
}
