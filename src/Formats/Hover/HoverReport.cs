using Fleet.Formats.Input;
using Fleet.Formats.Results;
using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;
using Fleet.Planning.Hover;

namespace Fleet.Formats.Hover;

/// <summary>The result of a hover mission.</summary>
internal sealed record HoverReport : ResultDocument
{
    public required double ObjectiveJ { get; init; }

    public required double LowerBoundJ { get; init; }

    public required double GapShare { get; init; }

    public required double HoverS { get; init; }

    public required double DurationS { get; init; }

    public required double DistanceM { get; init; }

    public required int DeviceCount { get; init; }

    /// <summary>All that the UAV spends: the four uses that follow.</summary>
    public required double EnergyJ { get; init; }

    public required double CpuJ { get; init; }

    public required double RadiatedJ { get; init; }

    public required double HoverJ { get; init; }

    public required double FlightJ { get; init; }

    public required double HarvestedJ { get; init; }

    public BatteryEntry? Battery { get; init; }

    public required StopEntry[] Stops { get; init; }

    public static HoverReport From(HoverMission mission, HoverResult result) => new()
    {
        ObjectiveJ = result.ObjectiveJ,
        LowerBoundJ = result.LowerBoundJ,
        GapShare = result.Gap,
        HoverS = result.HoverS,
        DurationS = result.DurationS,
        DistanceM = result.Tour.DistanceM,
        DeviceCount = mission.Devices.Length,
        EnergyJ = result.Energy.TotalJ,
        CpuJ = result.Energy.CpuJ,
        RadiatedJ = result.Energy.RadiatedJ,
        HoverJ = result.Energy.HoverJ,
        FlightJ = result.Energy.FlightJ,
        HarvestedJ = result.Energy.HarvestedJ,
        Battery = BatteryOf(mission.Uav, result),
        Stops = StopsOf(result, mission.Origin is { } origin ? new LocalPlane(origin) : null),
    };

    public override Summary Summarise() => new(
        [
            new("Served", $"{Wording.Count(DeviceCount, "device")} from {Wording.Count(Stops.Length, "hover point")}"),
            new("Objective", $"{ObjectiveJ:N2} J, {Nearness()} for these points"),
            new("Time", $"{DurationS:N1} s, of which {HoverS:N1} s hovering"),
            new("Tour", $"{DistanceM:N0} m"),
            new("Energy", $"{EnergyJ:N0} J ({EnergyJ / Energy.JPerWh:N2} Wh)"),
            new("  charging", $"{RadiatedJ:N1} J, of which the devices harvest {1000 * HarvestedJ:#,0.###} mJ"),
            new("  computing", $"{CpuJ:N1} J"),
            new("  hovering", $"{HoverJ:N1} J"),
            new("  flying", $"{FlightJ:N1} J"),
            .. Battery is null ? [] : new[] { new Fact("Battery", Battery.Outlook()) },
        ],
        [new(["Stop", "x, m", "y, m", "Arrives, s", "Hovers, s", "Devices"], [.. Stops.Select(stop => stop.Row())])]);

    private string Nearness() =>
        GapShare == 0 ? "the optimum" : $"within {Math.Max(0.001, 100 * GapShare):0.###}% of the optimum";

    private static BatteryEntry? BatteryOf(HoverUav uav, HoverResult result) => result.Battery is var (marginJ, emptyS, _)
        ? new(uav.BatteryWh!.Value, marginJ / Energy.JPerWh,
            emptyS is { } atS ? new HoverProgress(uav, result).FlownM(atS) : null, emptyS)
        : null;

    private static StopEntry[] StopsOf(HoverResult result, LocalPlane? plane) =>
    [
        .. from stop in result.Stops
           let degrees = stop.Place.LengthM <= Limits.PlaneM ? plane?.ToLatLon(stop.Place) : null
           select new StopEntry(
               stop.Point, stop.Place.XM, stop.Place.YM, degrees?.Lat, degrees?.Lon, stop.ArriveS, stop.LeaveS,
               [.. stop.Services.Select(service => new ServiceEntry(
                   service.Device, service.ChargeStartS, service.UploadStartS, service.UploadEndS,
                   service.ComputeStartS, service.ComputeEndS, service.CpuHz))]),
    ];

    internal sealed record StopEntry(
        string Point, double XM, double YM, double? Lat, double? Lon, double ArriveS, double LeaveS, ServiceEntry[] Services)
    {
        public string[] Row() =>
            [Point, $"{XM:N1}", $"{YM:N1}", $"{ArriveS:N1}", $"{LeaveS - ArriveS:N1}", $"{Services.Length:N0}"];
    }

    internal sealed record ServiceEntry(
        string Device, double ChargeStartS, double UploadStartS, double UploadEndS,
        double ComputeStartS, double ComputeEndS, double CpuHz);
}
