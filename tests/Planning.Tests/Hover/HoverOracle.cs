using Fleet.Planning.Hover;
using Google.OrTools.LinearSolver;

namespace Fleet.Planning.Tests.Hover;

/// <summary>Slow and plain ways to find the optimum, against which the planner is checked.</summary>
internal static class HoverOracle
{
    /// <summary>The least objective over every association and every order.</summary>
    public static double Exhaustive(HoverProblem problem, Func<Job[], double> stopCostJ)
    {
        // A stop's cost depends only on its point and its set of devices, which many associations share.
        var costsJ = new Dictionary<(int Point, int DeviceBits), double>();
        double BestOrderJ(IGrouping<int, Job> stop)
        {
            var key = (stop.Key, stop.Sum(job => 1 << job.Device));
            if (!costsJ.TryGetValue(key, out var costJ))
            {
                costJ = Permutations<Job>([.. stop]).Min(stopCostJ);
                costsJ[key] = costJ;
            }

            return costJ;
        }

        return Associations(problem).Min(jobs => jobs.GroupBy(job => job.Point).Sum(BestOrderJ));
    }

    public static IEnumerable<T[]> Permutations<T>(T[] items)
    {
        if (items.Length == 0)
        {
            yield return [];
        }

        for (var first = 0; first < items.Length; first++)
        {
            foreach (var rest in Permutations<T>([.. items[..first], .. items[(first + 1)..]]))
            {
                yield return [items[first], .. rest];
            }
        }
    }

    /// <summary>
    /// The cost of one stop in a given order, from just below: an LP over start and compute times that states the model's
    /// constraints one by one, with tangents to the CPU's energy added until they fit.
    /// </summary>
    public static double CuttingPlanes(HoverMission mission, Job[] jobs)
    {
        var uav = mission.Uav;
        var weights = mission.Weights;
        using var lp = Solver.CreateSolver("GLOP");
        Variable[] Variables() => lp.MakeNumVarArray(jobs.Length, 0, double.PositiveInfinity);
        var chargeStartS = Variables();
        var computeEndS = Variables();
        var computeS = Variables();
        var cpuJ = Variables();
        foreach (var (k, job) in jobs.Index())
        {
            // The clock has a limit, computing follows the upload, and the deadline holds.
            lp.Add(computeS[k] >= job.Cycles / uav.MaxCpuHz);
            lp.Add(computeEndS[k] - computeS[k] - chargeStartS[k] >= job.ChargeS + job.UploadS);
            lp.Add(computeEndS[k] - chargeStartS[k] <= job.DeadlineS + 1e-12);
            if (k > 0)
            {
                // The radio and the CPU each serve one job at a time.
                lp.Add(chargeStartS[k] - chargeStartS[k - 1] >= jobs[k - 1].ChargeS + jobs[k - 1].UploadS);
                lp.Add(computeEndS[k] - computeS[k] >= computeEndS[k - 1]);
            }
        }

        lp.Minimize((weights.Hover * uav.HoverPowerW * computeEndS[^1]) + (weights.Battery * cpuJ.Sum()));
        var chargeCostJ = weights.Battery * uav.ChargePowerW * jobs.Sum(job => job.ChargeS);
        while (true)
        {
            Assert.Equal(Solver.ResultStatus.OPTIMAL, lp.Solve());
            var valueJ = lp.Objective().Value();

            // The true CPU energy of each job at the solution's compute time.
            var tangents = (
                from k in Enumerable.Range(0, jobs.Length)
                where jobs[k].Cycles > 0
                let timeS = computeS[k].SolutionValue()
                select (Job: k, TimeS: timeS, EnergyJ: uav.CpuCapacitance * Math.Pow(jobs[k].Cycles, 3) / (timeS * timeS)))
                .ToList();
            var missedJ = weights.Battery * tangents.Sum(tangent => tangent.EnergyJ - cpuJ[tangent.Job].SolutionValue());
            if (missedJ <= 1e-6 * (1 + valueJ) || lp.NumConstraints() > 100 * jobs.Length)
            {
                return valueJ + chargeCostJ;
            }

            foreach (var (k, timeS, energyJ) in tangents)
            {
                lp.Add(cpuJ[k] + (2 * energyJ / timeS * computeS[k]) >= 3 * energyJ);
            }
        }
    }

    // Every way to give each device a point from which it meets its deadline.
    private static IEnumerable<Job[]> Associations(HoverProblem problem)
    {
        IEnumerable<Job[]> associations = [[]];
        foreach (var device in Enumerable.Range(0, problem.DeviceCount))
        {
            var jobs = Enumerable.Range(0, problem.Points.Length)
                .Select(point => problem.JobAt(device, point))
                .Where(job => job.MeetsDeadline)
                .ToArray();
            associations = associations.SelectMany(_ => jobs, (others, job) => (Job[])[.. others, job]);
        }

        return associations;
    }
}
