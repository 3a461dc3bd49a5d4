using System.Globalization;
using ScottPlot;

namespace Somma.Reports.Drawing;

/// <summary>Ticks at multiples of 1, 2 or 5 times a power of ten, labelled with a true minus sign and no thousands separator.</summary>
/// <param name="smallestStep">1 for an axis that counts.</param>
internal sealed class RoundTicks(double smallestStep = 0) : ITickGenerator
{
    /// <summary>The allowance for rounding, as a share of a step.</summary>
    private const double Rounding = 1e-9;

    /// <summary>More multiples than this mean a senseless step, and none is given.</summary>
    private const int MostMultiples = 10_000;

    /// <summary>The least and the greatest number of parts that an axis aims at.</summary>
    private const int FewestParts = 3;
    private const int MostParts = 12;

    public Tick[] Ticks { get; set; } = [];

    public int MaxTickCount { get; set; } = 1000;

    /// <summary>The multiples of a step within an interval.</summary>
    public static double[] Multiples(double from, double to, double step)
    {
        double first = Math.Ceiling((from / step) - Rounding);
        double count = Math.Floor((to / step) + Rounding) - first + 1;
        var multiples = new double[count is > 0 and < MostMultiples ? (int)count : 0];
        for (int i = 0; i < multiples.Length; i++)
        {
            multiples[i] = (first + i) * step;
        }

        return multiples;
    }

    /// <summary>The smallest round step that cuts a span into no more than so many parts.</summary>
    public static double Step(double span, double parts)
    {
        // In the series 1, 2, 5, 10 no step is more than 2.5 times the one before.
        const double WidestRatio = 2.5;
        double least = span / parts;
        double below = Quantity.RoundStep(least);
        return below >= least * (1 - Rounding) ? below : Quantity.RoundStep(WidestRatio * below);
    }

    public static string Label(double value)
    {
        bool needsExponent = value != 0 && Math.Abs(value) is >= 1e8 or < 1e-5;
        string format = needsExponent ? "0.######e0" : "0.#########";

        // Adding zero turns −0 into 0.
        return (value + 0.0).ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');
    }

    /// <summary>Labels for a series. Even steps get the same decimals throughout: 0.5, 1.0, 1.5.</summary>
    public static string[] Labels(IReadOnlyList<double> values, double factor = 1)
    {
        string[] labels = [.. values.Select(value => Label(value * factor))];
        if (values.Count < 3 || HasUnevenSteps(values) || labels.Any(label => label.Contains('e')))
        {
            return labels;
        }

        int decimals = labels.Max(Decimals);
        return decimals == 0 ? labels : Array.ConvertAll(labels, label => Padded(label, decimals));
    }

    public void Regenerate(CoordinateRange range, Edge edge, PixelLength size, Paint paint, LabelStyle labelStyle)
    {
        double span = range.Max - range.Min;
        if (!(span > 0 && double.IsFinite(span)))
        {
            Ticks = [];
            return;
        }

        double parts = Math.Clamp(size.Length / RoomForLabel(range, edge), FewestParts, MostParts);
        double step = Math.Max(smallestStep, Step(span, parts));
        if (Multiples(range.Min, range.Max, step).Length < 2)
        {
            // One label gives no scale. Two thirds of a round step round down to the one before it.
            step = Math.Max(smallestStep, Quantity.RoundStep(2 * step / 3));
        }

        double[] majors = Multiples(range.Min, range.Max, step);
        var ticks = majors.Zip(Labels(majors), (at, label) => new Tick(at, label, isMajor: true)).ToList();
        double minorStep = Math.Max(smallestStep, MinorStep(step));
        foreach (double at in Multiples(range.Min, range.Max, minorStep))
        {
            bool isMajor = Math.Abs((at / step) - Math.Round(at / step)) <= 0.01;
            if (!isMajor)
            {
                ticks.Add(new Tick(at, "", isMajor: false));
            }
        }

        Ticks = [.. ticks];
    }

    /// <summary>The pixels that one label needs along its axis: its height, or the width of a long number or of a short one.</summary>
    private static double RoomForLabel(CoordinateRange range, Edge edge)
    {
        if (edge is Edge.Left or Edge.Right)
        {
            return 30;
        }

        bool longNumbers = Math.Abs(range.Min) + Math.Abs(range.Max) > 2e4;
        return longNumbers ? 75 : 52;
    }

    /// <summary>Steps of 1 and 2 are halved. Half of 5 is not round, and rounds down to 0.4 of it, so that step is cut in five.</summary>
    private static double MinorStep(double step)
    {
        bool halfIsRound = Quantity.RoundStep(step / 2) >= 0.45 * step;
        return step / (halfIsRound ? 2 : 5);
    }

    private static bool HasUnevenSteps(IReadOnlyList<double> values)
    {
        double firstStep = values[1] - values[0];
        double lastStep = values[^1] - values[^2];
        return Math.Abs((lastStep / firstStep) - 1) > 1e-6;
    }

    private static int Decimals(string label) => label.Contains('.') ? label.Length - label.IndexOf('.') - 1 : 0;

    private static string Padded(string label, int decimals)
    {
        string point = label.Contains('.') ? "" : ".";
        return label + point + new string('0', decimals - Decimals(label));
    }
}
