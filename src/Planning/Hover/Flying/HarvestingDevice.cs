using Fleet.Planning.Geometry;

namespace Fleet.Planning.Hover.Flying;

/// <summary>A device without a battery. It holds its data and what it has harvested, and sends only what that pays for.</summary>
/// <param name="mission">With this device as its only one.</param>
internal sealed class HarvestingDevice(HoverMission mission, DeviceState? saved)
{
    private readonly HoverDevice _device = mission.Devices.Single();
    private readonly HoverChannel _channel = new(mission.Radio, mission.Uav);

    public DeviceState State { get; private set; } = saved ?? new DeviceState(mission.Devices.Single().DataBytes, 0, 0);

    public DeviceReceipt Serve(DeviceContact contact)
    {
        var link = _channel.Link(_device, contact.UavPlace);
        var gainedJ = link.HarvestPowerW * contact.ChargeS;
        var wantedBytes = Math.Min(link.UploadBytesPerS * contact.UploadS, State.LeftBytes);
        var paidBytes = link.BytesPaidBy(State.HarvestedJ + gainedJ) - (State.SpentJ / link.JPerByte);
        var sentBytes = paidBytes > 0 ? Math.Min(wantedBytes, paidBytes) : 0;
        State = new DeviceState(
            State.LeftBytes - sentBytes,
            State.HarvestedJ + gainedJ,
            State.SpentJ + (link.TransmitPowerW * link.UploadS(sentBytes)));
        return new DeviceReceipt(gainedJ, sentBytes, State.LeftBytes);
    }
}

[GenerateSerializer, Immutable, Alias("device-state")]
internal sealed record DeviceState(
    [property: Id(0)] double LeftBytes, [property: Id(1)] double HarvestedJ, [property: Id(2)] double SpentJ);

/// <summary>
/// One slot's part of the turn of <c>Devices[Device]</c>: the UAV charges it for a time, then listens for a time.
/// </summary>
[GenerateSerializer, Immutable, Alias("device-contact")]
internal sealed record DeviceContact(
    [property: Id(0)] int Device,
    [property: Id(1)] Point UavPlace,
    [property: Id(2)] double ChargeS,
    [property: Id(3)] double UploadS)
{
    [Id(4)]
    public bool IsFirst { get; init; }

    [Id(5)]
    public bool IsLast { get; init; }
}

/// <summary>What a device harvested and sent in one contact, and what it still holds.</summary>
[GenerateSerializer, Immutable, Alias("device-receipt")]
internal sealed record DeviceReceipt(
    [property: Id(0)] double HarvestedJ,
    [property: Id(1)] double SentBytes,
    [property: Id(2)] double LeftBytes);
