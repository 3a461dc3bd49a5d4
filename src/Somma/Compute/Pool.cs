namespace Somma.Compute;

/// <summary>
/// Workspaces that threads borrow, so that a solve allocates nothing. Each core is lent first what it returned last, which is still
/// in its own cache. Fetching a workspace from another core's can take longer than the work.
/// </summary>
internal sealed class Pool<T>(Func<T> create)
    where T : class
{
    /// <summary>Cores beyond this many share their shelves.</summary>
    private const int MostShelves = 32;

    /// <summary>Each is made by the core that uses it, which keeps them apart in memory.</summary>
    private readonly Stack<T>?[] _shelves = new Stack<T>?[MostShelves];

    public T Take()
    {
        int own = OwnShelf();
        for (int n = 0; n < MostShelves; n++)
        {
            if (_shelves[(own + n) % MostShelves] is { } shelf)
            {
                lock (shelf)
                {
                    if (shelf.TryPop(out var item))
                    {
                        return item;
                    }
                }
            }
        }

        return create();
    }

    public void Return(T item)
    {
        var shelf = LazyInitializer.EnsureInitialized(ref _shelves[OwnShelf()], () => new());
        lock (shelf)
        {
            shelf.Push(item);
        }
    }

    private static int OwnShelf() => (int)((uint)Thread.GetCurrentProcessorId() % MostShelves);
}
