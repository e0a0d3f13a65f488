using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using Fleet.Contracts;
using Fleet.Storage;

namespace Fleet.Grains.Telemetry;

/// <summary>The gauges over many missions: those of this process, and those of the whole cluster.</summary>
internal static class MissionGauges
{
    private static readonly TimeSpan CountEvery = TimeSpan.FromSeconds(5);

    // The meters of the missions that are running in this process. It is a set, and the values mean nothing.
    private static readonly ConcurrentDictionary<MissionMeter, bool> Hosted = new();

    private static Dictionary<MissionState, long> _countsByState = [];
    private static long? _lastCountTimestamp;

    static MissionGauges()
    {
        var meter = Instruments.Meter;
        meter.CreateObservableGauge(
            "fleet.missions", MeasureByState, "{mission}", "The cluster's missions. One silo reports them.");
        meter.CreateObservableGauge("fleet.missions.hosted", () => Hosted.Count, "{mission}", "Missions that this silo runs.");
        meter.CreateObservableGauge("fleet.backlog", SumBacklogBytes, "By", "Work left in this silo's offload missions.");
    }

    /// <summary>Counts a mission as running in this process, until <see cref="RemoveHosted"/>.</summary>
    public static void AddHosted(MissionMeter mission) => Hosted.TryAdd(mission, true);

    public static void RemoveHosted(MissionMeter mission) => Hosted.TryRemove(mission, out _);

    /// <summary>Counts the cluster's missions by state, unless the last count is recent.</summary>
    /// <param name="isLeader">
    /// Whether this silo counts for the cluster. The others report zeros, so that a sum over silos is right.
    /// </param>
    public static async Task RefreshAsync(RecordStore store, bool isLeader)
    {
        if (!isLeader)
        {
            _countsByState = [];
            _lastCountTimestamp = null;
            return;
        }

        if (_lastCountTimestamp is { } lastCount && Stopwatch.GetElapsedTime(lastCount) < CountEvery)
        {
            return;
        }

        _lastCountTimestamp = Stopwatch.GetTimestamp();
        _countsByState = await store.ReadAsync(transaction => transaction.Missions.CountByStateAsync());
    }

    private static double SumBacklogBytes() => Hosted.Keys.Sum(mission => mission.BacklogBytes);

    private static IEnumerable<Measurement<long>> MeasureByState()
    {
        foreach (var state in Enum.GetValues<MissionState>())
        {
            if (state != MissionState.Draft)
            {
                var label = new KeyValuePair<string, object?>("state", state.LowerCaseName());
                yield return new Measurement<long>(_countsByState.GetValueOrDefault(state), label);
            }
        }
    }
}
