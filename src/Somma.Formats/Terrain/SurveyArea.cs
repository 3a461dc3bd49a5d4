using Somma.Surveys;

namespace Somma.Formats.Terrain;

/// <summary>The ground that a survey needs from a topography file, and the checks that the file is of that ground.</summary>
/// <param name="Sensors">The shots and receivers, in metres.</param>
/// <param name="Projection">What made those metres, if the picks were in degrees.</param>
internal sealed record SurveyArea(IReadOnlyCollection<Point3D> Sensors, MapProjection? Projection)
{
    /// <summary>Finer ground is averaged down to about this many cells along the longer side, which no solver's mesh exceeds.</summary>
    public const int MostCells = 512;

    /// <summary>Ground is kept this share of the survey's diagonal beyond it, for rays that bend outward.</summary>
    private const double MarginShare = 0.15;

    /// <summary>No place on Earth is farther than this from sea level, in metres.</summary>
    private const double GreatestRelief = 12_000;

    /// <summary>The sensors' rectangle and its margin, in metres.</summary>
    public MapBox Box
    {
        get
        {
            var box = MapBox.Of(Sensors);
            double height = Sensors.Max(sensor => sensor.Elevation) - Sensors.Min(sensor => sensor.Elevation);
            return box.Widened(MarginShare * Math.Max(box.Diagonal, height));
        }
    }

    /// <summary>False for NaN, and for the marks of missing data that files use without saying so.</summary>
    public static bool IsElevation(double value) => Math.Abs(value) < GreatestRelief && Math.Abs(value) != 9999;

    /// <summary>Refuses a file that misses most of the sensors, and notes one that misses some.</summary>
    /// <param name="path">The file.</param>
    /// <param name="covered">What the file covers.</param>
    /// <param name="sensors">The sensors in the same coordinates.</param>
    /// <param name="notes">Receives the note.</param>
    public static void CheckCover(string path, MapBox covered, Point3D[] sensors, List<string> notes)
    {
        int outside = sensors.Count(sensor => !covered.Contains(sensor));
        if (2 * outside > sensors.Length)
        {
            var centre = Point3D.Centre(sensors);
            throw InputException.In(
                path,
                Invariant(
                    $"the ground spans east {covered.West:G7} to {covered.East:G7} and north {covered.South:G7} to {covered.North:G7}, "
                )
                    + Invariant(
                        $"and most of the survey, about east {centre.East:G7} and north {centre.North:G7}, lies outside it. "
                    )
                    + "Give both in the same coordinates; gdalwarp -t_srs converts a grid."
            );
        }

        if (outside > 0)
        {
            notes.Add(
                Invariant(
                    $"{outside} shots and receivers lie beyond the edge of {path}, from which the ground is carried out level."
                )
            );
        }
    }

    /// <summary>The refusal of a file whose coordinates are not of the picks' kind.</summary>
    public static InputException OtherKind(string path, bool inDegrees) =>
        InputException.In(
            path,
            inDegrees
                ? "the ground is in degrees, and the picks are in metres. Give the picks' latitudes and longitudes, or convert the ground: for a grid, gdalwarp -t_srs and the picks' EPSG code."
                : "the ground is in metres, and the picks are in degrees. Give the picks' eastings and northings, or convert the ground: for a grid, gdalwarp -t_srs EPSG:4326."
        );
}
