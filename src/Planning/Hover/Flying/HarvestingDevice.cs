using Fleet.Planning.Geometry;

namespace Fleet.Planning.Hover.Flying;

/// <summary>A device without a battery. It holds its data and what it has harvested, and sends only what that pays for.</summary>
/// <param name="mission">A mission whose only device is this one.</param>
/// <param name="saved">The state from a checkpoint, or null to start with all of the data and no energy.</param>
internal sealed class HarvestingDevice(HoverMission mission, DeviceState? saved)
{
    private readonly HoverDevice _device = mission.Devices.Single();
    private readonly HoverChannel _channel = new(mission.Radio, mission.Uav);

    public DeviceState State { get; private set; } =
        saved ?? new DeviceState(LeftBytes: mission.Devices.Single().DataBytes, HarvestedJ: 0, SpentJ: 0);

    /// <summary>
    /// Harvests for the contact's charge time, then sends as much as its upload time and the unspent energy allow.
    /// </summary>
    public DeviceReceipt Serve(DeviceContact contact)
    {
        var link = _channel.Link(_device, contact.UavPlace);
        var gainedJ = link.HarvestPowerW * contact.ChargeS;
        var harvestedJ = State.HarvestedJ + gainedJ;

        var sendableBytes = Math.Min(link.UploadBytesPerS * contact.UploadS, State.LeftBytes);
        var affordableBytes = link.BytesPaidBy(harvestedJ) - (State.SpentJ / link.JPerByte);
        var sentBytes = affordableBytes > 0 ? Math.Min(sendableBytes, affordableBytes) : 0;
        var spentJ = State.SpentJ + (link.TransmitPowerW * link.UploadS(sentBytes));

        State = new DeviceState(State.LeftBytes - sentBytes, harvestedJ, spentJ);
        return new DeviceReceipt(gainedJ, sentBytes, State.LeftBytes);
    }
}

/// <summary>The data that a device still holds, and all the energy that it has harvested and spent so far.</summary>
[GenerateSerializer, Immutable, Alias("device-state")]
internal sealed record DeviceState(
    [property: Id(0)] double LeftBytes, [property: Id(1)] double HarvestedJ, [property: Id(2)] double SpentJ);

/// <summary>
/// The part of a device's service that falls in one slot: the UAV charges it for a time, then listens for a time.
/// </summary>
/// <param name="Device">An index into the mission's devices.</param>
[GenerateSerializer, Immutable, Alias("device-contact")]
internal sealed record DeviceContact(
    [property: Id(0)] int Device,
    [property: Id(1)] Point UavPlace,
    [property: Id(2)] double ChargeS,
    [property: Id(3)] double UploadS)
{
    /// <summary>Whether the device's charge starts in this slot.</summary>
    [Id(4)]
    public bool IsFirst { get; init; }

    /// <summary>Whether the device's upload ends in this slot.</summary>
    [Id(5)]
    public bool IsLast { get; init; }
}

/// <summary>What a device harvested and sent in one contact, and what it still holds.</summary>
[GenerateSerializer, Immutable, Alias("device-receipt")]
internal sealed record DeviceReceipt(
    [property: Id(0)] double HarvestedJ,
    [property: Id(1)] double SentBytes,
    [property: Id(2)] double LeftBytes);
