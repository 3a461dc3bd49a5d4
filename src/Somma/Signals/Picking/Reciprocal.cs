using Somma.Surveys;

namespace Somma.Signals.Picking;

/// <summary>The time that a trace should have because a wave takes as long from B to A as from A to B.</summary>
/// <param name="Time">The reverse shot's time, carried along this record's curve from that shot's place to the trace.</param>
/// <param name="Tolerance">How far the two may differ by their errors and by the shots' depths.</param>
/// <param name="Width">The reverse pick's t_B − t_A.</param>
internal sealed record Reciprocal(double Time, double Tolerance, double Width)
{
    /// <summary>A receiver stands in for a shot if it is within this share of the distance between the two shots.</summary>
    private const double MostMismatchShare = 1 / 8.0;

    /// <summary>Shot holes lie in slow ground, taken to be this many times slower than the whole path.</summary>
    private const double HoleSlownessRatio = 3;

    /// <summary>A curve is interpolated between two receivers only if their offset is this many times their spacing.</summary>
    private const double LeastOffsetSpacings = 3;

    /// <summary>A half cycle agrees within the tolerance and the period over this, as its time is only that of its start.</summary>
    private const double SlackDivisor = 5;

    /// <summary>What agreeing adds to a half cycle's score, and coming later takes off: about the score of a clear arrival.</summary>
    private const double AgreementScore = 2;

    /// <summary>For each trace of each picked record, what the other records say of it.</summary>
    public static Reciprocal?[][] Find(IReadOnlyList<PickedRecord> records)
    {
        Reciprocal?[][] found = [.. records.Select(picked => new Reciprocal?[picked.Record.Traces.Count])];
        Pick[][] curves = [.. records.Select(picked => Curve(picked.Record))];
        int[] shots = [.. Enumerable.Range(0, records.Count).Where(r => IsShotOnLine(records[r]))];
        foreach (int shot in shots)
        {
            var traces = records[shot].Record.Traces;
            foreach (int other in shots.Where(other => other != shot))
            {
                int nearest = NearestTrace(traces, curves[other][0].Source.X);
                var reciprocal = Of(traces[nearest].Pick, curves[other]);
                bool hasTighter = found[shot][nearest]?.Tolerance < reciprocal?.Tolerance;
                if (reciprocal is not null && !hasTighter)
                {
                    found[shot][nearest] = reciprocal;
                }
            }
        }

        return found;
    }

    /// <summary>What a half cycle gains by agreeing, or loses by coming later. An earlier one may be the truth, and loses nothing.</summary>
    public double Bonus(double time, double period)
    {
        double lateness = (time - Time) / (Tolerance + (period / SlackDivisor));
        return lateness switch
        {
            > 1 => -AgreementScore,
            < -1 => 0,
            _ => AgreementScore,
        };
    }

    private static Pick[] Curve(ShotRecord record) =>
        [.. record.Traces.Select(trace => trace.Pick).OrderBy(pick => pick.Receiver.X)];

    /// <summary>A misplaced shot, a borehole, a fan and the record of one receiver are nobody's reverse.</summary>
    private static bool IsShotOnLine(PickedRecord picked)
    {
        var traces = picked.Record.Traces;
        bool oneSource = traces.All(trace => trace.Pick.Source == traces[0].Pick.Source);
        return picked.TrueShotPlace is null && picked.Record.IsAlongLine && oneSource;
    }

    private static int NearestTrace(IReadOnlyList<ShotTrace> traces, double x) =>
        Enumerable.Range(0, traces.Count).MinBy(i => Math.Abs(traces[i].Pick.Receiver.X - x));

    /// <summary>What the curve of a shot near a pick's receiver says of that pick; null if the two paths differ too much.</summary>
    private static Reciprocal? Of(Pick pick, Pick[] reverseCurve)
    {
        var shot = pick.Source;
        var reverseShot = reverseCurve[0].Source;
        double distance = Math.Abs(reverseShot.X - shot.X);
        double mostMismatch = MostMismatchShare * distance;
        if (Math.Abs(pick.Receiver.X - reverseShot.X) > mostMismatch || At(reverseCurve, shot.X) is not { } reverse)
        {
            return null;
        }

        double shotDepth = Math.Abs(shot.Elevation - reverse.Elevation);
        double depths = shotDepth + Math.Abs(reverseShot.Elevation - pick.Receiver.Elevation);
        if (depths > mostMismatch)
        {
            return null;
        }

        // The local slope is about that of the reverse curve, and no more than the mean one.
        double meanSlowness = reverse.Time / distance;
        double beyond = Math.Abs(pick.Receiver.X - shot.X) - distance;
        double time = reverse.Time + (beyond * Math.Min(reverse.Slowness, meanSlowness));
        double uncertainPath = (Math.Abs(beyond) / 2) + (HoleSlownessRatio * depths);
        return new(time, reverse.Width + (meanSlowness * uncertainPath), reverse.Width);
    }

    /// <summary>A curve between two picked receivers that lie close together, or up to one spacing off the spread's end.</summary>
    private static CurvePoint? At(Pick[] curve, double x)
    {
        if (curve.Length < 2)
        {
            return null;
        }

        int next = Math.Clamp(curve.Count(pick => pick.Receiver.X < x), 1, curve.Length - 1);
        if (
            curve[next - 1] is not { TimeA: { } leftA, TimeB: { } leftB } left
            || curve[next] is not { TimeA: { } rightA, TimeB: { } rightB } right
        )
        {
            return null;
        }

        double spacing = right.Receiver.X - left.Receiver.X;
        double fraction = (x - left.Receiver.X) / spacing;
        bool isNear = fraction is >= -1 and <= 2;
        if (!isNear || spacing > Math.Abs(x - left.Source.X) / LeastOffsetSpacings)
        {
            return null;
        }

        return new(
            Time: double.Lerp(leftA, rightA, fraction),
            Width: Math.Max(leftB - leftA, rightB - rightA),
            Elevation: double.Lerp(left.Receiver.Elevation, right.Receiver.Elevation, fraction),
            Slowness: Math.Abs(rightA - leftA) / spacing
        );
    }

    private sealed record CurvePoint(double Time, double Width, double Elevation, double Slowness);
}
