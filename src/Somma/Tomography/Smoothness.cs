using Somma.Models;
using Somma.Search;

namespace Somma.Tomography;

/// <summary>
/// The roughness of a model, as the energy of a thin plate under tension: ∫ |∇∇m|² + 2κ² |∇m|² + κ⁴ m². That makes
/// the prior a Matérn field, with the same meaning on every grid. Its lengths grow with depth as the rows' spacing
/// does, since that is how resolution fades, and are longer along the line than down, since ground is layered.
/// </summary>
internal static class Smoothness
{
    /// <summary>κ, in units of one over the section's thickness.</summary>
    private static double Tension => Tune.Get("KAPPA", 12);

    private static double Layering => Tune.Get("ANISO", 1.5);

    private const int Bands = 5, Amplitude = 0, Along = 1, Down = 2;

    public const int Groups = 3 * Bands;

    public static SparseForm Of(ModelSpace space) => space.X is SplineBasis x && space.Z is SplineBasis z ? OfGrid(space.Domain, x.Nodes, z.Nodes) : OfSeries(space);

    private static SparseForm OfGrid(Domain domain, double[] x, double[] sigma)
    {
        int columns = x.Length, rows = sigma.Length;
        double dz = 1.0 / (rows - 1), thickness = domain.MeanThickness * Math.Log(1 + (1 / domain.Crowding)), k2 = Tension * Tension;
        double k1 = Tune.Get("K1", 2) * k2, k0 = Tune.Get("K0", 1) * k2 * k2, power = Tune.Get("POW", 2), amp = Tune.Get("AMP", -0.5);
        var form = new SparseForm(columns * rows, Groups);
        for (int l = 0; l < rows; l++)
        {
            double middle = Math.Sqrt(domain.Crowding * (1 + domain.Crowding)), rel = (sigma[l] + domain.Crowding) / middle;
            double unit = Layering * thickness * middle * Math.Pow(rel, power), height = (l == 0 || l == rows - 1 ? dz / 2 : dz) * Math.Pow(rel, amp);
            int band = 3 * Math.Min(Bands - 1, (int)(Bands * l * dz));
            for (int j = 0; j < columns; j++)
            {
                int n = (j * rows) + l;
                double before = j > 0 ? (x[j] - x[j - 1]) / unit : 0, after = j < columns - 1 ? (x[j + 1] - x[j]) / unit : 0, width = (before + after) / 2;
                form.AddSquare(band + Amplitude, k0 * width * height, (n, 1));
                if (after > 0)
                {
                    form.AddSquare(band + Along, k1 * height / after, (n, -1), (n + rows, 1));
                }

                if (l < rows - 1)
                {
                    form.AddSquare(band + Down, Math.Pow(rel, amp) * k1 * width / dz, (n, -1), (n + 1, 1));
                }

                if (before > 0 && after > 0)
                {
                    form.AddSquare(band + Along, height / width, (n - rows, 1 / before), (n, -(1 / before) - (1 / after)), (n + rows, 1 / after));
                }

                if (l > 0 && l < rows - 1)
                {
                    form.AddSquare(band + Down, Math.Pow(rel, amp) * width / (dz * dz * dz), (n - 1, 1), (n, -2), (n + 1, 1));
                }

                if (after > 0 && l < rows - 1)
                {
                    form.AddSquare(band + Along, Math.Pow(rel, amp) * 2 / (after * dz), (n, 1), (n + 1, -1), (n + rows, -1), (n + rows + 1, 1));
                }
            }
        }

        return form;
    }

    /// <summary>For a sum of waves the same energy is (k² + κ²)² times each squared amplitude, here relative to a typical velocity.</summary>
    private static SparseForm OfSeries(ModelSpace space)
    {
        var (x, z) = ((SpectralBasis)space.X, (SpectralBasis)space.Z);
        double thickness = z.To - z.From, area = (x.To - x.From) / (Layering * thickness);
        var form = new SparseForm(space.Count, Groups);
        for (int p = 0; p < space.Count; p++)
        {
            var (j, l) = Math.DivRem(space.ProductOf(p), z.Count);
            double kx = Layering * thickness * 2 * Math.PI / x.Wavelength(SpectralBasis.HarmonicOf(j));
            double kz = thickness * 2 * Math.PI / z.Wavelength(SpectralBasis.HarmonicOf(l));
            form.AddSquare(kx > 0 ? Along : kz > 0 ? Down : Amplitude, Math.Pow((kx * kx) + (kz * kz) + (Tension * Tension), 2) * area / (4 * space.Floor * space.Ceiling), (p, 1));
        }

        return form;
    }
}
