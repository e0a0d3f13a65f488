using Fleet.Planning.Missions;

namespace Fleet.Storage.Rows;

/// <summary>A run of a mission's scheduled inputs, in order of slot. Pages are numbered from 0.</summary>
internal sealed record ScheduledInputPage(int Number, ScheduledInput[] Inputs);

/// <summary>The table <c>script_pages</c>, inside one transaction. It holds the inputs that are known before the start.</summary>
internal sealed class ScheduledInputRows(Sql sql, RecordCodec codec)
{
    /// <summary>Stores a page, unless the mission already has one with that number.</summary>
    /// <param name="inputs">At least one, in order of slot.</param>
    public Task AddPageAsync(string missionId, int page, ScheduledInput[] inputs) => sql.ExecuteAsync($"""
        INSERT INTO script_pages (mission, page, last_slot, inputs)
        VALUES ({missionId}, {page}, {inputs[^1].Slot}, {codec.Encode(inputs)})
        ON CONFLICT DO NOTHING
        """);

    /// <summary>
    /// Reads the first page after <paramref name="afterPage"/> that has an input at or after <paramref name="fromSlot"/>.
    /// </summary>
    /// <returns>Null if there is none.</returns>
    public Task<ScheduledInputPage?> FindNextPageAsync(string missionId, int afterPage, int fromSlot) =>
        sql.QuerySingleOrDefaultAsync(
            $"""
            SELECT page, inputs FROM script_pages WHERE mission = {missionId} AND page > {afterPage} AND last_slot >= {fromSlot}
            ORDER BY page LIMIT 1
            """,
            row => new ScheduledInputPage(row.GetInt32(0), row.GetRecord<ScheduledInput[]>(1, codec)));

    public Task DeleteAllAsync(string missionId) => sql.ExecuteAsync($"DELETE FROM script_pages WHERE mission = {missionId}");
}
