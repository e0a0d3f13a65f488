using Fleet.Planning.Corridor;

namespace Fleet.Planning.Tests.Corridor;

/// <summary>
/// Prices choices of altitudes. Ranges come from the audit's path loss, and speeds from the planner for level flight,
/// which <see cref="LinearOracle"/> checks.
/// </summary>
internal sealed class AltitudeOracle
{
    private readonly CorridorMission _mission;
    private readonly CorridorNode[] _nodes;
    private readonly double[] _levelsM;
    private readonly double[][] _halfChordsM;

    public AltitudeOracle(CorridorMission mission)
    {
        (_mission, _nodes, _levelsM) = (mission, [.. mission.Nodes.OrderBy(node => node.Site.PositionM)],
            [.. mission.Altitude.LevelsM()]);
        _halfChordsM = [.. _nodes.Select(node => _levelsM.Select(levelM => HalfChordM(node.Site, levelM)).ToArray())];
    }

    /// <summary>Over every choice. Infinite where none can be flown.</summary>
    public double LeastEnergyJ() => _nodes
        .Aggregate<CorridorNode, IEnumerable<int[]>>([[]], (choices, _) =>
            choices.SelectMany(choice => _levelsM.Select((_, level) => choice.Append(level).ToArray())))
        .Min(EnergyJ);

    /// <summary>Over every way to move one run of neighbouring nodes to another level.</summary>
    public double LeastEnergyNearJ(CorridorResult result)
    {
        int[] chosen = [.. result.Services.Select(service =>
            Array.IndexOf(_levelsM, result.Legs.First(leg => leg.EndS > service.StartS + 1e-6).AltitudeM))];
        return (from first in Enumerable.Range(0, chosen.Length)
                from last in Enumerable.Range(first, chosen.Length - first)
                from level in Enumerable.Range(0, _levelsM.Length)
                select EnergyJ([.. chosen.Select((kept, node) => node >= first && node <= last ? level : kept)])).Min();
    }

    private double EnergyJ(int[] levels)
    {
        var startsM = _nodes.Select((node, index) => node.Site.PositionM - _halfChordsM[index][levels[index]]).ToArray();
        var endsM = _nodes.Select((node, index) => node.Site.PositionM + _halfChordsM[index][levels[index]]).ToArray();
        if (endsM.Any(endM => !(endM >= 0)))
        {
            return double.PositiveInfinity;
        }

        // In order, an upload starts after every earlier range does and ends before every later one does.
        var inOrder = _nodes.Select((node, index) =>
            Sample.Node(node.Id, startsM[..(index + 1)].Max(), endsM[index..].Min(), node.UploadS));
        var climbM = levels.Zip(levels.Prepend(0), (to, before) => Math.Abs(_levelsM[to] - _levelsM[before])).Sum();
        var level = Sample.TryPlan(Sample.Mission(_mission.Airframe, _mission.LengthM, [.. inOrder]));
        return level?.EnergyJ + (climbM * _mission.Altitude.ClimbJPerM) ?? double.PositiveInfinity;
    }

    private double HalfChordM(NodeSite site, double altitudeM)
    {
        var (nearM, farM) = (0.0, 1e5);
        while (farM - nearM > 1e-10)
        {
            var middleM = (nearM + farM) / 2;
            (nearM, farM) = Reaches(middleM) ? (middleM, farM) : (nearM, middleM);
        }

        return Reaches(0) ? nearM : double.NaN;

        bool Reaches(double alongM) =>
            CorridorAudit.PathLossDb(_mission, altitudeM, double.Hypot(alongM, site.OffsetM)) <= site.MaxPathLossDb;
    }
}
