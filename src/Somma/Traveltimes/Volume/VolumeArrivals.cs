using Somma.Surveys;

namespace Somma.Traveltimes.Volume;

/// <summary>
/// Reads times and rays from a time field. The mesh ends at the seafloor: legs through the water are straight and are added
/// exactly, so the jump in velocity there costs no accuracy.
/// </summary>
internal sealed class VolumeArrivals(VolumeMesh mesh)
{
    private readonly VolumeRayDescent _descent = new(mesh);

    public void Read(TimeField field, VolumeTarget[] targets, double[] times, VolumeRayVisitor? visit)
    {
        bool startsInWater = mesh.TouchesWater(field.Source);
        SeafloorExits? exits = null;
        foreach (var (path, target) in targets)
        {
            var exit = target;
            double lastLeg = 0;
            if (mesh.IsAfloat(target))
            {
                exits ??= new(field);
                exit = exits.EarliestTo(target);
                lastLeg = ThroughWater(exit, target);
            }

            double atExit = field.TimeAt(exit);
            bool bothInWater = startsInWater && mesh.TouchesWater(target);
            if (bothInWater && ThroughWater(field.Source, target) <= atExit + lastLeg)
            {
                times[path] = ThroughWater(field.Source, target);
                visit?.Invoke(path, [], 0);
                continue;
            }

            times[path] = atExit + lastLeg;
            if (visit is not null)
            {
                var ray = _descent.From(exit, field, out double firstLeg);
                visit(path, ray, Math.Max(0, atExit - firstLeg));
            }
        }
    }

    private double ThroughWater(Point3D from, Point3D to) => from.DistanceTo(to) / mesh.Water!.Velocity;
}
