using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using System.Runtime.Intrinsics;

namespace Somma.Compute;

/// <summary>The processes of a cluster job. Every rank runs the same program, and they meet in <see cref="Sum"/>.</summary>
internal interface ICluster
{
    int Rank { get; }

    int Size { get; }

    /// <summary>Replaces the values, on every rank, by their sum over the ranks.</summary>
    void Sum(Span<double> values);

    /// <summary>Gives every rank the array of rank 0. The others pass null.</summary>
    double[]? Broadcast(double[]? values)
    {
        Span<double> length = [Rank == 0 ? values?.Length ?? -1 : 0];
        Sum(length);
        if (length[0] >= 0)
        {
            Sum(values ??= new double[(int)length[0]]);
        }

        return values;
    }
}

/// <summary>
/// The outcomes of a run's costly steps, in order. A run is deterministic, so one that is started again takes the
/// same steps, and can read their outcomes here until it reaches the point where it was stopped.
/// </summary>
internal interface IJournal
{
    /// <summary>Whether recorded outcomes remain.</summary>
    bool Replaying { get; }

    /// <summary>The next recorded outcome; null once there are no more.</summary>
    double[]? Replay();

    void Record(double[] outcome);
}

/// <summary>Where and how a computation runs. Threads, ranks and the journal never change its result.</summary>
internal sealed record Execution
{
    private const int MostThreads = 1024;

    /// <summary>How many threads work beside the caller's. Copies share it, so loops within loops never use more than <see cref="Threads"/> in all.</summary>
    private readonly StrongBox<int> _borrowed = new();

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The vector width, in floats: 16, 8 or 4.</summary>
    public int Lanes { get; init; } =
        Vector512.IsHardwareAccelerated ? 16
        : Vector256.IsHardwareAccelerated ? 8
        : 4;

    public CancellationToken Cancellation { get; init; }

    public IProgress<RunProgress>? Progress { get; init; }

    public ICluster? Cluster { get; init; }

    public IJournal? Journal { get; init; }

    /// <summary>The memory of the run's matrices. Fresh memory costs as much as a factorisation.</summary>
    public Pool<Tile> Tiles { get; } = new(() => new());

    /// <summary>For work inside a step that is itself shared out or journalled.</summary>
    public Execution Local => this with { Cluster = null, Journal = null };

    /// <summary>A run in this process alone, as a library call makes. Without a number of threads it takes all cores.</summary>
    public static Execution Of(int? threads, IProgress<RunProgress>? progress, CancellationToken cancellation)
    {
        Require.Positive("--threads", threads);
        return new()
        {
            Threads = Math.Min(threads ?? Environment.ProcessorCount, MostThreads),
            Progress = progress,
            Cancellation = cancellation,
        };
    }

    public void Report(string stage, double fraction, string? milestone = null) =>
        Progress?.Report(new(stage, fraction, milestone));

    /// <summary>Runs independent jobs on this process's threads.</summary>
    public void For(int count, Action<int> job) => For(count, fewestShared: 2, job);

    /// <summary>The same for jobs so short that it takes some number of them to be worth waking a thread.</summary>
    public void For(int count, int fewestShared, Action<int> job)
    {
        // A thread that another loop frees meanwhile joins in for what is left.
        for (int next = 0; next < count; next++)
        {
            int left = count - next;
            int workers = 1 + BorrowThreads(left < fewestShared ? 0 : left - 1);
            if (workers > 1)
            {
                RunOnBorrowed(new(next, left, workers), workers, job);
                return;
            }

            Cancellation.ThrowIfCancellationRequested();
            job(next);
        }
    }

    /// <summary>
    /// Runs independent jobs on the threads of all ranks, as one journalled step. Each job fills its own part of an
    /// array of zeros, and every rank gets the whole.
    /// </summary>
    public double[] Share(int count, int length, Action<int, double[]> job) =>
        Journalled(() =>
        {
            var outcome = new double[length];
            int rank = Cluster?.Rank ?? 0;
            int size = Cluster?.Size ?? 1;
            For((count - rank + size - 1) / size, mine => job(rank + (mine * size), outcome));
            Cluster?.Sum(outcome);
            return outcome;
        });

