namespace Somma.Compute;

/// <summary>
/// The SplitMix64 generator of Steele, Lea and Flood (2014). Unlike <see cref="Random"/> it gives independent streams
/// by number, so work can be divided in any way, and its sequence cannot change with the runtime.
/// </summary>
internal sealed class RandomStream
{
    private ulong _state;
    private double? _spareGaussian;

    public RandomStream(int seed, params ReadOnlySpan<int> stream)
    {
        _state = (uint)seed;
        foreach (int part in stream)
        {
            _state = Next() ^ (uint)part;
        }

        _state = Next();
    }

    /// <summary>Uniform in [0, 1).</summary>
    public double Uniform() => (Next() >> 11) * (1.0 / (1UL << 53));

    public double Uniform(double from, double to) => from + ((to - from) * Uniform());

    public int Below(int count) => (int)(Uniform() * count);

    /// <summary>Standard normal, by the Box-Muller transform.</summary>
    public double Gaussian()
    {
        if (_spareGaussian is { } spare)
        {
            _spareGaussian = null;
            return spare;
        }

        double radius = Math.Sqrt(-2 * Math.Log(1 - Uniform()));
        var (sin, cos) = double.SinCosPi(2 * Uniform());
        _spareGaussian = radius * sin;
        return radius * cos;
    }

    private ulong Next()
    {
        ulong z = _state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
