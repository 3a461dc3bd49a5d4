using Somma.Surveys;

namespace Somma.Formats.Terrain;

/// <summary>Cuts a survey's ground out of an elevation grid, averages it if it is needlessly fine, and fills its gaps.</summary>
internal sealed class GridCutting(string path, IElevationGrid file, SurveyArea area, List<string> notes)
{
    private readonly MapGrid _nodes = file.Nodes;

    public GroundSurface Ground()
    {
        bool hasCells = _nodes is { CountEast: > 1, CountNorth: > 1, StepEast: > 0, StepNorth: > 0 };
        if (!hasCells || !double.IsFinite(_nodes.East + _nodes.North))
        {
            throw InputException.In(path, "the grid needs at least two rows and two columns, and a positive spacing.");
        }

        var conversion = GridFrame.Of(path, file, area, notes);
        Point3D InFile(double east, double north) => conversion?.Invoke(east, north) ?? new(east, north, 0);

        Point3D[] sensors = [.. area.Sensors.Select(sensor => InFile(sensor.East, sensor.North))];
        var covered = new MapBox(_nodes.West, _nodes.East, _nodes.South, _nodes.North);
        SurveyArea.CheckCover(path, covered.Widened(Math.Max(_nodes.StepEast, _nodes.StepNorth)), sensors, notes);

        var (west, east, south, north) = area.Box;
        var wanted = MapBox.Of([InFile(west, south), InFile(east, south), InFile(west, north), InFile(east, north)]);
        var (grid, elevations) = Cut(wanted);
        CheckGaps(grid, elevations, sensors);
        GapFilling.Fill(grid, elevations);
        var ground = new GroundSurface(grid, elevations);
        return conversion is null ? ground : Converted(ground, wanted, conversion);
    }

    /// <summary>The nodes that cover a rectangle, as means of square blocks of the file's. NaN where a block has no elevation.</summary>
    private (MapGrid Grid, double[] Elevations) Cut(MapBox wanted)
    {
        var first = MapCell.Of(_nodes, wanted.West, wanted.South);
        var last = MapCell.Of(_nodes, wanted.East, wanted.North);
        int width = last.I + 2 - first.I;
        int height = last.J + 2 - first.J;
        int finest = (Math.Max(width, height) + SurveyArea.MostCells - 1) / SurveyArea.MostCells;
        int block = Math.Min(finest, Math.Min(width, height) / 2);
        double toCentre = (block - 1) / 2.0;
        var grid = new MapGrid(
            West: _nodes.EastAt(first.I) + (toCentre * _nodes.StepEast),
            South: _nodes.NorthAt(first.J) + (toCentre * _nodes.StepNorth),
            StepEast: block * _nodes.StepEast,
            StepNorth: block * _nodes.StepNorth,
            CountEast: width / block,
            CountNorth: height / block
        );

        var sums = new double[grid.Length];
        var counts = new int[grid.Length];
        var line = new double[grid.CountEast * block];
        for (int j = 0; j < grid.CountNorth * block; j++)
        {
            file.ReadLine(first.I, first.J + j, line);
            for (int i = 0; i < line.Length; i++)
            {
                if (SurveyArea.IsElevation(line[i]))
                {
                    int node = (j / block * grid.CountEast) + (i / block);
                    sums[node] += line[i];
                    counts[node]++;
                }
            }
        }

        return (grid, [.. sums.Zip(counts, (sum, count) => sum / count)]);
    }

    private void CheckGaps(MapGrid grid, double[] elevations, Point3D[] sensors)
    {
        if (Array.TrueForAll(elevations, double.IsNaN))
        {
            throw InputException.In(
                path,
                "the grid has no elevations where the survey is. Check that it is the right one."
            );
        }

        int overGaps = sensors.Count(sensor => double.IsNaN(grid.Interpolate(elevations, sensor.East, sensor.North)));
        if (overGaps > 0)
        {
            notes.Add(
                Invariant(
                    $"{path} has gaps at {overGaps} of the {sensors.Length} shots and receivers. They were filled smoothly from the ground round them."
                )
            );
        }
    }

    /// <summary>Resamples ground that is in other coordinates, twice as finely as it is given so that its peaks are not worn down.</summary>
    private GroundSurface Converted(GroundSurface ground, MapBox wanted, Func<double, double, Point3D> inFile)
    {
        var box = area.Box;
        double cells = Math.Max(wanted.Width / ground.Grid.StepEast, wanted.Height / ground.Grid.StepNorth);
        var grid = box.Grid(box.LongerSide / Math.Min(Math.Ceiling(2 * cells), SurveyArea.MostCells));
        double ElevationAt(double east, double north)
        {
            var place = inFile(east, north);
            return ground.ElevationAt(place.East, place.North);
        }

        return new(grid, grid.Sample(ElevationAt));
    }
}
