using Somma.Compute;
using Somma.Models;
using Somma.Surveys;
using Somma.Traveltimes;

namespace Somma.Synthetics;

/// <summary>How synthetic picks are made. Whatever is left null comes from the study.</summary>
public sealed record SynthesisSettings
{
    /// <summary>The standard deviation of every pick's noise, in seconds, in place of all the study's noise.</summary>
    public double? Noise { get; init; }

    /// <summary>The seed of the noise.</summary>
    public int? Seed { get; init; }

    /// <summary>How times are computed.</summary>
    public TraveltimeMethod? Solver { get; init; }

    /// <summary>How many threads to use; all cores by default. The result does not depend on it.</summary>
    public int? Threads { get; init; }
}

/// <summary>The synthetic data of a study.</summary>
public sealed record SynthesisResult
{
    internal SynthesisResult() { }

    /// <summary>The data of each line, in the study's order.</summary>
    public IReadOnlyList<SyntheticSection> Lines { get; internal init; } = [];

    /// <summary>The data of a study in three dimensions, which has no lines; otherwise null.</summary>
    public SyntheticVolume? Volume { get; internal init; }
}

/// <summary>What one line would record, and the section that gave those times.</summary>
public sealed record SyntheticSection
{
    internal SyntheticSection(string name, Survey survey, SectionGrid truth)
    {
        Name = name;
        Survey = survey;
        Truth = truth;
    }

    /// <summary>The line's name; empty if the study has no [[line]] tables.</summary>
    public string Name { get; }

    /// <summary>The picks, with the ground as their topography.</summary>
    public Survey Survey { get; }

    /// <summary>The velocity that the times were computed through, in m/s.</summary>
    public SectionGrid Truth { get; }
}

/// <summary>Makes the picks that a layout would record over a known model.</summary>
public static class Synthesis
{
    /// <summary>Computes the first arrivals of every line of a study, or of its area, and adds noise to them.</summary>
    /// <exception cref="InputException">The settings cannot be used, or the layout and the model do not fit together.</exception>
    public static SynthesisResult Run(
        SyntheticStudy study,
        SynthesisSettings? settings = null,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        settings ??= new();
        study = study with { Seed = settings.Seed ?? study.Seed, Solver = settings.Solver ?? study.Solver };
        if (settings.Noise is { } noise)
        {
            Require.That(
                noise >= 0 && double.IsFinite(noise),
                "--noise is a standard deviation in seconds, and cannot be negative."
            );
            study = study with { Noise = noise, RelativeNoise = 0 };
        }

        var execution = Execution.Of(settings.Threads, progress: null, cancellation);
        if (study.Area is { } area)
        {
            progress?.Report(new("Computing times", 0));
            return new()
            {
                Volume = Blaming(study, () => new VolumeSynthesis(study, area).Shoot(new(study.Seed, 0), execution)),
            };
        }

        var lines = new SyntheticSection[study.Lines.Count];
        for (int index = 0; index < lines.Length; index++)
        {
            progress?.Report(new("Computing times", (double)index / lines.Length));
            var line = study.Lines[index];
            var random = new RandomStream(study.Seed, index);
            lines[index] = Blaming(study, () => new LineSynthesis(study, line).Shoot(random, execution));
        }

        return new() { Lines = lines };
    }

    /// <summary>Puts the study's name in any refusal.</summary>
    private static T Blaming<T>(SyntheticStudy study, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException problem)
        {
            string cause = char.ToLowerInvariant(problem.Message[0]) + problem.Message[1..];
            throw new InputException($"{study.Source}: {cause}", problem);
        }
    }
}
