using Fleet.Planning.Hover;
using Google.OrTools.LinearSolver;

namespace Fleet.Planning.Tests.Hover;

/// <summary>Slow and plain ways to the optimum.</summary>
internal static class HoverOracle
{
    /// <summary>The least objective over every association and every order.</summary>
    public static double Exhaustive(HoverProblem problem, Func<Job[], double> stopCostJ)
    {
        var known = new Dictionary<(int Point, int Devices), double>();
        double BestOrderJ(IGrouping<int, Job> stop)
        {
            var key = (stop.Key, stop.Sum(job => 1 << job.Device));
            return known.TryGetValue(key, out var costJ) ? costJ : known[key] = Orders<Job>([.. stop]).Min(stopCostJ);
        }

        IEnumerable<Job[]> associations = [[]];
        foreach (var device in Enumerable.Range(0, problem.DeviceCount))
        {
            var jobs = problem.Points.Select((_, point) => problem.JobAt(device, point))
                .Where(job => job.MeetsDeadline).ToArray();
            associations = associations.SelectMany(_ => jobs, (others, job) => (Job[])[.. others, job]);
        }

        return associations.Min(jobs => jobs.GroupBy(job => job.Point).Sum(BestOrderJ));
    }

    public static IEnumerable<T[]> Orders<T>(T[] items) => items.Length == 0
        ? [[]]
        : items.SelectMany((item, at) => Orders<T>([.. items[..at], .. items[(at + 1)..]]).Select(rest => (T[])[item, .. rest]));

    /// <summary>
    /// The cost of one stop in a given order, from just below: an LP over start and compute times that states the model's
    /// constraints one by one, with tangents to the CPU's energy added until they fit.
    /// </summary>
    public static double CuttingPlanes(HoverMission mission, Job[] jobs)
    {
        using var lp = Solver.CreateSolver("GLOP");
        Variable[] Variables() => lp.MakeNumVarArray(jobs.Length, 0, double.PositiveInfinity);
        var (chargeStartS, computeEndS, computeS, cpuJ) = (Variables(), Variables(), Variables(), Variables());
        var (uav, weights) = (mission.Uav, mission.Weights);
        foreach (var (k, job) in jobs.Index())
        {
            lp.Add(computeS[k] >= job.Cycles / uav.MaxCpuHz);
            lp.Add(computeEndS[k] - computeS[k] - chargeStartS[k] >= job.ChargeS + job.UploadS);
            lp.Add(computeEndS[k] - chargeStartS[k] <= job.DeadlineS + 1e-12);
            if (k > 0)
            {
                lp.Add(chargeStartS[k] - chargeStartS[k - 1] >= jobs[k - 1].ChargeS + jobs[k - 1].UploadS);
                lp.Add(computeEndS[k] - computeS[k] >= computeEndS[k - 1]);
            }
        }

        lp.Minimize((weights.Hover * uav.HoverPowerW * computeEndS[^1]) + (weights.Battery * cpuJ.Sum()));
        while (true)
        {
            Assert.Equal(Solver.ResultStatus.OPTIMAL, lp.Solve());
            var valueJ = lp.Objective().Value();
            var cuts = jobs.Index().Where(job => job.Item.Cycles > 0)
                .Select(job => (K: job.Index, job.Item.Cycles, TimeS: computeS[job.Index].SolutionValue()))
                .Select(cut =>
                    (cut.K, cut.TimeS, EnergyJ: uav.CpuCapacitance * Math.Pow(cut.Cycles, 3) / (cut.TimeS * cut.TimeS)))
                .ToList();
            var missedJ = weights.Battery * cuts.Sum(cut => cut.EnergyJ - cpuJ[cut.K].SolutionValue());
            if (missedJ <= 1e-6 * (1 + valueJ) || lp.NumConstraints() > 100 * jobs.Length)
            {
                return valueJ + (weights.Battery * uav.ChargePowerW * jobs.Sum(job => job.ChargeS));
            }

            cuts.ForEach(cut => lp.Add(cpuJ[cut.K] + (2 * cut.EnergyJ / cut.TimeS * computeS[cut.K]) >= 3 * cut.EnergyJ));
        }
    }
}
