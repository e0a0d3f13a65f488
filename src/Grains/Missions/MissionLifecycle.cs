using Fleet.Contracts;
using Fleet.Planning.Missions;
using Fleet.Storage;
using Microsoft.Extensions.Options;

namespace Fleet.Grains.Missions;

/// <summary>
/// Applies the transitions of <see cref="MissionStateMachine"/> to stored missions. Each is one transaction under the
/// mission's lock, and a change of state ends the epoch of whoever was running the mission.
/// </summary>
internal sealed class MissionLifecycle(RecordStore store, IOptions<MissionOptions> options)
{
    /// <summary>Runs a draft, or queues it if it has a fleet. It changes nothing if the mission has started before.</summary>
    public Task<MissionStatus> StartAsync(string id) => store.WriteAsync(async transaction =>
    {
        var status = await transaction.Missions.LockAsync(id);
        var trigger = status.Fleet is null ? MissionTrigger.Start : MissionTrigger.Enqueue;
        await TransitionAsync(transaction, status, trigger, progress: null);
        return await transaction.Missions.GetAsync(id);
    });

    /// <summary>Pauses, resumes or cancels a mission, and returns its status afterward.</summary>
    /// <param name="progress">Progress that is newer than the last checkpoint's, or null to keep what is stored.</param>
    public Task<MissionStatus> ApplyAsync(string id, MissionTrigger trigger, MissionProgress? progress = null) =>
        store.WriteAsync(async transaction =>
        {
            var status = await transaction.Missions.LockAsync(id);
            await TransitionAsync(transaction, status, trigger, progress);
            return await transaction.Missions.GetAsync(id);
        });

    /// <summary>Ends a running mission with its result.</summary>
    /// <exception cref="SupersededException">The lease's epoch is over. Nothing was written.</exception>
    public Task CompleteAsync(Lease lease, MissionProgress progress, MissionResult result) =>
        lease.WriteAsync(async transaction =>
        {
            var status = await transaction.Missions.GetAsync(lease.MissionId);
            await TransitionAsync(transaction, status, MissionTrigger.Complete, progress);
            await transaction.MissionRecords.AddResultAsync(status.Id, result);
        });

    /// <summary>Ends a running mission with its failure.</summary>
    /// <param name="progress">Null to keep the progress that is stored.</param>
    /// <exception cref="SupersededException">The lease's epoch is over. Nothing was written.</exception>
    public Task FailAsync(Lease lease, MissionProgress? progress, MissionFailure failure) =>
        lease.WriteAsync(async transaction =>
        {
            var status = await transaction.Missions.GetAsync(lease.MissionId);
            await TransitionAsync(transaction, status, MissionTrigger.Fail, progress);
            await transaction.Missions.SetFailureAsync(status.Id, failure);
        });

    /// <summary>Deletes all records of a mission. It is refused unless the mission has ended.</summary>
    public Task DeleteAsync(string id) => store.WriteAsync(async transaction =>
    {
        var status = await transaction.Missions.LockAsync(id);
        await TransitionAsync(transaction, status, MissionTrigger.Delete, progress: null);
        await transaction.Missions.DeleteAsync(id);
    });

    // Stores the state that the trigger leads to, if that is another state. It throws if the trigger is refused.
    private async Task TransitionAsync(
        Transaction transaction, MissionStatus before, MissionTrigger trigger, MissionProgress? progress)
    {
        var nextState = MissionStateMachine.Next(before.State, trigger);
        if (nextState == before.State)
        {
            return;
        }

        var after = before with { State = nextState, Progress = progress ?? before.Progress };
        await transaction.Missions.SetStateAsync(after.Id, after.State, after.Progress);
        if (after.HasEnded)
        {
            await transaction.Missions.SetEndedAsync(after.Id, options.Value.Time.GetUtcNow());
            await DeleteRecoveryDataAsync(transaction, after.Id);
            await ReleaseUavsAsync(transaction, after);
        }
    }

    private static async Task DeleteRecoveryDataAsync(Transaction transaction, string id)
    {
        await transaction.Checkpoints.DeleteAllAsync(id);
        await transaction.ScheduledInputs.DeleteAllAsync(id);
        await transaction.Journal.TrimAsync(id, beforeSlot: int.MaxValue);
    }

    // The UAVs go back, less what the mission took from their batteries, in the transaction that ends the mission.
    // So no crash can leave them booked or free them early.
    private static async Task ReleaseUavsAsync(Transaction transaction, MissionStatus ended)
    {
        if (ended.Assignment is null)
        {
            return;
        }

        foreach (var (index, uav) in ended.Assignment.Uavs.Index())
        {
            var use = ended.Progress.Uavs.ElementAtOrDefault(index);
            await transaction.Uavs.SaveAsFreeAsync(ended.Fleet!, uav.After(use));
        }
    }
}
