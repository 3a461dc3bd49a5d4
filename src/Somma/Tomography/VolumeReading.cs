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

    /// <summary>Each quantity, under the name of its column in a table.</summary>
    internal static (string Name, Func<VolumeReading, double> Of)[] Quantities { get; } =
    [
        ("velocity_m_s", reading => reading.Velocity),
        ("coverage", reading => reading.Coverage),
        ("sigma_m_s", reading => reading.Sigma),
        ("p05_m_s", reading => reading.Low),
        ("p95_m_s", reading => reading.High),
    ];

    /// <summary>Null above the ground, under the base, or beside the volume.</summary>
    internal static VolumeReading? Of(VolumeSolution solution, Point3D point) =>
        solution.Domain.Holds(point) ? Nearest(solution, point) : null;

    /// <summary>A point outside the volume reads as the nearest within it.</summary>
    internal static VolumeReading Nearest(VolumeSolution solution, Point3D point)
    {
        var space = solution.Best.Space;
        var place = space.Locate(point);
        return new()
        {
            Velocity = Math.Exp(space.Interpolate(solution.Best.Parameters, place)),
            Coverage = Math.Max(0, Math.Ceiling(space.Interpolate(solution.Errors.Coverage, place) - Fringe)),
            Deviation = space.Interpolate(solution.Errors.Deviations, place),
        };
    }
}
