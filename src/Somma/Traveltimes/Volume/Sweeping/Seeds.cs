namespace Somma.Traveltimes.Volume.Sweeping;

/// <summary>A node at which a wave starts, and its τ there.</summary>
internal readonly record struct Seed(int I, int J, int Row, float Tau);

/// <summary>The nodes from which a source's wave is swept over its columns, for a <see cref="HeadStart"/> in metres.</summary>
internal sealed class Seeds(SourceMesh columns, double headStart)
{
    private readonly bool _afloat = columns.Mesh.IsAfloat(columns.Source);

    /// <summary>Straight rays to the nodes just above and below a source in the ground.</summary>
    public IEnumerable<Seed> AtSource(float[] slowness)
    {
        if (_afloat)
        {
            yield break;
        }

        double[] depths = columns.Mesh.Depths;
        var column = new float[depths.Length];
        columns.SampleColumn(slowness, columns.SourceEast, columns.SourceNorth, column, stride: 1);
        int above = columns.SourceRow;
        double down = (columns.SourceDepth - depths[above]) / (depths[above + 1] - depths[above]);
        float atSource = float.Lerp(column[above], column[above + 1], (float)down);
        for (int row = above; row <= above + 1; row++)
        {
            yield return Straight(columns.SourceEast, columns.SourceNorth, row, (atSource + column[row]) / 2);
        }
    }

    /// <summary>Straight rays through the water to all the seafloor, if the source touches the water.</summary>
    public IEnumerable<Seed> OnSeafloor()
    {
        if (columns.Mesh.Water is not { } water || !columns.Mesh.TouchesWater(columns.Source))
        {
            yield break;
        }

        for (int column = 0; column < columns.Ground.Length; column++)
        {
            if (columns.Ground[column] < water.SeaLevel)
            {
                var (j, i) = Math.DivRem(column, columns.Columns.CountEast);
                yield return Straight(i, j, 0, 1 / water.Velocity);
            }
        }
    }

    /// <summary>The other nodes within <see cref="SourceMesh.NearRadius"/> of the source, from the finer field, which has them all.</summary>
    public IEnumerable<Seed> From(TimeField near)
    {
        const int Radius = SourceMesh.NearRadius;
        int lastEast = Math.Min(columns.Columns.CountEast - 1, columns.SourceEast + Radius);
        int lastNorth = Math.Min(columns.Columns.CountNorth - 1, columns.SourceNorth + Radius);
        for (int j = Math.Max(0, columns.SourceNorth - Radius); j <= lastNorth; j++)
        {
            int fineJ = near.Columns.SourceNorth + ((j - columns.SourceNorth) * SourceMesh.Refinement);
            for (int i = Math.Max(0, columns.SourceEast - Radius); i <= lastEast; i++)
            {
                int fineI = near.Columns.SourceEast + ((i - columns.SourceEast) * SourceMesh.Refinement);
                for (int row = 0; row < columns.Mesh.Rows; row++)
                {
                    double distance = DistanceTo(i, j, row);
                    if (distance <= Radius * columns.Spacing && !IsAtSource(i, j, row))
                    {
                        yield return new(i, j, row, (float)(near.TimeAt(fineI, fineJ, row) / (distance + headStart)));
                    }
                }
            }
        }
    }

    private bool IsAtSource(int i, int j, int row) =>
        i == columns.SourceEast && j == columns.SourceNorth && !_afloat && row - columns.SourceRow is 0 or 1;

    private double DistanceTo(int i, int j, int row) => columns.Node(i, j, row).DistanceTo(columns.Source);

    /// <summary>
    /// τ = slowness × r / (r + c). Under a small c that would drop to 0 at the source alone, so r counts as at least a spacing.
    /// Times are never read so near the source from a field that has a head start.
    /// </summary>
    private Seed Straight(int i, int j, int row, double meanSlowness)
    {
        double distance = Math.Max(DistanceTo(i, j, row), columns.Spacing);
        return new(i, j, row, (float)(meanSlowness * distance / (distance + headStart)));
    }
}
