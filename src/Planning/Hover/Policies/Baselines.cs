using Fleet.Planning.Missions;

namespace Fleet.Planning.Hover.Policies;

/// <summary>The baselines of Du et al. 2019. Each is <see cref="MultiWorkflow"/> with one decision left unmade.</summary>
internal static class Baselines
{
    private const double ChargeShareOfDeadline = 0.2;

    // This keeps the draws apart from the random streams that generate devices and place points.
    private const long FirstRandomPointStream = 1L << 40;

    /// <summary>Devices are served in the order listed.</summary>
    public static HoverSchedule Unscheduled(HoverProblem problem)
    {
        var jobs = MultiWorkflow.AtSlowestClocks(problem, problem.NearestJobs());
        return new HoverSchedule(HoverSchedule.ByPoint(jobs), Overlap.NoWaiting);
    }

    /// <summary>The CPU always runs at its top clock.</summary>
    public static HoverSchedule FixedCpu(HoverProblem problem) => MultiWorkflow.InJohnsonOrder(problem.NearestJobs());

    /// <summary>Each charge lasts a fifth of the deadline, as far as the upload and the deadline allow.</summary>
    public static HoverSchedule FixedCharge(HoverProblem problem)
    {
        var jobs = problem.NearestJobs().Select(WithFixedCharge);
        return MultiWorkflow.InJohnsonOrder(MultiWorkflow.AtSlowestClocks(problem, jobs));
    }

    /// <summary>Each device takes any point from which it can meet its deadline.</summary>
    public static HoverSchedule RandomPoint(HoverProblem problem)
    {
        var jobs = Enumerable.Range(0, problem.DeviceCount).Select(device => AtRandomPoint(problem, device));
        return MultiWorkflow.InJohnsonOrder(MultiWorkflow.AtSlowestClocks(problem, jobs));
    }

    private static Job WithFixedCharge(Job job)
    {
        var maxChargeS = job.DeadlineS - job.UploadS - job.ComputeS;
        var fixedS = Math.Min(ChargeShareOfDeadline * job.DeadlineS, maxChargeS);
        return double.IsFinite(fixedS) && fixedS > job.ChargeS ? job with { ChargeS = fixedS } : job;
    }

    private static Job AtRandomPoint(HoverProblem problem, int device)
    {
        problem.Cancellation.ThrowIfCancellationRequested();
        var random = new SeededRandom(problem.Mission.Seed, FirstRandomPointStream + device);
        if (!problem.HasFarPoints(device))
        {
            var nearJobs = problem.NearJobs(device);
            return nearJobs[random.NextIndex(nearJobs.Length)];
        }

        // The loop ends, because all of the device's near points meet its deadline.
        Job job;
        do
        {
            job = problem.JobAt(device, random.NextIndex(problem.Points.Length));
        }
        while (!job.MeetsDeadline);
        return job;
    }
}
