using Somma.Compute;
using Somma.Models;
using Somma.Tomography.Layers;

namespace Somma.Tomography.Results;

/// <summary>The standard error of velocity and the ends of its 90 % interval, in m/s.</summary>
internal sealed record ErrorMaps(SectionGrid Sigma, SectionGrid Low, SectionGrid High);

/// <summary>
/// Every kind of model that the picks allow, in proportion to its probability. A layered kind gives its draws. The smooth
/// section gives as many evenly spaced quantiles of its Gaussian as it has a share of them.
/// </summary>
/// <param name="Draws">The layered models.</param>
/// <param name="Smooth">The smooth section; null if it has no share.</param>
internal sealed record Ensemble(IReadOnlyList<VelocityModel> Draws, SmoothSpread? Smooth)
{
    /// <summary>The ends of a 90 % interval, as probabilities and in standard deviations.</summary>
    public const double Low = 0.05;
    public const double High = 0.95;
    public const double Deviations = 1.645;

    /// <summary>The members as velocity fields, for one thread.</summary>
    public IEnumerable<Func<double, double, double>> Fields() =>
        Draws.Select(draw => draw.Field()).Concat(Smooth?.Fields() ?? []);

    /// <summary>
    /// A quantile of a few sorted draws. The k-th of n has on average k / (n + 1) of the probability below it, so the usual
    /// quantile, which takes the extremes for 0 and 1, would make intervals too narrow.
    /// </summary>
    public static double Quantile(ReadOnlySpan<double> sorted, double probability)
    {
        double rank = Math.Clamp((probability * (sorted.Length + 1)) - 1, 0, Math.Max(0, sorted.Length - 1));
        return Statistics.SortedQuantile(sorted, sorted.Length > 1 ? rank / (sorted.Length - 1) : 0);
    }

    /// <summary>The 90 % interval of some sorted draws, widened if need be to hold the reported value.</summary>
    public static (double Low, double High) Interval(ReadOnlySpan<double> sorted, double reported) =>
        (Math.Min(reported, Quantile(sorted, Low)), Math.Max(reported, Quantile(sorted, High)));

    /// <summary>The errors about a reported section. Its own velocity is always within the interval.</summary>
    public ErrorMaps Maps(SectionGrid velocity, Raster raster, Execution execution)
    {
        if (Draws.Count == 0 && Smooth is not null)
        {
            var relative = raster.Sample(() => Smooth.Errors.At, execution);
            SectionGrid End(double deviations) =>
                velocity.Combine(relative, (value, share) => value * Math.Exp(deviations * share));
            return new(velocity.Combine(relative, (value, share) => value * share), End(-Deviations), End(Deviations));
        }

        var detail = FineDetail.InLayers;
        int rows = velocity.Elevation.Count;
        double[] sigma = [.. velocity.Values];
        double[] low = [.. velocity.Values];
        double[] high = [.. velocity.Values];
        var readers = new Pool<Func<double, double, double>[]>(() => [.. Draws.Select(draw => draw.Field())]);
        void FillColumn(int column)
        {
            var fields = readers.Take();
            var smooth = Smooth?.Model.Field();
            var values = new double[fields.Length + (Smooth?.Quantiles.Length ?? 0)];
            var sorted = new double[values.Length];
            int[] order = [.. Enumerable.Range(0, values.Length)];
            for (int row = 0; row < rows && !double.IsNaN(velocity[column, row]); row++)
            {
                double x = velocity.X[column];
                double elevation = velocity.Elevation[row];
                for (int draw = 0; draw < fields.Length; draw++)
                {
                    values[draw] = fields[draw](x, elevation);
                }

                Smooth?.Fill(values.AsSpan(fields.Length), smooth!(x, elevation), x, elevation);
                Resort(values, order, sorted);
                int n = (column * rows) + row;
                double reported = velocity[column, row];
                var drawn = Interval(sorted, reported);
                sigma[n] = detail.WidenSigma(RmsAbout(values, reported), reported);
                low[n] = reported / detail.WidenRatio(reported / drawn.Low);
                high[n] = reported * detail.WidenRatio(drawn.High / reported);
            }

            readers.Return(fields);
        }

        execution.For(velocity.X.Count, FillColumn);
        return new(
            new(raster.X, raster.Elevation, sigma),
            new(raster.X, raster.Elevation, low),
            new(raster.X, raster.Elevation, high)
        );
    }

    public static Ensemble Of(Solution solution, Func<SmoothErrors> smoothError)
    {
        var layered = solution.Candidates.SelectMany(kind =>
            kind.Draws.Select(draw => new VelocityModel(kind.Best.Space, draw))
        );
        var smooth = solution.Candidates[0];
        int share = Contest.ShareOfDraws(smooth);
        return new([.. layered], share == 0 ? null : new(smooth.Best.Model, smoothError(), share));
    }

    /// <summary>Sorts by insertion, starting from the order of the last point, which is nearly right.</summary>
    private static void Resort(double[] values, int[] order, double[] sorted)
    {
        for (int n = 0; n < order.Length; n++)
        {
            int member = order[n];
            int place = n;
            for (; place > 0 && sorted[place - 1] > values[member]; place--)
            {
                sorted[place] = sorted[place - 1];
                order[place] = order[place - 1];
            }

            sorted[place] = values[member];
            order[place] = member;
        }
    }

    private static double RmsAbout(double[] values, double centre)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += (value - centre) * (value - centre);
        }

        return Math.Sqrt(sum / values.Length);
    }
}
