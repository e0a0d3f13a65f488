using Fleet.Formats.Input;
using Fleet.Formats.Results;
using Fleet.Planning.Flight;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Formats.Offload;

/// <summary>The result of an offload mission.</summary>
internal sealed record OffloadReport : ResultDocument
{
    private const double BytesPerMB = OffloadDocument.BytesPerMB;

    public required int Slots { get; init; }

    public required double DurationS { get; init; }

    public required int ClientCount { get; init; }

    public required int FinishedClientCount { get; init; }

    public required double TotalMB { get; init; }

    public required double ProcessedMB { get; init; }

    public required double UavMB { get; init; }

    public required double BaseStationMB { get; init; }

    public required double LocalMB { get; init; }

    /// <summary>No allocation could have done more work on the same flight. Absent unless a bound was asked for.</summary>
    public double? UpperBoundMB { get; init; }

    public long? TaskCount { get; init; }

    public long? CompletedTaskCount { get; init; }

    public long? ExpiredTaskCount { get; init; }

    public double? CompletionRate => TaskCount > 0 ? (double?)CompletedTaskCount / TaskCount : null;

    /// <summary>The times from arrival to completion, over the completed tasks. Absent if there are none.</summary>
    public LatencyPercentiles? LatencyS { get; init; }

    /// <summary>Jain's index.</summary>
    public double? Fairness { get; init; }

    /// <summary>The flight energy of all UAVs together.</summary>
    public required double EnergyJ { get; init; }

    /// <summary>The greatest horizontal acceleration of any UAV. Absent from a result that was stored without it.</summary>
    public double? PeakAccelerationMps2 { get; init; }

    public required UavEntry[] Uavs { get; init; }

    public required BaseStationEntry[] BaseStations { get; init; }

    /// <summary>Whether some UAV could move and had no limit on its acceleration.</summary>
    private bool HasUnlimitedUav { get; init; }

    public static OffloadReport From(OffloadMission mission, OffloadResult result) => new()
    {
        Slots = mission.Slots,
        DurationS = SecondsOf(mission.Slots, mission),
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
        LatencyS = LatenciesOf(mission, result),
        Fairness = result.Tasks?.Fairness,
        EnergyJ = result.Uavs.Sum(uav => uav.EnergyJ),
        PeakAccelerationMps2 = result.PeakAccelerationMps2,
        HasUnlimitedUav = mission.Uavs.Any(uav => !uav.HasMomentum && !uav.IsParked),
        Uavs = [.. UavsOf(mission, result)],
        BaseStations = [.. BaseStationsOf(mission, result)],
    };

    /// <summary>A number of slots as a time. It is rounded to nanoseconds, so that 3 slots of 0.1 s are written as 0.3.</summary>
    public static double SecondsOf(double slots, OffloadMission mission) => Math.Round(slots * mission.SlotS, 9);

    /// <summary>The charge that a UAV has left, or null if its battery has no limit.</summary>
    public static double? BatteryLeftWh(Uav uav, UavState state) =>
        uav.BatteryJ is { } capacityJ ? (capacityJ - state.DrainedJ) / Energy.JPerWh : null;

    public override Summary Summarise()
    {
        var clients = Wording.Count(ClientCount, "client");
        List<Fact> facts =
        [
            new("Mission", $"{clients} for {DurationS:#,0.###} s, in {Wording.Count(Slots, "slot")}"),
            new("Work done", $"{ProcessedMB:N2} of {TotalMB:N2} MB ({Percent(ProcessedMB, TotalMB)})"),
            new("  on UAVs", DescribePartOfWork(UavMB)),
            new("  on base stations", DescribePartOfWork(BaseStationMB)),
            new("  locally", DescribePartOfWork(LocalMB)),
        ];
        if (UpperBoundMB is { } boundMB)
        {
            var reached = Percent(ProcessedMB, boundMB);
            facts.Add(new("Upper bound", $"{boundMB:N2} MB on this flight, of which {reached} was reached"));
        }

        facts.AddRange(TaskFacts());
        facts.Add(new("Flight energy", $"{EnergyJ:N0} J"));
        facts.AddRange(FlightFacts());

        var uavs = new SummaryTable(
            ["UAV", "Work, MB", "Distance, m", "Energy, J", "Battery left, Wh", "At the end"],
            [.. Uavs.Select(uav => uav.ToRow())]);
        var baseStations = new SummaryTable(
            ["Base station", "Work, MB"],
            [.. BaseStations.OrderByDescending(station => station.ProcessedMB).Select(station => station.ToRow())]);
        return new Summary(facts, [uavs, baseStations]);
    }

