using Somma.Surveys;

namespace Somma.Formats.Picks;

/// <summary>Puts the picks of some files on one line and, where they have no elevations, on the ground.</summary>
internal static class PickPlacement
{
    /// <summary>Places the picks. Those whose indices are <paramref name="excluded"/> shape neither the line nor the ground.</summary>
    public static Survey Place(PickList[] lists, PickFileOptions options, IReadOnlySet<int>? excluded = null)
    {
        excluded ??= new HashSet<int>();
        Pick[] picks = [.. lists.SelectMany(list => list.Picks)];
        if (options.Depths)
        {
            picks = Array.ConvertAll(picks, Heights.Mirrored);
        }

        var coordinates = CoordinateKinds.Common(Array.ConvertAll(lists, PositionSource.Of));
        var survey =
            coordinates == Coordinates.AlongLine
                ? new Survey(picks)
                : LineFitting.Project(picks, coordinates, excluded);
        survey = options.KnownSurvey is { } known ? LineChange.Apply(survey, known) : survey;
        survey = WithFrame(survey with { Warnings = [.. PickLists.Notes(lists)] }, lists, options);
        survey = WithTopography(survey, lists, options, isAlongLine: coordinates == Coordinates.AlongLine);

        string label = PickLists.Label(lists);
        Heights[] heights = [.. lists.SelectMany(Heights.Of)];
        if (
            options.Topography is not null
            && survey.Topography is { } ground
            && Heights.AreFromGround(survey.Picks, heights, at => ground.ElevationAt(at.East))
        )
        {
            heights = Heights.Unknown(heights);
            survey = Noting(survey, Heights.FromGroundNote(label));
        }

        survey = PutOnGround(label, heights, survey, excluded);
        return MapNaming.Apply(Bury(label, heights, survey, excluded), options.Crs);
    }

    /// <summary>Adds what the files say of the map besides the positions that were read.</summary>
    private static Survey WithFrame(Survey survey, PickList[] lists, PickFileOptions options)
    {
        MapTie[] ties = options.IsPlacedElsewhere ? [] : PickLists.Ties(lists);
        if (survey.Line is null)
        {
            survey = MapTies.WithLine(survey, ties, PickLists.Label(lists));
        }

        return survey.Line is { Projection: null } line
            ? survey with
            {
                Line = line with { Frame = PickLists.FrameOf(lists, ties, options) },
            }
            : survey;
    }

    private static Survey WithTopography(Survey survey, PickList[] lists, PickFileOptions options, bool isAlongLine)
    {
        if (options.Topography is not null)
        {
            List<string> notes = [.. survey.Warnings];
            var fitted = isAlongLine ? null : survey.Line;
            var (ground, tape) = TopographyFile.Read(options, fitted, notes, tied: isAlongLine ? survey.Line : null);
            survey = survey with { Topography = ground, Warnings = notes };

            // Distances along a tape are not those of a line on the map.
            return tape?.MakeHorizontal(survey with { Line = fitted }) ?? survey;
        }

        if (options.TopographyColumns is not null)
        {
            throw new InputException("--topography-columns names the columns of a file. Give it with --topography.");
        }

        Position[] points = [.. lists.SelectMany(list => list.Topography?.Points ?? [])];
        return survey with { Topography = points.Length > 0 ? new(points) : options.KnownGround };
    }

    /// <summary>Puts sensors without elevations on the topography, or else on the line through those that have them.</summary>
    private static Survey PutOnGround(string label, Heights[] heights, Survey survey, IReadOnlySet<int> excluded)
    {
        if (heights.All(height => height.AreKnown))
        {
            return survey;
        }

        var ground = survey.Topography ?? ThroughKnownElevations(heights, survey.Picks, excluded);
        if (ground is null)
        {
            return survey;
        }

        survey = survey with
        {
            Picks = Heights.PutOnGround(survey.Picks, heights, place => ground.ElevationAt(place.East)),
        };
        if (survey.Topography is not null || ground.Points.All(point => point.Elevation == 0))
        {
            return survey;
        }

        return Noting(survey, Heights.GroundedNote(label, heights, "line"));
    }

    private static Ground? ThroughKnownElevations(
        Heights[] heights,
        IReadOnlyList<Pick> picks,
        IReadOnlySet<int> excluded
    )
    {
        int[] kept = [.. Enumerable.Range(0, picks.Count).Except(excluded)];
        var shots = kept.Where(i => heights[i].SourceIsKnown).Select(i => picks[i].Source);
        var receivers = kept.Where(i => heights[i].ReceiverIsKnown).Select(i => picks[i].Receiver);
        Position[] known = [.. shots.Union(receivers)];
        return known.Length > 0 ? new(known) : null;
    }

    /// <summary>Lowers the sensors by the depths that the files give. Where they were is the ground, unless that is known.</summary>
    private static Survey Bury(string label, Heights[] heights, Survey survey, IReadOnlySet<int> excluded)
    {
        if (!heights.Any(height => height.AreBuried))
        {
            return survey;
        }

        if (Heights.BurialNote(label, heights) is { } note)
        {
            survey = Noting(survey, note);
        }

        var places = survey
            .Picks.Where((_, i) => !excluded.Contains(i))
            .SelectMany(p => new[] { p.Source, p.Receiver });
        var buried = Heights.Bury(survey.Picks, heights);
        return survey with { Topography = survey.Topography ?? new(places.Distinct()), Picks = buried };
    }

    private static Survey Noting(Survey survey, string note) => survey with { Warnings = [.. survey.Warnings, note] };
}
