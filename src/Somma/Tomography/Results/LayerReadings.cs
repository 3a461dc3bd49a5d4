using Somma.Compute;
using Somma.Models;
using Somma.Surveys;

namespace Somma.Tomography.Results;

/// <summary>Reads a layered model's interfaces and velocities, with their intervals over an ensemble.</summary>
internal sealed class LayerReadings
{
    private readonly VelocityModel _model;
    private readonly InterfaceCrossings _crossings;

    /// <summary>The draws that have as many layers as the model, and the rest of the ensemble.</summary>
    private readonly VelocityModel[] _sameKind;
    private readonly Ensemble _otherKinds;

    /// <summary>Without an ensemble, each interval is the reading alone.</summary>
    public LayerReadings(VelocityModel model, Position[][] rays, Stretch across, Ensemble? ensemble)
    {
        _model = model;
        _crossings = new(model, rays, across);
        var draws = (ensemble?.Draws ?? []).ToLookup(draw => draw.Space.Interfaces == model.Space.Interfaces);
        _sameKind = [.. draws[true]];
        _otherKinds = new([.. draws[false]], ensemble?.Smooth);
    }

    private Domain Domain => _model.Space.Domain;

    public LayerInterface[] Interfaces(Execution execution)
    {
        var readers = new Pool<Readers>(() =>
            new(_model.Probe(), Array.ConvertAll(_sameKind, draw => draw.Probe()), [.. _otherKinds.Fields()])
        );
        LayerInterface InterfaceOf(int index)
        {
            double[] distances = _crossings.Distances;
            var points = new DepthInterval[distances.Length];
            execution.For(points.Length, n =>
            {
                var own = readers.Take();
                points[n] = PointOf(index, distances[n], own);
                readers.Return(own);
            });
            var probe = _model.Probe();
            double transition = distances.Select(x => probe.InterfaceAt(index, x).Transition).Median();
            return new(index + 1, transition, points);
        }

        return [.. Enumerable.Range(0, _model.Space.Interfaces).Select(InterfaceOf)];
    }

    /// <summary>Each layer's typical velocity: halfway down it, or just under the last top, where rays cross its edge.</summary>
    public LayerVelocity[] Velocities(Execution execution)
    {
        LayerVelocity VelocityOf(int layer)
        {
            int edge = Math.Min(layer, _model.Space.Interfaces - 1);
            double[] crossed = _crossings.Crossed(edge);
            double[] distances = crossed.Length > 0 ? crossed : _crossings.Distances;
            double Typical(VelocityModel member)
            {
                var probe = member.Probe();
                return distances.Select(x => VelocityIn(probe, layer, x)).Median();
            }

            double best = Typical(_model);
            var drawn = new double[_sameKind.Length];
            execution.For(drawn.Length, draw => drawn[draw] = Typical(_sameKind[draw]));
            Array.Sort(drawn);
            var (low, high) = Ensemble.Interval(drawn, best);
            return new(layer + 1, best, low, high);
        }

        return [.. Enumerable.Range(0, _model.Space.Interfaces + 1).Select(VelocityOf)];
    }

    private double VelocityIn(IModelProbe member, int layer, double x)
    {
        if (layer == _model.Space.Interfaces)
        {
            return member.InterfaceAt(layer - 1, x).VelocityBelow;
        }

        double top = layer == 0 ? 0 : member.InterfaceAt(layer - 1, x).Depth;
        double middle = (top + member.InterfaceAt(layer, x).Depth) / 2;
        return member.VelocityAt(x, Domain.Ground.ElevationAt(x) - middle);
    }

    private DepthInterval PointOf(int index, double x, Readers readers)
    {
        var best = readers.Best.InterfaceAt(index, x);
        var (shallowest, deepest) = Ensemble.Interval(
            [.. DepthsInEnsemble(index, x, best, readers).Order()],
            best.Depth
        );
        return new()
        {
            X = x,
            GroundElevation = Domain.Ground.ElevationAt(x),
            Depth = best.Depth,
            Shallowest = shallowest,
            Deepest = deepest,
            Coverage = _crossings.RaysNear(index, x),
        };
    }

    /// <summary>A model of another kind has no such interface. Its counterpart is where that model reaches the velocity in the middle of the step.</summary>
    private IEnumerable<double> DepthsInEnsemble(int index, double x, InterfaceDepth best, Readers readers)
    {
        double level = Math.Sqrt(best.VelocityAbove * best.VelocityBelow);
        double Counterpart(Func<double, double, double> field)
        {
            double depth = Isovelocity.Depth(field, Domain, x, level);
            return double.IsNaN(depth) ? Domain.ThicknessAt(x) : depth;
        }

        var own = readers.SameKind.Select(draw => draw.InterfaceAt(index, x).Depth);
        return own.Concat(readers.OtherKinds.Select(Counterpart));
    }

    /// <summary>The model and its ensemble, for one thread.</summary>
    private sealed record Readers(IModelProbe Best, IModelProbe[] SameKind, Func<double, double, double>[] OtherKinds);
}
