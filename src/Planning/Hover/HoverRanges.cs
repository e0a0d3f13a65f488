namespace Fleet.Planning.Hover;

/// <summary>The ranges outside which the hover model means nothing. Values go by their names in a scenario.</summary>
internal static class HoverRanges
{
    /// <exception cref="ArgumentException">Names the first value that is out of range.</exception>
    public static void Check(HoverMission mission)
    {
        Require(mission.ChoosePoints is null or > 0, "hoverPoints.choose must be at least 1.");
        Require(mission.Points.IsEmpty == mission.ChoosePoints.HasValue, "hoverPoints needs either points or choose: N.");
        Require(mission.Points.All(point => double.IsFinite(point.Place.LengthM)), "Every hover point needs a finite place.");
        AtLeastZero(mission.Weights.Battery, "weights.battery");
        AtLeastZero(mission.Weights.Hover, "weights.hover");
        AboveZero(mission.Radio.BandwidthHz, "radio.bandwidthHz");
        AboveZero(mission.Radio.TransmitPowerW, "radio.transmitPowerW");
        AboveZero(mission.Radio.GainAt1m, "radio.gainAt1mDb, as a ratio,");
        AboveZero(mission.Radio.NoiseW, "radio.noiseDbm, in watts,");
        Check(mission.Uav);

        var ids = new HashSet<string>(mission.Devices.Length);
        foreach (var device in mission.Devices)
        {
            if ((ids.Add(device.Id) ? FaultOf(device) : "its id is used twice") is { } fault)
            {
                throw new ArgumentException($"Device {device.Id}: {fault}.");
            }
        }
    }

    private static void Check(HoverUav uav)
    {
        AboveZero(uav.AltitudeM, "uav.altitudeM");
        AtLeastZero(uav.HoverPowerW, "uav.hoverPowerW");
        AboveZero(uav.ChargePowerW, "uav.chargePowerW");
        AboveZero(uav.MaxCpuHz, "uav.maxCpuHz");
        AtLeastZero(uav.CpuCapacitance, "uav.cpuCapacitance");
        AtLeastZero(uav.BatteryWh ?? 0, "uav.batteryWh");
        Require(double.IsFinite(uav.Start?.LengthM ?? 0), "The UAV's start needs a finite place.");
        Require(uav.Airframe.CanHover, $"uav.airframe: {uav.Airframe.Name} cannot hover.");
    }

    private static string? FaultOf(HoverDevice device) => device switch
    {
        _ when !double.IsFinite(device.Place.LengthM) => "its place must be finite",
        { DataBytes: not (>= 0 and < double.PositiveInfinity) } => "dataKB must be 0 or more",
        { Cycles: not (>= 0 and < double.PositiveInfinity) } => "cycles must be 0 or more",
        { DeadlineS: not (null or >= 0) } => "deadlineS must be 0 or more",
        { HarvestEfficiency: not (> 0 and <= 1) } => "harvestEfficiency must be above 0 and at most 1",
        _ => null,
    };

    private static void AboveZero(double value, string name) =>
        Require(value > 0 && double.IsFinite(value), $"{name} must be above 0, not {value}.");

    private static void AtLeastZero(double value, string name) =>
        Require(value >= 0 && double.IsFinite(value), $"{name} must be 0 or more, not {value}.");

    private static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new ArgumentException(message);
        }
    }
}
