using Somma.Surveys;
using Somma.Tomography.Volumes;

namespace Somma.Tomography;

/// <summary>What a volume says at one point.</summary>
public readonly record struct VolumeReading
{
    /// <summary>Nine tenths of a Gaussian lie within this many deviations of its mean.</summary>
    private const double Reach = 1.645;

    /// <summary>Counts of rays are interpolated between nodes and rounded up, but not from less than this.</summary>
    private const double Fringe = 0.25;

    /// <summary>A point that is outside by less than this share of the volume's thickness is on its face.</summary>
    private const double Rounding = 1e-9;

    /// <summary>In m/s.</summary>
    public double Velocity { get; private init; }

    /// <summary>How many rays pass near. Zero is unsampled ground.</summary>
    public double Coverage { get; private init; }

    /// <summary>The velocity's standard error, in m/s.</summary>
    public double Sigma => Velocity * Deviation;

    /// <summary>The value that the velocity is below with a probability of 5 %.</summary>
    public double Low => Velocity * Math.Exp(-Reach * Deviation);

    /// <summary>The value that it is above with a probability of 5 %.</summary>
    public double High => Velocity * Math.Exp(Reach * Deviation);

    /// <summary>The standard error of the velocity's logarithm.</summary>
    private double Deviation { get; init; }

    internal static VolumeReading? Of(VolumeSolution solution, Point3D point)
    {
        var space = solution.Best.Space;
        double shareOfThickness = space.Domain.Ground.DepthOf(point) / space.Domain.Thickness;
        if (!space.Domain.Map.Contains(point) || shareOfThickness is not (> -Rounding and < 1 + Rounding))
        {
            return null;
        }

        var place = space.Locate(point);
        return new()
        {
            Velocity = Math.Exp(space.Interpolate(solution.Best.Parameters, place)),
            Coverage = Math.Max(0, Math.Ceiling(space.Interpolate(solution.Errors.Coverage, place) - Fringe)),
            Deviation = space.Interpolate(solution.Errors.Deviations, place),
        };
    }
}
