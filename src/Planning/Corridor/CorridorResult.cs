using System.Collections.Immutable;
using Fleet.Planning.Flight;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Corridor;

/// <summary>A whole corridor flight from take-off: its legs, its uploads, the nodes that it missed, and its totals.</summary>
[GenerateSerializer, Immutable, Alias("corridor-result")]
internal sealed record CorridorResult : MissionResult
{
    private const int FactsPerSeal = 1024;

    [Id(0)]
    public required double EnergyJ { get; init; }

    [Id(1)]
    public required double DurationS { get; init; }

    [Id(2)]
    public required double LengthM { get; init; }

    [Id(3)]
    public required ImmutableArray<Leg> Legs { get; init; }

    /// <summary>The uploads in order of time. A split upload has several entries.</summary>
    [Id(4)]
    public required ImmutableArray<Service> Services { get; init; }

    [Id(5)]
    public required ImmutableArray<MissedNode> Missed { get; init; }

    /// <summary>The energy of the best single speed that serves every reachable node. Null if no single speed does.</summary>
    [Id(6)]
    public double? ConstantSpeedEnergyJ { get; init; }

    /// <summary>Null unless the mission gives a battery.</summary>
    [Id(7)]
    public BatteryOutlook? Battery { get; init; }

    /// <summary>A record of database format 1 may have none.</summary>
    [Id(8)]
    public Yardsticks? Yardsticks { get; init; }

    /// <summary>The share of the constant-speed energy that this flight saves.</summary>
    public double? Saving => ConstantSpeedEnergyJ > 0 ? 1 - (EnergyJ / ConstantSpeedEnergyJ) : null;

    public static CorridorResult Of(CorridorMission mission, FlightPlan plan, double? constantSpeedEnergyJ) => new()
    {
        EnergyJ = plan.EnergyJ(mission),
        DurationS = plan.EndS,
        LengthM = mission.LengthM,
        Legs = plan.Legs,
        Services = plan.Services,
        Missed = plan.Missed,
        ConstantSpeedEnergyJ = constantSpeedEnergyJ,
        Battery = mission.BatteryWh is { } batteryWh ? BatteryOutlook.Of(mission, plan, batteryWh) : null,
        Digest = DigestOf(plan),
    };

    private static string DigestOf(FlightPlan plan)
    {
        var digest = new Digest().Add(plan.Legs.Length).Add(plan.Services.Length);
        AddAll(plan.Legs, leg => digest.Add(leg.ToM).Add(leg.EndS).Add(leg.AltitudeM));
        AddAll(plan.Services, service => digest.Add(service.Node).Add(service.StartS).Add(service.EndS));
        AddAll(plan.Missed, missed => digest.Add(missed.Node));
        return digest.Seal();

        // Sealing on the way keeps the digest's buffer small.
        void AddAll<T>(ImmutableArray<T> facts, Action<T> add)
        {
            for (var fact = 0; fact < facts.Length; fact++)
            {
                add(facts[fact]);
                if ((fact + 1) % FactsPerSeal == 0)
                {
                    digest.Seal();
                }
            }
        }
    }
}

/// <summary>Time spent receiving from one node, which is <c>Nodes[NodeIndex]</c> of the mission.</summary>
[GenerateSerializer, Immutable, Alias("corridor-service")]
internal readonly record struct Service(
    [property: Id(0)] string Node,
    [property: Id(1)] double StartS,
    [property: Id(2)] double EndS,
    [property: Id(3)] int NodeIndex)
{
    public double DurationS => EndS - StartS;
}

/// <summary>A node that the flight does not serve in full, by id, with a sentence that says why.</summary>
[GenerateSerializer, Immutable, Alias("missed-node")]
internal sealed record MissedNode([property: Id(0)] string Node, [property: Id(1)] string Reason);

/// <summary>The charge left at the end. Where that is negative, <c>EmptyAt</c> is where and when the battery runs out.</summary>
[GenerateSerializer, Immutable, Alias("battery-outlook")]
internal sealed record BatteryOutlook([property: Id(0)] double MarginWh, [property: Id(1)] FlightState? EmptyAt)
{
    public static BatteryOutlook Of(CorridorMission mission, FlightPlan plan, double batteryWh)
    {
        var remainingJ = batteryWh * Energy.JPerWh;
        FlightState? emptyAt = null;
        for (var index = 0; index < plan.Legs.Length; index++)
        {
            var legJ = plan.LegEnergyJ(mission, index);
            if (emptyAt is null && legJ > remainingJ)
            {
                var leg = plan.Legs[index];
                emptyAt = plan.StateAt(leg.StartS + (leg.DurationS * remainingJ / legJ));
            }

            remainingJ -= legJ;
        }

        return new BatteryOutlook(remainingJ / Energy.JPerWh, emptyAt);
    }
}
