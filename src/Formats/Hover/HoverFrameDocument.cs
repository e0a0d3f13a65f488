using Fleet.Formats.Results;
using Fleet.Planning.Hover.Flying;

namespace Fleet.Formats.Hover;

/// <summary>The UAV of a hover mission at the end of a slot.</summary>
internal sealed record HoverFrameDocument(
    double XM, double YM, double AltitudeM, double SpeedMps, double EnergyJ, string[] Charging, string[] Uploading,
    double UploadedKB)
    : FrameDocument
{
    public static HoverFrameDocument From(HoverFrame frame) => new(
        frame.Place.XM, frame.Place.YM, frame.AltitudeM, frame.SpeedMps, frame.EnergyJ, frame.Charging, frame.Uploading,
        frame.UploadedBytes / DeviceDocument.BytesPerKB)
    {
        TimeS = frame.TimeS,
    };
}
