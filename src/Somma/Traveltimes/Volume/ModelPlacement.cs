using Somma.Models;
using Somma.Surveys;

namespace Somma.Traveltimes.Volume;

/// <summary>Brings a model into the survey's frame, and checks that it is the survey's model.</summary>
internal static class ModelPlacement
{
    /// <summary>A model in degrees is resampled on this many nodes each way, which trades detail against memory.</summary>
    private const int NodesAcross = 161;

    /// <summary>The new nodes reach this share of the survey's diagonal beyond it, for rays that bend outward.</summary>
    private const double MarginShare = 0.25;

    /// <summary>A point no farther than this share of an axis beyond its end lies on it, but for rounding.</summary>
    private const double EdgeShare = 0.001;

    /// <summary>A survey that stands above the model by less than this share of its diagonal is not warned of.</summary>
    private const double HarmlessHeight = 0.01;

    /// <param name="earth">The model.</param>
    /// <param name="projection">What made the survey's metres. A model in degrees needs it.</param>
    /// <param name="points">The sensors.</param>
    /// <param name="datumAdvice">What to do if the model's depths count from the ground.</param>
    /// <param name="warnings">Receives what looks wrong.</param>
    public static VelocityVolume Place(
        EarthModel earth,
        MapProjection? projection,
        IReadOnlyList<Point3D> points,
        string datumAdvice,
        ICollection<string> warnings
    )
    {
        var (model, geographic) = earth;
        Point3D InModel(Point3D point) => geographic ? InDegrees(point, projection!, model) : point;

        var extent = MapBox.Of(points);
        CheckArea(model, [.. points.Select(InModel)], geographic ? "degrees" : "m", warnings);
        CheckHeight(model, points.Max(point => point.Elevation), extent.Diagonal, datumAdvice, warnings);
        return geographic ? Resampled(model, extent, InModel) : model;
    }

    /// <summary>Longitude and latitude as east and north, the longitude in the model's own turn of the globe.</summary>
    private static Point3D InDegrees(Point3D point, MapProjection projection, VelocityVolume model)
    {
        var (latitude, longitude) = projection.ToGeographic(point.East, point.North);
        double middle = (model.East[0] + model.East[^1]) / 2;
        return new(middle + Math.IEEERemainder(longitude - middle, 360), latitude, point.Elevation);
    }

    private static VelocityVolume Resampled(VelocityVolume model, MapBox extent, Func<Point3D, Point3D> inModel)
    {
        double margin = MarginShare * extent.Diagonal;
        double[] east = Axis(extent.West - margin, extent.East + margin);
        double[] north = Axis(extent.South - margin, extent.North + margin);

        // Projecting costs more than interpolating, so it is done once for all levels.
        Point3D[] places = [.. north.SelectMany(_ => east, (y, x) => inModel(new(x, y, 0)))];
        float Velocity(double elevation, Point3D place) => (float)model.At(place with { Elevation = elevation });
        return new(east, north, model.Elevation, [.. model.Elevation.SelectMany(_ => places, Velocity)]);
    }

    private static double[] Axis(double first, double last) =>
        [.. Enumerable.Range(0, NodesAcross).Select(i => double.Lerp(first, last, i / (NodesAcross - 1.0)))];

    private static bool Within(double[] axis, double value)
    {
        double slack = EdgeShare * (axis[^1] - axis[0]);
        return axis.Length == 1 || (value >= axis[0] - slack && value <= axis[^1] + slack);
    }

    private static void CheckArea(VelocityVolume model, Point3D[] points, string unit, ICollection<string> warnings)
    {
        int outside = points.Count(point => !Within(model.East, point.East) || !Within(model.North, point.North));
        if (2 * outside > points.Length)
        {
            static string Range(double[] axis) => Invariant($"{axis[0]:G7} to {axis[^1]:G7}");
            var centre = Point3D.Centre(points);
            throw new InputException(
                $"The model spans east {Range(model.East)} and north {Range(model.North)} {unit}, "
                    + Invariant($"and most of the survey, about east {centre.East:G7} and north {centre.North:G7}, ")
                    + "lies outside it. Check the units and the frame of both."
            );
        }

        if (outside > 0)
        {
            warnings.Add(
                Invariant($"{outside} shots and receivers lie outside the model, ")
                    + "whose edge velocities are carried out to them."
            );
        }
    }

    private static void CheckHeight(
        VelocityVolume model,
        double highest,
        double diagonal,
        string datumAdvice,
        ICollection<string> warnings
    )
    {
        if (model.Elevation.Length == 1)
        {
            return;
        }

        double above = highest - model.Elevation[^1];
        if (above > HarmlessHeight * diagonal)
        {
            warnings.Add(
                $"The survey reaches {Quantity.Length(above)} above the top of the model, "
                    + "whose top velocities are carried up to it. "
                    + $"If the model's depths count from the ground, {datumAdvice}."
            );
        }

        if (highest <= model.Elevation[0])
        {
            warnings.Add(
                "The whole survey lies at or below the bottom of the model. "
                    + "If the model's vertical axis is depth, name it so."
            );
        }
    }
}
