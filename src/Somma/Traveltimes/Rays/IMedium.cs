using Somma.Compute;

namespace Somma.Traveltimes.Rays;

/// <summary>A model's sum and its analytic derivatives, at one point in each lane. It is used by one thread.</summary>
internal interface IMedium<T>
    where T : unmanaged, ILanes<T>
{
    void Load(double[] coefficients);

    /// <summary>
    /// The point's coordinates run from 0 to 1 across each of the model's two bases, and the derivatives are with
    /// respect to those. Lanes whose bit is not set in <paramref name="active"/> may hold anything.
    /// </summary>
    void Evaluate(in T u, in T w, uint active, out T sum, out T alongU, out T alongW);
}
