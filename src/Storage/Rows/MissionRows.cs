using System.Data.Common;
using System.Runtime.CompilerServices;
using Fleet.Contracts;
using Fleet.Planning.Fleets;

namespace Fleet.Storage.Rows;

/// <summary>
/// The table <c>missions</c>, inside one transaction. The statuses that it gives have no result, and the progress that was
/// last stored.
/// </summary>
internal sealed class MissionRows(Sql sql, RecordCodec codec)
{
    private const string StatusColumns =
        "id, number, kind, name, fleet, state, progress, created_ms, ended_ms, crew, waiting_for, silo, failure";

    private static readonly string Draft = MissionState.Draft.LowerCaseName();
    private static readonly string Queued = MissionState.Queued.LowerCaseName();
    private static readonly string Running = MissionState.Running.LowerCaseName();

    /// <exception cref="RefusedException">There is no such mission.</exception>
    public async Task<MissionStatus> GetAsync(string id)
    {
        var found = await SelectAsync($"id = {id}");
        return found.SingleOrDefault() ?? throw RefusedException.NoSuch("mission");
    }

    /// <returns>Null if there is no such mission.</returns>
    public Task<string?> FindRequestHashAsync(string id) =>
        sql.QuerySingleOrDefaultAsync($"SELECT request_hash FROM missions WHERE id = {id}", row => row.GetString(0));

    /// <summary>Lists the missions numbered below <paramref name="beforeNumber"/>, newest first and without drafts.</summary>
    /// <param name="fleetId">Null for missions of any fleet or none.</param>
    /// <param name="state">Null for missions in any state.</param>
    public Task<List<MissionStatus>> ListAsync(string? fleetId, MissionState? state, long beforeNumber, int limit)
    {
        var stateName = state.GetValueOrDefault().LowerCaseName();
        return SelectAsync($"""
            number < {beforeNumber} AND state <> {Draft}
            AND ({fleetId is null} OR fleet = {fleetId ?? ""}) AND ({state is null} OR state = {stateName})
            ORDER BY number DESC LIMIT {limit}
            """);
    }

    /// <summary>Lists the front of a fleet's queue, oldest first.</summary>
    public Task<List<MissionStatus>> ListQueuedAsync(string fleetId, int limit) =>
        SelectAsync($"fleet = {fleetId} AND state = {Queued} ORDER BY number LIMIT {limit}");

    /// <summary>Lists a fleet's missions that have been assigned UAVs and have not ended.</summary>
    public Task<List<MissionStatus>> ListHoldingUavsAsync(string fleetId) =>
        SelectAsync($"fleet = {fleetId} AND ended_ms IS NULL AND crew IS NOT NULL");

    /// <summary>Lists the running missions, each with the silo that last claimed it. That is empty if none has.</summary>
    public Task<List<(string Id, string Silo)>> ListRunningAsync() => sql.QueryAsync(
        $"SELECT id, COALESCE(silo, '') FROM missions WHERE state = {Running}", row => (row.GetString(0), row.GetString(1)));

    /// <summary>Lists the ids of the fleets that have a queued mission.</summary>
    public Task<List<string>> ListFleetsWithQueueAsync() =>
        sql.QueryAsync($"SELECT DISTINCT fleet FROM missions WHERE state = {Queued}", row => row.GetString(0));

    /// <returns>The id of any one of the fleet's missions that has not ended, or null if all have.</returns>
    public Task<string?> FindUnfinishedAsync(string fleetId) => sql.QuerySingleOrDefaultAsync(
        $"SELECT id FROM missions WHERE fleet = {fleetId} AND ended_ms IS NULL LIMIT 1", row => row.GetString(0));

    /// <summary>Counts the missions that have not ended, drafts included, and adds up their load.</summary>
    public Task<(long Count, long Load)> SumUnfinishedAsync() => sql.QuerySingleAsync(
        $"SELECT COUNT(*), CAST(COALESCE(SUM(load), 0) AS BIGINT) FROM missions WHERE ended_ms IS NULL",
        row => (row.GetInt64(0), row.GetInt64(1)));

    /// <summary>Counts the missions in each state. A state that has none is left out.</summary>
    public async Task<Dictionary<MissionState, long>> CountByStateAsync()
    {
        var counts = await sql.QueryAsync(
            $"SELECT state, COUNT(*) FROM missions GROUP BY state", row => (row.GetEnum<MissionState>(0), row.GetInt64(1)));
        return counts.ToDictionary();
    }

    /// <summary>Reads the status, and locks the row against every other writer until the commit.</summary>
    /// <exception cref="RefusedException">There is no such mission.</exception>
    public async Task<MissionStatus> LockAsync(string id)
    {
        await sql.ExecuteAsync($"UPDATE missions SET epoch = epoch WHERE id = {id}");
        return await GetAsync(id);
    }

    /// <summary>Locks the row until the commit. Returns false if the mission is gone or is in another epoch.</summary>
    public async Task<bool> TryLockAtEpochAsync(string id, long epoch)
    {
        var locked = await sql.ExecuteAsync($"UPDATE missions SET epoch = epoch WHERE id = {id} AND epoch = {epoch}");
        return locked > 0;
    }

