using Somma.Formats.Terrain;
using Somma.Surveys;

namespace Somma.Formats.Picks;

/// <summary>Puts the picks of some files on one map in metres and, where they have no elevations, on the ground.</summary>
internal static class VolumePlacement
{
    public static VolumeSurvey Place(PickList[] lists, PickFileOptions options)
    {
        Require.That(
            options.Topography is not null || options.TopographyColumns is null,
            "--topography-columns names the columns of a file. Give it with --topography."
        );
        Pick[] picks = [.. lists.SelectMany(list => list.Picks)];
        var survey = new VolumeSurvey(options.Depths ? Array.ConvertAll(picks, Heights.Mirrored) : picks)
        {
            Warnings = [.. PickLists.Notes(lists)],
            Topography = options.KnownSurface,
        };
        if (CoordinateKinds.Common(Array.ConvertAll(lists, PositionSource.Of)) == Coordinates.Geographic)
        {
            survey = InMetres(survey, options.KnownProjection);
        }
        else
        {
            survey = survey with { Frame = PickLists.FrameOf(lists, PickLists.Ties(lists), options) };
        }

        survey = options.Topography is null ? survey : WithTopography(survey, options);

        // A shot is excluded by the place that its file gives it, or that the ground does.
        string label = PickLists.Label(lists);
        Heights[] heights = [.. lists.SelectMany(Heights.Of)];
        if (
            survey.Topography is { } ground
            && Heights.AreFromGround(survey.Picks, heights, at => ground.ElevationAt(at.East, at.North))
        )
        {
            heights = Heights.Unknown(heights);
            survey = Noting(survey, Heights.FromGroundNote(label));
        }

        survey = Bury(label, heights, PutOnGround(label, heights, survey));
        return MapNaming.Apply(survey with { Picks = Exclusions.Apply(survey.Picks, options) }, options.Crs);
    }

    public static VolumeSurvey WithTopography(VolumeSurvey survey, PickFileOptions options)
    {
        List<string> notes = [.. survey.Warnings];
        var area = new SurveyArea(survey.Sensors(), survey.Projection);
        var ground = TerrainFile.Read(options.Topography!, options.TopographyColumns, area, notes);
        return survey with { Topography = ground, Warnings = notes };
    }

    /// <summary>In a list of picks, a longitude stands for x and a latitude for y.</summary>
    private static VolumeSurvey InMetres(VolumeSurvey survey, MapProjection? known)
    {
        Point3D[] sensors = VolumeSurvey.SensorsOf(survey.Picks);
        var projection = known
            ?? MapProjection.About(sensors.Select(place => (place.North, place.East)).Distinct().Order());
        Point3D Local(Point3D place)
        {
            var (east, north) = projection.ToLocal(place.North, place.East);
            return new(ProfileLine.Rounded(east), ProfileLine.Rounded(north), place.Elevation);
        }

        var places = sensors.ToDictionary(place => place, Local);
        Pick Projected(Pick pick) => pick.MovedTo(places[pick.SourcePoint], places[pick.ReceiverPoint]);

        return survey with
        {
            Picks = [.. survey.Picks.Select(Projected)],
            Projection = projection,
        };
    }

    /// <summary>Puts sensors without elevations on the topography, or else on the surface through those that have them.</summary>
    private static VolumeSurvey PutOnGround(string label, Heights[] heights, VolumeSurvey survey)
    {
        if (heights.All(height => height.AreKnown))
        {
            return survey;
        }

        var shots = survey.Picks.Where((_, i) => heights[i].SourceIsKnown).Select(pick => pick.SourcePoint);
        var receivers = survey.Picks.Where((_, i) => heights[i].ReceiverIsKnown).Select(pick => pick.ReceiverPoint);
        Point3D[] known = [.. shots.Union(receivers)];
        if (survey.Topography is null && known.All(place => place.Elevation == 0))
        {
            return survey;
        }

        var ground = survey.Topography ?? GroundSurface.Through(known);
        survey = survey with
        {
            Picks = Heights.PutOnGround(survey.Picks, heights, place => ground.ElevationAt(place.East, place.North)),
        };
        return survey.Topography is null ? Noting(survey, Heights.GroundedNote(label, heights, "surface")) : survey;
    }

    /// <summary>Lowers the sensors by the depths that the files give. Where they were is the ground, unless that is known.</summary>
    private static VolumeSurvey Bury(string label, Heights[] heights, VolumeSurvey survey) =>
        heights.Any(height => height.AreBuried)
            ? Noting(survey, Heights.BurialNote(label, heights)) with
            {
                Topography = survey.Topography ?? GroundSurface.Through(VolumeSurvey.SensorsOf(survey.Picks)),
                Picks = Heights.Bury(survey.Picks, heights),
            }
            : survey;

    private static VolumeSurvey Noting(VolumeSurvey survey, string? note) =>
        note is null ? survey : survey with { Warnings = [.. survey.Warnings, note] };
}
