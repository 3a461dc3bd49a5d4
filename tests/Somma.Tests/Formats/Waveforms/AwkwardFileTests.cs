using System.Text;
using Somma.Formats.Waveforms;
using Somma.Signals;
using Somma.Tests.Support;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Somma.Tests.Formats.Waveforms;

/// <summary>Files that keep to their formats, in ways that few writers use.</summary>
public sealed class AwkwardFileTests : IDisposable
{
    private const int FileHeader = 3600;
    private const int TraceHeader = 240;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("fullseed-sequence-zero/a.seed")]
    [InlineData("mseed-leading-blank/a.mseed")]
    public void SEED_may_start_with_any_sequence_number_or_a_blank_record(string name) =>
        Assert.Equal(300, Assert.Single(Read(Bytes(name))).SampleCount);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Blank_records_may_lie_anywhere(bool statesLength)
    {
        byte[] blank = Encoding.ASCII.GetBytes("000007".PadRight(512));
        byte[] file = [.. new byte[4096], .. blank, .. Data(0), .. blank, .. blank, .. Data(1), .. blank, .. blank];

        var trace = Assert.Single(Read(file));

        Assert.Equal(2 * MiniSeedBuilder.PerRecord, trace.SampleCount);

        byte[] Data(int second)
        {
            const int FirstBlockette = 47;
            byte[] record = MiniSeedBuilder.Record("HHZ", second);
            record[FirstBlockette] = statesLength ? record[FirstBlockette] : (byte)0;
            return record;
        }
    }

    [Fact]
    public void PASSCAL_samples_are_integers()
    {
        var summary = WaveformSummary.Read(
            Fault.Path("records/passcal-segy-as-su/a.rsy"),
            TestContext.Current.CancellationToken
        );

        var trace = Assert.Single(summary.Traces);
        Assert.Equal(("PASSCAL SEG-Y", -3000, 5000), (summary.Format, trace.Minimum, trace.Maximum));
        Assert.Empty(summary.Warnings);
    }

    [Fact]
    public void PASSCAL_traces_may_be_long_of_16_bits_and_end_to_end()
    {
        const int Count = 40_000;
        byte[] one = [.. Bytes("passcal-segy-as-su/a.rsy")[..TraceHeader], .. new byte[2 * Count]];
        WriteInt16BigEndian(one.AsSpan(114), short.MaxValue);
        WriteInt16BigEndian(one.AsSpan(116), 1);
        Encoding.ASCII.GetBytes("T042", one.AsSpan(180));
        Encoding.ASCII.GetBytes("EPZ", one.AsSpan(194));
        WriteInt32BigEndian(one.AsSpan(200), 100_000);
        WriteInt16BigEndian(one.AsSpan(204), 0);
        WriteInt16BigEndian(one.AsSpan(206), 250);
        WriteInt32BigEndian(one.AsSpan(228), Count);
        WriteInt16BigEndian(one.AsSpan(^2), -7);

        var traces = Read([.. one, .. one]);

        Assert.Equal(2, traces.Count);
        Assert.Equal(("T042", "EPZ", 10), (traces[1].Station, traces[1].Component, traces[1].SampleRate));
        Assert.Equal(new DateTime(2019, 2, 9, 0, 0, 0, 250, DateTimeKind.Utc), traces[1].Start);
        Assert.Equal([-7], traces[1].Read(Count - 1, 1));
    }

    [Fact]
    public void Integers_in_the_layout_of_SU_are_refused_and_not_read_as_floats()
    {
        byte[] file = Bytes("passcal-segy-as-su/a.rsy");
        file.AsSpan(180..TraceHeader).Clear();

        Assert.Contains("samples are integers", Assert.Throws<InputException>(() => Read(file)).Message);
    }

    [Fact]
    public void One_SU_trace_is_not_PASSCAL_for_counting_its_traces()
    {
        SegyWriter.Write(_scratch["one.sgy"], SegyTests.Gather()[..1], "synthetic");
        byte[] file = File.ReadAllBytes(_scratch["one.sgy"])[FileHeader..];
        WriteInt16BigEndian(file.AsSpan(204), 1);

        Assert.Equal([-20.5], Assert.Single(Read(file)).Read(0, 1));
    }

    [Theory]
    [InlineData("((SEG: ENDTEXT))", 1252)]
    [InlineData("(( seg: end text ))", 1252)]
    [InlineData("((SEG: endtext))", 37)]
    public void The_last_text_header_is_known_in_any_case_and_spacing(string stanza, int codePage)
    {
        byte[] file = Bytes("segy-endtext-case/a.sgy");
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage)!;
        encoding.GetBytes(stanza.PadRight(3200), file.AsSpan(FileHeader));

        Assert.Equal([8, 8, 8], Read(file).Select(trace => trace.SampleCount));
    }

    [Fact]
    public void The_extended_interval_replaces_its_rounding_in_the_trace_headers() =>
        Assert.All(Read(Bytes("segy2-extended-interval/a.sgy")), trace => Assert.Equal(48_000, trace.SampleRate, 1e-6));

    [Fact]
    public void The_extension_header_replaces_rounded_positions()
    {
        var traces = Read(Bytes("segy2-extension-header/a.sgy"));

        Assert.Equal(12, traces.Count);
        Assert.All(traces, trace => Assert.Equal(0.4 * trace.Number, trace.Receiver!.Value.East, 1e-9));
    }

    [Fact]
    public void The_extension_header_gives_its_own_trace_heights_an_interval_and_a_length()
    {
        const int Extension = FileHeader + TraceHeader;
        const int Samples = Extension + TraceHeader;
        byte[] whole = Bytes("segy2-extension-header/a.sgy");
        byte[] file = [.. whole[..(Samples + 40)], .. whole[(Samples + 1600)..]];
        WriteInt16BigEndian(file.AsSpan(SegyFileField.FixedLength), 0);
        WriteInt16BigEndian(file.AsSpan(FileHeader + SegyTraceField.ElevationScalar), -100);
        WriteDoubleBigEndian(file.AsSpan(Extension + 32), 12.5);
        WriteInt32BigEndian(file.AsSpan(Extension + 136), 10);
        WriteDoubleBigEndian(file.AsSpan(Extension + 144), 100.25);

        var traces = Read(file);

        Assert.Equal((12, 10, 400), (traces.Count, traces[0].SampleCount, traces[1].SampleCount));
        Assert.Equal((12.5, 1e6 / 100.25), (traces[0].Receiver!.Value.Elevation, traces[0].SampleRate));
    }

    [Fact]
    public void A_company_s_own_extra_header_is_not_taken_for_the_extension()
    {
        byte[] file = Bytes("segy2-extension-header/a.sgy");
        Encoding.ASCII.GetBytes("ACME0001", file.AsSpan(FileHeader + TraceHeader + 232));

        Assert.Equal(0, Read(file)[0].Receiver!.Value.East);
    }

    private static byte[] Bytes(string name) => File.ReadAllBytes(Fault.Path("records/" + name));

    /// <summary>The traces of a file, which must give no warning.</summary>
    private IReadOnlyList<Trace> Read(byte[] file)
    {
        File.WriteAllBytes(_scratch["a"], file);
        var warnings = new List<string>();
        var traces = WaveformFile.Read(_scratch["a"], warnings);
        Assert.Empty(warnings);
        return traces;
    }
}
