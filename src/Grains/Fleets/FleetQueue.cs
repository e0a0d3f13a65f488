using Fleet.Contracts;
using Fleet.Grains.Missions;
using Fleet.Planning.Airspace;
using Fleet.Planning.Fleets;
using Fleet.Storage;

namespace Fleet.Grains.Fleets;

/// <summary>
/// Gives a fleet's free UAVs to its queued missions, oldest first. A mission gets its UAVs and starts in one transaction,
/// and a UAV's row names at most one mission, so no crash or duplicate can book a UAV twice.
/// </summary>
internal sealed class FleetQueue(RecordStore store)
{
    // This bounds one transaction. Missions further back are considered as these leave the queue.
    private const int MaxMissionsPerDispatch = 200;

    /// <summary>Starts the queued missions that can have UAVs, and stores for the others what they are waiting for.</summary>
    /// <returns>The ids of the missions that it started. The caller must wake them.</returns>
    public Task<List<string>> DispatchAsync(string fleetId) => store.WriteAsync(async transaction =>
    {
        var fleet = await transaction.Fleets.LockAsync(fleetId);
        var uavs = await transaction.Uavs.ListAsync(fleetId);
        var occupiedLevels = await ListOccupiedLevelsAsync(transaction, fleetId);
        var started = new List<string>();
        foreach (var mission in await transaction.Missions.ListQueuedAsync(fleetId, MaxMissionsPerDispatch))
        {
            var outline = await transaction.MissionRecords.GetOutlineAsync(mission.Id);
            var booking = Booking.For(outline, uavs, occupiedLevels, fleet.CeilingM);
            if (booking.Assignment is { } assignment && await TryStartAsync(transaction, fleetId, mission, assignment))
            {
                started.Add(mission.Id);
                uavs = await transaction.Uavs.ListAsync(fleetId);
                if (assignment.Levels is not null)
                {
                    occupiedLevels.Add(assignment.Levels);
                }
            }
            else if (booking.WaitingFor != mission.WaitingFor)
            {
                await transaction.Missions.SetWaitingForAsync(mission.Id, booking.WaitingFor);
            }

            if (booking.HoldsQueue)
            {
                break;
            }
        }

        return started;
    });

    private static async Task<List<FlightLevels>> ListOccupiedLevelsAsync(Transaction transaction, string fleetId)
    {
        var missions = await transaction.Missions.ListHoldingUavsAsync(fleetId);
        return [.. missions.Select(mission => mission.Assignment!.Levels).OfType<FlightLevels>()];
    }

    /// <returns>False if the mission has been cancelled since it was read.</returns>
    private static async Task<bool> TryStartAsync(
        Transaction transaction, string fleetId, MissionStatus mission, UavAssignment assignment)
    {
        var nextState = MissionStateMachine.Next(mission.State, MissionTrigger.AssignUavs);
        if (!await transaction.Missions.TryAssignAsync(mission.Id, assignment, nextState))
        {
            return false;
        }

        foreach (var uav in assignment.Uavs)
        {
            if (!await transaction.Uavs.TryBookAsync(fleetId, uav.Id, mission.Id))
            {
                throw new InvalidOperationException($"UAV {uav.Id} was booked while its fleet was locked.");
            }
        }

        return true;
    }
}
