using System.Numerics.Tensors;
using Somma.Models;
using Somma.Surveys;

namespace Somma.Appraisal;

/// <summary>Models drawn from a posterior, chain after chain, stored so that a velocity is found in all of them at once.</summary>
internal sealed class Draws
{
    private readonly ModelSpace _space;

    /// <summary>For each parameter, its value in every draw.</summary>
    private readonly float[][] _values;

    /// <summary>From the models of all chains at each step.</summary>
    public Draws(ModelSpace space, IReadOnlyList<float[][]> steps)
    {
        (_space, Chains, Count) = (space, steps[0].Length, steps[0].Length * steps.Count);
        _values = [.. Enumerable.Range(0, space.Count).Select(_ => new float[Count])];
        for (int draw = 0; draw < Count; draw++)
        {
            float[] model = steps[draw % steps.Count][draw / steps.Count];
            for (int p = 0; p < model.Length; p++)
            {
                _values[p][draw] = model[p];
            }
        }
    }

    public int Chains { get; }

    public int Count { get; }

    public VelocityModel Model(int draw) => new(_space, Array.ConvertAll(_values, values => (double)values[draw]));

    /// <summary>The velocity at a point in every draw.</summary>
    public float[] VelocitiesAt(Position point)
    {
        var (products, sums) = (new double[_space.Products], new float[Count]);
        new BasisPoint(_space).MoveTo(point.X, point.Elevation).AddTo(products, 1);
        for (int p = 0; p < _values.Length; p++)
        {
            if (Math.Abs(products[_space.ProductOf(p)]) > 1e-7)
            {
                TensorPrimitives.MultiplyAdd(_values[p], (float)products[_space.ProductOf(p)], sums, sums);
            }
        }

        if (_space.Logarithmic)
        {
            TensorPrimitives.Exp(sums, sums);
        }

        TensorPrimitives.Clamp(sums, (float)_space.Floor, (float)_space.Ceiling, sums);
        return sums;
    }
}
