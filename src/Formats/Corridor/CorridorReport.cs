using Fleet.Formats.Input;
using Fleet.Formats.Results;
using Fleet.Planning.Corridor;
using Fleet.Planning.Corridor.Real;
using Fleet.Planning.Flight;
using Fleet.Planning.Flight.Autopilots;

namespace Fleet.Formats.Corridor;

/// <summary>The result of a corridor mission.</summary>
internal sealed record CorridorReport : ResultDocument
{
    // A loss of less than this share rounds to 0.0%, and is shown as a saving of that.
    private const double NegligibleShare = 0.0005;

    public required double EnergyJ { get; init; }

    public required double DurationS { get; init; }

    public required double LengthM { get; init; }

    /// <summary>All nodes of the scenario, the skipped ones included.</summary>
    public required int NodeCount { get; init; }

    /// <summary>The energy of the best flight at one speed. Absent if no single speed serves every node.</summary>
    public double? ConstantSpeedEnergyJ { get; init; }

    /// <summary>The share of <see cref="ConstantSpeedEnergyJ"/> that this flight saves. It is negative for a loss.</summary>
    public double? SavingShare { get; init; }

    /// <summary>The energy of the stop-and-go policy under the same conditions. Absent if it cannot be flown.</summary>
    public double? StopAndGoEnergyJ { get; init; }

    /// <summary>The share of <see cref="StopAndGoEnergyJ"/> that this flight saves. It is negative for a loss.</summary>
    public double? StopAndGoSavingShare => StopAndGoEnergyJ > 0 ? 1 - (EnergyJ / StopAndGoEnergyJ) : null;

    /// <summary>No flight along the route takes less, even with instant speed changes. Only a real mission has it.</summary>
    public double? InstantSpeedEnergyJ { get; init; }

    /// <summary>What this flight takes beyond <see cref="InstantSpeedEnergyJ"/>, as a share of it.</summary>
    public double? InstantSpeedGapShare => InstantSpeedEnergyJ > 0 ? (EnergyJ / InstantSpeedEnergyJ) - 1 : null;

    public required WholeFlightEntry WholeFlight { get; init; }

    public BatteryEntry? Battery { get; init; }

    public required LegEntry[] Legs { get; init; }

    public required ServiceEntry[] Services { get; init; }

    public required MissedNode[] Missed { get; init; }

    /// <summary>How many of <see cref="Missed"/> no flight could reach. Null unless the scenario skips such nodes.</summary>
    internal int? SkippedCount { get; private init; }

    private string WhyNoStopAndGo { get; init; } = "";

    /// <param name="flown">The whole flight on the autopilot that the mission names, if any. It replaces the sortie.</param>
    public static CorridorReport From(CorridorMission mission, CorridorResult result, AutopilotFlight? flown)
    {
        var sortie = flown?.Sortie ?? CorridorSortie.Of(mission, result);
        var model = new FlightModel(mission.Airframe, mission.Conditions);
        var wholeFlight = WholeFlightEntry.Of(sortie, model) with { Autopilot = flown?.Autopilot.Name };
        var battery = BatteryOf(mission, result)?.Over(sortie, model, result.EnergyJ);
        return new CorridorReport
        {
            Warnings = wholeFlight.ToWarnings(battery),
            EnergyJ = result.EnergyJ,
            DurationS = result.DurationS,
            LengthM = result.LengthM,
            NodeCount = mission.Nodes.Length + mission.Skipped.Length,
            ConstantSpeedEnergyJ = result.ConstantSpeedEnergyJ,
            SavingShare = result.Saving,
            StopAndGoEnergyJ = result.Yardsticks?.StopAndGoEnergyJ,
            InstantSpeedEnergyJ = result.Yardsticks?.InstantSpeedEnergyJ,
            WholeFlight = wholeFlight,
            Battery = battery,
            Legs = [.. result.Legs.Select(LegEntry.Of)],
            Services = [.. result.Services.Select(service => new ServiceEntry(service.Node, service.StartS, service.EndS))],
            Missed = [.. result.Missed],
            SkippedCount = mission.SkipUnreachable
                ? mission.Skipped.Length + NodeCoverage.Partition(mission).Unreachable.Count
                : null,
            WhyNoStopAndGo = ExplainNoStopAndGo(mission, result),
        };
    }

