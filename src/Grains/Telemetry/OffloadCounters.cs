using Fleet.Planning.Missions;
using Fleet.Planning.Offload;

namespace Fleet.Grains.Telemetry;

/// <summary>
/// Reads an offload mission without visiting its clients. The backlog is all the work ever asked for, less what is done,
/// granted or dropped. The first is learnt from one view of the crowd, and then follows the inputs.
/// </summary>
/// <param name="restored">Whether the epoch starts from a checkpoint. A mission's first slot is viewed anyway, for its
/// history.</param>
internal sealed class OffloadCounters(Dispatcher dispatcher, bool restored)
{
    private double? _askedBytes;
    private int _requests;

    public MissionReading Reading
    {
        get
        {
            var (state, energyJ, uavBytes) = (dispatcher.State, 0.0, 0L);
            for (var uav = 0; uav < state.Uavs.Length; uav++)
            {
                (energyJ, uavBytes) = (energyJ + state.Uavs[uav].EnergyJ, uavBytes + state.ServerBytes[uav]);
            }

            var servedBytes = state.ServerBytes.Sum();
            return new MissionReading(energyJ, uavBytes, servedBytes - uavBytes, state.LocalBytes)
            {
                Requests = _requests,
                Grants = state.Grants.Length,
                BacklogBytes = _askedBytes - servedBytes - state.LocalBytes - state.DroppedBytes ?? 0,
            };
        }
    }

    /// <summary>What to ask the clients for.</summary>
    public FrameRequest Widen(FrameRequest wish) => restored && _askedBytes is null ? wish with { View = true } : wish;

    /// <summary>Takes in a slot that the dispatcher has settled.</summary>
    public void Enter(IReadOnlyList<MissionInput> inputs, FrameRequest wish, BlockReport[] blocks, int requests)
    {
        _requests = requests;
        if (_askedBytes is not null)
        {
            _askedBytes += inputs.Count == 0 ? 0 : inputs.Sum(BytesAskedBy);
        }
        else if (Widen(wish).View && dispatcher.Result is null)
        {
            // The clients have not yet heard of this slot's grants.
            var state = dispatcher.State;
            var doneBytes = state.LocalBytes + state.ServerBytes.Sum() - state.Grants.Sum(grant => grant.Bytes);
            _askedBytes = doneBytes + state.DroppedBytes + blocks.Sum(block => block.Overview.BacklogBytes);
        }
    }

    private static double BytesAskedBy(MissionInput input) => input switch
    {
        OffloadInput numbered => numbered.Work.Sum(work => (double)work.Bytes),
        LiveReport report => report.Requests.Sum(request => (double)request.Bytes),
        _ => 0,
    };
}
