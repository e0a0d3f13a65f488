using Fleet.Planning.Missions;
using Fleet.Planning.Offload;

namespace Fleet.Grains.Telemetry;

/// <summary>
/// Gives an offload mission's metrics without visiting its clients. The backlog is all the work ever asked for, less what is
/// done, granted or dropped. The work asked for is learnt from one overview of the clients, and then follows the inputs.
/// </summary>
/// <param name="isRestored">
/// Whether the epoch starts from a checkpoint, so that an overview must be asked for. A mission's first slot has one anyway,
/// for its history.
/// </param>
internal sealed class OffloadCounters(Dispatcher dispatcher, bool isRestored)
{
    // Null until the first overview.
    private double? _askedBytes;
    private int _requestCount;

    /// <summary>The figures as of the last slot counted. The backlog reads 0 until the first overview.</summary>
    public MissionReading Reading
    {
        get
        {
            var state = dispatcher.State;
            var energyJ = 0.0;
            var uavBytes = 0L;
            for (var uav = 0; uav < state.Uavs.Length; uav++)
            {
                energyJ += state.Uavs[uav].EnergyJ;
                uavBytes += state.ServerBytes[uav];
            }

            var servedBytes = state.ServerBytes.Sum();
            var baseStationBytes = servedBytes - uavBytes;
            var backlogBytes = _askedBytes is { } asked ? asked - servedBytes - state.LocalBytes - state.DroppedBytes : 0;
            return new MissionReading(energyJ, uavBytes, baseStationBytes, state.LocalBytes)
            {
                Requests = _requestCount,
                Grants = state.Grants.Length,
                BacklogBytes = backlogBytes,
            };
        }
    }

    /// <summary>Adds a view to a slot's request while the counters still need their overview of the clients.</summary>
    public FrameRequest Widen(FrameRequest request) =>
        isRestored && _askedBytes is null ? request with { View = true } : request;

    /// <summary>Counts a slot that the dispatcher has just settled.</summary>
    /// <param name="hasOverview">Whether the blocks were asked for an overview. They give none in the closing step.</param>
    public void CountSlot(IReadOnlyList<MissionInput> inputs, PlayedSlot played, bool hasOverview)
    {
        _requestCount = played.RequestCount;
        if (_askedBytes is { } askedBytes)
        {
            var newBytes = inputs.Count == 0 ? 0 : inputs.Sum(BytesAskedBy);
            _askedBytes = askedBytes + newBytes;
        }
        else if (hasOverview && dispatcher.Result is null)
        {
            // The clients have not yet heard of this slot's grants, so their backlog still includes that work.
            var state = dispatcher.State;
            var doneBytes = state.LocalBytes + state.ServerBytes.Sum() - state.Grants.Sum(grant => grant.Bytes);
            _askedBytes = doneBytes + state.DroppedBytes + played.Blocks.Sum(block => block.Overview.BacklogBytes);
        }
    }

    private static double BytesAskedBy(MissionInput input) => input switch
    {
        OffloadInput numbered => numbered.Work.Sum(task => (double)task.Bytes),
        LiveReport report => report.Requests.Sum(task => (double)task.Bytes),
        _ => 0,
    };
}
