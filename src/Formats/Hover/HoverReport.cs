using Fleet.Formats.Input;
using Fleet.Formats.Results;
using Fleet.Planning.Flight;
using Fleet.Planning.Flight.Autopilots;
using Fleet.Planning.Geometry;
using Fleet.Planning.Hover;

namespace Fleet.Formats.Hover;

/// <summary>The result of a hover mission.</summary>
internal sealed record HoverReport : ResultDocument
{
    // A gap above 0 is shown as at least this, so that it does not round to 0.
    private const double MinGapPercent = 0.001;

    public required double ObjectiveJ { get; init; }

    /// <summary>No plan over the same hover points has a lower objective than this.</summary>
    public required double LowerBoundJ { get; init; }

    /// <summary>1 − bound / objective. It is 0 for a plan that is proved optimal.</summary>
    public required double GapShare { get; init; }

    public required double HoverS { get; init; }

    public required double DurationS { get; init; }

    public required double DistanceM { get; init; }

    public required int DeviceCount { get; init; }

    /// <summary>All that the work takes: the sum of the four uses that follow.</summary>
    public required double EnergyJ { get; init; }

    public required double CpuJ { get; init; }

    public required double RadiatedJ { get; init; }

    public required double HoverJ { get; init; }

    public required double FlightJ { get; init; }

    /// <summary>What the devices harvest of <see cref="RadiatedJ"/>.</summary>
    public required double HarvestedJ { get; init; }

    public required WholeFlightEntry WholeFlight { get; init; }

    public BatteryEntry? Battery { get; init; }

    public required StopEntry[] Stops { get; init; }

    /// <param name="flown">The whole flight on the autopilot that the mission names, if any. It replaces the sortie.</param>
    public static HoverReport From(HoverMission mission, HoverResult result, AutopilotFlight? flown)
    {
        var sortie = flown?.Sortie ?? HoverSortie.Of(mission, result);
        var model = new FlightModel(mission.Uav.Airframe, mission.Conditions);
        var wholeFlight = WholeFlightEntry.Of(sortie, model) with { Autopilot = flown?.Autopilot.Name };
        var battery = BatteryOf(mission, result)?.Over(sortie, model, result.Energy.TotalJ);
        return new HoverReport
        {
            Warnings = wholeFlight.ToWarnings(battery),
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
            WholeFlight = wholeFlight,
            Battery = battery,
            Stops = StopsOf(mission, result),
        };
    }

    public override Summary Summarise()
    {
        var wholeFlight = WholeFlight.ToFacts(Battery);
        List<Fact> facts =
        [
            .. wholeFlight,
            new("Served", $"{Wording.Count(DeviceCount, "device")} from {Wording.Count(Stops.Length, "hover point")}"),
            new("Objective", $"{ObjectiveJ:N2} J, {DescribeGap()} for these points"),
            new("Time", $"{DurationS:N1} s, of which {HoverS:N1} s hovering"),
            new("Tour", $"{DistanceM:N0} m"),
            new("Energy", $"{EnergyJ:N0} J ({EnergyJ / Energy.JPerWh:N2} Wh) for the work"),
            new("  charging", $"{RadiatedJ:N1} J, of which the devices harvest {1000 * HarvestedJ:#,0.###} mJ"),
            new("  computing", $"{CpuJ:N1} J"),
            new("  hovering", $"{HoverJ:N1} J"),
            new("  flying", $"{FlightJ:N1} J"),
        ];

        var stops = new SummaryTable(
            ["Stop", "x, m", "y, m", "Arrives, s", "Hovers, s", "Devices"], [.. Stops.Select(stop => stop.ToRow())]);
        return new Summary(facts, [stops]) { WholeFlightFactCount = wholeFlight.Count };
    }

    private static BatteryEntry? BatteryOf(HoverMission mission, HoverResult result)
    {
        if (result.Battery is not { } battery)
        {
            return null;
        }

        double? emptyAtM = battery.EmptyAtS is { } emptyAtS ? new HoverProgress(mission, result).FlownM(emptyAtS) : null;
        return new BatteryEntry(mission.Uav.BatteryWh!.Value, battery.MarginJ / Energy.JPerWh, emptyAtM, battery.EmptyAtS);
    }

    private static StopEntry[] StopsOf(HoverMission mission, HoverResult result)
    {
        var plane = mission.Origin is { } origin ? new LocalPlane(origin) : null;
        var entries = new List<StopEntry>();
        foreach (var stop in result.Stops)
        {
            var degrees = stop.Place.LengthM <= Limits.PlaneRadiusM ? plane?.ToLatLon(stop.Place) : null;
            var services = stop.Services.Select(service => new ServiceEntry(
                service.Device, service.ChargeStartS, service.UploadStartS, service.UploadEndS,
                service.ComputeStartS, service.ComputeEndS, service.CpuHz));
            entries.Add(new StopEntry(
                stop.Point, stop.Place.XM, stop.Place.YM, degrees?.Lat, degrees?.Lon, stop.ArriveS, stop.LeaveS, [.. services]));
        }

        return [.. entries];
    }

    private string DescribeGap() =>
        GapShare == 0 ? "the optimum" : $"within {Math.Max(MinGapPercent, 100 * GapShare):0.###}% of the optimum";

    /// <summary>A stay at one hover point. It has degrees only if the mission has an origin, and the point is near it.</summary>
    internal sealed record StopEntry(
        string Point, double XM, double YM, double? Lat, double? Lon, double ArriveS, double LeaveS, ServiceEntry[] Services)
    {
        public string[] ToRow() =>
            [Point, $"{XM:N1}", $"{YM:N1}", $"{ArriveS:N1}", $"{LeaveS - ArriveS:N1}", $"{Services.Length:N0}"];
    }

    /// <summary>When one device is charged, uploads, and has its task computed.</summary>
    internal sealed record ServiceEntry(
        string Device, double ChargeStartS, double UploadStartS, double UploadEndS,
        double ComputeStartS, double ComputeEndS, double CpuHz);
}
