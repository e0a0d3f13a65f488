namespace Fleet.Planning.Hover.Flying;

/// <summary>
/// The totals of what the devices have reported so far. A plan becomes the mission's result only if they agree with it.
/// </summary>
[GenerateSerializer, Immutable, Alias("hover-tally")]
internal sealed record HoverTally
{
    // Slots cut a service into pieces, whose sum rounds differently.
    private const double RoundingShare = 1e-6;

    /// <summary>The data that the devices said they held when their services began.</summary>
    [Id(0)]
    public double AnnouncedBytes { get; init; }

    [Id(1)]
    public double UploadedBytes { get; init; }

    [Id(2)]
    public double HarvestedJ { get; init; }

    /// <summary>How many devices have sent all of their data.</summary>
    [Id(3)]
    public int EmptiedDevices { get; init; }

    /// <summary>What has left the UAV's battery so far.</summary>
    [Id(4)]
    public double DrainedJ { get; init; }

    /// <summary>Adds the data that a device announces when its service begins.</summary>
    public HoverTally WithAnnouncement(DeviceState announced) =>
        this with { AnnouncedBytes = AnnouncedBytes + announced.LeftBytes };

    /// <summary>Adds what a device harvested and sent in one contact.</summary>
    /// <exception cref="InvalidOperationException">That was the device's last contact, and it still holds data.</exception>
    public HoverTally WithReceipt(HoverDevice device, DeviceContact contact, DeviceReceipt receipt)
    {
        if (contact.IsLast && receipt.LeftBytes > RoundingShare * device.DataBytes)
        {
            throw new InvalidOperationException(
                $"Device {device.Id} still holds {receipt.LeftBytes:G6} of its {device.DataBytes:G6} bytes "
                + "at the end of its turn.");
        }

        return this with
        {
            UploadedBytes = UploadedBytes + receipt.SentBytes,
            HarvestedJ = HarvestedJ + receipt.HarvestedJ,
            EmptiedDevices = EmptiedDevices + (contact.IsLast ? 1 : 0),
        };
    }

    /// <summary>Returns the plan, if every device has sent what it announced and the planned energy was harvested.</summary>
    /// <exception cref="InvalidOperationException">The devices did less than the plan says.</exception>
    public HoverResult Confirm(HoverMission mission, HoverResult plan)
    {
        var allEmptied = EmptiedDevices == mission.Devices.Length;
        var allUploaded = Math.Abs(UploadedBytes - AnnouncedBytes) <= RoundingShare * AnnouncedBytes;
        var allHarvested = HarvestedJ >= (1 - RoundingShare) * plan.Energy.HarvestedJ;
        if (allEmptied && allUploaded && allHarvested)
        {
            return plan;
        }

        throw new InvalidOperationException(
            $"{EmptiedDevices} of {mission.Devices.Length} devices sent {UploadedBytes:G9} of the {AnnouncedBytes:G9} bytes "
            + $"that they announced, on {HarvestedJ:G9} of the planned {plan.Energy.HarvestedJ:G9} J.");
    }
}
