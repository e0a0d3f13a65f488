using Fleet.Planning.Missions;

namespace Fleet.Storage.Rows;

/// <summary>One slot's view, as <see cref="RecordCodec"/> encodes a <see cref="MissionFrame"/>.</summary>
internal readonly record struct EncodedView(int Slot, byte[] Frame);

/// <summary>The views to add to a mission's stored history.</summary>
/// <param name="Stride">Of the views that are already stored, only those whose slot is a multiple of this stay.</param>
internal sealed record HistoryUpdate(EncodedView[] Views, int Stride);

/// <summary>The table <c>history</c>, inside one transaction. It holds the views that are kept for replay.</summary>
internal sealed class HistoryRows(Sql sql, RecordCodec codec)
{
    /// <summary>Lists a mission's stored views, in order of slot.</summary>
    public Task<List<MissionFrame>> ListAsync(string missionId) => sql.QueryAsync(
        $"SELECT frame FROM history WHERE mission = {missionId} ORDER BY slot", row => row.GetRecord<MissionFrame>(0, codec));

    /// <summary>Thins the stored views, and then stores the new ones. A new view replaces an old one of the same slot.</summary>
    public async Task UpdateAsync(string missionId, HistoryUpdate update)
    {
        await sql.ExecuteAsync($"DELETE FROM history WHERE mission = {missionId} AND slot % {update.Stride} <> 0");
        foreach (var view in update.Views)
        {
            await sql.ExecuteAsync($"""
                INSERT INTO history (mission, slot, frame) VALUES ({missionId}, {view.Slot}, {view.Frame})
                ON CONFLICT (mission, slot) DO UPDATE SET frame = excluded.frame
                """);
        }
    }
}
