using Fleet.Contracts;
using Fleet.Planning.Missions;
using Fleet.Storage.Rows;

namespace Fleet.Storage;

/// <summary>
/// Reads a stored mission, and writes what running it produces. Nothing here changes a mission's state.
/// The status, definition and outline of an unknown mission are refused as not found.
/// </summary>
internal sealed class MissionStore(RecordStore store)
{
    /// <summary>Reads the status, with the result if the mission has completed.</summary>
    public Task<MissionStatus> ReadStatusAsync(string id) => store.ReadAsync(async transaction =>
    {
        var status = await transaction.Missions.GetAsync(id);
        if (status.State != MissionState.Completed)
        {
            return status;
        }

        return status with { Result = await transaction.MissionRecords.FindResultAsync(id) };
    });

    /// <summary>Reads the submission, with the fleet's UAVs in place of the scenario's once they are assigned.</summary>
    public Task<Submission> ReadDefinitionAsync(string id) => store.ReadAsync(async transaction =>
    {
        var status = await transaction.Missions.GetAsync(id);
        var submission = (await transaction.MissionRecords.FindDefinitionAsync(id))!;
        if (status.Assignment is null)
        {
            return submission;
        }

        return submission with { Mission = submission.Mission.FlownBy(status.Assignment) };
    });

    /// <summary>Reads the outline, with the fleet's UAVs in place of the scenario's once they are assigned.</summary>
    public Task<Mission> ReadOutlineAsync(string id) => store.ReadAsync(async transaction =>
    {
        var status = await transaction.Missions.GetAsync(id);
        var outline = await transaction.MissionRecords.GetOutlineAsync(id);
        return status.Assignment is null ? outline : outline.FlownBy(status.Assignment);
    });

    /// <inheritdoc cref="ScheduledInputRows.FindNextPageAsync"/>
    public Task<ScheduledInputPage?> ReadScheduledInputsAsync(string id, int afterPage, int fromSlot) =>
        store.ReadAsync(transaction => transaction.ScheduledInputs.FindNextPageAsync(id, afterPage, fromSlot));

    /// <inheritdoc cref="JournalRows.FindAsync"/>
    public Task<StoredBatch?> FindBatchAsync(string id, string batchId, MissionInput input) =>
        store.ReadAsync(transaction => transaction.Journal.FindAsync(id, batchId, input));

    /// <inheritdoc cref="HistoryRows.ListAsync"/>
    public Task<List<MissionFrame>> ReadHistoryAsync(string id) =>
        store.ReadAsync(transaction => transaction.History.ListAsync(id));

    /// <summary>Starts a new epoch of a running mission. From then on, the writes of every earlier epoch fail.</summary>
    /// <param name="owner">Names the activation that claims it.</param>
    /// <param name="renewal">Whether to claim it only if no other activation has since this one did.</param>
    /// <exception cref="SupersededException">The mission is not running, or another activation has it.</exception>
    public async Task<Lease> ClaimAsync(string id, string silo, string owner, bool renewal)
    {
        var epoch = await store.WriteAsync(transaction => transaction.Missions.TryClaimAsync(id, silo, owner, renewal));
        if (epoch is null)
        {
            throw new SupersededException();
        }

        return new Lease(store, id, epoch.Value);
    }
}
