using Fleet.Contracts;
using Fleet.Planning.Missions;
using Fleet.Storage;
using Microsoft.Extensions.Options;

namespace Fleet.Grains.Missions;

/// <summary>Stores new missions, as far as the service has room for them.</summary>
internal sealed class MissionIntake(Database database, MissionRows rows, RecordCodec codec, IOptions<MissionOptions> options)
{
    public Task CreateAsync(string id, Submission submission) => database.WriteAsync(async sql =>
    {
        // Taking the number locks the service's row, so missions are admitted one at a time.
        var number = (await sql.QueryAsync(
            $"UPDATE service SET submissions = submissions + 1 RETURNING submissions", row => row.GetInt64(0)))[0];
        if (await sql.QueryAsync($"SELECT request_hash FROM missions WHERE id = {id}", row => row.GetString(0)) is [var earlier])
        {
            return earlier == submission.RequestHash
                ? false
                : throw new RefusedException(Refusal.Conflict, "That Idempotency-Key was used for a different request.");
        }

        var mission = submission.Mission;
        await AdmitAsync(sql, mission.Load, submission.Fleet);
        await sql.ExecuteAsync($"""
            INSERT INTO missions (id, number, kind, name, fleet, state, load, request_hash, progress, created_ms)
            VALUES ({id}, {number}, {mission.Kind}, {mission.Name.Replace('\0', ' ')}, {submission.Fleet},
                {MissionRows.NameOf(MissionState.Draft)}, {mission.Load}, {submission.RequestHash},
                {codec.Encode(new MissionProgress())}, {options.Value.Time.GetUtcNow().ToUnixTimeMilliseconds()})
            """);
        await rows.AddRecordAsync(sql, id, MissionRows.Definition, submission);
        if (mission.Outline() is var outline && !ReferenceEquals(outline, mission))
        {
            await rows.AddRecordAsync(sql, id, MissionRows.Outline, outline);
        }

        return true;
    });

    /// <summary>Does nothing once the mission has started: it then has its whole script, and this is a repeat.</summary>
    public Task AddScheduledInputsAsync(string id, int page, ScheduledInput[] inputs) => database.WriteAsync(async sql =>
        (await rows.LockAsync(sql, id)).State == MissionState.Draft && await sql.ExecuteAsync($"""
            INSERT INTO script_pages (mission, page, last_slot, inputs) VALUES ({id}, {page}, {inputs[^1].Slot}, {codec.Encode(inputs)})
            ON CONFLICT DO NOTHING
            """) > 0);

    private async Task AdmitAsync(Sql sql, long load, string? fleet)
    {
        var limits = options.Value;
        if (load > limits.MaxLoad)
        {
            throw new RefusedException(
                Refusal.TooLarge, $"The mission has a load of {load:N0}, and this service takes at most {limits.MaxLoad:N0}.");
        }

        if (fleet is not null)
        {
            await FleetRows.LockAsync(sql, fleet);
        }

        var (count, admitted) = (await sql.QueryAsync(
            $"SELECT COUNT(*), CAST(COALESCE(SUM(load), 0) AS BIGINT) FROM missions WHERE ended_ms IS NULL", row =>
                (row.GetInt64(0), row.GetInt64(1))))[0];
        if (count >= limits.MaxUnfinishedMissions || admitted + load > limits.MaxLoad)
        {
            throw new RefusedException(
                Refusal.Busy, "The service has as many unfinished missions as it can hold. Try again when some have ended.");
        }
    }
}
