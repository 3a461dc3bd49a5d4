using System.Collections.Concurrent;

namespace Somma.Compute;

/// <summary>Workspaces that threads borrow, so that a solve allocates nothing.</summary>
internal sealed class Pool<T>(Func<T> create)
{
    private readonly ConcurrentQueue<T> _idle = new();

    public T Take() => _idle.TryDequeue(out var item) ? item : create();

    public void Return(T item) => _idle.Enqueue(item);
}
