using Fleet.Formats.Input;
using Fleet.Formats.Results;
using Fleet.Planning.Corridor;
using Fleet.Planning.Flight;

namespace Fleet.Formats.Corridor;

/// <summary>The result of a corridor mission.</summary>
internal sealed record CorridorReport : ResultDocument
{
    // A flight of this length or more is also given in minutes.
    private const double LongFlightS = 120;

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

    public BatteryEntry? Battery { get; init; }

    public required LegEntry[] Legs { get; init; }

    public required ServiceEntry[] Services { get; init; }

    public required MissedNode[] Missed { get; init; }

    /// <summary>How many of <see cref="Missed"/> no flight could reach. Null unless the scenario skips such nodes.</summary>
    internal int? SkippedCount { get; private init; }

    public static CorridorReport From(CorridorMission mission, CorridorResult result) => new()
    {
        EnergyJ = result.EnergyJ,
        DurationS = result.DurationS,
        LengthM = result.LengthM,
        NodeCount = mission.Nodes.Length + mission.Skipped.Length,
        ConstantSpeedEnergyJ = result.ConstantSpeedEnergyJ,
        SavingShare = result.Saving,
        Battery = BatteryOf(mission, result),
        Legs = [.. result.Legs.Select(LegEntry.Of)],
        Services = [.. result.Services.Select(service => new ServiceEntry(service.Node, service.StartS, service.EndS))],
        Missed = [.. result.Missed],
        SkippedCount = mission.SkipUnreachable
            ? mission.Skipped.Length + NodeCoverage.Partition(mission).Unreachable.Count
            : null,
    };

    public override Summary Summarise()
    {
        var minutes = DurationS >= LongFlightS ? $" ({DurationS / 60:N1} min)" : "";
        List<Fact> facts =
        [
            new("Flight", $"{LengthM:N0} m in {DurationS:N1} s{minutes}"),
            new("Nodes served", $"{NodeCount - Missed.Length:N0} of {NodeCount:N0}"),
            new("Energy", $"{EnergyJ:N0} J ({EnergyJ / Energy.JPerWh:N2} Wh)"),
            new("Saving", DescribeSaving()),
            new("Speed", $"{RangeOverLegs(leg => leg.SpeedMps)} m/s, in {Wording.Count(Legs.Length, "leg")}"),
            new("Altitude", $"{RangeOverLegs(leg => leg.AltitudeM)} m"),
        ];
        if (Battery is not null)
        {
            facts.Add(Battery.ToFact());
        }

        var missed = new SummaryTable(["Missed"], [.. Missed.Select(node => new[] { node.Reason })]);
        var legs = new SummaryTable(
            ["Leg", "From, m", "To, m", "Time, s", "Speed, m/s", "Altitude, m"],
            [.. Legs.Select((leg, index) => leg.ToRow(index + 1))]);
        var uploads = new SummaryTable(["Upload", "From, s", "To, s"], [.. Services.Select(service => service.ToRow())]);
        return new Summary(facts, [missed, legs, uploads]);
    }

    private static BatteryEntry? BatteryOf(CorridorMission mission, CorridorResult result) => result.Battery is { } battery
        ? new BatteryEntry(mission.BatteryWh!.Value, battery.MarginWh, battery.EmptyAt?.PositionM, battery.EmptyAt?.TimeS)
        : null;

    private string DescribeSaving()
    {
        if (SavingShare is not { } share)
        {
            return "not known, as no single speed serves every node";
        }

        var baseline = $"the best constant speed, which takes {ConstantSpeedEnergyJ:N0} J";
        return share > -NegligibleShare
            ? $"{100 * Math.Abs(share):0.0}% against {baseline}"
            : $"none: {-100 * share:0.0}% more than {baseline}";
    }

    /// <summary>The least and the greatest of a figure as "a to b", or as one number if the two print alike.</summary>
    private string RangeOverLegs(Func<LegEntry, double> figureOf)
    {
        var figures = Legs.Select(figureOf).DefaultIfEmpty().ToArray();
        var min = $"{figures.Min():0.##}";
        var max = $"{figures.Max():0.##}";
        return min == max ? min : $"{min} to {max}";
    }

    /// <summary>A part of the flight at one speed.</summary>
    internal sealed record LegEntry(double FromM, double ToM, double StartS, double EndS, double AltitudeM, double SpeedMps)
    {
        public static LegEntry Of(Leg leg) => new(leg.FromM, leg.ToM, leg.StartS, leg.EndS, leg.AltitudeM, leg.SpeedMps);

        public string[] ToRow(int number) =>
            [$"{number}", $"{FromM:N1}", $"{ToM:N1}", $"{EndS - StartS:N1}", $"{SpeedMps:N2}", $"{AltitudeM:0.##}"];
    }

    /// <summary>A time span in which a node uploads.</summary>
    internal sealed record ServiceEntry(string Node, double StartS, double EndS)
    {
        public string[] ToRow() => [Node, $"{StartS:N1}", $"{EndS:N1}"];
    }
}
