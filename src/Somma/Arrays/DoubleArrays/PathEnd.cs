namespace Somma.Arrays.DoubleArrays;

/// <summary>
/// What an array saw at one end of a path, beside what it should have seen. Back-azimuths are in degrees clockwise from
/// north, and point along the ray toward the other end.
/// </summary>
public sealed record PathEnd
{
    private readonly Prediction? _predicted;

    internal PathEnd(ArrayEnd end, ArrivalWindow window, ArrayResult analysis, Prediction? predicted)
    {
        End = end;
        Arrival = window.Arrival;
        Picked = window.Picked;
        Analysis = analysis;
        _predicted = predicted;
    }

    /// <summary>The name of the one receiver or shot that was used at the other end.</summary>
    public string Reference => End.Far.Name;

    /// <summary>The array's centre, in metres east in the survey's frame.</summary>
    public double East => End.Record.Geometry.Centre.East;

    /// <summary>The array's centre, in metres north in the survey's frame.</summary>
    public double North => End.Record.Geometry.Centre.North;

    /// <summary>The seconds after the shot round which the window was cut.</summary>
    public double Arrival { get; }

    /// <summary>The model's mean traveltime to the array, in seconds; null without a model.</summary>
    public double? PredictedArrival => _predicted?.Times.Average();

    /// <summary>The analysis of that one window, with all its peaks and its settings.</summary>
    public ArrayResult Analysis { get; }

    /// <summary>The strongest wave, or the spectrum's maximum if none is significant.</summary>
    public ArrayPeak Observed => Window.Peaks.Count > 0 ? Window.Peaks[0] : Window.Maximum!;

    /// <summary>The plane wave that fits the model's times at the array; null without a model.</summary>
    public Slowness? PredictedSlowness => _predicted?.Slowness;

    /// <summary>The back-azimuth of the straight line to the other end.</summary>
    public double StraightBackAzimuth => End.StraightBackAzimuth();

    /// <summary>The back-azimuth in the model, or along the straight line without one; null for a linear array.</summary>
    public double? PredictedBackAzimuth => IsLine ? null : PredictedSlowness?.BackAzimuth ?? StraightBackAzimuth;

    /// <summary>The observed back-azimuth less the predicted, from −180 to 180 degrees; null if either is.</summary>
    public double? BackAzimuthDeviation =>
        Observed.BackAzimuth - PredictedBackAzimuth is { } turn ? Math.IEEERemainder(turn, 360) : null;

    /// <summary>
    /// The observed slowness less the predicted, in s/km; null without a model. On a linear array, a wave from the wrong
    /// end counts as a negative slowness.
    /// </summary>
    public double? SlownessDeviation
    {
        get
        {
            if (PredictedSlowness is not { } expected)
            {
                return null;
            }

            var observed = Observed.Slowness;
            if (IsLine)
            {
                int sign = Math.Sign(observed.Dot(expected.East, expected.North));
                return (sign * observed.Magnitude) - expected.Magnitude;
            }

            // If only a line of the channels was usable, it measured a part of what was predicted.
            return Observed.IsAlongLine ? null : observed.Magnitude - expected.Magnitude;
        }
    }

    /// <summary>Whether the back-azimuth deviates by more than one σ; null without a significant wave or an azimuth.</summary>
    public bool? BackAzimuthExceedsError => Exceeds(BackAzimuthDeviation, Observed.BackAzimuthSigma);

    /// <summary>Whether the slowness deviates by more than one σ; null without a significant wave or a model.</summary>
    public bool? SlownessExceedsError => Exceeds(SlownessDeviation, Observed.SlownessSigma);

    internal ArrayEnd End { get; }

    /// <summary>The first arrivals that were picked, in seconds after the shot, by the names of their channels.</summary>
    internal IReadOnlyDictionary<string, double> Picked { get; }

    /// <summary>The elements that took part in the window.</summary>
    internal IEnumerable<ArrayChannel> UsedChannels =>
        End.Record.Channels.Where(channel => Window.Used.Contains(channel.Name));

    internal ArrayKind Kind => End.Record.Kind;

    internal ArrayWindow Window => Analysis.Windows[0];

    private bool IsLine => End.Record.Geometry.IsLine;

    private bool? Exceeds(double? deviation, double? sigma) =>
        Observed.Significant && deviation is not null ? Math.Abs(deviation.Value) > sigma : null;
}
