using System.Globalization;

namespace Somma;

/// <summary>Times and lengths for people to read, in the unit that suits their size.</summary>
internal static class Quantity
{
    /// <summary>The unit in which times of about this size read best, and how many of it make a second.</summary>
    public static (string Name, double PerSecond) TimeUnit(double seconds) =>
        Math.Abs(seconds) switch
        {
            0 or >= 1 => ("s", 1),
            >= 1e-4 => ("ms", 1e3),
            >= 1e-6 => ("µs", 1e6),
            _ => ("ns", 1e9),
        };

    /// <summary>The unit in which lengths of about this size read best, and how many of it make a metre.</summary>
    public static (string Name, double PerMetre) LengthUnit(double metres) =>
        Math.Abs(metres) >= 3000 ? ("km", 1e-3) : ("m", 1);

    public static string Time(double seconds)
    {
        var (name, perSecond) = TimeUnit(seconds);
        return double.IsNaN(seconds) ? "none" : $"{Number(seconds * perSecond)} {name}";
    }

    public static string Length(double metres)
    {
        var (name, perMetre) = LengthUnit(metres);
        return $"{Number(metres * perMetre)} {name}";
    }

    /// <summary>The shortest wavelength of a series, which is infinite along an axis that has no harmonic.</summary>
    public static string Wavelength(double metres) =>
        double.IsFinite(metres) ? Length(metres) : "longer than the section";

    /// <summary>A number of things, such as "1 shot" or "3 shots".</summary>
    public static string Count(int count, string noun) => Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>At least three significant figures, without an exponent.</summary>
    public static string Number(double value)
    {
        int decimals =
            value == 0 || !double.IsFinite(value)
                ? 0
                : Math.Clamp(2 - (int)Math.Floor(Math.Log10(Math.Abs(value))), 0, 15);
        return value.ToString("0." + new string('#', decimals), CultureInfo.InvariantCulture);
    }

    /// <summary>The largest of 1, 2 or 5 times a power of ten that does not exceed <paramref name="value"/>.</summary>
    public static double RoundStep(double value)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(value) + 1e-9));
        return power
            * (value / power) switch
            {
                >= 5 - 1e-9 => 5,
                >= 2 - 1e-9 => 2,
                _ => 1,
            };
    }
}
