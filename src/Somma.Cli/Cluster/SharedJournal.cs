using Somma.Compute;

namespace Somma.Cli.Cluster;

/// <summary>The journal of a cluster job. Only rank 0 has the file, and it hands what it replays to the others.</summary>
internal sealed class SharedJournal(Ranks ranks, IJournal? file) : IJournal
{
    private bool _ended;

    public bool Replaying => !_ended && ranks.Gather(file is { Replaying: true } ? 1 : 0)[0] > 0;

    public double[]? Replay()
    {
        double[]? outcome = _ended ? null : ((ICluster)ranks).Broadcast(file?.Replay());
        _ended = outcome is null;
        return outcome;
    }

    public void Record(double[] outcome) => file?.Record(outcome);
}
