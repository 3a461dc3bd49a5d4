using System.Numerics.Tensors;
using Somma.Models;
using Somma.Search;

namespace Somma.Tomography;

/// <summary>What is believed of a model before the picks are seen: that it lies in a box and, by default, that it is smooth.</summary>
/// <param name="Box">Prior ρ2 of Zollo et al. (2002).</param>
/// <param name="Mean">The model from which roughness is measured.</param>
/// <param name="Roughness">The form Q of a Gaussian prior, exp(−½ λ dᵀ Q d) with d the departure from the mean; null for the box alone.</param>
/// <param name="Strength">λ.</param>
internal sealed record Prior(Box Box, double[] Mean, SparseForm? Roughness, double Strength)
{
    /// <summary>The roughness that a space's models are held to under these settings.</summary>
    public static SparseForm? RoughnessOf(ModelSpace space, InversionSettings settings) => settings.AsPublished ? null : Smoothness.Of(space);

    public double Cost(double[] model)
    {
        double[] departure = Departure(model);
        return Roughness is null ? 0 : Strength / 2 * TensorPrimitives.Dot<double>(departure, Roughness.Times(departure));
    }

    public double[] Gradient(double[] model)
    {
        double[] gradient = Roughness?.Times(Departure(model)) ?? new double[model.Length];
        TensorPrimitives.Multiply(gradient, Strength, gradient);
        return gradient;
    }

    /// <summary>Adds a multiple of the prior's precision. A box alone counts as a Gaussian of the same variance.</summary>
    public SquareMatrix AddPrecision(SquareMatrix matrix, double multiple = 1)
    {
        for (int p = 0; Roughness is null && p < Box.Size; p++)
        {
            matrix[p, p] += multiple * 12 / Math.Pow(Box.Width(p), 2);
        }

        return Roughness?.AddTo(matrix, multiple * Strength) ?? matrix;
    }

    private double[] Departure(double[] model)
    {
        var departure = new double[model.Length];
        TensorPrimitives.Subtract(model, Mean, departure);
        return departure;
    }
}
