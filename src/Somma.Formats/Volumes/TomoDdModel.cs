using Somma.Formats.Tables;
using Somma.Traveltimes.Volume;

namespace Somma.Formats.Volumes;

/// <summary>
/// The MOD file of tomoDD: a line "bld nx ny nz"; the nodes along x, y and depth; then P velocities in km/s, x varying fastest
/// and depth slowest. The ratios Vp/Vs may follow, and are passed over.
/// </summary>
internal static class TomoDdModel
{
    /// <summary>A velocity of less than this, in km/s, which is that of sound in air, marks a node above the ground.</summary>
    private const double Air = 0.35;

    /// <summary>Whether a text starts with that line, and its second line does not have the four columns of a table.</summary>
    public static bool Recognises(string firstText) =>
        TextFile.Lines(firstText).Take(2).Select(line => Words(line.Text)).ToList() is [var header, var next]
        && Counts(header) is [var columns, _, _]
        && (next.Length != header.Length || (columns == next.Length && Ascends(next)));

    public static EarthModel Read(string path, double datum, ICollection<string> warnings)
    {
        var lines = TextFile.Lines(TextFile.Read(path)).ToList();
        int[] counts = Counts(Words(lines[0].Text));
        double[] numbers =
        [
            .. lines.Skip(1).SelectMany(line => Words(line.Text), (line, word) => Number(word, line.Number, path)),
        ];
        double nodes = (double)counts[0] * counts[1] * counts[2];
        int values = numbers.Length - counts.Sum();
        if (values != nodes && values != 2 * nodes)
        {
            throw InputException.In(
                path,
                Invariant(
                    $"the first line announces a tomoDD model of {counts[0]} by {counts[1]} by {counts[2]} nodes, "
                )
                    + Invariant(
                        $"and {Math.Max(0, values)} values follow their coordinates. Check that the file is whole."
                    )
            );
        }

        double[] x = numbers[..counts[0]];
        double[] y = numbers[counts[0]..][..counts[1]];
        double[] elevation = Array.ConvertAll(numbers[(counts[0] + counts[1])..counts.Sum()], depth =>
            datum - (ModelColumns.Kilo * depth)
        );
        bool geographic = AreDegrees(x, y);
        warnings.Add(
            $"{path} was read as a tomoDD model whose x and y are {(geographic ? "longitude and latitude" : "km east and north, not turned")}."
        );
        double unit = geographic ? 1 : ModelColumns.Kilo;
        double[] east = Array.ConvertAll(x, value => unit * value);
        double[] north = Array.ConvertAll(y, value => unit * value);

        var grid = new ModelGrid(path, east, north, elevation, (int)nodes);
        for (int node = 0; node < nodes; node++)
        {
            var (line, i) = Math.DivRem(node, east.Length);
            var (k, j) = Math.DivRem(line, north.Length);
            double velocity = numbers[numbers.Length - values + node];
            grid[new(east[i], north[j], elevation[k])] =
                velocity < Air ? float.NaN : (float)(ModelColumns.Kilo * velocity);
        }

        return new(grid.Finish(warnings), geographic);
    }

    /// <summary>A grid in km is laid round its origin. One in degrees hardly ever holds longitude and latitude 0.</summary>
    private static bool AreDegrees(double[] x, double[] y)
    {
        static bool HoldsZero(double[] axis) => axis.Min() <= 0 && axis.Max() >= 0;
        return x.Max(Math.Abs) <= 360 && y.Max(Math.Abs) <= 90 && !(HoldsZero(x) && HoldsZero(y));
    }

    private static string[] Words(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>nx, ny and nz; none if the words are not a tomoDD header, whose bld is a power of ten up to 1.</summary>
    private static int[] Counts(string[] header)
    {
        if (header.Length != 4 || NumberText.Parse(header[0]) is not (1 or 0.1 or 0.01 or 0.001))
        {
            return [];
        }

        int[] counts = [.. header[1..].Select(word => ushort.TryParse(word, out ushort count) ? (int)count : 0)];
        return counts.Min() > 1 ? counts : [];
    }

    private static bool Ascends(string[] words)
    {
        double?[] values = Array.ConvertAll(words, NumberText.Parse);
        return values.Zip(values.Skip(1)).All(pair => pair.First < pair.Second);
    }

    private static double Number(string word, int line, string path) =>
        NumberText.Parse(word)
        ?? throw InputException.AtLine(path, line, $"{TextFile.Quote(word)} is not a number. Correct it.");
}
