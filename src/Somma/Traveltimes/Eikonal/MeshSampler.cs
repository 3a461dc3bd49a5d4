using System.Runtime.CompilerServices;
using Somma.Compute;
using Somma.Models;

namespace Somma.Traveltimes.Eikonal;

/// <summary>Evaluates the models of a space at a mesh's nodes, one model a lane, from basis values that are worked out once.</summary>
internal sealed class MeshSampler
{
    private readonly ModelSpace _space;
    private readonly Mesh _mesh;
    private readonly int[] _firstX;
    private readonly int[] _firstZ;
    private readonly float[] _weightsX;
    private readonly float[] _weightsZ;

    /// <summary>How far apart two columns' vertical weights lie: 0 if the model follows the mesh's rows, since they are then the same.</summary>
    private readonly int _columnStep;

    public MeshSampler(ModelSpace space, Mesh mesh)
    {
        (_space, _mesh) = (space, mesh);
        (_firstX, _weightsX) = Tabulate(space.X, mesh.Columns, i => mesh.X[i]);
        _columnStep = space.FollowsGround ? 0 : mesh.Rows;
        (_firstZ, _weightsZ) = space.FollowsGround
            ? Tabulate(space.Z, mesh.Rows, k => mesh.Sigma[k])
            : Tabulate(space.Z, mesh.Columns * mesh.Rows, n => mesh.Node(n / mesh.Rows, n % mesh.Rows).Elevation);
    }

    /// <summary>The length of the scratch array that <see cref="Slowness"/> needs.</summary>
    public int ScratchLength => _space.Products + _space.Z.Count;

    /// <summary>Lanes beyond the models repeat the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Slowness<T>(ReadOnlySpan<double[]> models, LaneArray<T> scratch, LaneArray<T> slowness)
        where T : unmanaged, ILanes<T>
    {
        int count = _space.Z.Count, supportX = _space.X.Support, supportZ = _space.Z.Support;
        var floats = scratch.Floats;
        for (int p = 0; p < _space.Count; p++)
        {
            var lanes = floats.Slice(_space.ProductOf(p) * T.Count, T.Count);
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                lanes[lane] = (float)models[Math.Min(lane, models.Length - 1)][p];
            }
        }

        Span<T> coefficients = scratch.Vectors, profile = coefficients[_space.Products..];
        for (int i = 0; i < _mesh.Columns; i++)
        {
            profile.Clear();
            for (int j = 0; j < supportX; j++)
            {
                T weight = _weightsX[(i * supportX) + j];
                var column = coefficients.Slice((_firstX[i] + j) * count, count);
                for (int l = 0; l < column.Length; l++)
                {
                    profile[l] = T.MultiplyAdd(column[l], weight, profile[l]);
                }
            }

            var nodes = slowness.Vectors.Slice(_mesh.Index(i, 0), _mesh.Rows);
            for (int k = 0, n = i * _columnStep; k < nodes.Length; k++, n++)
            {
                var weights = _weightsZ.AsSpan(n * supportZ, supportZ);
                var values = profile.Slice(_firstZ[n], supportZ);
                T sum = 0f;
                for (int l = 0; l < weights.Length; l++)
                {
                    sum = T.MultiplyAdd(values[l], weights[l], sum);
                }

                nodes[k] = sum;
            }

            Invert(nodes);
        }
    }

    private static (int[] First, float[] Weights) Tabulate(IBasis basis, int count, Func<int, double> coordinate)
    {
        var (first, weights, values) = (new int[count], new float[count * basis.Support], new double[basis.Support]);
        for (int n = 0; n < count; n++)
        {
            first[n] = basis.Evaluate(coordinate(n), values);
            for (int j = 0; j < values.Length; j++)
            {
                // Far tails would become denormal floats, which are slow.
                weights[(n * values.Length) + j] = Math.Abs(values[j]) < 1e-12 ? 0 : (float)values[j];
            }
        }

        return (first, weights);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Invert<T>(Span<T> sums)
        where T : unmanaged, ILanes<T>
    {
        T low = (float)_space.SumOf(_space.Floor), high = (float)_space.SumOf(_space.Ceiling);
        bool logarithmic = _space.Logarithmic;
        foreach (ref T value in sums)
        {
            T held = T.Min(T.Max(value, low), high);
            value = logarithmic ? T.Exp(0f - held) : 1f / held;
        }
    }
}
