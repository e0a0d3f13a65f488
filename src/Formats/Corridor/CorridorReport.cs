using Fleet.Formats.Input;
using Fleet.Formats.Results;
using Fleet.Planning.Corridor;
using Fleet.Planning.Flight;

namespace Fleet.Formats.Corridor;

/// <summary>The result of a corridor mission.</summary>
internal sealed record CorridorReport : ResultDocument
{
    public required double EnergyJ { get; init; }

    public required double DurationS { get; init; }

    public required double LengthM { get; init; }

    public required int NodeCount { get; init; }

    /// <summary>Absent if no single speed serves every node.</summary>
    public double? ConstantSpeedEnergyJ { get; init; }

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
        Battery = result.Battery is var (marginWh, empty)
            ? new(mission.BatteryWh!.Value, marginWh, empty?.PositionM, empty?.TimeS)
            : null,
        Legs = [.. result.Legs.Select(
            leg => new LegEntry(leg.FromM, leg.ToM, leg.StartS, leg.EndS, leg.AltitudeM, leg.SpeedMps))],
        Services = [.. result.Services.Select(service => new ServiceEntry(service.Node, service.StartS, service.EndS))],
        Missed = [.. result.Missed],
        SkippedCount = mission.SkipUnreachable ? mission.Skipped.Length + NodeCoverage.Part(mission).Unreachable.Count : null,
    };

    public override Summary Summarise()
    {
        List<Fact> facts =
        [
            new("Flight", $"{LengthM:N0} m in {DurationS:N1} s{(DurationS >= 120 ? $" ({DurationS / 60:N1} min)" : "")}"),
            new("Nodes served", $"{NodeCount - Missed.Length:N0} of {NodeCount:N0}"),
            new("Energy", $"{EnergyJ:N0} J ({EnergyJ / Energy.JPerWh:N2} Wh)"),
            new("Saving", Saving()),
            new("Speed", $"{Span(leg => leg.SpeedMps)} m/s, in {Wording.Count(Legs.Length, "leg")}"),
            new("Altitude", $"{Span(leg => leg.AltitudeM)} m"),
            .. Battery is null ? [] : new[] { new Fact("Battery", Battery.Outlook()) },
        ];
        return new Summary(facts,
        [
            new(["Missed"], [.. Missed.Select(node => new[] { node.Reason })]),
            new(["Leg", "From, m", "To, m", "Time, s", "Speed, m/s", "Altitude, m"],
                [.. Legs.Select((leg, index) => leg.Row(index + 1))]),
            new(["Upload", "From, s", "To, s"],
                [.. Services.Select(service => new[] { service.Node, $"{service.StartS:N1}", $"{service.EndS:N1}" })]),
        ]);
    }

    private string Saving() => SavingShare switch
    {
        null => "not known, as no single speed serves every node",
        > -0.0005 =>
            $"{100 * Math.Abs(SavingShare.Value):0.0}% against the best constant speed, which takes {ConstantSpeedEnergyJ:N0} J",
        _ => $"none: {-100 * SavingShare:0.0}% more than the best constant speed, which takes {ConstantSpeedEnergyJ:N0} J",
    };

    private string Span(Func<LegEntry, double> figure)
    {
        var figures = Legs.Select(figure).DefaultIfEmpty().ToArray();
        return string.Join(" to ", new[] { $"{figures.Min():0.##}", $"{figures.Max():0.##}" }.Distinct());
    }

    internal sealed record LegEntry(double FromM, double ToM, double StartS, double EndS, double AltitudeM, double SpeedMps)
    {
        public string[] Row(int number) =>
            [$"{number}", $"{FromM:N1}", $"{ToM:N1}", $"{EndS - StartS:N1}", $"{SpeedMps:N2}", $"{AltitudeM:0.##}"];
    }

    internal sealed record ServiceEntry(string Node, double StartS, double EndS);
}