    public override Summary Summarise()
    {
        var wholeFlight = WholeFlight.ToFacts(Battery);
        var speedsMps = Legs.SelectMany(leg => new[] { leg.StartMps ?? leg.SpeedMps, leg.EndMps ?? leg.SpeedMps });
        List<Fact> facts =
        [
            .. wholeFlight,
            new("Corridor", $"{LengthM:N0} m in {WholeFlightEntry.DescribeDuration(DurationS)}"),
            new("Nodes served", $"{NodeCount - Missed.Length:N0} of {NodeCount:N0}"),
            new("Energy", $"{EnergyJ:N0} J ({EnergyJ / Energy.JPerWh:N2} Wh) for the work"),
            new("Saving", DescribeSaving()),
            .. GapFacts(),
            new("Speed", $"{RangeOf(speedsMps)} m/s, in {Wording.Count(Legs.Length, "leg")}"),
            new("Altitude", $"{RangeOf(Legs.Select(leg => leg.AltitudeM))} m"),
        ];

        var missed = new SummaryTable(["Missed"], [.. Missed.Select(node => new[] { node.Reason })]);
        var legs = new SummaryTable(
            ["Leg", "From, m", "To, m", "Time, s", "Speed, m/s", "Altitude, m"],
            [.. Legs.Select((leg, index) => leg.ToRow(index + 1))]);
        var uploads = new SummaryTable(["Upload", "From, s", "To, s"], [.. Services.Select(service => service.ToRow())]);
        return new Summary(facts, [missed, legs, uploads]) { WholeFlightFactCount = wholeFlight.Count };
    }

    private static BatteryEntry? BatteryOf(CorridorMission mission, CorridorResult result) => result.Battery is { } battery
        ? new BatteryEntry(mission.BatteryWh!.Value, battery.MarginWh, battery.EmptyAt?.PositionM, battery.EmptyAt?.TimeS)
        : null;

    private static string ExplainNoStopAndGo(CorridorMission mission, CorridorResult result)
    {
        if (result.Yardsticks is null)
        {
            return "the flight began under a release that did not compare it with stop and go";
        }

        return mission.Airframe.CanHover
            ? "stop and go cannot serve every node"
            : "stop and go cannot be flown: the airframe cannot hover";
    }

    private string DescribeSaving()
    {
        if (StopAndGoSavingShare is not { } share)
        {
            return $"not known, as {WhyNoStopAndGo}";
        }

        var baseline = $"stop and go, which takes {StopAndGoEnergyJ:N0} J";
        var unserved = Missed.Length > (SkippedCount ?? 0) ? " and serves the missed nodes too" : "";
        return share > -NegligibleShare
            ? $"{100 * Math.Abs(share):0.0}% against {baseline}{unserved}"
            : $"none: {-100 * share:0.0}% more than {baseline}{unserved}";
    }

    // A flight can come in under the bound by cutting corners, or by missing nodes.
    private IEnumerable<Fact> GapFacts()
    {
        if (InstantSpeedGapShare is { } share)
        {
            var side = share > -NegligibleShare ? "above" : "below";
            var bound = $"the bound of {InstantSpeedEnergyJ:N0} J for instant speed changes along the route";
            yield return new Fact("Gap", $"{100 * Math.Abs(share):0.0}% {side} {bound}");
        }
    }

    /// <summary>The least and the greatest of some values as "a to b", or as one number if the two print alike.</summary>
    private static string RangeOf(IEnumerable<double> values)
    {
        var figures = values.DefaultIfEmpty().ToArray();
        var min = $"{figures.Min():0.##}";
        var max = $"{figures.Max():0.##}";
        return min == max ? min : $"{min} to {max}";
    }

    /// <summary>A part of the flight at one speed, or at one acceleration. Its speeds are along the route.</summary>
    /// <param name="SpeedMps">The mean.</param>
    internal sealed record LegEntry(double FromM, double ToM, double StartS, double EndS, double AltitudeM, double SpeedMps)
    {
        /// <summary>Absent, as is <see cref="EndMps"/>, from a leg at one speed.</summary>
        public double? StartMps { get; private init; }

        public double? EndMps { get; private init; }

        public static LegEntry Of(Leg leg) => new(leg.FromM, leg.ToM, leg.StartS, leg.EndS, leg.AltitudeM, leg.SpeedMps)
        {
            StartMps = leg.AccelerationMps2 == 0 ? null : leg.StartMps,
            EndMps = leg.AccelerationMps2 == 0 ? null : leg.EndMps,
        };

        public string[] ToRow(int number)
        {
            var speed = StartMps is null ? $"{SpeedMps:N2}" : $"{StartMps:N2} to {EndMps:N2}";
            return [$"{number}", $"{FromM:N1}", $"{ToM:N1}", $"{EndS - StartS:N1}", speed, $"{AltitudeM:0.##}"];
        }
    }

    /// <summary>A time span in which a node uploads.</summary>
    internal sealed record ServiceEntry(string Node, double StartS, double EndS)
    {
        public string[] ToRow() => [Node, $"{StartS:N1}", $"{EndS:N1}"];
    }
}
