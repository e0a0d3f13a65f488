using Fleet.Contracts;
using Fleet.Planning.Missions;
using Fleet.Storage;
using Microsoft.Extensions.Options;

namespace Fleet.Grains.Missions;

/// <summary>A stored mission through its life: its states, who runs it, and its end.</summary>
internal sealed class MissionStore(
    Database database, MissionRows rows, FleetRows fleets, RecordCodec codec, IOptions<MissionOptions> options)
{
    public Task<MissionStatus> ReadStatusAsync(string id) =>
        database.ReadAsync(async sql => await rows.StatusAsync(sql, id) is var status
        && status.State == MissionState.Completed
            ? status with { Result = await rows.RecordAsync<MissionResult>(sql, id, MissionRows.Result) }
            : status);

    /// <summary>The mission as it flies, with its crew if it has one.</summary>
    public Task<Submission> ReadDefinitionAsync(string id) => database.ReadAsync(async sql =>
    {
        var status = await rows.StatusAsync(sql, id);
        var submission = (await rows.RecordAsync<Submission>(sql, id, MissionRows.Definition))!;
        return status.Assignment is { } crew ? submission with { Mission = submission.Mission.FlownBy(crew) } : submission;
    });

    public Task<Mission> ReadOutlineAsync(string id) => database.ReadAsync(async sql =>
        (await rows.StatusAsync(sql, id)).Assignment is { } crew
            ? (await rows.OutlineAsync(sql, id)).FlownBy(crew)
            : await rows.OutlineAsync(sql, id));

    /// <summary>The first page of the script after a given one that reaches a slot, or null if there is none.</summary>
    public async Task<ScheduledInputPage?> ReadScheduledInputsAsync(string id, int afterPage, int slot) =>
        (await database.ReadAsync(sql => sql.QueryAsync(
        $"SELECT page, inputs FROM script_pages WHERE mission = {id} AND page > {afterPage} AND last_slot >= {slot} ORDER BY page LIMIT 1",
        row => new ScheduledInputPage(row.GetInt32(0), codec.Decode<ScheduledInput[]>(row, 1)!)))).SingleOrDefault();

    /// <summary>Changes the state, which ends the epoch of whoever was running the mission.</summary>
    /// <param name="next">Gives the state to go to. The same state changes nothing.</param>
    /// <param name="progress">Newer than that of the last checkpoint, if known.</param>
    public Task<MissionStatus> MoveAsync(string id, Func<MissionStatus, MissionState> next, MissionProgress? progress = null) =>
        database.WriteAsync(async sql =>
        {
            var status = await rows.LockAsync(sql, id);
            if (next(status) is var state && state != status.State)
            {
                await WriteStateAsync(sql, status with { State = state, Progress = progress ?? status.Progress });
            }

            return await rows.StatusAsync(sql, id);
        });

    /// <summary>Starts a new epoch of a running mission. From then on, the writes of every earlier epoch fail.</summary>
    /// <param name="owner">Names the activation that claims it.</param>
    /// <param name="renewal">Whether to claim it only if no other activation has since this one did.</param>
    /// <exception cref="SupersededException">The mission is not running, or another activation has it.</exception>
    public async Task<Lease> ClaimAsync(string id, string silo, string owner, bool renewal) =>
        await database.WriteAsync(sql => sql.QueryAsync(
        $"""
        UPDATE missions SET epoch = epoch + 1, owner = {owner}, silo = {silo}
        WHERE id = {id} AND state = {MissionRows.NameOf(MissionState.Running)} AND (owner = {owner} OR NOT {renewal})
        RETURNING epoch
        """,
        row => row.GetInt64(0))) is [var epoch]
        ? new Lease(database, id, epoch)
        : throw new SupersededException();

    /// <summary>Ends a mission with its result, or else with its failure.</summary>
    public Task FinishAsync(Lease lease, MissionProgress? progress, MissionResult? result, MissionFailure? failure) =>
        lease.WriteAsync(async sql =>
    {
        var status = await rows.StatusAsync(sql, lease.MissionId);
        var state = result is null ? MissionState.Failed : MissionState.Completed;
        await WriteStateAsync(sql, status with { State = state, Progress = progress ?? status.Progress });
        await (result is null
            ? sql.ExecuteAsync($"UPDATE missions SET failure = {codec.Encode(failure)} WHERE id = {status.Id}")
            : rows.AddRecordAsync(sql, status.Id, MissionRows.Result, result));
    });

    public Task DeleteAsync(string id) => database.WriteAsync(async sql => (await rows.LockAsync(sql, id)).HasEnded
        ? await sql.ExecuteAsync($"DELETE FROM missions WHERE id = {id}")
        : throw new RefusedException(Refusal.Conflict, "The mission has not ended. Cancel it first."));

    /// <summary>The slot of a batch that was journalled, if it is still remembered.</summary>
    public Task<int?> FindBatchAsync(string id, string batchId, MissionInput input) =>
        database.ReadAsync(async sql => (await JournalRows.FindAsync(sql, id, batchId, codec.Encode(input)))?.Acknowledged);

    public Task<List<MissionFrame>> ReadHistoryAsync(string id) => database.ReadAsync(sql =>
        sql.QueryAsync(
            $"SELECT frame FROM history WHERE mission = {id} ORDER BY slot", row => codec.Decode<MissionFrame>(row, 0)!));

    // A mission's UAVs go back in the transaction that ends it, so no crash can leave them booked or free them early.
    private async Task WriteStateAsync(Sql sql, MissionStatus status)
    {
        var (id, state) = (status.Id, MissionRows.NameOf(status.State));
        await sql.ExecuteAsync(
            $"UPDATE missions SET state = {state}, epoch = epoch + 1, progress = {codec.Encode(status.Progress)} WHERE id = {id}");
        if (status.HasEnded)
        {
            await sql.ExecuteAsync(
                $"UPDATE missions SET ended_ms = {options.Value.Time.GetUtcNow().ToUnixTimeMilliseconds()}, waiting_for = NULL WHERE id = {id}");
            await sql.ExecuteAsync($"DELETE FROM checkpoint_parts WHERE mission = {id}");
            await sql.ExecuteAsync($"DELETE FROM script_pages WHERE mission = {id}");
            await JournalRows.TrimAsync(sql, id, beforeSlot: int.MaxValue);
            await fleets.ReleaseAsync(sql, status);
        }
    }
}

internal sealed record ScheduledInputPage(int Number, ScheduledInput[] Inputs);
