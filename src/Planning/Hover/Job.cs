namespace Fleet.Planning.Hover;

/// <summary>One device served from one point, both by index, and how long its charge, upload and computing take.</summary>
/// <param name="DeadlineS">Counts from the start of the charge. Infinite if the device has no deadline.</param>
internal readonly record struct Job(
    int Device, int Point, double ChargeS, double UploadS, double ComputeS, double Cycles, double DeadlineS)
{
    /// <summary>The time on the radio. Charging and uploading share it, so they count as one stage.</summary>
    public double RadioS => ChargeS + UploadS;

    /// <summary>The time that the deadline leaves for waiting and computing.</summary>
    public double SlackS => DeadlineS - RadioS;

    /// <summary>Whether the job ends in time if its data does not wait for the CPU.</summary>
    public bool MeetsDeadline => ComputeS <= SlackS;

    /// <summary>This job at the given clock, or as much faster as its deadline needs.</summary>
    public Job AtClock(double clockHz) => this with { ComputeS = Cycles > 0 ? Math.Min(Cycles / clockHz, SlackS) : 0 };
}
