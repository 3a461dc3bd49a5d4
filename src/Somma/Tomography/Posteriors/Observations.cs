using Somma.Compute;
using Somma.Surveys;

namespace Somma.Tomography.Posteriors;

/// <summary>The readings that an inversion uses, as arrays by pick.</summary>
internal sealed class Observations
{
    /// <summary>No pick counts as more than this many times as precise as a typical one, so a zero-width window cannot rule the fit.</summary>
    private const double MostPrecise = 5;

    /// <param name="picks">The picks in use.</param>
    /// <param name="windowExponent">A pick without a stated error has one in proportion to this power of t_B − t_A.</param>
    public Observations(Pick[] picks, double windowExponent)
    {
        Picks = picks;
        Arrivals = [.. picks.Select(p => p.TimeA ?? double.NaN)];
        Bounds = [.. picks.Select(p => p.TimeC ?? double.NaN)];
        Timed = [.. Enumerable.Range(0, picks.Length).Where(i => picks[i].TimeA is not null)];
        Bounded = [.. Enumerable.Range(0, picks.Length).Where(i => picks[i].TimeC is not null)];
        Shots = [.. Timed.GroupBy(i => picks[i].Source).Select(InOrderOfReceivers)];

        double Window(Pick pick) => Math.Pow(Math.Max(0, pick.TimeB - pick.TimeA ?? double.NaN), windowExponent);
        double typicalError = Typical(pick => pick.Error ?? 0);
        double typicalWindow = Typical(Window);
        double Relative(Pick pick)
        {
            double relative = pick.Error > 0 ? pick.Error.Value / typicalError : Window(pick) / typicalWindow;
            return double.IsNaN(relative) ? 1 : Math.Max(relative, 1 / MostPrecise);
        }

        StatedError = double.IsNaN(typicalError) ? null : typicalError;
        RelativeErrors = Array.ConvertAll(picks, Relative);
    }

    public Pick[] Picks { get; }

    /// <summary>t_A; NaN where there is none.</summary>
    public double[] Arrivals { get; }

    /// <summary>t_C; NaN where there is none.</summary>
    public double[] Bounds { get; }

    /// <summary>The picks that have a t_A.</summary>
    public int[] Timed { get; }

    /// <summary>The picks that have a t_C.</summary>
    public int[] Bounded { get; }

    /// <summary>The picks that have a t_A, shot by shot, in the order of their receivers.</summary>
    public int[][] Shots { get; private init; }

    /// <summary>Each pick's error over that of the median pick.</summary>
    public double[] RelativeErrors { get; }

    /// <summary>The median of the errors that the file states.</summary>
    public double? StatedError { get; }

    public double MeanTime => Timed.Average(i => Arrivals[i]);

    /// <summary>A time of about the size of a pick's error, at any scale.</summary>
    public double OnePerCentOfMeanTime => 0.01 * MeanTime;

    /// <summary>The readings of a volume, whose receivers are put in order by their distance from the shot.</summary>
    public static Observations InVolume(Pick[] picks, double windowExponent)
    {
        var timed = Enumerable.Range(0, picks.Length).Where(i => picks[i].TimeA is not null);
        var shots = timed.GroupBy(i => picks[i].SourcePoint);
        return new(picks, windowExponent)
        {
            Shots = [.. shots.Select(shot => shot.OrderBy(i => picks[i].TrueOffset).ToArray())],
        };
    }

    public double Rms(double[] times) => Timed.Select(i => Arrivals[i] - times[i]).Rms();

    private int[] InOrderOfReceivers(IEnumerable<int> picks) =>
        [.. picks.OrderBy(i => Picks[i].Receiver.X).ThenBy(i => Picks[i].Receiver.Elevation)];

    private double Typical(Func<Pick, double> measure) =>
        Timed.Select(i => measure(Picks[i])).Where(size => size > 0).Median();
}
