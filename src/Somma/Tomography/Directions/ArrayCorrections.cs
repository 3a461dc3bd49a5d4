using Somma.Models;
using Somma.Search;
using Somma.Surveys;
using Somma.Tomography.Posteriors;

namespace Somma.Tomography.Directions;

/// <summary>
/// A slowness vector for each array, which is added to all that it measures. Dipping ground right under an array turns every
/// arrival alike, and is too small for a volume's cells. As with delays, the data choose each correction's strength, drawn toward
/// that of all, so one array on a steep contact gets its whole correction and does not free the others.
/// </summary>
internal sealed class ArrayCorrections
{
    /// <summary>East, then north.</summary>
    private const int PerArray = 2;

    /// <summary>Standard deviations of a correction, in per cent of the typical slowness: the least, the first, and the greatest.</summary>
    private const double LeastSpread = 0.3;
    private const double UsualSpread = 3;
    private const double GreatestSpread = 50;

    /// <summary>The degrees of freedom of the Student's t that the corrections then follow.</summary>
    private const double TailFreedom = 2;

    private readonly DirectionData _data;

    /// <summary>The array of each component.</summary>
    private readonly int[] _arrayOf;

    public ArrayCorrections(DirectionData data)
    {
        _data = data;
        static (string?, Point3D) Identity(MeasuredDirection direction) =>
            (direction.ArrayName, direction.ArrayName is null ? direction.Centre : default);
        var arrays = Enumerable.Range(0, data.Measured.Count).GroupBy(direction => Identity(data.Measured[direction]));
        DirectionsOf = [.. arrays.Select(directions => directions.ToArray())];
        _arrayOf = new int[data.Count];
        foreach (var (array, directions) in DirectionsOf.Index())
        {
            foreach (int component in directions.SelectMany(direction => data.ComponentsOf[direction]))
            {
                _arrayOf[component] = array;
            }
        }
    }

    /// <summary>For each array, the indices of its directions.</summary>
    public IReadOnlyList<int[]> DirectionsOf { get; }

    /// <summary>How many parameters they have. They are the last of a posterior's.</summary>
    public int Count => PerArray * DirectionsOf.Count;

    /// <summary>The slowness of a parameter of 1, in s/km.</summary>
    private double Unit => _data.TypicalSlowness / 100;

    /// <summary>A prior, followed by that of the corrections.</summary>
    public Prior Extend(Prior prior)
    {
        if (Count == 0)
        {
            return prior;
        }

        var form = new SparseForm(Count, groups: DirectionsOf.Count);
        for (int parameter = 0; parameter < Count; parameter++)
        {
            form.AddSquare(group: parameter / PerArray, weight: 1, (parameter, 1));
        }

        static double Strength(double spread) => 1 / (spread * spread);
        var strength = new StrengthRange(Strength(GreatestSpread), Strength(UsualSpread), Strength(LeastSpread));
        return prior.Then(new ParameterBlock(form, strength) { Pooling = TailFreedom }, Box.Unbounded(Count));
    }

    /// <summary>One array's correction in s/km from all of a posterior's parameters, or its errors from their deviations.</summary>
    public (double East, double North) Of(int array, double[] parameters)
    {
        int east = parameters.Length - Count + (PerArray * array);
        return (Unit * parameters[east], Unit * parameters[east + 1]);
    }

    /// <summary>Adds the corrections to the components' slownesses, in place.</summary>
    public void AddTo(Span<double> slownesses, double[] parameters)
    {
        foreach (var (c, component) in _data.Components.Index())
        {
            var (east, north) = Of(_arrayOf[c], parameters);
            slownesses[c] += (east * component.East) + (north * component.North);
        }
    }

    /// <summary>Adds the corrections' derivatives to the components' rows, given the index of the first correction.</summary>
    public void ExtendRows(Span<SparseRow> rows, int first)
    {
        foreach (var (c, component) in _data.Components.Index())
        {
            int east = first + (PerArray * _arrayOf[c]);
            rows[c] = rows[c].With(east, Unit * component.East).With(east + 1, Unit * component.North);
        }
    }
}
