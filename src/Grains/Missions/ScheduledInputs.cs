using Fleet.Planning.Missions;

namespace Fleet.Grains.Missions;

/// <summary>Reads a mission's script from storage as the slots need it, one page at a time.</summary>
internal sealed class ScheduledInputs(MissionStore store, string missionId)
{
    private ScheduledInputPage? _page = new(-1, []);
    private int _next;

    /// <summary>Adds a slot's inputs to a list. Slots must be asked for in order.</summary>
    public async ValueTask TakeAsync(int slot, List<MissionInput> inputs)
    {
        while (_page is not null)
        {
            for (; _next < _page.Inputs.Length && _page.Inputs[_next].Slot <= slot; _next++)
            {
                if (_page.Inputs[_next].Slot == slot)
                {
                    inputs.Add(_page.Inputs[_next].Input);
                }
            }

            if (_next < _page.Inputs.Length)
            {
                return;
            }

            (_page, _next) = (await store.ReadScheduledInputsAsync(missionId, _page.Number, slot), 0);
        }
    }
}
