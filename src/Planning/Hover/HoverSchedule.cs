using System.Runtime.InteropServices;

namespace Fleet.Planning.Hover;

/// <summary>How far the radio may run ahead of the CPU.</summary>
internal enum Overlap
{
    /// <summary>A device's charge starts when the device before it has been computed.</summary>
    None,

    /// <summary>An upload ends no sooner than the CPU is free, so data never waits.</summary>
    NoWaiting,

    /// <summary>Data waits for the CPU as long as its deadline allows.</summary>
    Waiting,
}

/// <summary>What a policy decides: the point that serves each device, the order at each point, and each job's clock.</summary>
/// <param name="Stops">The jobs of each point that has any, in the order served.</param>
internal sealed record HoverSchedule(Job[][] Stops, Overlap Overlap)
{
    /// <summary>Whether the policy has shown that no schedule costs less.</summary>
    public bool IsOptimal { get; init; }

    /// <summary>Groups jobs by point, in order of point. The jobs of each point keep their order.</summary>
    /// <remarks>Reads the jobs twice. Growing lists instead would bring on full collections in a large mission.</remarks>
    public static Job[][] ByPoint(IEnumerable<Job> jobs)
    {
        var stops = jobs.CountBy(job => job.Point)
            .ToDictionary(count => count.Key, count => (Jobs: new Job[count.Value], Filled: 0));
        foreach (var job in jobs)
        {
            ref var stop = ref CollectionsMarshal.GetValueRefOrNullRef(stops, job.Point);
            stop.Jobs[stop.Filled] = job;
            stop.Filled++;
        }

        return [.. stops.OrderBy(stop => stop.Key).Select(stop => stop.Value.Jobs)];
    }

    /// <summary>The earliest times at which each job of a stop can charge and compute, counted from the UAV's arrival.</summary>
    public IEnumerable<(Job Job, double ChargeStartS, double ComputeStartS)> Timeline(Job[] stop)
    {
        var radioFreeS = 0.0;
        var cpuFreeS = 0.0;
        foreach (var job in stop)
        {
            // How long before the CPU is free this job may start to charge.
            var maxLeadS = Overlap switch
            {
                Overlap.None => 0,
                Overlap.NoWaiting => job.RadioS,
                _ => job.DeadlineS - job.ComputeS,
            };
            var chargeStartS = Math.Max(radioFreeS, cpuFreeS - maxLeadS);
            radioFreeS = chargeStartS + job.RadioS;
            var computeStartS = Math.Max(cpuFreeS, radioFreeS);
            cpuFreeS = computeStartS + job.ComputeS;
            yield return (job, chargeStartS, computeStartS);
        }
    }

    /// <summary>The total time at all stops. A stop ends when its last job has been computed.</summary>
    public double HoverS() => Stops.Sum(stop => Timeline(stop).Last().ComputeStartS + stop[^1].ComputeS);

    /// <summary>The weighted energy of hovering, charging and computing, by which all policies are compared.</summary>
    public double ObjectiveJ(HoverProblem problem)
    {
        var hoverCostJ = problem.HoverPriceW * HoverS();
        var energyCostJ = Stops.Sum(stop => stop.Sum(job => problem.EnergyCostJ(job, job.ComputeS)));
        return hoverCostJ + energyCostJ;
    }
}
