using Somma.Compute;
using Somma.Search;
using Somma.Surveys;

namespace Somma.Models.Products;

/// <summary>The model of Zollo et al. (2000), equations 1 and 2: velocity as a polynomial of degree two plus a Fourier series.</summary>
internal sealed record SpectralSpace : ProductSpace
{
    /// <summary>A field is fitted at this many points along each side of the domain.</summary>
    private const int FittedPoints = 24;

    public SpectralSpace(Domain domain, SpectralBasis x, SpectralBasis z)
        : base(domain)
    {
        X = x;
        Z = z;
        Terms = [.. Enumerable.Range(0, Products).Where(IsTerm)];
    }

    public override SpectralBasis X { get; }

    public override SpectralBasis Z { get; }

    public override int[] Terms { get; }

    public override (double Width, double Height) FinestDetail =>
        (X.Wavelength(X.Harmonics + 1) / 2, Z.Wavelength(Z.Harmonics + 1) / 2);

    public override (double X, double Z)? ShortestWavelength => (X.Wavelength(X.Harmonics), Z.Wavelength(Z.Harmonics));

    public static SpectralSpace Of(Domain domain, int harmonicsX, int harmonicsZ) =>
        new(domain, new(domain.Left, domain.Right, harmonicsX), new(domain.Bottom, domain.Top, harmonicsZ));

    /// <summary>The parameters of the same velocity as a model of a shorter series.</summary>
    public double[] Extend(SpectralSpace shorter, double[] parameters)
    {
        double[] old = shorter.Coefficients(parameters);
        double Coefficient(int product)
        {
            var (j, l) = Math.DivRem(product, Z.Count);
            return j < shorter.X.Count && l < shorter.Z.Count ? old[(j * shorter.Z.Count) + l] : 0;
        }

        return Array.ConvertAll(Terms, Coefficient);
    }

    /// <summary>The parameters nearest to a field, by least squares on relative differences.</summary>
    public double[] Fit(Func<double, double, double> velocity)
    {
        var squares = new LeastSquares(new([], Count));
        for (int i = 0; i < FittedPoints; i++)
        {
            double x = Domain.Left + (Domain.Width * (i + 0.5) / FittedPoints);
            for (int k = 0; k < FittedPoints; k++)
            {
                var point = new Position(x, Domain.ElevationAt(x, (k + 0.5) / FittedPoints));
                double[] row = WeightsAt(point, 1 / velocity(point.X, point.Elevation));
                squares.Add(new RowCutter().Take(row, 1), slope: 1, weight: 1);
            }
        }

        var alone = new Execution { Threads = 1 };
        return new Cholesky(squares.Weighted().Hessian(alone), alone).Solve(squares.Gradient());
    }

    public override IReadOnlyList<ParameterBlock> Blocks() => [ThinPlate.Of(this)];

    public override IMedium<T> Medium<T>() => new SpectralMedium<T>(this);

    public override ParameterChart Chart() =>
        new(
            Array.ConvertAll(Terms, product => new ParameterCell(product / Z.Count, product % Z.Count, null)),
            Logarithmic,
            "Terms along the line, left to right, and in depth, downward: 1, u, u², then the cosine and sine of each harmonic"
        );

    /// <summary>The polynomial's terms of degree up to two, and every product of two waves or of a wave and the constant.</summary>
    private bool IsTerm(int product)
    {
        const int Powers = SpectralBasis.Powers;
        static bool IsWaveOrConstant(int function) => function is 0 or >= Powers;

        var (j, l) = Math.DivRem(product, Z.Count);
        return j < Powers && l < Powers ? j + l < Powers : IsWaveOrConstant(j) && IsWaveOrConstant(l);
    }
}
