using Somma.Surveys;

namespace Somma.Models;

/// <summary>
/// A way to describe velocity by numbers. The solvers, the inversion and the appraisal know a model only through these
/// members, so a new kind of model is one more subclass. An array of parameters may run on past <see cref="Count"/>,
/// since a posterior keeps its other unknowns there.
/// </summary>
/// <param name="Domain">The ground that is described.</param>
internal abstract record ModelSpace(Domain Domain)
{
    /// <summary>Velocity is clamped above this, in m/s, since a smooth function can overshoot.</summary>
    public double Floor { get; init; } = 1e-3;

    /// <summary>Velocity is clamped below this.</summary>
    public double Ceiling { get; init; } = 1e10;

    public abstract int Count { get; }

    /// <summary>The width and height of the smallest feature that the space can hold, in metres.</summary>
    public abstract (double Width, double Height) FinestDetail { get; }

    /// <summary>For a series, its shortest wavelengths in metres; infinite along an axis that has no harmonic.</summary>
    public virtual (double X, double Z)? ShortestWavelength => null;

    /// <summary>How many interfaces part its layers; none in a smooth section.</summary>
    public virtual int Interfaces => 0;

    /// <summary>How the rows of a solver's mesh should be spaced, in σ; null for the domain's own spacing.</summary>
    public virtual Stretch? RowSpacing => null;

    /// <summary>How many cells of a solver's mesh a ray may cross in one step: 1, or 2 where no model has sharp detail.</summary>
    public virtual int CellsPerRayStep => 1;

    /// <summary>The form in which rays are shot through the space; null if it is not smooth enough for them.</summary>
    public abstract IAnalyticSpace? Analytic { get; }

    /// <summary>The parameters, in order, as blocks that each have a prior of their own.</summary>
    public abstract IReadOnlyList<ParameterBlock> Blocks();

    /// <summary>Where along the line each parameter acts, or infinity if everywhere. It is null for a space with no such places.</summary>
    public virtual double[]? ParameterDistances() => null;

    /// <summary>Reads one model at single points, on one thread.</summary>
    public abstract IModelProbe Probe(double[] parameters);

    /// <summary>The same, for the model as a mesh of so many rows sees it.</summary>
    public virtual IModelProbe ProbeOnMesh(double[] parameters, int rows) => Probe(parameters);

    /// <summary>Reads many models at once at the nodes of a solver's mesh.</summary>
    public abstract INodeSampler Sampler(NodeGrid nodes);

    /// <summary>The velocity at one point in many models, given each parameter's value in all of them.</summary>
    public abstract float[] VelocitiesAt(Position point, float[][] valuesByParameter);

    /// <summary>What each parameter stands for, for the figures and tables that show them one by one.</summary>
    public abstract ParameterChart Chart();

    /// <summary>The error of velocity, in m/s, if each parameter had a given error and they did not trade off. For one thread.</summary>
    public virtual Func<double, double, double> ErrorField(double[] parameters, double[] errors)
    {
        var probe = Probe(parameters);
        return (x, elevation) =>
        {
            double variance = 0;
            foreach (var (first, values) in probe.RelativeDerivatives(x, elevation).Runs)
            {
                for (int n = 0; n < values.Length; n++)
                {
                    variance += Math.Pow(values[n] * errors[first + n], 2);
                }
            }

            return probe.VelocityAt(x, elevation) * Math.Sqrt(variance);
        };
    }

    /// <summary>What a result folder keeps of the space.</summary>
    public abstract SpaceDescription Describe();
}
