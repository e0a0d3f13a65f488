using Fleet.Planning.Hover;
using Fleet.Planning.Hover.Flying;

namespace Fleet.Contracts.Hover;

/// <summary>The UAV of a hover mission.</summary>
[Alias("hover-uav-grain")]
internal interface IHoverUavGrain : IParticipantGrain
{
    /// <summary>Runs the scheduler. It is called once in each epoch.</summary>
    /// <returns>Null while the scheduler is still at work. Repeat the call with the same stamp.</returns>
    [Alias("plan")]
    Task<HoverResult?> PlanAsync(CallStamp stamp);

    /// <summary>Flies one slot of the plan, and returns the devices that the UAV charges and listens to in it.</summary>
    [Alias("fly")]
    Task<HoverStep> FlyAsync(CallStamp stamp);
}

/// <summary>A wirelessly powered ground device of a hover mission.</summary>
[Alias("device-grain")]
internal interface IDeviceGrain : IParticipantGrain
{
    /// <summary>Returns the data and energy that the device holds.</summary>
    [Alias("announce")]
    Task<DeviceState> AnnounceAsync(CallStamp stamp);

    /// <summary>Harvests energy, and then uploads as much as that energy pays for.</summary>
    [Alias("serve")]
    Task<DeviceReceipt> ServeAsync(CallStamp stamp, DeviceContact contact);
}
