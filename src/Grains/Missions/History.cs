using System.Numerics;
using Fleet.Planning.Missions;
using Fleet.Storage;

namespace Fleet.Grains.Missions;

/// <summary>
/// Views kept for replay: those of every nth slot, where n is a power of two that grows with the mission and the
/// silo's crowding. They are stored with checkpoints, and those that a larger n leaves out are deleted then.
/// </summary>
internal sealed class History(MissionServices services)
{
    // Views cost more to store than slots do to play. A silo with many missions keeps no more than this many would make.
    private const int MissionsAtFullRate = 32;

    // Encoded at once: a view waits seconds for its checkpoint, and as objects the collector would copy it again and again.
    private readonly List<(int Slot, byte[] Frame)> _unsaved = [];
    private int _stride = 1;

    public IEnumerable<MissionFrame> Unsaved => _unsaved.Select(view => services.Codec.Decode<MissionFrame>(view.Frame));

    /// <param name="slots">How many slots the mission will take, where that is known.</param>
    public bool Wants(int slot, int? slots)
    {
        if (services.Options.HistoryViews is not (> 0 and var mostViews))
        {
            return false;
        }

        _stride = Math.Max(_stride, (int)BitOperations.RoundUpToPowerOf2((uint)(Math.Max(slot, slots - 1 ?? 0) / mostViews) + 1));
        if (slot % _stride == 0)
        {
            // Counting takes every lock of the dictionary, so it is not done in each slot.
            _stride = Math.Max(
                _stride, (int)BitOperations.RoundUpToPowerOf2((uint)services.RunningHere.Count / MissionsAtFullRate));
        }

        return slot % _stride == 0 || slot == slots - 1;
    }

    public void Add(MissionFrame view)
    {
        _unsaved.RemoveAll(kept => kept.Slot % _stride != 0);
        _unsaved.Add((view.Slot, services.Codec.Encode(view)));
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