    /// <summary>The same, for jobs that each give a record of at most so many numbers.</summary>
    public T[] Share<T>(int count, int room, Func<int, T> job)
        where T : IOutcome<T>
    {
        double[] packed = Share(count, count * room, (index, all) =>
            OutcomeWriter.Pack(job(index)).CopyTo(all.AsSpan(index * room, room))
        );
        return [.. packed.Chunk(room).Select(own => T.Read(new(own)))];
    }

    /// <summary>One journalled step that is not divided among ranks. The first takes it and tells the rest, so all go on alike.</summary>
    public double[] Step(Func<double[]> compute) =>
        Journalled(() => Cluster is null ? compute() : Cluster.Broadcast(Cluster.Rank == 0 ? compute() : null)!);

    /// <summary>The same, for a step whose outcome is a record.</summary>
    public T Step<T>(Func<T> compute)
        where T : IOutcome<T> => T.Read(new(Step(() => OutcomeWriter.Pack(compute()))));

    /// <summary>
    /// One journalled step that the first rank takes, with the others' help: for each array that it broadcasts meanwhile, they
    /// run <paramref name="assist"/>.
    /// </summary>
    public T Lead<T>(Func<T> compute, Action<double[]> assist)
        where T : IOutcome<T>
    {
        double[] Outcome()
        {
            double[]? outcome = Cluster is { Rank: > 0 } ? null : OutcomeWriter.Pack(compute());
            while (Cluster?.Broadcast(null) is { } request)
            {
                assist(request);
            }

            return Cluster?.Broadcast(outcome) ?? outcome!;
        }

        return T.Read(new(Journalled(Outcome)));
    }

    /// <summary>Each worker that ends frees a thread for the loops within the others' jobs. The last one's is the caller's.</summary>
    private void RunOnBorrowed(JobQueue queue, int workers, Action<int> job)
    {
        ExceptionDispatchInfo? firstFailure = null;
        int working = workers;
        void Work(int worker)
        {
            try
            {
                for (int run = worker; run < worker + workers; run++)
                {
                    while (queue.TryTake(run % workers, out int index))
                    {
                        Cancellation.ThrowIfCancellationRequested();
                        job(index);
                    }
                }
            }
            catch (Exception failure)
            {
                Interlocked.CompareExchange(ref firstFailure, ExceptionDispatchInfo.Capture(failure), null);
                queue.Abandon();
            }

            if (Interlocked.Decrement(ref working) > 0)
            {
                Interlocked.Decrement(ref _borrowed.Value);
            }
        }

        Parallel.For(0, workers, new ParallelOptions { MaxDegreeOfParallelism = workers }, Work);
        firstFailure?.Throw();
    }

    /// <summary>Takes as many of the wanted threads as are idle.</summary>
    private int BorrowThreads(int wanted)
    {
        while (true)
        {
            int borrowed = Volatile.Read(ref _borrowed.Value);
            int taken = Math.Min(wanted, Threads - 1 - borrowed);
            if (taken <= 0)
            {
                return 0;
            }

            if (Interlocked.CompareExchange(ref _borrowed.Value, borrowed + taken, borrowed) == borrowed)
            {
                return taken;
            }
        }
    }

    private double[] Journalled(Func<double[]> compute)
    {
        Cancellation.ThrowIfCancellationRequested();
        if (Journal?.Replay() is { } recorded)
        {
            return recorded;
        }

        // A sum over ranks turns -0 into 0, so a single process does the same.
        double[] outcome = compute();
        TensorPrimitives.Add(outcome, 0, outcome);
        Journal?.Record(outcome);
        return outcome;
    }
}
