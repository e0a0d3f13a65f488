using System.Numerics;
using Fleet.Grains.Storage;
using Fleet.Planning.Missions;

namespace Fleet.Grains.Missions;

/// <summary>
/// Views kept for replay: those of every nth slot, where n is a power of two that grows with the mission.
/// They are stored with checkpoints, and those that a larger n leaves out are deleted then.
/// </summary>
internal sealed class History(RecordCodec codec, int mostViews)
{
    // Encoded at once: a view waits seconds for its checkpoint, and as objects the collector would copy it again and again.
    private readonly List<(int Slot, byte[] Frame)> _unsaved = [];
    private int _stride = 1;

    public IEnumerable<MissionFrame> Unsaved => _unsaved.Select(view => codec.Decode<MissionFrame>(view.Frame));

    /// <param name="slots">How many slots the mission will take, where that is known.</param>
    public bool Wants(int slot, int? slots)
    {
        if (mostViews == 0)
        {
            return false;
        }

        _stride = Math.Max(_stride, (int)BitOperations.RoundUpToPowerOf2((uint)(Math.Max(slot, slots - 1 ?? 0) / mostViews) + 1));
        return slot % _stride == 0 || slot == slots - 1;
    }

    public void Add(MissionFrame view)
    {
        _unsaved.RemoveAll(kept => kept.Slot % _stride != 0);
        _unsaved.Add((view.Slot, codec.Encode(view)));
    }

    /// <summary>The statements that store the views so far. Call <see cref="Saved"/> once they have been committed.</summary>
    public Func<Sql, Task> Saving(string missionId)
    {
        var (views, stride) = (_unsaved.ToArray(), _stride);
        return async sql =>
        {
            await sql.ExecuteAsync($"DELETE FROM history WHERE mission = {missionId} AND slot % {stride} <> 0");
            foreach (var view in views)
            {
                await sql.ExecuteAsync($"""
                    INSERT INTO history (mission, slot, frame) VALUES ({missionId}, {view.Slot}, {view.Frame})
                    ON CONFLICT (mission, slot) DO UPDATE SET frame = excluded.frame
                    """);
            }
        };
    }

    public void Saved(int beforeSlot) => _unsaved.RemoveAll(view => view.Slot < beforeSlot);
}
