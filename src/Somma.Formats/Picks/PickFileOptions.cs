using Somma.Formats.Tables;

namespace Somma.Formats.Picks;

/// <summary>The facts that a pick file may leave unsaid.</summary>
internal sealed record PickFileOptions
{
    /// <summary>The path of a topography file. Sensors that have no elevation are put on it.</summary>
    public string? Topography { get; init; }

    /// <summary>The ground for sensors that have no elevation, if neither the file nor <see cref="Topography"/> gives one.</summary>
    public Surveys.Ground? KnownGround { get; init; }

    /// <summary>Which column of a table is which: all in order, or NAME=HEADING pairs, separated by commas.</summary>
    public string? Columns { get; init; }

    /// <summary>The unit of the times, whatever the file or its format says.</summary>
    public Unit? TimeUnit { get; init; }

    /// <summary>The unit of the positions, whatever the file or its format says.</summary>
    public Unit? LengthUnit { get; init; }

    /// <summary>The phase codes that can be first arrivals, where a file has codes.</summary>
    public IReadOnlyList<int> Phases { get; init; } = [];

    /// <summary>Whether the vertical coordinates of the picks increase downward, although the file calls them elevations.</summary>
    public bool Depths { get; init; }

    /// <summary>Whether the times are needed. If not, a table may lack them, and their unit and phases are not questioned.</summary>
    public bool RequireTimes { get; init; } = true;
}
