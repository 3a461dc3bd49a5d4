using Somma.Formats.Stations;
using Somma.Formats.Waveforms;
using Somma.Signals;

namespace Somma.Library.Tests;

public sealed class WaveformInfoTests : IDisposable
{
    private readonly string _path = Path.GetTempFileName();

    public void Dispose() => File.Delete(_path);

    [Fact]
    public void A_waveform_file_is_summarised_and_its_dead_trace_named()
    {
        double[] ramp = [.. Enumerable.Range(-10, 100).Select(i => (double)i)];
        SuWriter.Write(_path, [new Trace("live", 500, ramp), new Trace("dead", 500, new double[100])]);

        var summary = WaveformSummary.Read(_path, TestContext.Current.CancellationToken);

        Assert.Equal("SU", summary.Format);
        Assert.Equal([ramp.Sum(), 0], summary.Traces.Select(trace => trace.Sum));
        Assert.Equal(500, summary.Traces[0].SampleRate);
        Assert.Equal(-10, summary.Traces[0].Minimum);
        Assert.Contains("every sample the same: 1 trace (2)", Assert.Single(summary.Warnings));
    }

    [Fact]
    public void A_station_file_is_summarised_and_places_traces_by_their_codes()
    {
        File.WriteAllText(_path, "station,latitude,longitude,elevation_m\nOVO,40.83,14.4,584\nNEW,0,0,0\n");
        var site = new Site(14.4, 40.83, 584, geographic: true);
        Trace[] traces = [new("IV.OVO..HHZ", 100, [0, 1]), new("IV.LOST..HHZ", 100, [0, 1])];

        var summary = StationSummary.Read(_path);
        var placed = StationFile.Place(_path, traces);

        Assert.Equal(site, summary.Stations[0].Site);
        Assert.Contains("NEW lies at latitude 0", Assert.Single(summary.Warnings));
        Assert.Equal([site, null], placed.Select(trace => trace.Receiver));
    }
}
