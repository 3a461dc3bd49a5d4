namespace Somma.Models;

/// <summary>The depth of a boundary under one point of the ground, and its 90 % interval. All are in metres.</summary>
public sealed class DepthInterval
{
    internal DepthInterval() { }

    /// <summary>The distance along the line.</summary>
    public double X { get; internal init; }

    /// <summary>The elevation of the ground.</summary>
    public double GroundElevation { get; internal init; }

    /// <summary>The best estimate of the depth.</summary>
    public double Depth { get; internal init; }

    /// <summary>The depth that the boundary lies above with a probability of 5 %.</summary>
    public double Shallowest { get; internal init; }

    /// <summary>The depth that it lies below with a probability of 5 %.</summary>
    public double Deepest { get; internal init; }

    /// <summary>How many rays cross an interface near here. Where none does, its depth is not measured. It is 0 for an isovelocity line.</summary>
    public int Coverage { get; internal init; }
}
