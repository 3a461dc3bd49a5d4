using Somma.Models;
using Somma.Surveys;

namespace Somma.Synthetics;

/// <summary>An invented caldera like Campi Flegrei, with the crater at east 0, north 0. Units are metres and m/s.</summary>
internal static class SyntheticCaldera
{
    // Sediments that stiffen with depth.
    private const double SurfaceVelocity = 1900;
    private const double Gradient = 0.7;

    // The buried rim: a fast ring with a Gaussian cross-section.
    private const double RimRadius = 3600;
    private const double RimHalfWidth = 700;
    private const double RimExcess = 600;

    private const double NodeSpacing = 125;

    private static readonly Point3D RimCentre = new(-1200, -700, -1300);
    private static readonly Anomaly UnderGulf = new(new(-2150, -2850, -400), Radius: 550, HalfHeight: 700, Share: 0.35);
    private static readonly Anomaly NearCrater = new(new(-250, -600, -200), Radius: 420, HalfHeight: 600, Share: -0.3);

    /// <summary>The sediments and the rim, as traveltime tomography might find them.</summary>
    public static VelocityVolume Smooth() => Sampled(Background);

    /// <summary>The same with a fast body under the gulf and a slow one near the crater.</summary>
    public static VelocityVolume WithBodies() =>
        Sampled(point => Background(point) * UnderGulf.Factor(point) * NearCrater.Factor(point));

    private static double Background(Point3D point)
    {
        double across = (point.MapDistanceTo(RimCentre) - RimRadius) / RimHalfWidth;
        double up = (point.Elevation - RimCentre.Elevation) / RimHalfWidth;
        double rim = RimExcess * Math.Exp(-(across * across) - (up * up));
        return SurfaceVelocity - (Gradient * point.Elevation) + rim;
    }

    private static VelocityVolume Sampled(Func<Point3D, double> velocity)
    {
        double[] east = Axis(-5500, 2000);
        double[] north = Axis(-5500, 1000);
        double[] elevation = Axis(-2000, 0);
        return VelocityVolume.Sampled(east, north, elevation, point => Math.Round(velocity(point)));
    }

    private static double[] Axis(double first, double last)
    {
        int count = (int)((last - first) / NodeSpacing) + 1;
        return [.. Enumerable.Range(0, count).Select(i => first + (NodeSpacing * i))];
    }

    /// <summary>A Gaussian body that changes the velocity at its centre by a share.</summary>
    private sealed record Anomaly(Point3D Centre, double Radius, double HalfHeight, double Share)
    {
        public double Factor(Point3D point)
        {
            double across = point.MapDistanceTo(Centre) / Radius;
            double up = (point.Elevation - Centre.Elevation) / HalfHeight;
            return 1 + (Share * Math.Exp(-(across * across) - (up * up)));
        }
    }
}
