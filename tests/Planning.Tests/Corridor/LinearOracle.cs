using Fleet.Planning.Corridor;
using Google.OrTools.LinearSolver;

namespace Fleet.Planning.Tests.Corridor;

/// <summary>
/// The least energy of a level mission, as a linear program over the time spent at each of many speeds on each stretch.
/// It knows only the true power curve. Each round adds finer speeds round those that the last one used. In wind, the speeds
/// are the part of the airspeed that lies along the stretch.
/// </summary>
internal static class LinearOracle
{
    private const int CoarseSteps = 48;
    private const int Rounds = 7;

    // Each round makes the step between speeds this many times finer, and tries this many steps on each side of a speed.
    private const int Refinement = 3;
    private const int FineSteps = 6;

    /// <summary>Returns the least energy, or null if no flight serves every node.</summary>
    public static double? EnergyJ(CorridorMission mission)
    {
        var nodes = mission.Nodes
            .Select(node => node with { StartM = Math.Max(0, node.StartM), EndM = Math.Min(mission.LengthM, node.EndM) })
            .OrderBy(node => node.StartM)
            .ThenBy(node => node.EndM)
            .ToArray();

        // Each place comes twice, so that the stretches alternate between a hover and a flight.
        var boundsM = nodes.SelectMany(node => new[] { node.StartM, node.EndM }).Append(0).Append(mission.LengthM)
            .Concat(mission.Map?.AlongM ?? []);
        double[] placesM = [.. boundsM.Distinct().Order().SelectMany(placeM => new[] { placeM, placeM })];

        var windMps = mission.Conditions.Wind?.SpeedMps ?? 0;
        var minMps = windMps > 0 ? -windMps : mission.Airframe.MinSpeedMps;
        var maxMps = mission.Airframe.MaxSpeedMps;
        var stepMps = (maxMps - minMps) / CoarseSteps;
        double[] coarseMps = [.. Enumerable.Range(0, CoarseSteps + 1).Select(step => minMps + (step * stepMps))];
        var speedsMps = placesM.SkipLast(1).Select(fromM => Flyable(mission, fromM, coarseMps)).ToArray();
        Solution solution = null;
        for (var round = 0; round < Rounds; round++)
        {
            solution = Solve(mission, nodes, placesM, speedsMps);
            if (solution is null)
            {
                return null;
            }

            speedsMps = [.. solution.UsedMps.Select((usedMps, stretch) => Flyable(mission, placesM[stretch], Refine(usedMps)))];
            stepMps /= Refinement;
        }

        return solution.EnergyJ;

        double[] Refine(double[] usedMps) =>
            [.. usedMps.SelectMany(SpeedsAround).Concat(coarseMps).DistinctBy(speedMps => Math.Round(speedMps, 9))];

        IEnumerable<double> SpeedsAround(double speedMps) => Enumerable.Range(-FineSteps, (2 * FineSteps) + 1)
            .Select(step => Math.Clamp(speedMps + (step * stepMps / Refinement), minMps, maxMps));
    }

    // The wind's parts along and across the piece of the route that starts at or before a place.
    private static (double TailMps, double CrossMps) WindAt(CorridorMission mission, double fromM)
    {
        if (mission.Conditions.Wind is not { } wind)
        {
            return (0, 0);
        }

        var piece = Array.FindLastIndex(mission.Map.AlongM[..^1], alongM => alongM <= fromM);
        var step = mission.Map.Points[piece + 1] - mission.Map.Points[piece];
        var (sin, cos) = Math.SinCos(Math.Atan2(step.XM, step.YM) - (wind.FromDeg * Math.PI / 180));
        return (-wind.SpeedMps * cos, wind.SpeedMps * sin);
    }

    // Keeps the speeds that go forward within the airframe's limits, and adds those that just reach a limit or stand still.
    private static double[] Flyable(CorridorMission mission, double fromM, double[] speedsMps)
    {
        if (mission.Conditions.Wind is null)
        {
            return speedsMps;
        }

        var (tailMps, crossMps) = WindAt(mission, fromM);
        var airframe = mission.Airframe;
        var stallMps = Math.Sqrt(Math.Max(0, Math.Pow(airframe.MinSpeedMps, 2) - (crossMps * crossMps)));
        var topMps = Math.Sqrt(Math.Pow(airframe.MaxSpeedMps, 2) - (crossMps * crossMps));
        double[] candidatesMps = [.. speedsMps, stallMps, -stallMps, topMps, -tailMps];
        return Array.FindAll(candidatesMps, mps => mps >= -tailMps && Math.Abs(mps) >= stallMps && Math.Abs(mps) <= topMps);
    }

    // Solves with the given speeds on each stretch. Returns null if the program is infeasible.
    private static Solution Solve(CorridorMission mission, CorridorNode[] nodes, double[] placesM, double[][] speedsMps)
    {
        using var solver = Solver.CreateSolver("GLOP");
        var timesS = placesM.Select((_, place) => solver.MakeNumVar(0, place == 0 ? 0 : double.PositiveInfinity, "")).ToArray();
        var spentS = speedsMps.Select(speeds => solver.MakeNumVarArray(speeds.Length, 0, double.PositiveInfinity)).ToArray();
        for (var stretch = 0; stretch < spentS.Length; stretch++)
        {
            var lengthM = placesM[stretch + 1] - placesM[stretch];
            var distance = solver.MakeConstraint(lengthM, lengthM);
            var duration = solver.MakeConstraint(0, 0);
            duration.SetCoefficient(timesS[stretch], 1);
            duration.SetCoefficient(timesS[stretch + 1], -1);
            var (tailMps, crossMps) = WindAt(mission, placesM[stretch]);
            foreach (var (speedMps, spent) in speedsMps[stretch].Zip(spentS[stretch]))
            {
                distance.SetCoefficient(spent, speedMps + tailMps);
                duration.SetCoefficient(spent, 1);
                solver.Objective().SetCoefficient(spent, mission.Airframe.Curve.PowerW(double.Hypot(speedMps, crossMps)));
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
        if (status == Solver.ResultStatus.INFEASIBLE)
        {
            return null;
        }

        var usedMps = speedsMps.Select((speeds, stretch) =>
            speeds.Where((_, speed) => spentS[stretch][speed].SolutionValue() > 1e-9).ToArray());
        return new Solution(solver.Objective().Value(), [.. usedMps]);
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
        // On each stretch, the uploads together take no longer than the flight does.
        var radio = new Constraint[timesS.Length - 1];
        for (var stretch = 0; stretch < radio.Length; stretch++)
        {
            radio[stretch] = solver.Add(timesS[stretch] - timesS[stretch + 1] <= 0);
        }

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

    /// <summary>The least energy, and for each stretch the speeds at which some time is spent.</summary>
    private sealed record Solution(double EnergyJ, double[][] UsedMps);
}
