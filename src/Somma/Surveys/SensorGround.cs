namespace Somma.Surveys;

/// <summary>The ground that a layout implies when no topography is given.</summary>
internal static class SensorGround
{
    /// <summary>The line through the receivers and every shot that is not buried below them.</summary>
    public static Ground Infer(IReadOnlyList<Pick> picks)
    {
        var receivers = new Ground(picks.Select(p => p.Receiver).Distinct());
        double first = receivers.Points[0].X, last = receivers.Points[^1].X;
        var shots = picks.Select(p => p.Source).Distinct()
            .Where(s => s.X < first || s.X > last || s.Elevation >= receivers.ElevationAt(s.X));
        return new Ground(receivers.Points.Concat(shots));
    }
}
