using Fleet.Contracts;
using Fleet.Contracts.Hover;
using Fleet.Grains.Participants;
using Fleet.Planning.Hover;
using Fleet.Planning.Hover.Flying;
using Fleet.Planning.Missions;
using Fleet.Storage;

namespace Fleet.Grains.Hover;

/// <summary>A ground device of a hover mission. It is active only while the UAV serves it.</summary>
[GrainType("device")]
internal sealed class DeviceGrain(RecordCodec codec) : ParticipantGrain<DeviceState>(codec), IDeviceGrain
{
    private HarvestingDevice _device = null!;

    public Task<DeviceState> AnnounceAsync(CallStamp stamp) => Once(stamp, () => _device.State);

    public Task<DeviceReceipt> ServeAsync(CallStamp stamp, DeviceContact contact) => Once(stamp, () => _device.Serve(contact));

    protected override void Join(Mission mission, int index, DeviceState? saved) =>
        _device = new HarvestingDevice((HoverMission)mission, saved);

    protected override DeviceState Save() => _device.State;
}
