using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using Fleet.Contracts;
using Fleet.Storage;

namespace Fleet.Grains.Telemetry;

/// <summary>The gauges over many missions: those of this process, and those of the whole cluster.</summary>
internal static class MissionGauges
{
    private static readonly TimeSpan Every = TimeSpan.FromSeconds(5);

    private static Dictionary<string, long> _byState = [];
    private static long? _taken;

    static MissionGauges()
    {
        var meter = Instruments.Meter;
        meter.CreateObservableGauge("fleet.missions", ByState, "{mission}", "The cluster's missions. One silo reports them.");
        meter.CreateObservableGauge("fleet.missions.hosted", () => Hosted.Count, "{mission}", "Missions that this silo runs.");
        meter.CreateObservableGauge(
            "fleet.backlog", () => Hosted.Keys.Sum(mission => mission.BacklogBytes), "By",
            "Work left in this silo's offload missions.");
    }

    /// <summary>The meters of the missions that are running here, as a set.</summary>
    public static ConcurrentDictionary<MissionMeter, bool> Hosted { get; } = new();

    /// <param name="leads">Whether this silo counts for the cluster. The others report zeros, so a sum over silos is
    /// right.</param>
    public static async Task TakeAsync(Database database, bool leads)
    {
        if (!leads)
        {
            (_byState, _taken) = ([], null);
        }
        else if (_taken is not { } taken || Stopwatch.GetElapsedTime(taken) >= Every)
        {
            _taken = Stopwatch.GetTimestamp();
            _byState = (await database.ReadAsync(sql => sql.QueryAsync(
                $"SELECT state, COUNT(*) FROM missions GROUP BY state",
                row => (row.GetString(0), row.GetInt64(1))))).ToDictionary();
        }
    }

    private static IEnumerable<Measurement<long>> ByState() =>
        from state in Enum.GetValues<MissionState>()
        where state != MissionState.Draft
        let name = MissionRows.NameOf(state)
        select new Measurement<long>(_byState.GetValueOrDefault(name), new KeyValuePair<string, object?>("state", name));
}
