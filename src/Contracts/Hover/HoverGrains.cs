using Fleet.Planning.Hover;
using Fleet.Planning.Hover.Flying;

namespace Fleet.Contracts.Hover;

[Alias("hover-uav-grain")]
internal interface IHoverUavGrain : IParticipantGrain
{
    /// <summary>Runs the scheduler, once in each epoch. Null means that it is still at work: repeat the turn.</summary>
    [Alias("plan")]
    Task<HoverResult?> PlanAsync(CallStamp turn);

    /// <summary>It flies one slot of its plan, and says whom it charges and listens to.</summary>
    [Alias("fly")]
    Task<HoverStep> FlyAsync(CallStamp turn);
}

[Alias("device-grain")]
internal interface IDeviceGrain : IParticipantGrain
{
    /// <summary>It says what it holds.</summary>
    [Alias("announce")]
    Task<DeviceState> AnnounceAsync(CallStamp turn);

    /// <summary>It harvests, then uploads as much as its energy pays for.</summary>
    [Alias("serve")]
    Task<DeviceReceipt> ServeAsync(CallStamp turn, DeviceContact contact);
}
