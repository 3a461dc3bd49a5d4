namespace Somma.Arrays.DoubleArrays;

/// <summary>A window round the first arrival at an array. Times are seconds after the shot.</summary>
/// <param name="Arrival">The median onset.</param>
/// <param name="Start">When the window begins.</param>
/// <param name="Length">How long it is.</param>
internal sealed record ArrivalWindow(double Arrival, double Start, double Length)
{
    /// <summary>A window holds the moveout and this many periods. More would let in later waves.</summary>
    private const double Periods = 3;

    /// <summary>However long the period, a window takes no more than this share of the record.</summary>
    private const double MostOfRecord = 0.9;

    // The share of the window that comes before the arrival. Sub-windows need more, so that most of them hold the onset.
    private const double UsualLead = 0.25;
    private const double LeadWithSubwindows = 0.4;
    private const double LongestLead = 0.5;

    /// <summary>The earliest channel's onset comes this share into the window, which is clear of the taper.</summary>
    private const double EarliestOnset = 0.15;

    // With a model, onsets are sought up to this many times its traveltime, and some samples more for short paths.
    private const double MostOverPredicted = 3;
    private const double SpareSamples = 64;

    // The period is measured from 0.8 to 1.8 times the arrival's time, about when shear waves come, and in at least so many samples.
    private const double ShareBeforeArrival = 0.2;
    private const double FewestSamples = 32;

    /// <summary>The onsets that were picked, by the names of their channels.</summary>
    public required IReadOnlyDictionary<string, double> Picked { get; init; }

    public static ArrivalWindow Place(ArrayEnd end, DoubleArrayPlan plan, Prediction? predicted, List<string> warnings)
    {
        var settings = plan.Settings;
        var found = plan.Arrival == ArrivalTime.Predicted ? new(predicted!.Times) : Pick(end, settings, predicted);
        var (onsets, faint) = found;
        Require.That(
            onsets.Length > 0,
            "No first arrival shows after the shot. Check the shot times, or set arrival = \"predicted\"."
        );

        if (faint)
        {
            warnings.Add(
                "The first arrival is too faint to pick, so check that the window holds it and no later wave."
            );
        }

        // The quartiles give the moveout whatever a few wrong picks say.
        double arrival = onsets.AtRank(0.5);
        double moveout = 2 * (onsets.AtRank(0.75) - onsets.AtRank(0.25));
        var span = end.Record.SharedSpan();
        if (arrival >= span.End)
        {
            throw new InputException(
                $"The first arrival, {Quantity.Time(arrival)} after the shot, is past the end of the record. "
                    + "Check the model and the shot times."
            );
        }

        double length = settings.Window ?? DefaultLength(end.Record, settings, arrival, moveout);
        double lead = plan.Lead ?? DefaultLead(settings, length, moveout);
        double start = Math.Min(arrival - lead, span.End - length);
        return new(arrival, Math.Max(span.Begin, start), length) { Picked = found.Picked };
    }

    /// <summary>The settings of an analysis of this window alone.</summary>
    public ArraySettings ApplyTo(ArraySettings settings) =>
        settings with
        {
            Start = RecordTime.At(Start),
            End = null,
            Step = null,
            Window = Length,
        };

    private static Onsets Pick(ArrayEnd end, ArraySettings settings, Prediction? predicted)
    {
        double latest = end.Latest;
        if (predicted is not null)
        {
            double spare = SpareSamples / end.Record.SampleRate;
            latest = Math.Min(latest, (MostOverPredicted * predicted.Times.Max()) + spare);
        }

        return FirstArrival.Find(
            end.Record,
            end.Far.Position,
            latest,
            settings.MinimumFrequency,
            settings.MaximumFrequency
        );
    }

    private static double DefaultLength(ArrayRecord record, ArraySettings settings, double arrival, double moveout)
    {
        var band = settings is { MinimumFrequency: > 0, MaximumFrequency: not null }
            ? settings.Band
            : ArrivalBand(record, settings, arrival);
        double period = 1 / band.GeometricCentre;
        double longest = MostOfRecord * record.SharedSpan().Duration;
        return Rounding.TwoFigures(Math.Min(moveout + (Periods * period), longest));
    }

    private static double DefaultLead(ArraySettings settings, double length, double moveout)
    {
        double usual = (settings.Subwindows > 1 ? LeadWithSubwindows : UsualLead) * length;
        double forEarliest = (EarliestOnset * length) + (moveout / 2);
        return Math.Clamp(forEarliest, usual, LongestLead * length);
    }

    /// <summary>The band of the waves that come before the shear waves can.</summary>
    private static FrequencyBand ArrivalBand(ArrayRecord record, ArraySettings settings, double arrival)
    {
        double available = record.SharedSpan().End - ((1 - ShareBeforeArrival) * arrival);
        double length = Math.Max(FewestSamples / record.SampleRate, Math.Min(arrival, available));

        // The band is sought from one period in that length, over at least an octave.
        double usable = SignalBand.UsableShareOfNyquist / 2 * record.SampleRate;
        double ceiling = Math.Min(settings.MaximumFrequency ?? usable, usable);
        double floor = Math.Max(settings.MinimumFrequency ?? 0, 1 / length);
        var allowed = new FrequencyBand(Math.Min(floor, ceiling / 2), ceiling);
        return SignalBand.Find(record, [arrival - (ShareBeforeArrival * length)], length, allowed);
    }
}
