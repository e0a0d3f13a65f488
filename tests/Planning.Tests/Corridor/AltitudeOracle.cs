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

    // By node and then by level. NaN where the node is out of reach.
    private readonly double[][] _halfChordsM;

    public AltitudeOracle(CorridorMission mission)
    {
        _mission = mission;
        _nodes = [.. mission.Nodes.OrderBy(node => node.Site.PositionM)];
        _levelsM = [.. mission.Altitude.LevelsM()];
        _halfChordsM = [.. _nodes.Select(node => _levelsM.Select(levelM => HalfChordM(node.Site, levelM)).ToArray())];
    }

    /// <summary>Returns the least energy over every choice of levels, or infinity if none can be flown.</summary>
    public double MinEnergyJ() => ChoicesFor(_nodes.Length).Min(EnergyJ);

    /// <summary>Returns the least energy over every way to move one run of a result's nodes to one level.</summary>
    public double MinEnergyNearJ(CorridorResult result)
    {
        int[] chosen = [.. result.Services.Select(service => LevelDuring(result, service))];
        var minJ = double.PositiveInfinity;
        for (var first = 0; first < chosen.Length; first++)
        {
            for (var count = 1; first + count <= chosen.Length; count++)
            {
                for (var level = 0; level < _levelsM.Length; level++)
                {
                    int[] moved = [.. chosen];
                    Array.Fill(moved, level, first, count);
                    minJ = Math.Min(minJ, EnergyJ(moved));
                }
            }
        }

        return minJ;
    }

    // Returns every way to give a level to each of so many nodes.
    private IEnumerable<int[]> ChoicesFor(int nodeCount)
    {
        if (nodeCount == 0)
        {
            return [[]];
        }

        return ChoicesFor(nodeCount - 1)
            .SelectMany(choice => Enumerable.Range(0, _levelsM.Length).Select(level => choice.Append(level).ToArray()));
    }

    private int LevelDuring(CorridorResult result, Service service)
    {
        var firstLeg = result.Legs.First(leg => leg.EndS > service.StartS + 1e-6);
        return Array.IndexOf(_levelsM, firstLeg.AltitudeM);
    }

    private double EnergyJ(int[] levels)
    {
        var startsM = _nodes.Select((node, index) => node.Site.PositionM - _halfChordsM[index][levels[index]]).ToArray();
        var endsM = _nodes.Select((node, index) => node.Site.PositionM + _halfChordsM[index][levels[index]]).ToArray();
        if (endsM.Any(endM => double.IsNaN(endM) || endM < 0))
        {
            return double.PositiveInfinity;
        }

        // In order, an upload starts after every earlier range does and ends before every later one does.
        var inOrder = _nodes.Select((node, index) =>
            Sample.Node(node.Id, startsM[..(index + 1)].Max(), endsM[index..].Min(), node.UploadS));
        var climbM = levels.Zip(levels.Prepend(0), (to, before) => Math.Abs(_levelsM[to] - _levelsM[before])).Sum();
        var levelFlight = Sample.TryPlan(Sample.Mission(_mission.Airframe, _mission.LengthM, [.. inOrder]));
        if (levelFlight is null)
        {
            return double.PositiveInfinity;
        }

        return levelFlight.EnergyJ + (climbM * _mission.Altitude.ClimbJPerM);
    }

    // Finds the end of the range by bisection. Returns NaN if the node is out of reach at this altitude.
    private double HalfChordM(NodeSite site, double altitudeM)
    {
        if (!Reaches(0))
        {
            return double.NaN;
        }

        var nearM = 0.0;
        var farM = 1e5;
        while (farM - nearM > 1e-10)
        {
            var middleM = (nearM + farM) / 2;
            if (Reaches(middleM))
            {
                nearM = middleM;
            }
            else
            {
                farM = middleM;
            }
        }

        return nearM;

        bool Reaches(double alongM) =>
            CorridorAudit.PathLossDb(_mission, altitudeM, double.Hypot(alongM, site.OffsetM)) <= site.MaxPathLossDb;
    }
}
