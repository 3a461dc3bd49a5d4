namespace Somma;

/// <summary>How far a long computation has come.</summary>
/// <param name="Stage">What is being done, in a few words.</param>
/// <param name="Fraction">The share of the whole that is done, from 0 to 1.</param>
/// <param name="Milestone">A line worth keeping in a log, such as a finished level's misfit; otherwise null.</param>
public readonly record struct RunProgress(string Stage, double Fraction, string? Milestone = null);
