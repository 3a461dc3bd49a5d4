using Somma.Models;
using Somma.Search;
using Somma.Surveys;
using Somma.Traveltimes.Volume;

namespace Somma.Tomography.Directions;

/// <summary>
/// Predicts slowness vectors as they were measured, by the plane through the times at an array's elements. Each component is a
/// weighted sum of those times, so its derivatives are the same sum of their rays'.
/// </summary>
internal sealed class ArrayPlanes
{
    /// <summary>Where the elements are not known, a ring of so many stands for them.</summary>
    private const int RingElements = 6;

    private const double MetresPerKilometre = 1000;

    /// <summary>
    /// These shares of the half aperture give the plane that fits a whole disc, or a whole line, up to the third derivatives of time.
    /// </summary>
    private static readonly double RingRadius = Math.Sqrt(2.0 / 3);
    private static readonly double LineRadius = Math.Sqrt(3.0 / 5);

    private readonly List<VolumePath> _paths = [];
    private readonly List<WeightedSum> _sums = [];

    public ArrayPlanes(IReadOnlyList<MeasuredDirection> directions, GroundSurface ground, Water? water)
    {
        foreach (var direction in directions)
        {
            var elements = direction.Elements.Count > 0 ? direction.Elements : Implied(direction, ground, water);
            var components = direction.Components();
            _sums.AddRange(Weights(elements, components).Select(weights => new WeightedSum(_paths.Count, weights)));
            _paths.AddRange(elements.Select(element => new VolumePath(direction.Other, element)));
        }
    }

    /// <summary>From the far end to each element. They must be solved from that end, so that the solver's errors cancel.</summary>
    public IReadOnlyList<VolumePath> Paths => _paths;

    /// <summary>Every component of every direction, in s/km, from the times along <see cref="Paths"/>.</summary>
    public double[] Slownesses(double[] times) =>
        [.. _sums.Select(sum => sum.Weights.Select((weight, e) => weight * times[sum.FirstPath + e]).Sum())];

    /// <summary>Their derivatives, from those of the times.</summary>
    public ScatteredEntries[] Rows(ScatteredEntries?[] rays) => [.. _sums.Select(sum => Combined(sum, rays))];

    private static ScatteredEntries Combined(WeightedSum sum, ScatteredEntries?[] rays)
    {
        var row = new Dictionary<int, double>();
        foreach (var (element, weight) in sum.Weights.Index())
        {
            var ray = rays[sum.FirstPath + element];
            for (int n = 0; n < ray?.Columns.Count; n++)
            {
                row[ray.Columns[n]] = row.GetValueOrDefault(ray.Columns[n]) + (weight * ray.Values[n]);
            }
        }

        return new(row.Keys.ToArray(), row.Values.Select(value => (float)value).ToArray());
    }

    /// <summary>Elements that keep the centre's depth under the ground, or its elevation if it is nearer the sea's surface.</summary>
    private static Point3D[] Implied(MeasuredDirection direction, GroundSurface ground, Water? water)
    {
        var centre = direction.Centre;
        double depth = ground.DepthOf(centre);
        bool isAfloat = water is not null && depth < 0 && Math.Abs(water.SeaLevel - centre.Elevation) < -depth;
        int count = direction.IsAlongLine ? 2 : RingElements;
        double radius = (direction.IsAlongLine ? LineRadius : RingRadius) * direction.Aperture / 2;
        Point3D Element(int index)
        {
            var (sin, cos) = Math.SinCos(double.DegreesToRadians(direction.BackAzimuth) + (Math.Tau * index / count));
            var point = ground.PointAt(centre.East + (radius * sin), centre.North + (radius * cos), depth);
            return isAfloat ? point with { Elevation = centre.Elevation } : point;
        }

        return [.. Enumerable.Range(0, count).Select(Element)];
    }

    /// <summary>The rows of (XᵀX)⁻¹ Xᵀ, where X holds the elements' kilometres from their centre along each component's axis.</summary>
    private static double[][] Weights(IReadOnlyList<Point3D> elements, SlownessComponent[] axes)
    {
        var centre = Point3D.Centre(elements);
        double Along(SlownessComponent axis, Point3D element) =>
            ((axis.East * (element.East - centre.East)) + (axis.North * (element.North - centre.North)))
            / MetresPerKilometre;
        static double Dot(double[] first, double[] second) => first.Zip(second, (a, b) => a * b).Sum();

        double[] x = [.. elements.Select(element => Along(axes[0], element))];
        double xx = Dot(x, x);
        if (axes.Length == 1)
        {
            return [Array.ConvertAll(x, offset => offset / xx)];
        }

        double[] y = [.. elements.Select(element => Along(axes[1], element))];
        double xy = Dot(x, y);
        double yy = Dot(y, y);
        double determinant = (xx * yy) - (xy * xy);
        return
        [
            [.. x.Zip(y, (a, b) => ((yy * a) - (xy * b)) / determinant)],
            [.. x.Zip(y, (a, b) => ((xx * b) - (xy * a)) / determinant)],
        ];
    }

    /// <summary>Weights, in 1 / km, of the times along consecutive paths.</summary>
    private sealed record WeightedSum(int FirstPath, double[] Weights);
}
