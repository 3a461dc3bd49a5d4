using Somma.Surveys;
using Somma.Tomography.Directions;
using Somma.Tomography.Volumes;
using Somma.Traveltimes.Volume;

namespace Somma.Arrays.DoubleArrays;

/// <summary>What the result of an inversion knows beside its velocities: the ground, the sea, and the arrays' corrections.</summary>
internal sealed class InvertedModel(VolumeSolution solution)
{
    private readonly SolvedCorrection[] _corrections = DirectionFit.Of(solution, solution.Problem())?.Corrections ?? [];

    /// <summary>The same velocities under the result's ground, in the metres of a survey that may have an origin of its own.</summary>
    public KnownVolume UnderGround(KnownVolume volume, MapProjection? survey) =>
        volume with
        {
            Ground = GroundIn(survey),
            Water = solution.Domain.Water,
        };

    /// <summary>The correction of the array that has a name and stands at a place, in s/km; null if the inversion had no such array.</summary>
    public Slowness? CorrectionOf(string name, Point3D centre, MapProjection? survey)
    {
        var place = Moved(centre, survey, solution.Survey.Projection);
        var found = Array.Find(_corrections, own =>
            own.First.ArrayName == name && own.First.Centre.MapDistanceTo(place) < own.First.Aperture
        );
        return found is null ? null : new(found.East, found.North);
    }

    private static Point3D Moved(Point3D point, MapProjection? from, MapProjection? to)
    {
        if (from is null || to is null || from == to)
        {
            return point;
        }

        var (latitude, longitude) = from.ToGeographic(point.East, point.North);
        var (east, north) = to.ToLocal(latitude, longitude);
        return new(east, north, point.Elevation);
    }

    private GroundSurface GroundIn(MapProjection? survey)
    {
        var ground = solution.Domain.Ground;
        var own = solution.Survey.Projection;
        var corner = Moved(new(ground.Grid.West, ground.Grid.South, 0), own, survey);
        var grid = ground.Grid with { West = corner.East, South = corner.North };
        double Elevation(int node)
        {
            var (row, column) = Math.DivRem(node, grid.CountEast);
            var place = Moved(new(grid.EastAt(column), grid.NorthAt(row), 0), survey, own);
            return ground.ElevationAt(place.East, place.North);
        }

        return new(grid, [.. Enumerable.Range(0, ground.Elevations.Count).Select(Elevation)]);
    }
}
