namespace Somma.Compute;

/// <summary>
/// The jobs of one loop, in a run of consecutive ones for each worker. So loop after loop over the same data finds it in the same
/// core's cache. A worker whose run is done helps with the others'.
/// </summary>
internal sealed class JobQueue(int first, int count, int workers)
{
    /// <summary>Counters lie two cache lines apart, so that cores do not take them from one another.</summary>
    private const int Spacing = 32;

    /// <summary>How many jobs have been taken from each run.</summary>
    private readonly int[] _taken = new int[(workers + 1) * Spacing];

    private volatile bool _isAbandoned;

    /// <summary>The next job of a run; false if none is left.</summary>
    public bool TryTake(int run, out int job)
    {
        job = StartOf(run) + Interlocked.Increment(ref _taken[(run + 1) * Spacing]) - 1;
        return job < StartOf(run + 1) && !_isAbandoned;
    }

    /// <summary>Gives out no more.</summary>
    public void Abandon() => _isAbandoned = true;

    private int StartOf(int run) => first + (int)((long)count * run / workers);
}
