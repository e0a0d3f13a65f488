using Fleet.Contracts;
using Fleet.Planning.Airspace;
using Fleet.Planning.Fleets;
using Fleet.Storage;

namespace Fleet.Grains.Fleets;

/// <summary>
/// Gives a fleet's free UAVs to its queued missions, oldest first. A mission gets its UAVs and starts in one transaction,
/// and a UAV's row names at most one mission, so no crash or duplicate can book a UAV twice.
/// </summary>
internal sealed class FleetQueue(Database database, MissionRows missions, FleetRows fleets, RecordCodec codec)
{
    // Bounds one transaction. Missions further back get their turn as these leave the queue.
    private const int LookedAt = 200;

    private static readonly string Queued = MissionRows.NameOf(MissionState.Queued);

    /// <returns>The ids of the missions that it started.</returns>
    public Task<List<string>> DispatchAsync(string fleetId) => database.WriteAsync(async sql =>
    {
        var fleet = await FleetRows.LockAsync(sql, fleetId);
        var uavs = await fleets.UavsAsync(sql, fleetId);
        var flying = (await missions.SelectAsync(sql, $"fleet = {fleetId} AND ended_ms IS NULL AND crew IS NOT NULL"))
            .Select(mission => mission.Assignment!.Levels).OfType<FlightLevels>().ToList();
        var started = new List<string>();
        foreach (var mission in await missions.SelectAsync(
            sql, $"fleet = {fleetId} AND state = {Queued} ORDER BY number LIMIT {LookedAt}"))
        {
            var booking = Booking.For(await missions.OutlineAsync(sql, mission.Id), uavs, flying, fleet.CeilingM);
            if (booking.Crew is { } crew && await StartAsync(sql, mission, crew))
            {
                started.Add(mission.Id);
                flying.AddRange(crew.Levels is null ? [] : [crew.Levels]);
                uavs = await fleets.UavsAsync(sql, fleetId);
            }
            else if (booking.WaitingFor != mission.WaitingFor)
            {
                await sql.ExecuteAsync(
                    $"UPDATE missions SET waiting_for = {booking.WaitingFor} WHERE id = {mission.Id} AND state = {Queued}");
            }

            if (booking.HoldsQueue)
            {
                break;
            }
        }

        return started;
    });

    // The mission may have been cancelled since it was read.
    private async Task<bool> StartAsync(Sql sql, MissionStatus mission, UavAssignment crew)
    {
        if (await sql.ExecuteAsync($"""
            UPDATE missions SET state = {MissionRows.NameOf(MissionState.Running)}, crew = {codec.Encode(crew)}, waiting_for = NULL
            WHERE id = {mission.Id} AND state = {Queued}
            """) == 0)
        {
            return false;
        }

        foreach (var uav in crew.Uavs)
        {
            if (await sql.ExecuteAsync(
                $"UPDATE uavs SET mission = {mission.Id} WHERE fleet = {mission.Fleet} AND id = {uav.Id} AND mission IS NULL") == 0)
            {
                throw new InvalidOperationException($"UAV {uav.Id} was booked while its fleet was locked.");
            }
        }

        return true;
    }
}
