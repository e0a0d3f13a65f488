using Fleet.Planning.Corridor;
using Google.OrTools.LinearSolver;

namespace Fleet.Planning.Tests.Corridor;

/// <summary>
/// The least energy of a level mission, as a linear program over the time spent at each of many speeds on each stretch.
/// It knows only the true power curve. Each round adds finer speeds round those that the last one used.
/// </summary>
internal static class LinearOracle
{
    private const int CoarseSteps = 48;
    private const int Rounds = 7;

    /// <summary>Null where no flight serves every node.</summary>
    public static double? EnergyJ(CorridorMission mission)
    {
        var nodes = mission.Nodes.Select(node =>
            node with { StartM = Math.Max(0, node.StartM), EndM = Math.Min(mission.LengthM, node.EndM) })
            .OrderBy(node => node.StartM).ThenBy(node => node.EndM).ToArray();

        // Each place twice, so that the stretches alternate between a hover and a flight.
        double[] placesM = [.. nodes.SelectMany(node => new[] { node.StartM, node.EndM }).Append(0).Append(mission.LengthM)
            .Distinct().Order().SelectMany(placeM => new[] { placeM, placeM })];
        var (slowMps, fastMps) = (mission.Airframe.MinSpeedMps, mission.Airframe.MaxSpeedMps);
        var stepMps = (fastMps - slowMps) / CoarseSteps;
        double[] coarseMps = [.. Enumerable.Range(0, CoarseSteps + 1).Select(step => slowMps + (step * stepMps))];
        var speedsMps = placesM.Skip(1).Select(_ => coarseMps).ToArray();
        double? energyJ = null;
        for (var round = 0; round < Rounds; round++, stepMps /= 3)
        {
            (energyJ, var usedMps) = Solve(mission, nodes, placesM, speedsMps);
            if (energyJ is null)
            {
                return null;
            }

            speedsMps = [.. usedMps.Select(used => used
                .SelectMany(speed =>
                    Enumerable.Range(-6, 13).Select(step => Math.Clamp(speed + (step * stepMps / 3), slowMps, fastMps)))
                .Concat(coarseMps).DistinctBy(speed => Math.Round(speed, 9)).ToArray())];
        }

        return energyJ;
    }

    private static (double? EnergyJ, double[][] UsedMps) Solve(
        CorridorMission mission, CorridorNode[] nodes, double[] placesM, double[][] speedsMps)
    {
        using var solver = Solver.CreateSolver("GLOP");
        var timesS = placesM.Select((_, place) => solver.MakeNumVar(0, place == 0 ? 0 : double.PositiveInfinity, "")).ToArray();
        var spentS = speedsMps.Select(speeds => solver.MakeNumVarArray(speeds.Length, 0, double.PositiveInfinity)).ToArray();
        for (var stretch = 0; stretch < spentS.Length; stretch++)
        {
            var lengthM = placesM[stretch + 1] - placesM[stretch];
            var (distance, duration) = (solver.MakeConstraint(lengthM, lengthM), solver.MakeConstraint(0, 0));
            duration.SetCoefficient(timesS[stretch], 1);
            duration.SetCoefficient(timesS[stretch + 1], -1);
            foreach (var (speedMps, spent) in speedsMps[stretch].Zip(spentS[stretch]))
            {
                distance.SetCoefficient(spent, speedMps);
                duration.SetCoefficient(spent, 1);
                solver.Objective().SetCoefficient(spent, mission.Airframe.Curve.PowerW(speedMps));
            }
        }

        var spans = nodes.Select(node =>
            (Node: node, First: Array.IndexOf(placesM, node.StartM), Last: Array.LastIndexOf(placesM, node.EndM)));
        if (nodes.Any(node => node.ComputeS.HasValue || node.DeadlineS.HasValue))
        {
            ServeInOrder(solver, timesS, spans);
        }
        else
        {
            ServeSplit(solver, timesS, spans);
        }

        var status = solver.Solve();
        Assert.True(status is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.INFEASIBLE, $"The oracle ended as {status}.");
        return status == Solver.ResultStatus.INFEASIBLE
            ? (null, null)
            : (solver.Objective().Value(), [.. speedsMps.Select((speeds, stretch) =>
                speeds.Where((_, speed) => spentS[stretch][speed].SolutionValue() > 1e-9).ToArray())]);
    }

    private static void ServeInOrder(
        Solver solver, Variable[] timesS, IEnumerable<(CorridorNode Node, int First, int Last)> spans)
    {
        var freeS = timesS[0] + 0;
        foreach (var (node, first, last) in spans)
        {
            var startS = solver.MakeNumVar(0, double.PositiveInfinity, "");
            solver.Add(startS >= freeS);
            solver.Add(startS >= timesS[first]);
            freeS = startS + node.UploadS;
            solver.Add(freeS + (node.ComputeS ?? 0) <= timesS[last]);
            solver.Add(freeS + (node.ComputeS ?? 0) <= (node.DeadlineS ?? double.PositiveInfinity));
        }
    }

    private static void ServeSplit(Solver solver, Variable[] timesS, IEnumerable<(CorridorNode Node, int First, int Last)> spans)
    {
        var radio = timesS.Zip(timesS.Skip(1), (fromS, toS) => solver.Add(fromS - toS <= 0)).ToArray();
        foreach (var (node, first, last) in spans)
        {
            var upload = solver.MakeConstraint(node.UploadS, node.UploadS);
            for (var stretch = first; stretch < last; stretch++)
            {
                var shareS = solver.MakeNumVar(0, double.PositiveInfinity, "");
                upload.SetCoefficient(shareS, 1);
                radio[stretch].SetCoefficient(shareS, 1);
            }
        }
    }
}
