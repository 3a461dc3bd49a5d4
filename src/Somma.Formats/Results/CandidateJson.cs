using System.Text.Json;
using Somma.Models;
using Somma.Search;
using Somma.Tomography;
using Somma.Tomography.Posteriors;
using static Somma.Formats.Results.JsonReading;

namespace Somma.Formats.Results;

/// <summary>
/// The kinds of model in result.json. The smooth section keeps its model and prior at the root, where format 1 has them;
/// each layered model has its own in its entry.
/// </summary>
internal static class CandidateJson
{
    public static void WriteModelAndPrior(Utf8JsonWriter json, Optimum best)
    {
        var prior = best.Prior.Take(best.Space.Count);
        json.Object("model", () => ModelJson.Write(json, best.Model));
        json.Object("prior", () =>
        {
            json.Column("strengths", prior.Strengths);
            json.Column("mean", prior.Mean);
            json.Column("lower", prior.Box.Lower);
            json.Column("upper", prior.Box.Upper);
        });
    }

    public static void Write(Utf8JsonWriter json, Candidate candidate, SensorDelays delays)
    {
        var best = candidate.Best;
        WriteOdds(json, candidate);
        json.WriteNumber("effective_parameters", candidate.EffectiveParameters);
        json.WriteNumber("noise_s", best.Noise.StandardError);
        json.WriteNumber("error_exponent", best.Noise.ErrorExponent);
        json.Column("delays_percent", best.Delays);
        json.Column("delay_strengths", best.Prior.Strengths[^delays.Groups.Count..]);
        if (candidate.Layers > 1)
        {
            WriteModelAndPrior(json, best);
            json.WriteNumber("own_draws", candidate.OwnDraws);
            json.List("draws", candidate.Draws, draw => json.Column("parameters", draw));
        }
    }

    public static void WriteOdds(Utf8JsonWriter json, Candidate candidate)
    {
        json.WriteNumber("layers", candidate.Layers);
        json.WriteNumber("probability", candidate.Probability);
        json.Value("log_evidence", candidate.LogEvidence);
        json.Value("aic", candidate.Aic);
        json.WriteNumber("rms_s", candidate.Rms);
    }

    /// <summary>The model is the root's for the smooth section.</summary>
    public static Candidate Read(JsonElement entry, JsonElement root, Problem problem)
    {
        var holder = entry.Optional("model") is null ? root : entry;
        var model = ModelJson.Read(holder.Get("model"), problem.Domain.Ground, problem.Settings);
        var best = ReadOptimum(
            holder,
            model,
            ReadNoise(entry),
            entry.Numbers("delays_percent", problem.Delays.Count),
            problem
        );
        double[] delayStrengths = entry.Numbers("delay_strengths", problem.Delays.Groups.Count);
        double probability = entry.Number("probability");
        Check(
            delayStrengths.All(strength => strength > 0) && probability is >= 0 and <= 1,
            "a strength or a probability is out of range"
        );

        var prior = best.Prior.WithStrengths([.. best.Prior.Take(model.Space.Count).Strengths, .. delayStrengths]);
        return new(best with { Prior = prior }, entry.Number("rms_s"), entry.Number("effective_parameters"))
        {
            Probability = probability,
            OwnDraws = entry.Optional("own_draws")?.GetInt32() ?? 0,
            LogEvidence = entry.Optional("log_evidence")?.GetDouble() ?? double.NaN,
            Aic = entry.Optional("aic")?.GetDouble() ?? double.NaN,
            Draws = entry.Optional("draws") is null
                ? []
                : [.. entry.Items("draws").Select(draw => draw.Numbers("parameters", model.Space.Count))],
        };
    }

    /// <summary>Format 1 has the smooth section alone, and lists its shots' delays in seconds.</summary>
    public static Candidate ReadVersion1(JsonElement root, VelocityModel model, Level level, Problem problem)
    {
        double[] delays = [.. root.Items("shot_delays").Select(shot => shot.Number("delay_s") / problem.Delays.Unit)];
        Check(delays.Length == problem.Delays.Count, "shot_delays has the wrong length");
        return new(ReadOptimum(root, model, ReadNoise(root), delays, problem), level.Rms, level.EffectiveParameters);
    }

    private static NoiseLevel ReadNoise(JsonElement holder)
    {
        var noise = new NoiseLevel(holder.Number("noise_s"), holder.Number("error_exponent"));
        Check(noise.StandardError > 0, "its noise is not positive");
        return noise;
    }

    /// <summary>A method without a smoothness prior has no use for the strengths, though release 1.0 wrote some.</summary>
    private static Optimum ReadOptimum(
        JsonElement holder,
        VelocityModel model,
        NoiseLevel noise,
        double[] delays,
        Problem problem
    )
    {
        var saved = holder.Get("prior");
        var space = model.Space;
        var box = new Box(saved.Numbers("lower", space.Count), saved.Numbers("upper", space.Count));
        var prior = Prior.Gaussian(box, saved.Numbers("mean", space.Count), problem.Method.Prior.BlocksOf(space));
        double[] strengths = prior.Blocks.Count == 0 ? [] : saved.Numbers("strengths", prior.Strengths.Length);
        bool hasRoom = Enumerable.Range(0, space.Count).All(p => box.Width(p) > 0);
        Check(hasRoom && strengths.All(strength => strength > 0), "its prior allows no model");
        return new(
            space,
            [.. model.Parameters, .. delays],
            problem.Delays.Extend(prior.WithStrengths(strengths), noise),
            noise
        );
    }
}
