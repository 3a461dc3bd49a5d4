namespace Somma.Arrays.DoubleArrays;

/// <summary>A group of shots and a group of receivers.</summary>
internal sealed record GroupPair(ElementGroup Sources, ElementGroup Receivers)
{
    public string Name => $"{Sources.Name} to {Receivers.Name}";

    /// <summary>The horizontal distance between their centres, in metres.</summary>
    public double Distance => Sources.Centre.MapDistanceTo(Receivers.Centre);

    public IEnumerable<Element> Members => Sources.Members.Concat(Receivers.Members);

    /// <summary>The name of the array at one end in a direction table, where shots and receivers of one name must differ.</summary>
    public string ArrayName(ArrayKind end) =>
        end == ArrayKind.Source ? $"shots {Sources.Name}" : $"receivers {Receivers.Name}";
}

/// <summary>Forms a survey's arrays, as the plan names them or from neighbours, and pairs each kind with the other.</summary>
internal static class Pairing
{
    /// <summary>What to do when no pair can be analysed.</summary>
    public const string Remedy = "Name smaller arrays in the plan, with [[source_array]] and [[receiver_array]].";

    private const int MostPairs = 5000;

    /// <summary>A front is near enough plane across an array whose radius is this share of the way that the wave has come.</summary>
    private const double RadiusPerOffset = 0.25;

    /// <summary>That way is taken as the upper quartile of the offsets.</summary>
    private const double OffsetRank = 0.75;

    /// <summary>The offsets are measured between at most this many shots and as many receivers.</summary>
    private const int MostSampled = 200;

    public static List<GroupPair> Form(DoubleArrayPlan plan, ShotSurvey survey, List<string> warnings)
    {
        List<ElementGroup> Named(IEnumerable<NamedArray> arrays, IReadOnlyList<Element> elements, string what) =>
            [.. arrays.Select(array => ElementGroup.Named(array, elements, what, warnings))];

        double radius = plan.GroupRadius ?? DefaultRadius(survey);
        var sources =
            plan.SourceArrays.Count > 0
                ? Named(plan.SourceArrays, survey.Shots, "shot")
                : Grouping.OfShots(survey.Shots, plan.GroupSize, radius);
        var receivers =
            plan.ReceiverArrays.Count > 0
                ? Named(plan.ReceiverArrays, survey.Receivers, "receiver")
                : Grouping.OfReceivers(survey.Receivers, radius);
        if ((long)sources.Count * receivers.Count > MostPairs)
        {
            throw new InputException(
                Invariant($"{sources.Count} source arrays and {receivers.Count} receiver arrays ")
                    + Invariant($"make more than {MostPairs} pairs. Name the arrays that you want in the plan.")
            );
        }

        var pairs = sources.SelectMany(_ => receivers, (shots, sensors) => new GroupPair(shots, sensors)).ToList();
        Names.Warn(
            warnings,
            "Left out for being nearer together than an array is wide, so that no wave is plane",
            pairs.Where(IsTooNear).Select(pair => pair.Name)
        );
        pairs.RemoveAll(IsTooNear);
        Require.That(
            pairs.Count > 0,
            $"Every source array is nearer to every receiver array than the arrays are wide. {Remedy}"
        );
        return pairs;
    }

    private static bool IsTooNear(GroupPair pair) =>
        !(pair.Distance > 2 * Math.Max(pair.Sources.Radius, pair.Receivers.Radius));

    private static double DefaultRadius(ShotSurvey survey)
    {
        var receivers = Sample(survey.Receivers);
        IEnumerable<double> OffsetsFrom(Element shot) => receivers.Select(r => shot.Position.MapDistanceTo(r.Position));

        return RadiusPerOffset * Sample(survey.Shots).SelectMany(OffsetsFrom).AtRank(OffsetRank);
    }

    private static Element[] Sample(IReadOnlyList<Element> elements)
    {
        int stride = 1 + (elements.Count / MostSampled);
        return [.. elements.Where(element => element.Index % stride == 0)];
    }
}
