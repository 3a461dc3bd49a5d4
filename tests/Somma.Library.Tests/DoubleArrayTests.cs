using System.Buffers.Binary;
using Somma.Arrays;
using Somma.Arrays.DoubleArrays;
using Somma.Formats.Arrays;
using Somma.Reports.Arrays;
using Somma.Signals;

namespace Somma.Library.Tests;

/// <summary>Four shots 3 km south of five sensors, in ground of one velocity.</summary>
public sealed class DoubleArrayTests : IDisposable
{
    private const int Velocity = 2500;
    private const int Rate = 200;
    private const int SampleCount = 600;

    private static readonly Site[] Shots =
    [
        new(-60, -3050, 0),
        new(70, -3060, 0),
        new(40, -2930, 0),
        new(-50, -2960, 0),
    ];
    private static readonly Site[] Sensors =
    [
        new(0, 0, 0),
        new(90, 30, 0),
        new(-20, 80, 0),
        new(-85, -20, 0),
        new(15, -90, 0),
    ];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    /// <summary>A trace in Seismic Unix's format: a header of 240 bytes, and then floats.</summary>
    private static byte[] Recording(int shot, int channel)
    {
        var source = Shots[shot];
        var sensor = Sensors[channel];
        var bytes = new byte[240 + (4 * SampleCount)];
        void Put(int offset, double value) => BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(offset), (int)value);

        Put(8, shot + 1);
        Put(12, channel + 1);
        Put(72, source.East);
        Put(76, source.North);
        Put(80, sensor.East);
        Put(84, sensor.North);
        BinaryPrimitives.WriteInt16LittleEndian(bytes.AsSpan(114), SampleCount);
        BinaryPrimitives.WriteInt16LittleEndian(bytes.AsSpan(116), 1_000_000 / Rate);

        double arrival = double.Hypot(sensor.East - source.East, sensor.North - source.North) / Velocity;
        for (int i = 0; i < SampleCount; i++)
        {
            double cycles = Math.Max(0, 8 * (((double)i / Rate) - arrival));
            double sample = cycles * Math.Exp(-cycles) * double.SinPi(2 * cycles);
            BinaryPrimitives.WriteSingleLittleEndian(bytes.AsSpan(240 + (4 * i)), (float)sample);
        }

        return bytes;
    }

    private DoubleArrayPlan ReadPlan()
    {
        var traces = Shots
            .Index()
            .SelectMany(_ => Sensors.Index(), (shot, sensor) => Recording(shot.Index, sensor.Index));
        File.WriteAllBytes(_scratch["shots.su"], [.. traces.SelectMany(bytes => bytes)]);
        _scratch.Write("model.csv", $"z_m,velocity_m_s\n0,{Velocity}\n1000,{Velocity}\n");
        string path = _scratch.Write(
            "plan.toml",
            """
            records = "shots.su"
            model = "model.csv"
            solver_spacing_m = 200
            fmin_hz = 4
            fmax_hz = 12
            """
        );
        return DoubleArrayPlanFile.Read(path);
    }

    [Fact]
    public void A_plan_gives_the_true_direction_at_both_ends_its_files_and_its_report()
    {
        var result = DoubleArrayAnalysis.Run(ReadPlan());
        DoubleArrayFiles.Save(result, _scratch["out"]);
        DoubleArrayReport.Write(result, _scratch["out"]);

        var pair = Assert.Single(result.Pairs);
        Assert.Equal(["1", "2", "3", "4"], pair.Shots);
        Assert.Equal(0, Math.IEEERemainder(pair.AtSource!.Observed.BackAzimuth!.Value, 360), tolerance: 1);
        Assert.Equal(181, pair.AtReceiver!.Observed.BackAzimuth!.Value, tolerance: 1);
        Assert.All([pair.AtSource, pair.AtReceiver], end =>
        {
            Assert.Equal(0, end.BackAzimuthDeviation!.Value, tolerance: 0.5);
            Assert.Equal(Velocity, end.Observed.Slowness.ApparentVelocity, tolerance: 50);
            Assert.False(end.BackAzimuthExceedsError);
        });
        Assert.Contains(result.Warnings, warning => warning.Contains("z is taken as depth"));
        Assert.Equal(3, File.ReadAllLines(_scratch["out/pairs.csv"]).Length);
        Assert.Contains("0 of 2 back-azimuths deviate", File.ReadAllText(_scratch["out/report.html"]));
    }

    [Fact]
    public void Settings_take_the_place_of_those_in_the_plan()
    {
        var plan = ReadPlan();

        var result = DoubleArrayAnalysis.Run(plan, plan.Settings with { Method = ArrayMethod.Beam });

        var used = result.Pairs[0].AtReceiver!.Analysis.Settings;
        Assert.Equal(ArrayMethod.Beam, used.Method);
        Assert.Equal(12, used.MaximumFrequency);
    }
}
