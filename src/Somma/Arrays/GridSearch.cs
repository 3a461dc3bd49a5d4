using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Somma.Compute;

namespace Somma.Arrays;

/// <summary>
/// Evaluates a slowness spectrum on a whole grid, a vector of columns at a time.
/// The steering factor splits as exp(iωs_x x) exp(iωs_y y), so a row needs no sines, and the columns at ±s_x share all their products.
/// </summary>
internal sealed class GridSearch
{
    private readonly SlownessSpectrum _spectrum;
    private readonly SlownessGrid _grid;
    private readonly int _elements, _blocks;

    // Per block of columns and element: the cosine and sine of ω s_x x.
    private readonly Vector<float>[] _cos, _sin;

    // Per row north of zero and element: exp(iω s_y y).
    private readonly Complex[] _rowFactors;

    // Per vector and element: the vector's value steered to the current row.
    private readonly Vector2[] _steered;

    private GridSearch(SlownessSpectrum spectrum, SlownessGrid grid)
    {
        (_spectrum, _grid, _elements) = (spectrum, grid, spectrum.Geometry.Count);
        _blocks = (grid.Half + Vector<float>.Count) / Vector<float>.Count;
        (_cos, _sin) = (new Vector<float>[_blocks * _elements], new Vector<float>[_blocks * _elements]);
        _rowFactors = new Complex[(grid.Half + 1) * _elements];
        _steered = new Vector2[spectrum.Terms.Max(term => term.Vectors.Length) * _elements];
    }

    /// <summary>Threads share out the rows. No value depends on how they are shared.</summary>
    public static SlownessMap Evaluate(SlownessSpectrum spectrum, SlownessGrid grid, Execution execution)
    {
        int rows = spectrum.Geometry.IsLine ? 1 : grid.Width, parts = Math.Clamp(rows / 16, 1, execution.Threads);
        var map = new SlownessMap(grid, new float[rows * grid.Width]);
        execution.For(parts, part => new GridSearch(spectrum, grid).FillRows(map, part * rows / parts, (part + 1) * rows / parts, execution.Cancellation));
        return map;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillRows(SlownessMap map, int first, int end, CancellationToken cancellation)
    {
        // Each row holds its eastern half, then its western half, both running outward from zero.
        var stack = new Vector<float>[(end - first) * 2 * _blocks];
        foreach (var term in _spectrum.Terms)
        {
            cancellation.ThrowIfCancellationRequested();
            Tabulate(term.Frequency);
            for (int row = first; row < end; row++)
            {
                SteerToRow(term.Vectors, row - (map.Rows / 2));
                AddRow(term, stack.AsSpan((row - first) * 2 * _blocks, 2 * _blocks));
            }
        }

        for (int row = first; row < end; row++)
        {
            var halves = MemoryMarshal.Cast<Vector<float>, float>(stack.AsSpan((row - first) * 2 * _blocks, 2 * _blocks));
            var values = map.Values.AsSpan(row * _grid.Width, _grid.Width);
            halves.Slice(halves.Length / 2, _grid.Half + 1).CopyTo(values);
            values[..(_grid.Half + 1)].Reverse();
            halves[..(_grid.Half + 1)].CopyTo(values[_grid.Half..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Tabulate(double frequency)
    {
        Span<float> cos = MemoryMarshal.Cast<Vector<float>, float>(_cos.AsSpan()), sin = MemoryMarshal.Cast<Vector<float>, float>(_sin.AsSpan());
        int lanes = Vector<float>.Count;
        for (int n = 0; n < _elements; n++)
        {
            Complex east = _spectrum.Geometry.Advance(n, frequency, new(_grid.Step, 0)), north = _spectrum.Geometry.Advance(n, frequency, new(0, _grid.Step));
            Complex column = 1, row = 1;
            for (int k = 0; k <= _grid.Half; k++, column *= east, row *= north)
            {
                int at = ((((k / lanes) * _elements) + n) * lanes) + (k % lanes);
                (cos[at], sin[at], _rowFactors[(k * _elements) + n]) = ((float)column.Real, (float)column.Imaginary, row);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SteerToRow(Complex[][] vectors, int row)
    {
        var factors = _rowFactors.AsSpan(Math.Abs(row) * _elements, _elements);
        int at = 0;
        foreach (var vector in vectors)
        {
            for (int n = 0; n < factors.Length; n++)
            {
                var value = vector[n] * (row < 0 ? Complex.Conjugate(factors[n]) : factors[n]);
                _steered[at++] = new((float)value.Real, (float)value.Imaginary);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRow(SteeredTerm term, Span<Vector<float>> stack)
    {
        var weight = new Vector<float>((float)term.Weight);
        for (int block = 0; block < _blocks; block++)
        {
            ReadOnlySpan<Vector<float>> cos = _cos.AsSpan(block * _elements, _elements), sin = _sin.AsSpan(block * _elements, _elements);
            Vector<float> east = default, west = default;
            for (int v = 0; v < term.Vectors.Length; v++)
            {
                ReadOnlySpan<Vector2> values = _steered.AsSpan(v * _elements, _elements);
                Vector<float> realCos = default, realSin = default, imaginaryCos = default, imaginarySin = default;
                for (int n = 0; n < values.Length; n++)
                {
                    Vector<float> real = new(values[n].X), imaginary = new(values[n].Y);
                    realCos = Vector.MultiplyAddEstimate(real, cos[n], realCos);
                    realSin = Vector.MultiplyAddEstimate(real, sin[n], realSin);
                    imaginaryCos = Vector.MultiplyAddEstimate(imaginary, cos[n], imaginaryCos);
                    imaginarySin = Vector.MultiplyAddEstimate(imaginary, sin[n], imaginarySin);
                }

                east += Power(realCos - imaginarySin, imaginaryCos + realSin);
                west += Power(realCos + imaginarySin, imaginaryCos - realSin);
            }

            stack[block] += weight * Shaped(east);
            stack[_blocks + block] += weight * Shaped(west);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Power(Vector<float> real, Vector<float> imaginary) => (real * real) + (imaginary * imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<float> Shaped(Vector<float> power)
    {
        if (_spectrum.Shape == TermShape.Power)
        {
            return power;
        }

        var rest = Vector.Max(Vector<float>.One - power, Vector<float>.Zero) + new Vector<float>((float)SlownessSpectrum.Floor);
        return _spectrum.Shape == TermShape.Reciprocal ? Vector<float>.One / rest : Vector.Log(rest) * (-10 / MathF.Log(10));
    }
}