    private static LatencyPercentiles? LatenciesOf(OffloadMission mission, OffloadResult result)
    {
        if (result.Tasks is not { Completed: > 0 } tasks)
        {
            return null;
        }

        return new LatencyPercentiles(
            P50: SecondsOf(tasks.LatencySlots(50), mission),
            P95: SecondsOf(tasks.LatencySlots(95), mission),
            P99: SecondsOf(tasks.LatencySlots(99), mission));
    }

    // The servers are the UAVs and then the base stations.
    private static IEnumerable<UavEntry> UavsOf(OffloadMission mission, OffloadResult result)
    {
        foreach (var (uav, state, bytes) in mission.Uavs.Zip(result.Uavs, result.ServerBytes))
        {
            var climb = uav.ClimbIn(mission.Wind);
            yield return new UavEntry(
                uav.Id, bytes / BytesPerMB, state.DistanceM, state.EnergyJ, state.Phase, BatteryLeftWh(uav, state))
            {
                TakeOffS = climb?.DurationS,
                TakeOffAndLandingJ = climb is null ? null : state.ClimbJ,
            };
        }
    }

    private static IEnumerable<BaseStationEntry> BaseStationsOf(OffloadMission mission, OffloadResult result)
    {
        var stationBytes = result.ServerBytes.Skip(mission.Uavs.Length);
        return mission.BaseStations.Zip(stationBytes, (station, bytes) => new BaseStationEntry(station.Id, bytes / BytesPerMB));
    }

    private static string Percent(double part, double whole) => $"{(whole > 0 ? 100 * part / whole : 0):0.0}%";

    private string DescribePartOfWork(double partMB) => $"{partMB:N2} MB ({Percent(partMB, ProcessedMB)})";

    private IEnumerable<Fact> FlightFacts()
    {
        if (Uavs.Max(uav => uav.TakeOffS) is { } takeOffS)
        {
            var climbJ = Uavs.Sum(uav => uav.TakeOffAndLandingJ);
            yield return new("Take-off and landing", $"{climbJ:N0} J more so far, and up to {takeOffS:#,0.#} s each way");
        }

        if (PeakAccelerationMps2 is > 0 and var peakMps2)
        {
            yield return new("Acceleration", HasUnlimitedUav
                ? $"this flight would need {peakMps2:#,0.#} m/s². Give the UAVs accelerationMps2 for one that they can fly"
                : $"{peakMps2:#,0.##} m/s² at most");
        }
    }

    private IEnumerable<Fact> TaskFacts()
    {
        if (CompletionRate is { } rate)
        {
            var expired = ExpiredTaskCount > 0 ? $", {ExpiredTaskCount:N0} past their deadline" : "";
            yield return new("Tasks completed", $"{CompletedTaskCount:N0} of {TaskCount:N0} ({Percent(rate, 1)}){expired}");
        }

        if (LatencyS is { } latency)
        {
            yield return new(
                "  latency", $"{latency.P50:#,0.###} s median, {latency.P95:#,0.###} s p95, {latency.P99:#,0.###} s p99");
        }

        if (Fairness is { } fairness)
        {
            yield return new("Fairness", $"{fairness:0.000} by Jain's index");
        }
    }

    /// <summary>What one UAV did, and its state at the end.</summary>
    internal sealed record UavEntry(
        string Id, double ProcessedMB, double DistanceM, double EnergyJ, UavPhase State, double? BatteryLeftWh)
    {
        /// <summary>How long before slot 0 it leaves the ground. Absent if climbing is not counted.</summary>
        public double? TakeOffS { get; init; }

        /// <summary>The energy of its take-off, and of its landing if it has landed. Absent if climbing is not counted.</summary>
        public double? TakeOffAndLandingJ { get; init; }

        public string[] ToRow()
        {
            var battery = BatteryLeftWh is { } leftWh ? $"{leftWh:N2}" : "-";
            var state = State switch
            {
                UavPhase.Serving => "serving",
                UavPhase.Returning => "flying home",
                UavPhase.Landed => "landed",
                UavPhase.Lost => "lost",
                _ => "landed short of home",
            };
            return [Id, $"{ProcessedMB:N2}", $"{DistanceM:N0}", $"{EnergyJ:N0}", battery, state];
        }
    }

    /// <summary>The median and two high percentiles of the tasks' latency, in seconds.</summary>
    internal sealed record LatencyPercentiles(double P50, double P95, double P99);

    /// <summary>The work that one base station did.</summary>
    internal sealed record BaseStationEntry(string Id, double ProcessedMB)
    {
        public string[] ToRow() => [Id, $"{ProcessedMB:N2}"];
    }
}
