using MathNet.Numerics.Distributions;
using Somma.Compute;
using Somma.Models;
using Somma.Signals;
using Somma.Surveys;
using Somma.Traveltimes.Volume;

namespace Somma.Synthetics;

/// <summary>Synthetic records of clusters of air-gun shots on a small array, laid out like the survey of Nisii and Saccorotti.</summary>
internal static class AirGunSurvey
{
    private const double SampleRate = 200;
    private const int Samples = 800;

    /// <summary>The wavelet's frequency, in hertz.</summary>
    private const double Frequency = 8;

    /// <summary>About e, which brings the peak of the envelope u exp(−u) to 1.</summary>
    private const double EnvelopeScale = 2.7;

    /// <summary>The standard deviation of the noise, beside a wavelet of amplitude 1.</summary>
    private const double Noise = 0.04;

    // The sensors lie on a sunflower spiral, which fills a disc evenly without a lattice.
    private const int Sensors = 24;
    private const int ShoreSensors = 8;
    private const double ArrayRadius = 130;
    private const double GoldenAngle = 137.5;

    private const double ShotSpacing = 100;
    private const double GunElevation = -8;

    /// <summary>None lies straight behind the slow body, where two wavefronts cross on the array and no plane wave fits.</summary>
    private static readonly Point3D[] ClusterCentres =
    [
        Toward(bearing: 262, distance: 4300, GunElevation),
        Toward(bearing: 252, distance: 3000, GunElevation),
        Toward(bearing: 240, distance: 4600, GunElevation),
        Toward(bearing: 228, distance: 3300, GunElevation),
        Toward(bearing: 217, distance: 4700, GunElevation),
        Toward(bearing: 210, distance: 3000, GunElevation),
        Toward(bearing: 195, distance: 4400, GunElevation),
        Toward(bearing: 180, distance: 3100, GunElevation),
        Toward(bearing: 170, distance: 4300, GunElevation),
    ];

    /// <summary>Round the gulf, so that their rays cross those to the crater.</summary>
    private static readonly Point3D[] ShoreCentres = [new(-3600, 700, 0), new(-1600, 600, 0), new(1500, -1000, 0)];

    /// <summary>A trace for each shot and each sensor in the crater, shot by shot.</summary>
    public static List<Trace> Records(VelocityVolume model, Execution execution) =>
        Records(model, [.. Spiral(default, Sensors)], firstChannel: 1, execution);

    /// <summary>The same shots on three more arrays, whose channels follow the crater's.</summary>
    public static List<Trace> ShoreRecords(VelocityVolume model, Execution execution) =>
        Records(
            model,
            [.. ShoreCentres.SelectMany(centre => Spiral(centre, ShoreSensors))],
            firstChannel: Sensors + 1,
            execution
        );

    private static List<Trace> Records(VelocityVolume model, Point3D[] sensors, int firstChannel, Execution execution)
    {
        Point3D[] shots = [.. ClusterCentres.SelectMany(Cluster)];
        VolumePath[] paths = [.. shots.SelectMany(_ => sensors, (shot, sensor) => new VolumePath(shot, sensor))];
        double[] times = KnownVolume.Under(model, sensors).Times(paths, execution);

        var random = new Random(firstChannel);
        var traces = new List<Trace>();
        foreach (var (s, shot) in shots.Index())
        {
            foreach (var (n, sensor) in sensors.Index())
            {
                double arrival = times[(s * sensors.Length) + n];
                var trace = new Trace("", SampleRate, Recording(arrival, random))
                {
                    Shot = s + 1,
                    Channel = firstChannel + n,
                    Source = new(shot.East, shot.North, shot.Elevation),
                    Receiver = new(sensor.East, sensor.North, sensor.Elevation),
                };
                traces.Add(trace);
            }
        }

        return traces;
    }

    private static IEnumerable<Point3D> Spiral(Point3D centre, int sensors) =>
        from n in Enumerable.Range(0, sensors)
        let offset = Toward(GoldenAngle * n, ArrayRadius * Math.Sqrt(n / (sensors - 1.0)), elevation: 0)
        select centre with
        {
            East = centre.East + offset.East,
            North = centre.North + offset.North,
        };

    /// <summary>Three rows of three shots.</summary>
    private static IEnumerable<Point3D> Cluster(Point3D centre)
    {
        double[] offsets = [-ShotSpacing, 0, ShotSpacing];
        foreach (double north in offsets)
        {
            foreach (double east in offsets)
            {
                yield return new(centre.East + east, centre.North + north, centre.Elevation);
            }
        }
    }

    /// <summary>A place to the nearest metre, by its bearing in degrees and its distance from the origin.</summary>
    private static Point3D Toward(double bearing, double distance, double elevation)
    {
        double east = distance * double.SinPi(bearing / 180);
        double north = distance * double.CosPi(bearing / 180);
        return new(Math.Round(east), Math.Round(north), elevation);
    }

    private static double[] Recording(double arrival, Random random)
    {
        var samples = new double[Samples];
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = Wavelet((i / SampleRate) - arrival) + Normal.Sample(random, 0, Noise);
        }

        return samples;
    }

    /// <summary>A sharp onset and a few decaying cycles.</summary>
    private static double Wavelet(double time)
    {
        double cycles = Frequency * time;
        return time < 0 ? 0 : EnvelopeScale * cycles * Math.Exp(-cycles) * Math.Sin(Math.Tau * cycles);
    }
}
