using Somma.Formats.Tables;
using Somma.Models;
using Somma.Traveltimes.Volume;
using static Somma.Formats.Volumes.ModelColumns;

namespace Somma.Formats.Volumes;

/// <summary>A velocity model as a table: a row for each node of a 3-D grid, or without map coordinates a row for each layer.</summary>
internal sealed class ModelTable
{
    private readonly Table _table;
    private readonly ICollection<string> _warnings;

    /// <summary>In m/s.</summary>
    private readonly double[] _velocities;

    /// <summary>Whether the velocities came in km/s. Lengths that state no unit are then taken as km.</summary>
    private readonly bool _inKilometres;

    private ModelTable(Table table, Column velocity, ICollection<string> warnings)
    {
        _table = table;
        _warnings = warnings;
        double[] values = table.Has(velocity) ? table.OptionalNumbers(velocity) : throw table.Missing(velocity);
        var stated = table.UnitOf(velocity);
        RemoveNoDataMark(table.Path, values, stated?.Size ?? 1, warnings);
        double scale = stated is null ? VelocityScale(table.Path, values, warnings) : 1;
        _velocities = Array.ConvertAll(values, value => value * scale);
        _inKilometres = (stated?.Size ?? scale) == Kilo;
    }

    public static EarthModel Read(string path, string? heading, double datum, ICollection<string> warnings)
    {
        var velocity = VelocityColumn(heading);
        var table = Table.Read(
            path,
            [.. All.Except([Velocity]), velocity],
            new()
            {
                WithoutHeadings = count =>
                    count switch
                    {
                        2 => [Depth, velocity],
                        4 => [East, North, Z, velocity],
                        _ => null,
                    },
                Remedy =
                    "A model has east_m, north_m, depth_m or elevation_m, and velocity_m_s; layers have only depth_m and velocity_m_s.",
            }
        );
        var model = new ModelTable(table, velocity, warnings).Model(datum);
        foreach (string note in table.Notes)
        {
            warnings.Add(note);
        }

        return model;
    }

    /// <summary>The usual column, or the one that the plan names.</summary>
    private static Column VelocityColumn(string? heading)
    {
        if (heading is null)
        {
            return Velocity;
        }

        // A heading such as vp_km_s keeps the usual name, so that its ending is still read as the unit.
        bool endsInUnit = Column.Match(heading, [Velocity]) is { Unit: not null };
        return new(endsInUnit ? Velocity.Name : heading, Dimension.Velocity, heading);
    }

    private EarthModel Model(double datum)
    {
        double[] elevations = Elevations(datum);
        if (_table.Has(Longitude) && !_table.Has(East))
        {
            return new(Grid(_table.Numbers(Longitude), _table.Numbers(Latitude), elevations), Geographic: true);
        }

        bool onMap = _table.Has(East) || _table.Has(North);
        return new(onMap ? Grid(Lengths(East), Lengths(North), elevations) : Layers(elevations));
    }

    private Unit? AssumedUnit(Column column) => _table.UnitOf(column) is null && _inKilometres ? Unit.Kilometre : null;

    private double[] Lengths(Column column) => _table.Numbers(column, AssumedUnit(column));

    private double[] Elevations(double datum)
    {
        if (_table.Has(Thickness) && !_table.Has(Depth))
        {
            // The last layer may leave its thickness out.
            double[] thickness = _table.OptionalNumbers(Thickness, AssumedUnit(Thickness));
            return [.. thickness.Select((_, row) => datum - thickness.Take(row).Sum())];
        }

        var vertical = Array.Find([Elevation, Depth, Z], _table.Has) ?? throw _table.Missing(Depth);
        return ToElevations(_table.Path, vertical, Lengths(vertical), datum, _warnings);
    }

    private VelocityVolume Layers(double[] tops)
    {
        double[] gradients = _table.OptionalNumbers(Gradient);
        var layers = new ListedLayer[tops.Length];
        for (int row = 0; row < layers.Length; row++)
        {
            double gradient = double.IsNaN(gradients[row]) ? 0 : gradients[row];
            layers[row] = new(tops[row], _velocities[row], gradient);
        }

        return LayerList.ToVolume(layers, _table.ErrorAt);
    }

    private VelocityVolume Grid(double[] east, double[] north, double[] elevations)
    {
        var grid = new ModelGrid(_table.Path, east, north, elevations, _velocities.Length);
        for (int row = 0; row < _velocities.Length; row++)
        {
            float velocity = (float)_velocities[row];
            ref float node = ref grid[new(east[row], north[row], elevations[row])];
            if (!float.IsNaN(node) && node != velocity)
            {
                throw _table.ErrorAt(row, "an earlier row gives this point another velocity. Keep one of them.");
            }

            node = velocity;
        }

        return grid.Finish(_warnings);
    }
}
