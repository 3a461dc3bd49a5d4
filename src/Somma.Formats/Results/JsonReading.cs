using System.Diagnostics.CodeAnalysis;
using System.Text.Json;

namespace Somma.Formats.Results;

/// <summary>Reads the JSON of result folders. Whatever is missing or out of range is a <see cref="FormatException"/>.</summary>
internal static class JsonReading
{
    public static JsonElement? Optional(this JsonElement parent, string key) =>
        parent.TryGetProperty(key, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;

    public static JsonElement Get(this JsonElement parent, string key) =>
        parent.Optional(key) ?? throw new FormatException($"\"{key}\" is missing");

    public static double Number(this JsonElement parent, string key) => parent.Get(key).GetDouble();

    /// <summary>NaN for a key that is there, and null.</summary>
    public static double NumberOrNaN(this JsonElement parent, string key) =>
        parent.TryGetProperty(key, out var value) && value.ValueKind == JsonValueKind.Null
            ? double.NaN
            : parent.Number(key);

    public static int Whole(this JsonElement parent, string key) => parent.Get(key).GetInt32();

    public static bool Flag(this JsonElement parent, string key) => parent.Get(key).GetBoolean();

    public static string Text(this JsonElement parent, string key) => parent.Get(key).GetString()!;

    public static IEnumerable<JsonElement> Items(this JsonElement parent, string key) =>
        parent.Get(key).EnumerateArray();

    public static T Choice<T>(this JsonElement parent, string key)
        where T : struct, Enum => Enum.Parse<T>(parent.Text(key), ignoreCase: true);

    public static double[] Numbers(this JsonElement parent, string key, int? count = null)
    {
        double[] values = [.. parent.Items(key).Select(value => value.GetDouble())];
        bool fits = count is null || values.Length == count;
        Check(fits && values.All(double.IsFinite), $"{key} has the wrong length or a number out of range");
        return values;
    }

    public static double[]? OptionalNumbers(this JsonElement parent, string key) =>
        parent.Optional(key) is null ? null : parent.Numbers(key);

    public static void Check([DoesNotReturnIf(false)] bool condition, string problem)
    {
        if (!condition)
        {
            throw new FormatException(problem);
        }
    }
}
