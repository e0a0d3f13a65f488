namespace Fleet.Planning.Hover;

/// <summary>
/// Checks that a mission's values are within the ranges that the hover model needs. Messages call a value by its name in a
/// scenario.
/// </summary>
internal static class HoverValidation
{
    /// <exception cref="ArgumentException">Names the first value that is out of range.</exception>
    public static void Check(HoverMission mission)
    {
        Require(mission.ChoosePoints is null or > 0, "hoverPoints.choose must be at least 1.");
        Require(mission.Points.IsEmpty == mission.ChoosePoints.HasValue, "hoverPoints needs either points or choose: N.");
        Require(mission.Points.All(point => double.IsFinite(point.Place.LengthM)), "Every hover point needs a finite place.");
        RequireNonNegative(mission.Weights.Battery, "weights.battery");
        RequireNonNegative(mission.Weights.Hover, "weights.hover");
        RequirePositive(mission.Radio.BandwidthHz, "radio.bandwidthHz");
        RequirePositive(mission.Radio.TransmitPowerW, "radio.transmitPowerW");
        RequirePositive(mission.Radio.GainAt1m, "radio.gainAt1mDb, as a ratio,");
        RequirePositive(mission.Radio.NoiseW, "radio.noiseDbm, in watts,");
        CheckUav(mission.Uav);
        CheckDevices(mission);
    }

    private static void CheckDevices(HoverMission mission)
    {
        var ids = new HashSet<string>(mission.Devices.Length);
        foreach (var device in mission.Devices)
        {
            var isNewId = ids.Add(device.Id);
            var fault = isNewId ? FaultOf(device) : "its id is used twice";
            if (fault is not null)
            {
                throw new ArgumentException($"Device {device.Id}: {fault}.");
            }
        }
    }

    private static void CheckUav(HoverUav uav)
    {
        RequirePositive(uav.AltitudeM, "uav.altitudeM");
        RequireNonNegative(uav.HoverPowerW, "uav.hoverPowerW");
        RequirePositive(uav.ChargePowerW, "uav.chargePowerW");
        RequirePositive(uav.MaxCpuHz, "uav.maxCpuHz");
        RequireNonNegative(uav.CpuCapacitance, "uav.cpuCapacitance");
        RequireNonNegative(uav.BatteryWh ?? 0, "uav.batteryWh");
        Require(
            uav.TransitAltitudeM is not { } transitM || (transitM >= uav.AltitudeM && double.IsFinite(transitM)),
            $"uav.transitAltitudeM must be at least uav.altitudeM, not {uav.TransitAltitudeM}.");
        Require(double.IsFinite(uav.Start?.LengthM ?? 0), "The UAV's start needs a finite place.");
        Require(uav.Airframe.CanHover, $"uav.airframe: {uav.Airframe.Name} cannot hover.");
    }

    // Null if the device is valid. The patterns are negated so that NaN fails them too.
    private static string? FaultOf(HoverDevice device) => device switch
    {
        _ when !double.IsFinite(device.Place.LengthM) => "its place must be finite",
        { DataBytes: not (>= 0 and < double.PositiveInfinity) } => "dataKB must be 0 or more",
        { Cycles: not (>= 0 and < double.PositiveInfinity) } => "cycles must be 0 or more",
        { DeadlineS: not (null or >= 0) } => "deadlineS must be 0 or more",
        { HarvestEfficiency: not (> 0 and <= 1) } => "harvestEfficiency must be above 0 and at most 1",
        _ => null,
    };

    private static void RequirePositive(double value, string name) =>
        Require(value > 0 && double.IsFinite(value), $"{name} must be above 0, not {value}.");

    private static void RequireNonNegative(double value, string name) =>
        Require(value >= 0 && double.IsFinite(value), $"{name} must be 0 or more, not {value}.");

    private static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new ArgumentException(message);
        }
    }
}
