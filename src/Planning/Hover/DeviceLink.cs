using Fleet.Planning.Geometry;
using Fleet.Planning.Radio;

namespace Fleet.Planning.Hover;

/// <summary>What one device can harvest and send while the UAV hovers at one place.</summary>
/// <param name="HarvestPowerW">What the device stores while the UAV charges it.</param>
[GenerateSerializer, Immutable, Alias("device-link")]
internal readonly record struct DeviceLink(
    [property: Id(0)] double HarvestPowerW,
    [property: Id(1)] double UploadBytesPerS,
    [property: Id(2)] double TransmitPowerW)
{
    /// <summary>Energy summed slot by slot may fall short of the plan's by this share, from rounding alone.</summary>
    public const double RoundingShare = 1e-9;

    /// <summary>The energy that the device spends on each byte that it uploads.</summary>
    public double JPerByte => TransmitPowerW / UploadBytesPerS;

    /// <summary>How long an upload takes. An empty one takes no time, even on a link that carries nothing.</summary>
    public double UploadS(double bytes) => bytes == 0 ? 0 : bytes / UploadBytesPerS;

    /// <summary>The shortest charge that pays for an upload.</summary>
    public double ChargeS(double bytes) => bytes == 0 ? 0 : bytes * JPerByte / HarvestPowerW;

    /// <summary>How much the device can upload in all, given all that it has harvested.</summary>
    public double BytesPaidBy(double harvestedJ) => harvestedJ * (1 + RoundingShare) / JPerByte;
}

/// <summary>The radio channel between the UAV and the ground, with the decibels worked out once.</summary>
internal readonly struct HoverChannel(RadioLink radio, HoverUav uav)
{
    private readonly RateCurve _rates = radio.Rates;
    private readonly double _chargeAt1mW = radio.GainAt1m * uav.ChargePowerW;

    /// <summary>The link of a device while the UAV hovers above the given place.</summary>
    public DeviceLink Link(HoverDevice device, Point hoverPlace)
    {
        var squaredDistanceM2 = device.Place.SquaredDistanceTo(hoverPlace) + (uav.AltitudeM * uav.AltitudeM);
        return new DeviceLink(
            HarvestPowerW: device.HarvestEfficiency * _chargeAt1mW / squaredDistanceM2,
            UploadBytesPerS: _rates.BytesPerS(squaredDistanceM2),
            radio.TransmitPowerW);
    }

    /// <summary>How long it takes to charge a device and to receive all of its data, from above the given place.</summary>
    public double RadioS(HoverDevice device, Point hoverPlace)
    {
        var link = Link(device, hoverPlace);
        return link.ChargeS(device.DataBytes) + link.UploadS(device.DataBytes);
    }
}
