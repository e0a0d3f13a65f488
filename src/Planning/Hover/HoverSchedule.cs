using System.Runtime.InteropServices;

namespace Fleet.Planning.Hover;

/// <summary>One device served from one point, both by index, and how long each stage takes.</summary>
/// <param name="DeadlineS">Infinite if the device has none.</param>
internal readonly record struct Job(
    int Device, int Point, double ChargeS, double UploadS, double ComputeS, double Cycles, double DeadlineS)
{
    /// <summary>Charging and uploading share the radio, so they count as one stage.</summary>
    public double RadioS => ChargeS + UploadS;

    /// <summary>What the deadline leaves for waiting and computing.</summary>
    public double SlackS => DeadlineS - RadioS;

    public bool MeetsDeadline => ComputeS <= SlackS;

    /// <summary>This job at the given clock, or as much faster as its deadline needs.</summary>
    public Job AtClock(double clockHz) => this with { ComputeS = Cycles > 0 ? Math.Min(Cycles / clockHz, SlackS) : 0 };
}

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

/// <summary>A policy's decisions.</summary>
/// <param name="Stops">The jobs of each point that has any, in the order served.</param>
internal sealed record HoverSchedule(Job[][] Stops, Overlap Overlap)
{
    /// <summary>Whether the policy has shown that no schedule costs less.</summary>
    public bool IsOptimal { get; init; }

    /// <summary>Gathers jobs by point, and keeps their order within each.</summary>
    /// <remarks>Reads the jobs twice. Growing lists instead would bring on full collections in a large mission.</remarks>
    public static Job[][] ByPoint(IEnumerable<Job> jobs)
    {
        var stops = jobs.CountBy(job => job.Point).ToDictionary(stop => stop.Key, stop => (Jobs: new Job[stop.Value], Count: 0));
        foreach (var job in jobs)
        {
            ref var stop = ref CollectionsMarshal.GetValueRefOrNullRef(stops, job.Point);
            stop.Jobs[stop.Count++] = job;
        }

        return [.. stops.OrderBy(stop => stop.Key).Select(stop => stop.Value.Jobs)];
    }

    /// <summary>When each job starts to charge and to compute, counted from the arrival: as early as it can.</summary>
    public IEnumerable<(Job Job, double ChargeStartS, double ComputeStartS)> Timeline(Job[] stop)
    {
        var (radioFreeS, cpuFreeS) = (0.0, 0.0);
        foreach (var job in stop)
        {
            var leadS = Overlap switch
            {
                Overlap.None => 0,
                Overlap.NoWaiting => job.RadioS,
                _ => job.DeadlineS - job.ComputeS,
            };
            var chargeStartS = Math.Max(radioFreeS, cpuFreeS - leadS);
            radioFreeS = chargeStartS + job.RadioS;
            var computeStartS = Math.Max(cpuFreeS, radioFreeS);
            cpuFreeS = computeStartS + job.ComputeS;
            yield return (job, chargeStartS, computeStartS);
        }
    }

    public double HoverS() => Stops.Sum(stop => Timeline(stop).Last().ComputeStartS + stop[^1].ComputeS);

    /// <summary>The one score by which all policies are compared and reported.</summary>
    public double ObjectiveJ(HoverProblem problem) =>
        (problem.HoverPriceW * HoverS()) + Stops.Sum(stop => stop.Sum(job => problem.EnergyCostJ(job, job.ComputeS)));
}
