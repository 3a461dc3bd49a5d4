using Somma.Compute;
using Somma.Models;
using Somma.Traveltimes.Eikonal;
using Somma.Traveltimes.Rays;

namespace Somma.Traveltimes;

/// <summary>How first arrivals are computed.</summary>
public enum TraveltimeMethod
{
    /// <summary>Finite differences on the eikonal equation. It finds the first arrival everywhere, shadows included.</summary>
    Eikonal,

    /// <summary>Two-point ray shooting, as in Zollo et al. (2000, 2002).</summary>
    Rays,
}

/// <summary>How finely a solver works: the eikonal mesh's size, which also sets the rays' step and number.</summary>
internal readonly record struct Fineness(int Columns, int Rows)
{
    public Fineness Times(double factor) => new((int)(Columns * factor), (int)(Rows * factor));
}

/// <summary>Builds a solver for a vector width.</summary>
internal static class Solvers
{
    public static ITraveltimeSolver Create(TraveltimeMethod method, ModelSpace space, Layout layout, Fineness fineness, int lanes) => lanes switch
    {
        16 => Create<Lanes16>(method, space, layout, fineness),
        8 => Create<Lanes8>(method, space, layout, fineness),
        _ => Create<Lanes4>(method, space, layout, fineness),
    };

    private static ITraveltimeSolver Create<T>(TraveltimeMethod method, ModelSpace space, Layout layout, Fineness fineness)
        where T : unmanaged, ILanes<T> => method == TraveltimeMethod.Rays
            ? new RaySolver<T>(space, layout, fineness)
            : new EikonalSolver<T>(space, layout, new Mesh(layout, fineness.Columns, fineness.Rows));
}
