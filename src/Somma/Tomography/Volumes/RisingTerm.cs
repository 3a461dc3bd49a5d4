using Somma.Models.Volumes;
using Somma.Search;
using Somma.Tomography.Posteriors;

namespace Somma.Tomography.Volumes;

/// <summary>
/// Keeps velocity from falling with depth, unless the picks demand it. No first arrival turns in a slow zone, so a free fit
/// invents one above a boundary that it draws too smoothly.
/// </summary>
/// <param name="space">The model's grid.</param>
/// <param name="reference">The prior's mean. Where that falls, the model may fall as much.</param>
/// <param name="burial">The depth, in metres, above which there are sensors. Rays between those cross slow zones like any other.</param>
internal sealed class RisingTerm(VolumeSpace space, double[] reference, double burial) : IDataTerm
{
    /// <summary>
    /// The deviation of a fall in ln v from one row to the next, if the whole volume shares it. A fall under a hundredth of the
    /// map may be ten times as large, so a slow body is cheap and a slow layer is not.
    /// </summary>
    private const double SharedFall = 0.0007;

    private static readonly float[] Difference = [1, -1];

    private readonly double _weight = 1 / (SharedFall * SharedFall * space.East.Count * space.North.Count);

    public double Cost(double[] parameters, double[] times) =>
        _weight * Falls(parameters).Sum(found => found.Fall * found.Fall) / 2;

    public void Linearise(double[] parameters, double[] times, LeastSquares squares)
    {
        foreach (var (node, fall) in Falls(parameters))
        {
            squares.Add(new SparseRow(new RowRun(node, Difference)), slope: _weight * fall, _weight);
        }
    }

    /// <summary>Each node that is too fast for the one below it, and by how much.</summary>
    private IEnumerable<(int Node, double Fall)> Falls(double[] parameters)
    {
        int firstRow = space.Depths.Count(depth => depth < burial);
        for (int top = 0; top < space.Count; top += space.Rows)
        {
            for (int node = top + firstRow; node < top + space.Rows - 1; node++)
            {
                double allowed = Math.Max(0, reference[node] - reference[node + 1]);
                double fall = parameters[node] - parameters[node + 1] - allowed;
                if (fall > 0)
                {
                    yield return (node, fall);
                }
            }
        }
    }
}
