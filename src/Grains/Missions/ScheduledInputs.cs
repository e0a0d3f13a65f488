using Fleet.Planning.Missions;
using Fleet.Storage;
using Fleet.Storage.Rows;

namespace Fleet.Grains.Missions;

/// <summary>Reads a mission's scheduled inputs from storage as the slots need them, one page at a time.</summary>
internal sealed class ScheduledInputs(MissionStore store, string missionId)
{
    // This starts as an empty page before the first, and is null once the last has been used up.
    private ScheduledInputPage? _page = new(Number: -1, Inputs: []);
    private int _nextIndex;

    /// <summary>Adds a slot's inputs to a list, and skips those of earlier slots. Slots must be asked for in order.</summary>
    public async ValueTask TakeAsync(int slot, List<MissionInput> inputs)
    {
        while (_page is not null)
        {
            if (_nextIndex == _page.Inputs.Length)
            {
                _page = await store.ReadScheduledInputsAsync(missionId, afterPage: _page.Number, fromSlot: slot);
                _nextIndex = 0;
                continue;
            }

            var next = _page.Inputs[_nextIndex];
            if (next.Slot > slot)
            {
                return;
            }

            if (next.Slot == slot)
            {
                inputs.Add(next.Input);
            }

            _nextIndex++;
        }
    }
}
