using Somma.Compute;

namespace Somma.Tomography;

/// <summary>Tells the user how far the levels have come.</summary>
internal sealed class LevelProgress(int expectedLevels, double shareOfRun, Execution execution)
{
    private int _done;

    /// <summary>Later levels take longer, about as the square of their number.</summary>
    private double Fraction => shareOfRun * Math.Min(1, Math.Pow((double)_done / expectedLevels, 2));

    public void Begin(string level) => execution.Report($"Searching {level}", Fraction);

    public void End(Level level)
    {
        _done++;
        string milestone = Invariant($"level {level.Name}: RMS {Quantity.Time(level.Rms)}, AIC {level.Aic:F1}");
        execution.Report($"Searched {level.Name}", Fraction, milestone);
    }
}
