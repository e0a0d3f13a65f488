using Fleet.Planning.Missions;

namespace Fleet.LoadTest;

/// <summary>A moment of a step. Slots and updates count from its start.</summary>
internal sealed record LoadSample(double TimeS, int Missions, long Slots, long LateSlots)
{
    public long? Updates { get; init; }

    public double? AckP99Ms { get; init; }

    public double? MemoryMiB { get; init; }

    public double? DatabaseMiB { get; init; }
}

/// <summary>What one workload measured. The public properties are fields of result.json, and null where not measured.</summary>
internal sealed record StepReport
{
    /// <summary>The most growth that counts as flat.</summary>
    public const double FlatGrowth = 0.1;

    private const double LeastOnTimeShare = 0.99;
    private const double LongestAckMs = 1000;
    private const int LeastSamplesForGrowth = 60;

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
    public long TurnedAway => Submissions.Refused + Submissions.Unsent + (Batches?.Refused + Batches?.Unsent ?? 0);

    /// <summary>
    /// Whether every request has a known outcome, and every mission completed with the work that it acknowledged.
    /// </summary>
    public bool Accounted =>
        Submissions.AddUp && Batches?.AddUp != false && CompletedMissions == Submissions.Acknowledged && MismatchedMissions == 0;

    /// <summary>Whether the service had the whole load at once, and kept up within the thresholds.</summary>
    public bool Held => Accounted && TurnedAway == 0 && Breaches.Length == 0 && (MissionS is not null || PeakMissions == Missions)
        && !(OnTimeShare < LeastOnTimeShare || AckMs?.P99 > LongestAckMs);

    public string[] Breaches { get; init; } = [];

    public required Dictionary<string, long> Problems { get; init; }

    public required LoadSample[] Samples { get; init; }

    public static StepReport Of(LoadShape load, LoadScenario scenario, StepCounts tally, LoadSample[] samples) => new()
    {
        Load = $"{load}",
        Scenario = scenario.Description,
        Clients = load.Clients,
        Missions = load.Missions,
        MissionS = load.MissionS > 0 ? load.MissionS : null,
        Rate = load.IsGateway ? load.UpdatesPerS : null,
        DurationS = load.DurationS,
        Submissions = tally.Submissions,
        CompletedMissions = tally.SlotMs.Count,
        PeakMissions = tally.MostAtOnce(),
        Slots = tally.Slots,
        LateSlots = tally.LateSlots,
        OnTimeShare = scenario.IsRealtime && tally.Slots > 0 ? (double)(tally.Slots - tally.LateSlots) / tally.Slots : null,
        SlotMs = tally.SlotMs is { Count: > 0 } times
            ? new(times.Select(ms => ms.P50).Order().ElementAt(times.Count / 2), times.Max(ms => ms.P99), times.Max(ms => ms.Max))
            : null,
        Batches = load.IsGateway ? tally.Batches : null,
        UpdatesPerS = load.IsGateway ? tally.Batches.Acknowledged * load.BatchSize / (load.DurationS + tally.OverrunS) : null,
        AckMs = tally.Acknowledgements.Ms,
        GrantMs = tally.Grants.Ms,
        UngrantedRequests = load.IsGateway ? tally.Batches.Acknowledged - tally.Grants.Count : null,
        AcknowledgedMB = tally.AcknowledgedBytes / 1e6,
        ReportedMB = tally.ReportedBytes / 1e6,
        MismatchedMissions = tally.Mismatches,
        Problems = tally.Problems,
        Samples = samples,
    };

    // The mean of the last third over that of the middle one. The first third is the service filling up.
    private double? Growth(Func<LoadSample, double?> size)
    {
        var sizes = Samples.Where(sample => sample.TimeS <= DurationS).Select(size).ToArray();
        var third = sizes.Length / 3;
        return sizes.Length < LeastSamplesForGrowth ? null : (sizes[^third..].Average() / sizes[third..^third].Average()) - 1;
    }
}
