using Somma.Search;

namespace Somma.Models;

/// <summary>Consecutive parameters that share a prior: a grid of velocities, say, or the delays of the shots.</summary>
/// <param name="Roughness">The form Q = Σ λ_g Q_g of their Gaussian prior, exp(−½ dᵀ Q d), with d the departure from its mean.</param>
/// <param name="Strength">The values that each strength λ may take.</param>
internal sealed record ParameterBlock(QuadraticForm Roughness, StrengthRange Strength)
{
    public int Count => Roughness.Size;

    /// <summary>How many well-determined parameters the usual strength counts for. With none, only the range restrains the data.</summary>
    public double Anchor { get; init; }

    /// <summary>Without an anchor, a group's strength is drawn toward the common one as firmly as this many well-determined parameters would draw it away.</summary>
    public double Pooling { get; init; } = 6;
}

/// <summary>The strength that a prior starts from, and the range within which the data may move it.</summary>
internal readonly record struct StrengthRange(double Weakest, double Usual, double Strongest)
{
    public static StrengthRange Fixed(double strength) => new(strength, strength, strength);

    public double Clamp(double strength) => Math.Clamp(strength, Weakest, Strongest);
}
