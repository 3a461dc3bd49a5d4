using Somma.Compute;

namespace Somma.Search;

/// <summary>The data's part Bᵀ B of some <see cref="NormalEquations"/>, with B = √W J. Several threads may read it at once.</summary>
/// <remarks>
/// Summing Bᵀ B couples all the parameters along each ray. Where the data are few it costs far less to keep them as unknowns y of
/// their own, in the equations Q x + Bᵀ y = b and B x − y = 0. Those have the same x, and but for its sign the same determinant.
/// Whichever form takes fewer products of tiles is used.
/// </remarks>
internal sealed class DataSquares : IDisposable
{
    /// <summary>With more data than this for each parameter, keeping them never pays.</summary>
    private const int MostKeptPerParameter = 2;

    /// <summary>The sum is made in parts, for threads to share. Their number does not depend on the threads, so neither does the rounding.</summary>
    private const int BundlesPerPart = 16;
    private const int MostParts = 4;

    private readonly WeightedRows _rows;
    private readonly Arrangement _arrangement;
    private readonly Form _form;

    /// <summary>Bᵀ B of the data that are not kept, once <see cref="Hold"/> has summed it.</summary>
    private TiledMatrix? _sum;

    /// <param name="rows">J and W.</param>
    /// <param name="prior">Any Q that couples the same parameters as those which will be added.</param>
    /// <param name="execution">Where the algebra runs.</param>
    public DataSquares(WeightedRows rows, TiledMatrix prior, Execution execution)
    {
        _rows = rows;
        _arrangement = prior.Arrangement;

        var local = rows.Bundles(wide: false, _arrangement, execution);
        var wide = rows.Bundles(wide: true, _arrangement, execution);
        _form = Plan(prior, summed: local, kept: wide);
        if (local.Length <= MostKeptPerParameter * prior.Count)
        {
            var allKept = Plan(prior, summed: [], kept: [.. local, .. wide]);
            _form = allKept.Products < _form.Products ? allKept : _form;
        }
    }

    /// <summary>Whether it keeps any data as unknowns.</summary>
    public bool KeepsData => _form.Kept.Length > 0;

    /// <summary>The order in which to eliminate the equations.</summary>
    public Elimination[] Order => _form.Order;

    /// <summary>Sums the data now, for equations that will be solved more than once. Otherwise each solution sums them afresh.</summary>
    public void Hold(Execution execution)
    {
        if (_sum is null)
        {
            _sum = new(_arrangement, execution);
            AddSummed(_sum, execution);
        }
    }

    /// <summary>The part of the diagonal of Bᵀ B that a <see cref="System"/>'s own diagonal may lack.</summary>
    public double[] KeptDiagonal() =>
        KeepsData ? _rows.Jacobian.NormalDiagonal(_rows.Weights) : new double[_arrangement.Size];

    /// <summary>The equations without a prior.</summary>
    public TiledMatrix System(Execution execution)
    {
        var system = new TiledMatrix(_arrangement, execution, dataTiles: _form.Kept.Length);
        if (_sum is null)
        {
            AddSummed(system, execution);
        }
        else
        {
            system.Add(1, _sum, execution);
        }

        execution.For(_form.Kept.Length, Pivot.FewestShared, n =>
        {
            int own = system.ParameterTiles + n;
            var tiles = _form.Kept[n].Pack(execution.Tiles);
            for (int t = 0; t < tiles.Length; t++)
            {
                system.Slot(_form.Kept[n].Touched[t], own) = tiles[t].Transpose();
            }

            var diagonal = system.At(own, own);
            for (int k = 0; k < Tile.Side; k++)
            {
                diagonal[k, k] = -1;
            }
        });
        return system;
    }

    public void Dispose() => _sum?.Dispose();

    private static Form Plan(TiledMatrix prior, RowBundle[] summed, RowBundle[] kept)
    {
        var graph = prior.Pattern(spareRows: kept.Length);
        Array.ForEach(summed, bundle => graph.JoinAll(bundle.Touched));
        for (int n = 0; n < kept.Length; n++)
        {
            Array.ForEach(kept[n].Touched, column => graph.Join(column, prior.Count + n));
        }

        return new(summed, kept, graph.EliminateByLeastDegree());
    }

    /// <summary>Neighbouring bundles cover the same ground, so along a long line each part's sum has tiles that few others have.</summary>
    private void AddSummed(TiledMatrix sum, Execution execution)
    {
        var bundles = _form.Summed;
        var sums = new TiledMatrix[Math.Clamp(bundles.Length / BundlesPerPart, 1, MostParts)];
        execution.For(sums.Length, part =>
        {
            sums[part] = part == 0 ? sum : new(_arrangement, execution);
            int end = bundles.Length * (part + 1) / sums.Length;
            for (int n = bundles.Length * part / sums.Length; n < end; n++)
            {
                bundles[n].AddSquareTo(sums[part], execution);
            }
        });
        foreach (var other in sums.AsSpan(1))
        {
            sum.Absorb(other);
        }
    }

    /// <summary>One way to write the equations, with the order in which to eliminate them.</summary>
    private sealed record Form(RowBundle[] Summed, RowBundle[] Kept, Elimination[] Order)
    {
        public long Products => Summed.Sum(bundle => bundle.Products) + Order.Sum(step => step.Products);
    }
}