    /// <summary>Starts the next epoch of a running mission, as <see cref="MissionStore.ClaimAsync"/> describes.</summary>
    /// <returns>The new epoch, or null if the claim fails.</returns>
    public Task<long?> TryClaimAsync(string id, string silo, string owner, bool renewal) => sql.QuerySingleOrDefaultAsync(
        $"""
        UPDATE missions SET epoch = epoch + 1, owner = {owner}, silo = {silo}
        WHERE id = {id} AND state = {Running} AND (owner = {owner} OR NOT {renewal})
        RETURNING epoch
        """,
        row => (long?)row.GetInt64(0));

    public Task AddDraftAsync(string id, long number, Submission submission, DateTimeOffset createdAt)
    {
        var mission = submission.Mission;

        // PostgreSQL cannot store a NUL character in text.
        var name = mission.Name.Replace('\0', ' ');
        return sql.ExecuteAsync($"""
            INSERT INTO missions (id, number, kind, name, fleet, state, load, request_hash, progress, created_ms)
            VALUES ({id}, {number}, {mission.Kind}, {name}, {submission.Fleet}, {Draft}, {mission.Load},
                {submission.RequestHash}, {codec.Encode(new MissionProgress())}, {createdAt.ToUnixTimeMilliseconds()})
            """);
    }

    /// <summary>Stores a queued mission's UAVs and its next state. Returns false if it is no longer queued.</summary>
    public async Task<bool> TryAssignAsync(string id, UavAssignment assignment, MissionState state)
    {
        var assigned = await sql.ExecuteAsync($"""
            UPDATE missions SET state = {state.LowerCaseName()}, crew = {codec.Encode(assignment)}, waiting_for = NULL
            WHERE id = {id} AND state = {Queued}
            """);
        return assigned > 0;
    }

    /// <summary>Stores why a mission has not started, unless it is no longer queued.</summary>
    public Task SetWaitingForAsync(string id, string waitingFor) =>
        sql.ExecuteAsync($"UPDATE missions SET waiting_for = {waitingFor} WHERE id = {id} AND state = {Queued}");

    /// <summary>Stores a new state and raises the epoch, so that whoever was running the mission can write no more.</summary>
    public Task SetStateAsync(string id, MissionState state, MissionProgress progress) => sql.ExecuteAsync($"""
        UPDATE missions SET state = {state.LowerCaseName()}, epoch = epoch + 1, progress = {codec.Encode(progress)}
        WHERE id = {id}
        """);

    public Task SetProgressAsync(string id, MissionProgress progress) =>
        sql.ExecuteAsync($"UPDATE missions SET progress = {codec.Encode(progress)} WHERE id = {id}");

    /// <summary>Stores when the mission ended, and clears what it was waiting for.</summary>
    public Task SetEndedAsync(string id, DateTimeOffset endedAt) => sql.ExecuteAsync(
        $"UPDATE missions SET ended_ms = {endedAt.ToUnixTimeMilliseconds()}, waiting_for = NULL WHERE id = {id}");

    public Task SetFailureAsync(string id, MissionFailure? failure) =>
        sql.ExecuteAsync($"UPDATE missions SET failure = {codec.Encode(failure)} WHERE id = {id}");

    /// <summary>Deletes the mission, and with it its rows in every other table.</summary>
    public Task DeleteAsync(string id) => sql.ExecuteAsync($"DELETE FROM missions WHERE id = {id}");

    /// <summary>
    /// Deletes up to <paramref name="limit"/> missions that ended before one Unix time, or are drafts created before another.
    /// </summary>
    public Task DeleteExpiredAsync(long endedBeforeMs, long draftedBeforeMs, int limit) => sql.ExecuteAsync($"""
        DELETE FROM missions WHERE id IN (
            SELECT id FROM missions WHERE ended_ms < {endedBeforeMs}
            UNION ALL
            SELECT id FROM missions WHERE state = {Draft} AND created_ms < {draftedBeforeMs}
            LIMIT {limit})
        """);

    /// <param name="clauses">What follows <c>WHERE</c>.</param>
    private Task<List<MissionStatus>> SelectAsync(FormattableString clauses)
    {
        var text = $"SELECT {StatusColumns} FROM missions WHERE {clauses.Format}";
        return sql.QueryAsync(FormattableStringFactory.Create(text, clauses.GetArguments()), ReadStatus);
    }

    private MissionStatus ReadStatus(DbDataReader row) => new()
    {
        Id = row.GetString(0),
        Number = row.GetInt64(1),
        Kind = row.GetString(2),
        Name = row.GetString(3),
        Fleet = row.GetStringOrNull(4),
        State = row.GetEnum<MissionState>(5),
        Progress = row.GetRecord<MissionProgress>(6, codec),
        CreatedAt = row.GetInstant(7),
        EndedAt = row.IsDBNull(8) ? null : row.GetInstant(8),
        Assignment = row.GetRecordOrNull<UavAssignment>(9, codec),
        WaitingFor = row.GetStringOrNull(10),
        Silo = row.GetStringOrNull(11),
        Failure = row.GetRecordOrNull<MissionFailure>(12, codec),
    };
}
