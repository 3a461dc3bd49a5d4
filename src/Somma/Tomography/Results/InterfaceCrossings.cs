using Somma.Compute;
using Somma.Models;
using Somma.Surveys;

namespace Somma.Tomography.Results;

/// <summary>
/// Where rays cross a model's interfaces. Only there is a depth measured: a ray that runs along under an interface takes
/// the same time however deep that is.
/// </summary>
internal sealed class InterfaceCrossings
{
    /// <summary>Between points, for each ordinary length of line.</summary>
    private const int Steps = 200;

    /// <summary>A crossing counts for points within this many gaps between sensors.</summary>
    private const double NearGaps = 1.5;

    /// <summary>An interface shows if rays cross it along this share of the line, and velocity typically rises there by this factor.</summary>
    private const double LeastCrossed = 0.15;
    private const double LeastContrast = 1.12;

    private readonly VelocityModel _model;
    private readonly Stretch _across;

    /// <summary>For each interface, the crossings' fractions of the way along the line, in order.</summary>
    private readonly double[][] _crossings;

    public InterfaceCrossings(VelocityModel model, Position[][] rays, Stretch across)
    {
        _model = model;
        _across = across;
        Distances = across.Nodes(1 + (int)(Steps * across.Lengths()));
        var probe = model.Probe();
        var ground = model.Space.Domain.Ground;
        double[] Crossings(int index)
        {
            double[] elevations = Array.ConvertAll(Distances, x =>
                ground.ElevationAt(x) - probe.InterfaceAt(index, x).Depth
            );
            double Height(Position point) => point.Elevation - Polyline.Interpolate(Distances, elevations, point.X);
            return [.. rays.SelectMany(ray => Outermost(ray, Height)).Select(across.FractionAt).Order()];
        }

        _crossings = [.. Enumerable.Range(0, model.Space.Interfaces).Select(Crossings)];
    }

    /// <summary>Points along the whole line, closest where the sensors are.</summary>
    public double[] Distances { get; }

    /// <summary>Those of the points that rays cross an interface near.</summary>
    public double[] Crossed(int index) => Array.FindAll(Distances, x => RaysNear(index, x) > 0);

    /// <summary>Whether an interface parts two velocities where rays cross it.</summary>
    public bool Shows(int index)
    {
        double[] crossed = Crossed(index);
        var probe = _model.Probe();
        var contrasts = crossed.Select(x => probe.InterfaceAt(index, x).Contrast);
        return crossed.Length >= LeastCrossed * Distances.Length && contrasts.Median() >= LeastContrast;
    }

    public int RaysNear(int index, double x)
    {
        double fraction = _across.FractionAt(x);
        double reach = NearGaps / _across.Steps;
        int Before(double at) => Array.BinarySearch(_crossings[index], at) is var found && found < 0 ? ~found : found;
        return Before(fraction + reach) - Before(fraction - reach);
    }

    /// <summary>Where a ray first and last passes through. In between it may graze the interface many times.</summary>
    private static double[] Outermost(Position[] ray, Converter<Position, double> height)
    {
        double[] heights = Array.ConvertAll(ray, height);
        var crossings = new List<double>();
        for (int n = 1; n < ray.Length; n++)
        {
            if (heights[n - 1] > 0 != heights[n] > 0)
            {
                crossings.Add(double.Lerp(ray[n - 1].X, ray[n].X, heights[n - 1] / (heights[n - 1] - heights[n])));
            }
        }

        return crossings.Count > 2 ? [crossings[0], crossings[^1]] : [.. crossings];
    }
}
