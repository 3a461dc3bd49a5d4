using Somma.Surveys;

namespace Somma.Tests.Traveltimes.Volume;

/// <summary>A velocity that is linear in space, in which times have a closed form.</summary>
/// <param name="AtOrigin">In m/s.</param>
/// <param name="Gradient">In m/s per metre along each axis.</param>
internal sealed record TiltedGradient(double AtOrigin, Point3D Gradient)
{
    public double Velocity(Point3D p) =>
        AtOrigin + (Gradient.East * p.East) + (Gradient.North * p.North) + (Gradient.Elevation * p.Elevation);

    /// <summary>T = arcosh(1 + g² r² / 2 v₁ v₂) / g.</summary>
    public double Time(Point3D from, Point3D to)
    {
        double g = Gradient.DistanceTo(default);
        double r = from.DistanceTo(to);
        return Math.Acosh(1 + (g * g * r * r / (2 * Velocity(from) * Velocity(to)))) / g;
    }
}
