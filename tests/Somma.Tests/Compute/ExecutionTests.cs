using Somma.Compute;

namespace Somma.Tests.Compute;

public sealed class ExecutionTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    public void Each_job_runs_once_however_many_there_are(int threads)
    {
        var execution = new Execution { Threads = threads };
        for (int count = 0; count < 40; count++)
        {
            var runs = new int[3 * count];

            execution.For(3, outer =>
                execution.For(count, inner => Interlocked.Increment(ref runs[(outer * count) + inner]))
            );

            Assert.Equal(Enumerable.Repeat(1, runs.Length), runs);
        }
    }

    [Fact]
    public void Loops_within_loops_keep_to_the_threads_that_were_asked_for()
    {
        var execution = new Execution { Threads = 3 };
        var atOnce = new System.Collections.Concurrent.ConcurrentBag<int>();
        int running = 0;

        execution.For(5, _ => execution.Local.For(20, _ =>
            {
                atOnce.Add(Interlocked.Increment(ref running));
                Thread.Sleep(1);
                Interlocked.Decrement(ref running);
            }));

        Assert.Equal(100, atOnce.Count);
        Assert.InRange(atOnce.Max(), 1, 3);
    }

    [Fact]
    public void A_failure_on_any_thread_reaches_the_caller_as_it_is()
    {
        var execution = new Execution { Threads = 3 };

        Assert.Throws<IOException>(() => execution.For(30, job => _ = job == 25 ? throw new IOException() : job));
    }
}
