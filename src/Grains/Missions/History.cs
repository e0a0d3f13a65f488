using System.Numerics;
using Fleet.Planning.Missions;
using Fleet.Storage.Rows;

namespace Fleet.Grains.Missions;

/// <summary>
/// The views kept for replay: those of every nth slot, and of the last. The stride n is a power of two that grows with the
/// mission's length and with the number of missions on the silo. Views are stored with checkpoints, and those that a larger
/// stride leaves out are deleted then.
/// </summary>
internal sealed class History(MissionServices services)
{
    // Views cost more to store than slots do to play. A silo with more missions keeps about as many views as this many would.
    private const int MissionsAtFullRate = 32;

    // Views are encoded at once. Each waits seconds for its checkpoint, and the collector would keep copying its objects.
    private readonly List<EncodedView> _unsaved = [];
    private int _stride = 1;

    /// <summary>The views that no checkpoint has stored yet.</summary>
    public IEnumerable<MissionFrame> Unsaved => _unsaved.Select(view => services.Codec.Decode<MissionFrame>(view.Frame));

    /// <summary>Widens the stride if it must, and says whether the view of a slot is to be kept.</summary>
    /// <param name="slots">How many slots the mission will take, where that is known.</param>
    public bool WantsView(int slot, int? slots)
    {
        var maxViews = services.Options.HistoryViews;
        if (maxViews <= 0)
        {
            return false;
        }

        var furthestSlot = slots is null ? slot : Math.Max(slot, slots.Value - 1);
        WidenStrideTo((uint)(furthestSlot / maxViews) + 1);
        if (slot % _stride == 0)
        {
            // Counting takes every lock of the dictionary, so it is not done in each slot.
            WidenStrideTo((uint)services.RunningHere.Count / MissionsAtFullRate);
        }

        var isLastSlot = slots == slot + 1;
        return slot % _stride == 0 || isLastSlot;
    }

    public void Add(MissionFrame view)
    {
        _unsaved.RemoveAll(kept => kept.Slot % _stride != 0);
        _unsaved.Add(new EncodedView(view.Slot, services.Codec.Encode(view)));
    }

    /// <summary>Returns a copy of what there is to store. Call <see cref="MarkSaved"/> once it has been committed.</summary>
    public HistoryUpdate PendingUpdate() => new([.. _unsaved], _stride);

    public void MarkSaved(int beforeSlot) => _unsaved.RemoveAll(view => view.Slot < beforeSlot);

    private void WidenStrideTo(uint minStride) => _stride = Math.Max(_stride, (int)BitOperations.RoundUpToPowerOf2(minStride));
}
