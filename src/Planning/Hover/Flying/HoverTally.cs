namespace Fleet.Planning.Hover.Flying;

/// <summary>What the devices themselves have reported so far. A plan becomes the result only if this bears it out.</summary>
[GenerateSerializer, Immutable, Alias("hover-tally")]
internal sealed record HoverTally
{
    // Slots cut a turn into pieces, whose sum rounds differently.
    private const double RoundingShare = 1e-6;

    [Id(0)]
    public double AnnouncedBytes { get; init; }

    [Id(1)]
    public double UploadedBytes { get; init; }

    [Id(2)]
    public double HarvestedJ { get; init; }

    [Id(3)]
    public int EmptiedDevices { get; init; }

    /// <summary>What has left the UAV's battery so far.</summary>
    [Id(4)]
    public double DrainedJ { get; init; }

    public HoverTally Heard(DeviceState announced) => this with { AnnouncedBytes = AnnouncedBytes + announced.LeftBytes };

    /// <exception cref="InvalidOperationException">The device's turn is over, and it still holds data.</exception>
    public HoverTally Served(HoverDevice device, DeviceContact contact, DeviceReceipt receipt) =>
        contact.IsLast && receipt.LeftBytes > RoundingShare * device.DataBytes
            ? throw new InvalidOperationException(
                $"Device {device.Id} still holds {receipt.LeftBytes:G6} of its {device.DataBytes:G6} bytes at the end of its turn.")
            : this with
            {
                UploadedBytes = UploadedBytes + receipt.SentBytes,
                HarvestedJ = HarvestedJ + receipt.HarvestedJ,
                EmptiedDevices = EmptiedDevices + (contact.IsLast ? 1 : 0),
            };

    /// <exception cref="InvalidOperationException">The devices did less than the plan says.</exception>
    public HoverResult Confirm(HoverMission mission, HoverResult plan) =>
        EmptiedDevices == mission.Devices.Length
        && Math.Abs(UploadedBytes - AnnouncedBytes) <= RoundingShare * AnnouncedBytes
        && HarvestedJ >= (1 - RoundingShare) * plan.Energy.HarvestedJ
            ? plan
            : throw new InvalidOperationException(
                $"{EmptiedDevices} of {mission.Devices.Length} devices sent {UploadedBytes:G9} of the {AnnouncedBytes:G9} bytes "
                + $"that they announced, on {HarvestedJ:G9} of the planned {plan.Energy.HarvestedJ:G9} J.");
}
