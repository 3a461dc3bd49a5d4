namespace Somma.Models;

/// <summary>A family of functions of one coordinate.</summary>
internal interface IBasis
{
    int Count { get; }

    /// <summary>How many consecutive functions can be non-zero at one coordinate.</summary>
    int Support { get; }

    /// <summary>Writes the values of those functions and returns the index of the first. Beyond its ends a basis is constant.</summary>
    int Evaluate(double coordinate, Span<double> values);
}
