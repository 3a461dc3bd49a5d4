using Somma.Models;
using Somma.Surveys;

namespace Somma.Appraisal;

/// <summary>How many rays pass near each point. "Near" is a cell that follows the ground and grows with depth, as resolution does.</summary>
internal static class Coverage
{
    private const int Rows = 20;

    public static Func<double, double, double> Of(IEnumerable<Position[]> rays, Domain domain, Stretch across)
    {
        var down = domain.Down();
        int columns = (int)Math.Clamp(across.Steps / 1.5, 16, 100);
        Position Unfold(double x, double elevation) => new(across.FractionAt(x), down.FractionAt(domain.SigmaAt(x, elevation)));
        var counts = RayDensity.Of(
            rays.Select(ray => Array.ConvertAll(ray, p => Unfold(p.X, p.Elevation))),
            new(0.5 / columns, 1.0 / columns, columns),
            new(0.5 / Rows, 1.0 / Rows, Rows)).Count;
        return (x, elevation) =>
        {
            var (u, w) = Unfold(x, elevation);
            return domain.SigmaAt(x, elevation) > 1 ? 0 : Math.Round(counts.At(u, w));
        };
    }
}
