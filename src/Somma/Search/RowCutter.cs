using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Somma.Compute;

namespace Somma.Search;

/// <summary>Turns dense rows of derivatives into sparse ones, for one thread. It clears what it takes.</summary>
internal sealed class RowCutter
{
    private const int Step = RowRun.Step;

    /// <summary>So many zeros together cost less to keep than a new run does.</summary>
    private const int LongestGap = 16;

    private readonly Sheets<float> _sheets = new();
    private readonly List<RowRun> _runs = [];

    /// <summary>A multiple of a dense row, cut into runs where it has many zeros together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseRow Take(Span<double> dense, double factor)
    {
        _runs.Clear();
        for (int first = NextFilled(dense, 0); first < dense.Length; )
        {
            int end;
            int next = first;
            do
            {
                end = Math.Min(dense.Length, next + Step);
                next = NextFilled(dense, end);
            } while (next < dense.Length && next - end <= LongestGap);

            _runs.Add(TakeRun(dense, first, end, factor));
            first = next;
        }

        return new([.. _runs]);
    }

    /// <summary>A multiple of part of a dense row, as one run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowRun TakeRun(Span<double> dense, int first, int end, double factor)
    {
        var part = dense[first..end];
        var run = new RowRun(first, _sheets.Cut(part.Length));
        var values = run.Values;
        int n = 0;
        for (; n + Step <= part.Length; n += Step)
        {
            var four = Vector256.Create<double>(part[n..]) * factor;
            Vector256.Narrow(four, four).GetLower().CopyTo(values[n..]);
            Vector256<double>.Zero.CopyTo(part[n..]);
        }

        for (; n < part.Length; n++)
        {
            values[n] = (float)(part[n] * factor);
            part[n] = 0;
        }

        return run;
    }

    /// <summary>The start of the next step, from an index on, that holds anything; the row's length if none does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int NextFilled(Span<double> dense, int from)
    {
        var steps = MemoryMarshal.Cast<double, Vector256<double>>(dense[from..]);
        for (int n = 0; n < steps.Length; n++)
        {
            if (steps[n] != Vector256<double>.Zero)
            {
                return from + (n * Step);
            }
        }

        int last = from + (steps.Length * Step);
        for (int p = last; p < dense.Length; p++)
        {
            if (dense[p] != 0)
            {
                return last;
            }
        }

        return dense.Length;
    }
}
