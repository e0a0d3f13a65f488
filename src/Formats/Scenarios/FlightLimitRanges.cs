namespace Fleet.Formats.Scenarios;

/// <summary>The ranges of the fields that stand beside an airframe in every kind of scenario.</summary>
internal static class FlightLimitRanges
{
    public const double MinAccelerationMps2 = 0.01;
    public const double MaxAccelerationMps2 = 1000;
    public const double MinClimbRateMps = 0.01;
    public const double MaxClimbRateMps = 100;
    public const double MaxClimbJPerM = 1e9;
    public const double MaxReserveShare = 0.95;
}
