using CsCheck;

namespace Somma.Tests.Support;

/// <summary>Property tests that draw the same cases on every run. CsCheck's own seed fixes only the first.</summary>
internal static class Seeded
{
    public static Gen<T> AnyOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);

    public static void Check<T>(Gen<T> cases, Action<T> property, int count)
    {
        var random = new PCG(1, 2002);
        for (int i = 0; i < count; i++)
        {
            property(cases.Generate(random, null, out _));
        }
    }
}
