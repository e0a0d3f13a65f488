using Fleet.Formats.Input;
using Fleet.Formats.Results;
using Fleet.Planning.Flight;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Formats.Offload;

/// <summary>The result of an offload mission.</summary>
internal sealed record OffloadReport : ResultDocument
{
    private const double BytesPerMB = 1e6;

    public required int Slots { get; init; }

    public required double DurationS { get; init; }

    public required int ClientCount { get; init; }

    public required int FinishedClientCount { get; init; }

    public required double TotalMB { get; init; }

    public required double ProcessedMB { get; init; }

    public required double UavMB { get; init; }

    public required double BaseStationMB { get; init; }

    public required double LocalMB { get; init; }

    public double? UpperBoundMB { get; init; }

    public long? TaskCount { get; init; }

    public long? CompletedTaskCount { get; init; }

    public long? ExpiredTaskCount { get; init; }

    public double? CompletionRate => TaskCount > 0 ? (double?)CompletedTaskCount / TaskCount : null;

    /// <summary>Of the completed tasks, from arrival.</summary>
    public Latencies? LatencyS { get; init; }

    public double? Fairness { get; init; }

    public required double EnergyJ { get; init; }

    public required UavEntry[] Uavs { get; init; }

    public required BaseStationEntry[] BaseStations { get; init; }

    public static OffloadReport From(OffloadMission mission, OffloadResult result) => new()
    {
        Slots = mission.Slots,
        DurationS = Math.Round(mission.Slots * mission.SlotS, 9),
        ClientCount = result.ClientCount,
        FinishedClientCount = result.FinishedClients,
        TotalMB = result.TotalBytes / BytesPerMB,
        ProcessedMB = result.ProcessedBytes / BytesPerMB,
        UavMB = result.UavBytes / BytesPerMB,
        BaseStationMB = result.BaseStationBytes / BytesPerMB,
        LocalMB = result.LocalBytes / BytesPerMB,
        TaskCount = result.Tasks?.Count,
        CompletedTaskCount = result.Tasks?.Completed,
        ExpiredTaskCount = result.Tasks?.Expired,
        LatencyS = result.Tasks is { Completed: > 0 } tasks
            ? Latencies.Of(percent => Math.Round(tasks.LatencySlots(percent) * mission.SlotS, 9))
            : null,
        Fairness = result.Tasks?.Fairness,
        EnergyJ = result.Uavs.Sum(uav => uav.EnergyJ),
        Uavs = [.. mission.Uavs.Zip(result.Uavs, result.ServerBytes).Select(uav => new UavEntry(
            uav.First.Id, uav.Third / BytesPerMB, uav.Second.DistanceM, uav.Second.EnergyJ, uav.Second.Phase,
            (uav.First.BatteryJ - uav.Second.DrainedJ) / Energy.JPerWh))],
        BaseStations = [.. mission.BaseStations.Zip(
            result.ServerBytes.Skip(mission.Uavs.Length), (station, bytes) =>
                new BaseStationEntry(station.Id, bytes / BytesPerMB))],
    };

    public override Summary Summarise()
    {
        List<Fact> facts =
        [
            new("Mission",
                $"{Wording.Count(ClientCount, "client")} for {DurationS:#,0.###} s, in {Wording.Count(Slots, "slot")}"),
            new("Work done", $"{ProcessedMB:N2} of {TotalMB:N2} MB ({Percent(ProcessedMB, TotalMB)})"),
            new("  on UAVs", Part(UavMB)),
            new("  on base stations", Part(BaseStationMB)),
            new("  locally", Part(LocalMB)),
        ];
        if (UpperBoundMB is { } boundMB)
        {
            facts.Add(
                new("Upper bound", $"{boundMB:N2} MB on this flight, of which {Percent(ProcessedMB, boundMB)} was reached"));
        }

        facts.AddRange(TaskFacts());
        facts.Add(new("Flight energy", $"{EnergyJ:N0} J"));
        return new Summary(facts,
        [
            new(["UAV", "Work, MB", "Distance, m", "Energy, J", "Battery left, Wh", "At the end"],
                [.. Uavs.Select(uav => uav.Row())]),
            new(["Base station", "Work, MB"],
                [.. BaseStations.OrderByDescending(station => station.ProcessedMB)
                    .Select(station => new[] { station.Id, $"{station.ProcessedMB:N2}" })]),
        ]);

        string Part(double partMB) => $"{partMB:N2} MB ({Percent(partMB, ProcessedMB)})";
    }

    private IEnumerable<Fact> TaskFacts()
    {
        if (CompletionRate is { } rate)
        {
            var expired = ExpiredTaskCount > 0 ? $", {ExpiredTaskCount:N0} past their deadline" : "";
            yield return new("Tasks completed", $"{CompletedTaskCount:N0} of {TaskCount:N0} ({Percent(rate, 1)}){expired}");
        }

        if (LatencyS is var (p50, p95, p99))
        {
            yield return new("  latency", $"{p50:#,0.###} s median, {p95:#,0.###} s p95, {p99:#,0.###} s p99");
        }

        if (Fairness is { } fairness)
        {
            yield return new("Fairness", $"{fairness:0.000} by Jain's index");
        }
    }

    private static string Percent(double part, double whole) => $"{(whole > 0 ? 100 * part / whole : 0):0.0}%";

    internal sealed record UavEntry(
        string Id, double ProcessedMB, double DistanceM, double EnergyJ, UavPhase State, double? BatteryLeftWh)
    {
        public string[] Row() =>
        [
            Id, $"{ProcessedMB:N2}", $"{DistanceM:N0}", $"{EnergyJ:N0}", BatteryLeftWh is { } leftWh ? $"{leftWh:N2}" : "-",
            State switch
            {
                UavPhase.Serving => "serving",
                UavPhase.Returning => "flying home",
                UavPhase.Landed => "landed",
                UavPhase.Lost => "lost",
                _ => "landed short of home",
            },
        ];
    }

    internal sealed record Latencies(double P50, double P95, double P99)
    {
        public static Latencies Of(Func<int, double> percentile) => new(percentile(50), percentile(95), percentile(99));
    }

    internal sealed record BaseStationEntry(string Id, double ProcessedMB);
}
