using Somma.Models;

namespace Somma.Tomography;

/// <summary>The boundary between two layers.</summary>
public sealed class LayerInterface
{
    internal LayerInterface(int number, double transition, IReadOnlyList<DepthInterval> points)
    {
        Number = number;
        TransitionThickness = transition;
        Points = points;
    }

    /// <summary>Its place from the top, from 1. The last is the top of bedrock.</summary>
    public int Number { get; }

    /// <summary>The thickness over which velocity changes there, in metres; 0 if it is sharp. First arrivals say little of it.</summary>
    public double TransitionThickness { get; }

    /// <summary>Its depth along the line, to the middle of the transition.</summary>
    public IReadOnlyList<DepthInterval> Points { get; }

    /// <summary>The points where rays cross it; all of them if there is none.</summary>
    internal IReadOnlyList<DepthInterval> Crossed =>
        Points.Any(p => p.Coverage > 0) ? [.. Points.Where(p => p.Coverage > 0)] : Points;
}

/// <summary>A layer's typical velocity where rays pass, and its 90 % interval, in m/s.</summary>
public sealed class LayerVelocity
{
    internal LayerVelocity(int number, double velocity, double low, double high)
    {
        Number = number;
        Velocity = velocity;
        Low = low;
        High = high;
    }

    /// <summary>The layer's place from the top, from 1.</summary>
    public int Number { get; }

    /// <summary>The median along the line: halfway down the layer, or just under the top of the last.</summary>
    public double Velocity { get; }

    /// <summary>The value that it is below with a probability of 5 %.</summary>
    public double Low { get; }

    /// <summary>The value that it is above with a probability of 5 %.</summary>
    public double High { get; }
}

/// <summary>How one kind of model fared against the others.</summary>
public sealed class ModelScore
{
    internal ModelScore(Candidate candidate) => Candidate = candidate;

    /// <summary>Its number of layers; 1 is the smooth section.</summary>
    public int Layers => Candidate.Layers;

    /// <summary>Its probability among the kinds that were weighed.</summary>
    public double Probability => Candidate.Probability;

    /// <summary>The unweighted RMS residual of its best model, in seconds.</summary>
    public double Rms => Candidate.Rms;

    internal Candidate Candidate { get; }
}
