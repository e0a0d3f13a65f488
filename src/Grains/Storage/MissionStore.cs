using Fleet.Contracts;
using Fleet.Planning.Missions;

namespace Fleet.Grains.Storage;

/// <summary>What a mission was given when it was created.</summary>
[GenerateSerializer, Immutable, Alias("mission-definition")]
internal sealed record MissionDefinition([property: Id(0)] Mission Mission, [property: Id(1)] bool Recorded);

/// <summary>The stored missions: their definitions, scripts and status.</summary>
internal sealed class MissionStore(Database database, RecordCodec codec)
{
    public Task CreateAsync(string id, MissionDefinition definition) => database.WriteAsync(sql => sql.ExecuteAsync($"""
        INSERT INTO missions (id, state, status, definition)
        VALUES ({id}, {Name(MissionState.Draft)}, {codec.Encode(new MissionStatus(MissionState.Draft, 0))}, {codec.Encode(definition)})
        ON CONFLICT DO NOTHING
        """));

    public Task AddScriptAsync(string id, int page, ScriptedInput[] inputs) => database.WriteAsync(sql => sql.ExecuteAsync($"""
        INSERT INTO script_pages (mission, page, last_slot, inputs) VALUES ({id}, {page}, {inputs[^1].Slot}, {codec.Encode(inputs)})
        ON CONFLICT DO NOTHING
        """));

    /// <summary>The first page after a given one that reaches a slot, or null if there is none.</summary>
    public async Task<ScriptPage?> ReadScriptAsync(string id, int afterPage, int slot) => (await database.ReadAsync(sql => sql.QueryAsync(
        $"SELECT page, inputs FROM script_pages WHERE mission = {id} AND page > {afterPage} AND last_slot >= {slot} ORDER BY page LIMIT 1",
        row => new ScriptPage(row.GetInt32(0), codec.Decode<ScriptedInput[]>(row.GetFieldValue<byte[]>(1)))))).SingleOrDefault();

    public Task<MissionStatus?> ReadStatusAsync(string id) => database.ReadAsync(sql => StatusAsync(sql, id));

    public async Task<MissionDefinition> ReadDefinitionAsync(string id) => (await database.ReadAsync(sql => sql.QueryAsync(
        $"SELECT definition FROM missions WHERE id = {id}", row => codec.Decode<MissionDefinition>(row.GetFieldValue<byte[]>(0))))).Single();

    /// <summary>Changes the status if the state is one of those given. That ends the epoch of whoever was running it.</summary>
    /// <returns>The status afterward, or null for an unknown mission.</returns>
    public Task<MissionStatus?> MoveAsync(string id, MissionState[] from, MissionStatus to) => database.WriteAsync(async sql =>
    {
        foreach (var state in from)
        {
            if (await sql.ExecuteAsync($"UPDATE missions SET epoch = epoch + 1 WHERE id = {id} AND state = {Name(state)}") > 0)
            {
                await SetStatusAsync(sql, id, to);
                return to;
            }
        }

        return await StatusAsync(sql, id);
    });

    /// <summary>Starts a new epoch of a running mission. From then on, the writes of every earlier epoch fail.</summary>
    /// <param name="owner">Names the activation that claims it.</param>
    /// <param name="renewal">Whether to claim it only if no other activation has since this one did.</param>
    /// <exception cref="SupersededException">The mission is not running, or another activation has it.</exception>
    public async Task<Lease> ClaimAsync(string id, string owner, bool renewal) => await database.WriteAsync(sql => sql.QueryAsync(
        $"""
        UPDATE missions SET epoch = epoch + 1, owner = {owner}
        WHERE id = {id} AND state = {Name(MissionState.Running)} AND (owner = {owner} OR NOT {renewal})
        RETURNING epoch
        """,
        row => row.GetInt64(0))) is [var epoch]
        ? new Lease(database, id, epoch)
        : throw new SupersededException();

    public Task FinishAsync(Lease lease, MissionStatus status) => lease.WriteAsync(sql => SetStatusAsync(sql, lease.MissionId, status));

    private static string Name(MissionState state) => state.ToString().ToLowerInvariant();

    private async Task<MissionStatus?> StatusAsync(Sql sql, string id) => (await sql.QueryAsync(
        $"SELECT status FROM missions WHERE id = {id}", row => codec.Decode<MissionStatus>(row.GetFieldValue<byte[]>(0)))).SingleOrDefault();

    private async Task SetStatusAsync(Sql sql, string id, MissionStatus status)
    {
        await sql.ExecuteAsync($"UPDATE missions SET state = {Name(status.State)}, status = {codec.Encode(status)} WHERE id = {id}");
        if (status.HasEnded)
        {
            await sql.ExecuteAsync($"DELETE FROM checkpoint_parts WHERE mission = {id}");
        }
    }
}

internal sealed record ScriptPage(int Number, ScriptedInput[] Inputs);
