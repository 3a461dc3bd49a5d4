namespace Somma.Surveys.Areas;

/// <summary>Finds the points that are nearest to a place on the map, by walking outward through them in order of easting.</summary>
internal sealed class MapNeighbours
{
    private readonly Point3D[] _points;
    private readonly double[] _east;

    public MapNeighbours(IEnumerable<Point3D> points)
    {
        _points = [.. points.OrderBy(point => point.East)];
        _east = Array.ConvertAll(_points, point => point.East);
    }

    /// <summary>At most so many points, nearest first. One that is the place itself is passed over.</summary>
    public Point3D[] Nearest(Point3D place, int count)
    {
        // The queue gives up its least priority first, so it holds the distances negated.
        var nearest = new PriorityQueue<Point3D, double>();
        double Reach() =>
            nearest.Count == count && nearest.TryPeek(out _, out double negated) ? -negated : double.MaxValue;
        void Walk(int index, int step)
        {
            for (; index >= 0 && index < _points.Length && Math.Abs(_east[index] - place.East) < Reach(); index += step)
            {
                double distance = place.MapDistanceTo(_points[index]);
                if (_points[index] != place && distance < Reach())
                {
                    nearest.Enqueue(_points[index], -distance);
                }

                if (nearest.Count > count)
                {
                    nearest.Dequeue();
                }
            }
        }

        int found = Array.BinarySearch(_east, place.East);
        int start = found >= 0 ? found : ~found;
        Walk(start, step: 1);
        Walk(start - 1, step: -1);
        return [.. nearest.UnorderedItems.Select(item => item.Element).OrderBy(place.MapDistanceTo)];
    }
}
