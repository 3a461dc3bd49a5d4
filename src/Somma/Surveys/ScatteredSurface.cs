using System.Numerics.Tensors;

namespace Somma.Surveys;

/// <summary>
/// Grids scattered elevations by multilevel B-splines (Lee, Wolberg and Shin 1997): a plane is fitted first, and then
/// bicubic splines of ever finer spacing, each to what the ones before it left over.
/// </summary>
internal static class ScatteredSurface
{
    /// <summary>The finest spline has this many cells along the longer side, which trades detail against time and memory.</summary>
    private const int MostCells = 512;

    /// <summary>The grid has at least this many, so that its flat facets follow even the coarsest spline.</summary>
    private const int FewestGridCells = 64;

    /// <summary>Finer splines are added until every point is met to this share of the longer side: 1 mm in 100 m.</summary>
    private const double Tolerance = 1e-5;

    /// <summary>One fit of a spline takes up only part of what it could, so each spacing is fitted this many times.</summary>
    private const int FitsPerSpacing = 4;

    /// <summary>
    /// The plane stays level in a direction in which the points spread over less than about this share of their length.
    /// A nearly straight line says nothing of the slope across it.
    /// </summary>
    private const double LeastSpread = 0.01;

    public static GroundSurface Through(IReadOnlyList<Point3D> points)
    {
        double lowest = points.Min(p => p.Elevation);
        double highest = points.Max(p => p.Elevation);
        var box = MapBox.Of(points);
        if (lowest == highest || box.LongerSide == 0)
        {
            return GroundSurface.Flat(highest);
        }

        var plane = Plane.Fit(points);
        double[] residuals = [.. points.Select(p => p.Elevation - plane.At(p.East, p.North))];
        List<Spline> splines = [];
        int cells = 1;
        for (; cells <= MostCells && residuals.Max(Math.Abs) > Tolerance * box.LongerSide; cells *= 2)
        {
            var spline = new Spline(box.Grid(box.LongerSide / cells));
            for (int fit = 0; fit < FitsPerSpacing; fit++)
            {
                spline.TakeUp(points, residuals);
            }

            splines.Add(spline);
        }

        var grid = box.Grid(box.LongerSide / Math.Clamp(2 * cells, FewestGridCells, MostCells));
        double[] elevations = grid.Sample(plane.At);
        splines.ForEach(spline => spline.AddTo(grid, elevations));
        return new(grid, Array.ConvertAll(elevations, elevation => Math.Clamp(elevation, lowest, highest)));
    }

    private sealed record Plane(Point3D Centre, double SlopeEast, double SlopeNorth)
    {
        public static Plane Fit(IReadOnlyList<Point3D> points)
        {
            var centre = Point3D.Centre(points);
            Point3D[] offsets =
            [
                .. points.Select(p => new Point3D(
                    p.East - centre.East,
                    p.North - centre.North,
                    p.Elevation - centre.Elevation
                )),
            ];
            double damping = LeastSpread * LeastSpread * offsets.Sum(p => (p.East * p.East) + (p.North * p.North));
            double xx = offsets.Sum(p => p.East * p.East) + damping;
            double yy = offsets.Sum(p => p.North * p.North) + damping;
            double xy = offsets.Sum(p => p.East * p.North);
            double xz = offsets.Sum(p => p.East * p.Elevation);
            double yz = offsets.Sum(p => p.North * p.Elevation);
            double determinant = (xx * yy) - (xy * xy);
            return new(centre, ((yy * xz) - (xy * yz)) / determinant, ((xx * yz) - (xy * xz)) / determinant);
        }

        public double At(double east, double north) =>
            Centre.Elevation + (SlopeEast * (east - Centre.East)) + (SlopeNorth * (north - Centre.North));
    }

    /// <summary>A uniform bicubic B-spline over a grid's cells. It has one more coefficient beyond each edge.</summary>
    private sealed class Spline(MapGrid knots)
    {
        private const int Support = 16;
        private readonly double[] _coefficients = new double[(knots.CountEast + 2) * (knots.CountNorth + 2)];

        /// <summary>
        /// Each point asks for the least change of its 16 coefficients that would meet it, and a coefficient takes the mean
        /// of what is asked of it, weighted by its basis function squared. The residuals lose what the spline gains.
        /// </summary>
        public void TakeUp(IReadOnlyList<Point3D> points, double[] residuals)
        {
            var change = new double[_coefficients.Length];
            var totalWeight = new double[_coefficients.Length];
            Span<double> basis = stackalloc double[Support];
            for (int p = 0; p < points.Count; p++)
            {
                int first = BasisAt(points[p].East, points[p].North, basis);
                double asked = residuals[p] / TensorPrimitives.SumOfSquares<double>(basis);
                for (int n = 0; n < Support; n++)
                {
                    double weight = basis[n] * basis[n];
                    change[Coefficient(first, n)] += weight * basis[n] * asked;
                    totalWeight[Coefficient(first, n)] += weight;
                }
            }

            for (int c = 0; c < change.Length; c++)
            {
                change[c] = totalWeight[c] > 0 ? change[c] / totalWeight[c] : 0;
                _coefficients[c] += change[c];
            }

            for (int p = 0; p < points.Count; p++)
            {
                residuals[p] -= Evaluate(change, points[p].East, points[p].North);
            }
        }

        public void AddTo(MapGrid grid, double[] values)
        {
            double[] own = grid.Sample((east, north) => Evaluate(_coefficients, east, north));
            TensorPrimitives.Add(values, own, values);
        }

        /// <summary>The four cubic B-splines that cover a coordinate, given in cells. It returns the first.</summary>
        private static int Cubics(double at, int nodes, Span<double> values)
        {
            int cell = Math.Clamp((int)at, 0, nodes - 2);
            double u = Math.Min(at - cell, 1);
            double v = 1 - u;
            values[0] = v * v * v / 6;
            values[1] = (2.0 / 3) - (u * u * (1 - (u / 2)));
            values[2] = (2.0 / 3) - (v * v * (1 - (v / 2)));
            values[3] = u * u * u / 6;
            return cell;
        }

        private double Evaluate(double[] coefficients, double east, double north)
        {
            Span<double> basis = stackalloc double[Support];
            int first = BasisAt(east, north, basis);
            double sum = 0;
            for (int n = 0; n < Support; n++)
            {
                sum += basis[n] * coefficients[Coefficient(first, n)];
            }

            return sum;
        }

        private int Coefficient(int first, int n) => first + (n / 4 * (knots.CountEast + 2)) + (n % 4);

        private int BasisAt(double east, double north, Span<double> basis)
        {
            Span<double> alongEast = stackalloc double[4];
            Span<double> alongNorth = stackalloc double[4];
            int i = Cubics((east - knots.West) / knots.StepEast, knots.CountEast, alongEast);
            int j = Cubics((north - knots.South) / knots.StepNorth, knots.CountNorth, alongNorth);
            for (int n = 0; n < Support; n++)
            {
                basis[n] = alongNorth[n / 4] * alongEast[n % 4];
            }

            return (j * (knots.CountEast + 2)) + i;
        }
    }
}
