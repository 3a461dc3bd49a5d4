namespace Somma.Traveltimes.Volume.Sweeping;

/// <summary>The way that a sweep goes: 1 or −1 along each axis of the map.</summary>
internal readonly record struct Heading(int East, int North);

/// <summary>What is kept of a column, in each lane.</summary>
internal struct ColumnState<T>
{
    /// <summary>How far its top lies below the source, in spacings.</summary>
    public T Drop;

    /// <summary>The last sweep in which one of its times fell.</summary>
    public T ChangedIn;
}

/// <summary>Where each lane's source is.</summary>
internal struct SourceColumn<T>
{
    public T I;
    public T J;

    /// <summary>The row next above a buried source; NaN for any other.</summary>
    public T Row;

    /// <summary>In spacings.</summary>
    public T HeadStart;

    /// <summary>Nodes within this many spacings of the source keep the τ that they started with.</summary>
    public T FixedRadius;
}

/// <summary>A column that a sweep has reached. The pointers are to its first node.</summary>
internal readonly unsafe struct SweptColumn<T>(
    int i,
    int j,
    Heading heading,
    T* tau,
    T* slowness,
    ColumnState<T>* state
)
    where T : unmanaged
{
    public readonly int I = i;
    public readonly int J = j;
    public readonly Heading Heading = heading;
    public readonly T* Tau = tau;
    public readonly T* Slowness = slowness;
    public readonly ColumnState<T>* State = state;
}
