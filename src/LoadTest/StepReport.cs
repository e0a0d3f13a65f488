using Fleet.Planning.Missions;

namespace Fleet.LoadTest;

/// <summary>The state of a step at one moment. Slots and updates count from its start.</summary>
internal sealed record LoadSample(double TimeS, int Missions, long Slots, long LateSlots)
{
    public long? Updates { get; init; }

    public double? AckP99Ms { get; init; }

    public double? MemoryMiB { get; init; }

    public double? DatabaseMiB { get; init; }
}

/// <summary>What one step measured. The public properties are fields of result.json, and null where not measured.</summary>
internal sealed record StepReport
{
    /// <summary>The most growth that counts as flat.</summary>
    public const double MaxFlatGrowth = 0.1;

    private const double MinOnTimeShare = 0.99;
    private const double MaxAckP99Ms = 1000;
    private const int MinSamplesForGrowth = 60;

    public required string Load { get; init; }

    public required string Scenario { get; init; }

    public required int Clients { get; init; }

    public required int Missions { get; init; }

    public required double? MissionS { get; init; }

    public required double? Rate { get; init; }

    public required double DurationS { get; init; }

    public required Outcomes Submissions { get; init; }

    public required int CompletedMissions { get; init; }

    public required int PeakMissions { get; init; }

    public required long Slots { get; init; }

    public required long LateSlots { get; init; }

    public required double? OnTimeShare { get; init; }

    /// <summary>The middle mission's median, and the worst mission's p99 and longest.</summary>
    public required SlotTimes? SlotMs { get; init; }

    public required Outcomes? Batches { get; init; }

    public required double? UpdatesPerS { get; init; }

    public required Latency? AckMs { get; init; }

    public required Latency? GrantMs { get; init; }

    public required long? UngrantedRequests { get; init; }

    public required double AcknowledgedMB { get; init; }

    public required double ReportedMB { get; init; }

    public required int MismatchedMissions { get; init; }

    public double? PeakMemoryMiB { get; init; }

    public double? PeakDatabaseMiB => Samples.Max(sample => sample.DatabaseMiB);

    public double? MemoryGrowth => Growth(sample => sample.MemoryMiB);

    public double? DatabaseGrowth => Growth(sample => sample.DatabaseMiB);

    /// <summary>The missions and batches that were due, but were refused or never sent.</summary>
    public long TurnedAway => Submissions.TurnedAway + (Batches?.TurnedAway ?? 0);

    /// <summary>
    /// Whether every request has a known outcome, and every mission completed with the work that it acknowledged.
    /// </summary>
    public bool Accounted => RequestsAreAccountedFor && CompletedMissions == Submissions.Acknowledged && MismatchedMissions == 0;

    /// <summary>Whether the service had the whole load at once, and kept up within the thresholds.</summary>
    public bool Held => Accounted && HadWholeLoad && KeptUp && Breaches.Length == 0;

    /// <summary>A message for each threshold that the step did not meet.</summary>
    public string[] Breaches { get; init; } = [];

    public required Dictionary<string, long> Problems { get; init; }

    public required LoadSample[] Samples { get; init; }

    private bool RequestsAreAccountedFor => Submissions.AreAccountedFor && (Batches is null || Batches.AreAccountedFor);

    // The missions of a soak come and go, so they need not all fly at once.
    private bool HadWholeLoad => TurnedAway == 0 && (MissionS is not null || PeakMissions == Missions);

    // A figure that was not measured does not count against the service.
    private bool KeptUp => OnTimeShare is not < MinOnTimeShare && AckMs is not { P99: > MaxAckP99Ms };

    public static StepReport Of(LoadShape load, LoadScenario scenario, StepCounts counts, LoadSample[] samples) => new()
    {
        Load = $"{load}",
        Scenario = scenario.Description,
        Clients = load.Clients,
        Missions = load.Missions,
        MissionS = load.IsSoak ? load.MissionS : null,
        Rate = load.HasOutsideClients ? load.UpdatesPerS : null,
        DurationS = load.DurationS,
        Submissions = counts.Submissions,
        CompletedMissions = counts.SlotMs.Count,
        PeakMissions = counts.PeakMissions(),
        Slots = counts.Slots,
        LateSlots = counts.LateSlots,
        OnTimeShare = scenario.IsRealtime ? OnTimeShareOf(counts) : null,
        SlotMs = CombineSlotTimes(counts.SlotMs),
        Batches = load.HasOutsideClients ? counts.Batches : null,
        UpdatesPerS = load.HasOutsideClients ? AcknowledgedUpdatesPerS(load, counts) : null,
        AckMs = counts.Acknowledgements.Ms,
        GrantMs = counts.Grants.Ms,
        UngrantedRequests = load.HasOutsideClients ? counts.Batches.Acknowledged - counts.Grants.Count : null,
        AcknowledgedMB = counts.AcknowledgedBytes / 1e6,
        ReportedMB = counts.ReportedBytes / 1e6,
        MismatchedMissions = counts.MismatchedMissions,
        Problems = counts.Problems,
        Samples = samples,
    };

    private static double? OnTimeShareOf(StepCounts counts) =>
        counts.Slots > 0 ? (double)(counts.Slots - counts.LateSlots) / counts.Slots : null;

    private static double AcknowledgedUpdatesPerS(LoadShape load, StepCounts counts) =>
        counts.Batches.Acknowledged * load.BatchSize / (load.DurationS + counts.OverrunS);

    private static SlotTimes? CombineSlotTimes(List<SlotTimes> missions)
    {
        if (missions.Count == 0)
        {
            return null;
        }

        var middleMedianMs = missions.Select(ms => ms.P50).Order().ElementAt(missions.Count / 2);
        return new SlotTimes(middleMedianMs, missions.Max(ms => ms.P99), missions.Max(ms => ms.Max));
    }

    /// <summary>
    /// Returns by what share a size's mean over the last third of the step exceeds that over the middle third. The first third
    /// is the service filling up. Returns null if there are too few samples, or the size was not measured.
    /// </summary>
    private double? Growth(Func<LoadSample, double?> size)
    {
        var sizes = Samples.Where(sample => sample.TimeS <= DurationS).Select(size).OfType<double>().ToArray();
        if (sizes.Length < MinSamplesForGrowth)
        {
            return null;
        }

        var third = sizes.Length / 3;
        var middleMean = sizes[third..^third].Average();
        var lastMean = sizes[^third..].Average();
        return (lastMean / middleMean) - 1;
    }
}
