namespace Somma.Models;

/// <summary>Evenly spaced coordinates, in metres.</summary>
/// <param name="Start">The first and smallest coordinate.</param>
/// <param name="Step">The spacing, which is positive.</param>
/// <param name="Count">How many coordinates there are.</param>
public readonly record struct GridAxis(double Start, double Step, int Count)
{
    /// <summary>The last and largest coordinate.</summary>
    public double End => this[Count - 1];

    /// <summary>The coordinate with an index.</summary>
    public double this[int index] => Start + (index * Step);

    /// <summary>The multiples of <paramref name="step"/> that just cover an interval.</summary>
    internal static GridAxis Covering(double from, double to, double step)
    {
        double first = Math.Floor((from / step) + 1e-9),
            last = Math.Ceiling((to / step) - 1e-9);
        return new(first * step, step, (int)Math.Clamp(last - first + 1, 2, int.MaxValue));
    }

    /// <summary>The multiples of <paramref name="step"/> that lie within an interval, or else its middle.</summary>
    internal static GridAxis Within(double from, double to, double step)
    {
        double first = Math.Ceiling(from / step);
        double last = Math.Floor(to / step);
        return last < first ? new((from + to) / 2, step, 1) : new(first * step, step, (int)(last - first) + 1);
    }

    /// <summary>The cell that holds a coordinate and how far into it that lies, both held within the axis.</summary>
    internal (int Cell, double Fraction) Locate(double coordinate)
    {
        double at = Math.Clamp((coordinate - Start) / Step, 0, Count - 1);
        int cell = Math.Max(0, Math.Min((int)at, Count - 2));
        return (cell, at - cell);
    }
}
