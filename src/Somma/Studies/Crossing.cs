using Somma.Compute;

namespace Somma.Studies;

/// <summary>Two sections down the vertical where they cross. Their picks are independent, so this tests both the velocities and their errors.</summary>
public sealed class Crossing
{
    /// <summary>The allowance for rounding: a share of a profile's length along it, and metres at the ground.</summary>
    private const double Rounding = 1e-6;

    private Crossing(PlacedSection first, PlacedSection second, double firstX, double secondX)
    {
        First = first;
        Second = second;
        FirstX = firstX;
        SecondX = secondX;
        Pairs = [.. ReadBoth()];
    }

    /// <summary>The section that comes first in the plan.</summary>
    public PlacedSection First { get; }

    /// <summary>The other section.</summary>
    public PlacedSection Second { get; }

    /// <summary>The crossing's distance along the first, in metres.</summary>
    public double FirstX { get; }

    /// <summary>Its distance along the second, in metres.</summary>
    public double SecondX { get; }

    /// <summary>The RMS difference of the velocities, in m/s; NaN if no depth is sampled by both.</summary>
    public double Mismatch => Pairs.Select(pair => pair.Difference).Rms();

    /// <summary>The RMS difference that the two standard errors lead one to expect, in m/s.</summary>
    public double ExpectedMismatch => Pairs.Select(pair => pair.Sigma).Rms();

    /// <summary>The share of the elevations, from 0 to 1, at which the difference is within twice its standard error.</summary>
    public double Agreement => (double)Pairs.Count(pair => pair.Agrees) / Pairs.Count;

    /// <summary>How far the two profiles disagree on the ground's elevation, in metres. A gap shows a misplaced line.</summary>
    public double GroundGap =>
        Math.Abs(First.Result.Ground.ElevationAt(FirstX) - Second.Result.Ground.ElevationAt(SecondX));

    /// <summary>Their readings at each elevation that the rays of both sample.</summary>
    internal IReadOnlyList<ReadingPair> Pairs { get; }

    internal (double East, double North) Place => First.Line.ToMap(FirstX);

    /// <summary>Every place where two sections cross between their outermost sensors.</summary>
    internal static List<Crossing> Among(IReadOnlyList<PlacedSection> sections)
    {
        List<Crossing> crossings = [];
        for (int i = 0; i < sections.Count; i++)
        {
            for (int j = i + 1; j < sections.Count; j++)
            {
                if (Of(sections[i], sections[j]) is { } crossing)
                {
                    crossings.Add(crossing);
                }
            }
        }

        return crossings;
    }

    private static Crossing? Of(PlacedSection first, PlacedSection second)
    {
        (double X, double OffLine) OnSecond(double x)
        {
            var (east, north) = first.Line.ToMap(x);
            return second.Line.FromMap(east, north);
        }

        double tolerance = Rounding * first.Probe.Length;
        bool Spans(SectionProbe probe, double x) => x >= probe.First - tolerance && x <= probe.Last + tolerance;

        // The distance off the second line changes linearly along the first, and not at all if they are parallel.
        double offAtStart = OnSecond(first.Probe.First).OffLine;
        double change = offAtStart - OnSecond(first.Probe.Last).OffLine;
        if (Math.Abs(change) < tolerance)
        {
            return null;
        }

        double firstX = first.Probe.First + (first.Probe.Length * offAtStart / change);
        double secondX = OnSecond(firstX).X;
        bool withinBoth = Spans(first.Probe, firstX) && Spans(second.Probe, secondX);
        return withinBoth ? new(first, second, firstX, secondX) : null;
    }

    private IEnumerable<ReadingPair> ReadBoth()
    {
        foreach (var first in First.Probe.ReadDown(FirstX, First.Probe.DepthStep))
        {
            var second = Second.Probe.Read(SecondX, first.Elevation);
            if (first.Sampled && second.Sampled && second.Depth > -Rounding)
            {
                yield return new(first, second);
            }
        }
    }
}

/// <summary>What two sections say at one point.</summary>
internal readonly record struct ReadingPair(SectionReading First, SectionReading Second)
{
    public double Difference => First.Velocity - Second.Velocity;

    /// <summary>The standard error of the difference.</summary>
    public double Sigma => double.Hypot(First.Sigma, Second.Sigma);

    public bool Agrees => Math.Abs(Difference) <= 2 * Sigma;
}
