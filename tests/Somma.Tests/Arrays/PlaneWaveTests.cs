using Somma.Arrays;
using Somma.Signals;
using static Somma.Tests.Arrays.SyntheticArray;

namespace Somma.Tests.Arrays;

public class PlaneWaveTests(ITestOutputHelper output)
{
    public static MatrixTheoryData<string, double> MethodsAndQuadrants =>
        new(["Music", "Beam", "Capon"], [37, 128, 215, 302]);

    [Theory]
    [MemberData(nameof(MethodsAndQuadrants))]
    public void One_wave_gives_one_peak_on_a_receiver_array(string method, double backAzimuth)
    {
        var traces = Sensors(0.3, 1, new Wave(backAzimuth, 0.4, Tremor((int)backAzimuth)));

        var window = ArrayAnalysis.Run(traces, Band with { Method = Enum.Parse<ArrayMethod>(method) }).Windows.Single();

        AssertNear(backAzimuth, 0.4, Assert.Single(window.Peaks));
    }

    [Theory]
    [MemberData(nameof(MethodsAndQuadrants))]
    public void A_source_array_points_toward_its_receiver(string method, double bearing)
    {
        var (sin, cos) = double.SinCosPi(bearing / 180);
        var receiver = new Site(5000 * sin, 5000 * cos, 0);
        Trace Shot(Site shot, int n)
        {
            double arrival = double.Hypot(receiver.East - shot.East, receiver.North - shot.North) / 2500;
            double delay = n * 0.013;
            return Record(n, default, [new(0, 0, Pulse(arrival))], 0.05, 2, begin: delay) with
            {
                Id = $"shot{n}",
                Station = null,
                Shot = n + 1,
                Channel = 1,
                Source = shot,
                Receiver = receiver,
                Delay = delay,
                Start = Epoch.AddMinutes(n),
            };
        }

        Trace[] traces = [.. Sites.Select(Shot)];

        var result = ArrayAnalysis.Run(
            traces,
            new()
            {
                Method = Enum.Parse<ArrayMethod>(method),
                Start = RecordTime.At(1.5),
                Window = 1,
            }
        );

        Assert.Equal(ArrayKind.Source, result.Settings.Kind);
        AssertNear(bearing, 0.4, Assert.Single(result.Windows[0].Peaks));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    [InlineData(1)]
    public void Music_finds_two_waves_forty_degrees_apart_without_being_told_the_count(double noise)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            double first = 5 + (25 * seed);
            var traces = Sensors(
                noise,
                seed,
                new Wave(first, 0.4, Tremor(seed)),
                new Wave(first + 40, 0.4, Tremor(100 + seed))
            );

            ArrayPeak[] peaks =
            [
                .. ArrayAnalysis
                    .Run(traces, Band)
                    .Windows[0]
                    .Peaks.OrderBy(peak => (peak.BackAzimuth + 20 - first + 360) % 360),
            ];

            output.WriteLine(
                string.Join("  ", peaks.Select(p => $"{p.BackAzimuth - first:0.0} {p.Slowness.Magnitude:0.000}"))
            );
            Assert.Equal(2, peaks.Length);
            AssertNear(first, 0.4, peaks[0], 5, 0.08);
            AssertNear(first + 40, 0.4, peaks[1], 5, 0.08);
        }
    }

    [Theory]
    [MemberData(nameof(MethodsAndQuadrants))]
    public void Grating_lobes_of_a_regular_array_are_not_taken_for_the_wave(string method, double backAzimuth)
    {
        Wave[] pulse = [new(backAzimuth, 0.4, Pulse(1.5))];
        Trace[] traces = [.. Lattice.Select((site, n) => Record(n, site, pulse, 0.05, 1))];

        var window = ArrayAnalysis
            .Run(traces, Band with { Method = Enum.Parse<ArrayMethod>(method), Window = 1, MaximumSlowness = 3 })
            .Windows[0];

        AssertNear(backAzimuth, 0.4, Assert.Single(window.Peaks));
    }

    [Fact]
    public void The_beam_merges_what_music_separates()
    {
        var traces = Sensors(0.1, 1, new Wave(80, 0.4, Tremor(1)), new Wave(120, 0.4, Tremor(2)));

        AssertNear(
            100,
            0.38,
            Assert.Single(ArrayAnalysis.Run(traces, Band with { Method = ArrayMethod.Beam }).Windows[0].Peaks),
            8,
            0.08
        );
    }

    [Fact]
    public void Music_separates_two_pulses_and_three_tremors()
    {
        var pulses = Sensors(0.05, 1, new Wave(80, 0.4, Pulse(4)), new Wave(120, 0.4, Pulse(4.3)));
        var tremors = Sensors(
            0.3,
            1,
            new Wave(20, 0.3, Tremor(1)),
            new Wave(140, 0.6, Tremor(2)),
            new Wave(250, 0.45, Tremor(3))
        );

        double[] Azimuths(Trace[] traces) =>
            [.. ArrayAnalysis.Run(traces, Band).Windows[0].Peaks.Select(peak => peak.BackAzimuth!.Value).Order()];

        Assert.Equal([80, 120], Azimuths(pulses), (a, b) => Math.Abs(a - b) < 4);
        Assert.Equal([20, 140, 250], Azimuths(tremors), (a, b) => Math.Abs(a - b) < 4);
    }

    [Theory]
    [InlineData(0, 8)]
    [InlineData(0, 1)]
    [InlineData(0.01, 2)]
    [InlineData(3, 8)]
    public void One_wave_is_never_counted_twice(double noise, double window)
    {
        for (int seed = 0; seed < 6; seed++)
        {
            var traces = Sensors(noise, seed, new Wave(60 * seed, 0.15 * (seed + 1), Tremor(seed)));

            Assert.Equal(1, ArrayAnalysis.Run(traces, Band with { Window = window }).Windows[0].Signals);
        }
    }

    [Theory]
    [InlineData("Music", 24, 8)]
    [InlineData("Capon", 24, 1)]
    [InlineData("Beam", 24, 0.5)]
    [InlineData("Music", 4, 1)]
    public void Noise_alone_gives_no_significant_peak(string method, int sensors, double window)
    {
        var settings = Band with
        {
            Method = Enum.Parse<ArrayMethod>(method),
            Window = window,
            Step = window,
            End = RecordTime.Last,
        };

        var windows = Enumerable
            .Range(0, 6)
            .SelectMany(seed => ArrayAnalysis.Run(Sensors(1, seed)[^sensors..], settings).Windows);

        Assert.All(windows, w => Assert.True(w is { Signals: 0, Maximum.Significant: false }));
    }

    [Fact]
    public void Signals_that_are_asked_for_are_reported_and_marked_if_not_significant()
    {
        var peaks = ArrayAnalysis
            .Run(Sensors(0.3, 1, new Wave(200, 0.4, Tremor(1))), Band with { Signals = 2 })
            .Windows[0]
            .Peaks;

        Assert.Equal([true, false], peaks.Select(peak => peak.Significant));
        AssertNear(200, 0.4, peaks[0]);
    }

    [Fact]
    public void The_published_settings_find_a_first_arrival()
    {
        var result = ArrayAnalysis.Run(
            Sensors(0.1, 1, new Wave(230, 0.25, Pulse(5))),
            ArraySettings.Nisii2005 with
            {
                Start = RecordTime.At(4),
            }
        );

        AssertNear(230, 0.25, Assert.Single(result.Windows[0].Peaks));
        Assert.Equal(6, new WindowView(result.Scan, 4).Coherency().Count(curve => curve.Length > 3));
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(3)]
    public void With_no_settings_the_band_and_the_grid_come_from_the_data(double slowness)
    {
        var result = ArrayAnalysis.Run(Sensors(0.1, 1, new Wave(310, slowness, Tremor(1))));

        AssertNear(310, slowness, Assert.Single(result.Windows[0].Peaks));
        Assert.InRange(result.Settings.MinimumFrequency!.Value, 3, 6);
        Assert.InRange(result.Settings.MaximumFrequency!.Value, 10, 14);
    }

    [Fact]
    public void A_linear_array_gives_slowness_along_the_line_and_no_azimuth()
    {
        Wave[] tremor = [new(276.87, 0.6, Tremor(1))];
        Trace[] traces = [.. Enumerable.Range(0, 12).Select(n => Record(n, new(15 * n, 20 * n, 0), tremor, 0.1, 1))];

        var result = ArrayAnalysis.Run(traces, Band);

        var peak = Assert.Single(result.Windows[0].Peaks);
        Assert.Null(peak.BackAzimuth);
        Assert.Equal(0.6 * Math.Cos(Math.PI / 3), peak.Slowness.Magnitude, 0.005);
        Assert.Equal(216.87, peak.Slowness.BackAzimuth, 0.01);
        Assert.Contains(result.Warnings, warning => warning.Contains("no azimuth"));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(9.0)]
    public void Results_do_not_depend_on_the_number_of_threads(double? end)
    {
        var traces = Sensors(0.5, 1, new Wave(80, 0.4, Tremor(1)), new Wave(200, 0.5, Tremor(2)));
        var settings = Band with { Window = 2, Step = 0.3, End = end is { } seconds ? RecordTime.At(seconds) : null };

        ArrayPeak[] Peaks(int threads) =>
            [.. ArrayAnalysis.Run(traces, settings with { Threads = threads }).Windows.SelectMany(w => w.Peaks)];

        Assert.NotEmpty(Peaks(1));
        Assert.Equal(Peaks(1), Peaks(5));
    }

    [Theory]
    [InlineData("Power", 16)]
    [InlineData("Reciprocal", 4)]
    [InlineData("Decibels", 8)]
    public void The_vectorised_grid_equals_the_plain_sum(string shape, int lanes)
    {
        var scan = ArrayAnalysis.Run(Sensors(1, 1, new Wave(80, 0.4, Tremor(1))), Band).Scan;
        var spectra = scan.Transform.Cut(scan.Record.Channels, 1, equalize: false, [])!;
        var terms = new FocusedBank()
            .Covariances(spectra, new() { Bands = 3 }, default)
            .Select(band => new SteeredTerm(band.Frequency, band.MusicVectors(2), 0.3));
        var spectrum = new SlownessSpectrum(spectra.Geometry, [.. terms], Enum.Parse<TermShape>(shape));

        var map = GridSearch.Evaluate(spectrum, new(0.05, 21), new() { Threads = 2, Lanes = lanes });

        Assert.All(map.Values.Index(), node =>
            Assert.Equal(spectrum.At(map.SlownessAt(node.Index)), node.Item, 1e-4 * (1 + node.Item))
        );
    }

    [Theory]
    [InlineData(0.05, 100, 750, 0.20)]
    [InlineData(0.005, 20, 60, 0.10)]
    public void Equation_3_gives_the_published_errors(double timing, double spacing, double aperture, double sigma) =>
        Assert.Equal(sigma, SlownessError.Magnitude(timing, spacing, aperture, 6, 20, 200, 8), 2);

    [Fact]
    public void Equation_4_gives_22_degrees_on_the_published_receiver_array() =>
        Assert.Equal(22, SlownessError.Azimuth(SlownessError.Magnitude(0.005, 20, 60, 6, 20, 200, 8), 0.25), 0);
}
