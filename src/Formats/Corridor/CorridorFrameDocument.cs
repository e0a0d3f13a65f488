using Fleet.Formats.Results;
using Fleet.Planning.Corridor.Flying;
using Fleet.Planning.Flight;

namespace Fleet.Formats.Corridor;

/// <summary>The UAV of a corridor mission at the end of a slot.</summary>
internal sealed record CorridorFrameDocument(
    double PositionM, double AltitudeM, double SpeedMps, double EnergyJ, double? BatteryWh, string[] Uploading,
    CorridorSetpoint? Setpoint)
    : FrameDocument
{
    public static CorridorFrameDocument From(CorridorFrame frame) => new(
        frame.PositionM, frame.AltitudeM, frame.SpeedMps, frame.EnergyJ, frame.BatteryJ / Energy.JPerWh, frame.Uploading,
        frame.Setpoint)
    {
        TimeS = frame.TimeS,
    };
}
