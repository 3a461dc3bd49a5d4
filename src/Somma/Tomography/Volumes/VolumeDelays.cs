using Somma.Models;
using Somma.Search;
using Somma.Surveys;
using Somma.Tomography.Posteriors;

namespace Somma.Tomography.Volumes;

/// <summary>
/// The delays of a volume's shots and receivers. A volume's cells are too wide to hold the soil under one sensor, so the picks
/// choose how large the delays are. Each has a strength of its own, drawn toward that of its kind, which amounts to a prior with
/// heavy tails: one bad clock gets its whole delay, and does not free the others.
/// </summary>
internal static class VolumeDelays
{
    /// <summary>Standard deviations of a delay, in units of the noise: the least, the first, and the least of one that a flag frees.</summary>
    private const double LeastSpread = 0.02;
    private const double UsualSpread = 0.3;
    private const double FreeSpread = 5;

    /// <summary>The degrees of freedom of the Student's t that the delays of one kind then follow.</summary>
    private const double TailFreedom = 2;

    /// <summary>The deviation that is left to the usual delay, in per cent of the mean time.</summary>
    private const double MeanTolerance = 0.01;

    /// <summary>The mean time, in the unit of the delays' parameters. No delay's deviation is more.</summary>
    private const double MeanTime = 100;

    public static SensorDelays Of(Observations data, InversionSettings settings)
    {
        DelayGroup Group(DelayKind kind, Func<Pick, Point3D> place, bool free)
        {
            var sensors = data.Timed.GroupBy(pick => place(data.Picks[pick]));
            return new(
                [
                    .. sensors.Select(picks => new DelayedSensor(
                        kind,
                        new(picks.Key.East, picks.Key.Elevation),
                        [.. picks]
                    )),
                ],
                free ? DelayFreedom.Free : DelayFreedom.Small
            );
        }

        List<DelayGroup> groups =
        [
            Group(DelayKind.Shot, pick => pick.SourcePoint, settings.ShotDelays),
            Group(DelayKind.Receiver, pick => pick.ReceiverPoint, settings.ReceiverDelays),
        ];
        if (settings.CommonDelay)
        {
            groups.Add(Group(DelayKind.Common, _ => default, free: true));
        }

        return new(groups, data.OnePerCentOfMeanTime);
    }

    /// <summary>A model's prior, followed by that of the delays.</summary>
    public static Prior Extend(Prior prior, SensorDelays delays, NoiseLevel noise)
    {
        const double Weakest = 1 / (MeanTime * MeanTime);
        double Strength(double spread) => Math.Max(Weakest, Math.Pow(spread * noise.StandardError / delays.Unit, -2));

        foreach (var (sensors, freedom) in delays.Groups)
        {
            var strength =
                freedom == DelayFreedom.Free
                    ? new StrengthRange(Weakest, Strength(FreeSpread), Strength(FreeSpread))
                    : new(Weakest, Strength(UsualSpread), Strength(LeastSpread));
            var form = new SparseForm(sensors.Length, groups: sensors.Length);
            for (int sensor = 0; sensor < sensors.Length; sensor++)
            {
                form.AddSquare(group: sensor, weight: 1, (sensor, 1));
            }

            bool isCommon = sensors[0].Kind == DelayKind.Common;
            var block = new ParameterBlock(form, isCommon ? StrengthRange.Fixed(Weakest) : strength)
            {
                Pooling = TailFreedom,
            };
            prior = prior.Then(block, Box.Unbounded(sensors.Length));
        }

        return prior;
    }

    /// <summary>
    /// The terms that keep the usual delay of each kind at zero, unless a flag frees them. What all share belongs to the ground.
    /// Each delay counts by its strength, so a bad clock does not move the rest.
    /// </summary>
    public static IEnumerable<IDataTerm> MeanTerms(SensorDelays delays, Prior prior) =>
        from pair in delays.Groups.Zip(prior.Blocks.Skip(1))
        where pair.First.Freedom == DelayFreedom.Small
        select new MeanDelayTerm(pair.Second.Range, MeanTolerance) { Weights = pair.Second.Strengths };
}
