using System.Collections.Immutable;
using Fleet.Planning.Fleets;
using Fleet.Planning.Flight;
using Fleet.Planning.Missions;
using Fleet.Planning.Radio;

namespace Fleet.Planning.Corridor;

/// <summary>A flight from 0 to <see cref="LengthM"/>, never backward, that takes an upload from every node on the way.</summary>
[GenerateSerializer, Immutable, Alias("corridor-mission")]
internal sealed record CorridorMission : Mission
{
    public const string KindName = "corridor";

    // The control ranges in the papers: Shan et al. 2020 for a level flight, and Huang et al. 2025 where altitude is planned.
    private const double LevelControlRangeM = 50;
    private const double AltitudeControlRangeM = 450;

    public override string Kind => KindName;

    [Id(0)]
    public required Airframe Airframe { get; init; }

    [Id(1)]
    public required double LengthM { get; init; }

    /// <summary>
    /// The nodes, in any order. With <see cref="Altitude"/> each has a site, and without it each has a fixed range.
    /// </summary>
    [Id(2)]
    public required ImmutableArray<CorridorNode> Nodes { get; init; }

    /// <summary>The altitudes to choose from, or null to fly level at <see cref="LevelAltitudeM"/>.</summary>
    [Id(3)]
    public AltitudeLimits? Altitude { get; init; }

    [Id(4)]
    public AirToGround Radio { get; init; } = AirToGround.Default;

    /// <summary>How far ahead a node makes itself known. Null takes the papers' value: see <see cref="HearingRangeM"/>.</summary>
    [Id(5)]
    public double? ControlRangeM { get; init; }

    [Id(6)]
    public double? BatteryWh { get; init; }

    /// <summary>Nodes that were left out of <see cref="Nodes"/>, to be listed as missed.</summary>
    [Id(7)]
    public ImmutableArray<MissedNode> Skipped { get; init; } = [];

    /// <summary>Whether a node that no place on the corridor reaches is listed as missed, instead of ending the plan.</summary>
    [Id(8)]
    public bool SkipUnreachable { get; init; }

    /// <summary>The height of a level flight. It changes neither ranges nor energy.</summary>
    [Id(9)]
    public double LevelAltitudeM { get; init; } = 100;

    [Id(10)]
    public RouteMap? Map { get; init; }

    /// <summary>What the paper leaves out of the flight. A record of database format 1 may have none stored.</summary>
    [Id(11)]
    public FlightConditions Conditions
    {
        get => field ?? FlightConditions.None;
        init;
    }

    /// <summary>How far a turn may leave the route. Null takes the default.</summary>
    [Id(12)]
    public double? RouteToleranceM { get; init; }

    public override long Load => 1000 + (10L * Nodes.Length * (Altitude?.LevelCount ?? 1)) + (Conditions.Terrain?.Load ?? 0);

    /// <summary>The control range in effect, which is <see cref="ControlRangeM"/> or else its default.</summary>
    public double HearingRangeM => ControlRangeM ?? (Altitude is null ? LevelControlRangeM : AltitudeControlRangeM);

    public FlightState Takeoff => new(0, 0, Altitude?.MinM ?? LevelAltitudeM);

    public override bool Suits(FleetUav uav, int uavIndex) => uav.Airframe.CanHover || Altitude is null || !Conditions.IsReal;

    public override Mission FlownBy(UavAssignment assignment)
    {
        var uav = assignment.Uavs[0];
        return this with { Airframe = uav.Airframe, BatteryWh = uav.ChargeJ / Energy.JPerWh };
    }

    /// <summary>Returns why these nodes and limits cannot be planned together, or null if they can.</summary>
    public string? FindFlaw()
    {
        if (Altitude is not null && Altitude.LevelCount is < 1 or > AltitudeLimits.MaxLevelCount)
        {
            return $"The altitude limits and step must give 1 to {AltitudeLimits.MaxLevelCount} altitudes.";
        }

        if (Altitude is not null && Conditions.IsReal && !Airframe.CanHover)
        {
            return "Planned altitude needs climbs in place, which a fixed wing cannot fly. Give altitudeM for a level flight.";
        }

        return Nodes.Select(FindFlaw).FirstOrDefault(flaw => flaw is not null);
    }

    private string? FindFlaw(CorridorNode node) => (Altitude, node.Site) switch
    {
        (null, not null) => $"Node {node.Id} has a path-loss limit, which needs the mission's altitude limits.",
        (not null, null) => $"Node {node.Id} has a fixed range, but planning altitude needs a position and a path-loss limit.",
        (not null, _) when node.IsTimed => $"Node {node.Id} has a compute time or a deadline, which need a level flight.",
        (null, _) when node.EndM < node.StartM => $"Node {node.Id} has a range that ends before it starts.",
        _ => null,
    };
}

/// <summary>A ground node. It has either a fixed range, from <see cref="StartM"/> to <see cref="EndM"/>, or a site.</summary>
[GenerateSerializer, Immutable, Alias("corridor-node")]
internal sealed record CorridorNode
{
    [Id(0)]
    public required string Id { get; init; }

    [Id(1)]
    public required double UploadS { get; init; }

    /// <summary>The time that the node computes for after its upload. Computing must end in range too.</summary>
    [Id(2)]
    public double? ComputeS { get; init; }

    /// <summary>The time from the start of the route by which the upload and its computing must end.</summary>
    [Id(3)]
    public double? DeadlineS { get; init; }

    /// <summary>The start of a fixed range. It and <see cref="EndM"/> may lie off the corridor: planning clips them.</summary>
    [Id(4)]
    public double StartM { get; init; }

    [Id(5)]
    public double EndM { get; init; }

    [Id(6)]
    public NodeSite? Site { get; init; }

    public bool IsTimed => ComputeS is not null || DeadlineS is not null;
}

/// <summary>A node's place along the line and beside it, and the highest path loss at which its link works.</summary>
[GenerateSerializer, Immutable, Alias("node-site")]
internal sealed record NodeSite(
    [property: Id(0)] double PositionM,
    [property: Id(1)] double OffsetM,
    [property: Id(2)] double MaxPathLossDb)
{
    /// <summary>Half the chord that the line cuts from the node's coverage at an altitude. Null if it cuts none.</summary>
    public double? HalfChordM(AirToGround radio, double altitudeM)
    {
        if (radio.RadiusM(altitudeM, MaxPathLossDb) is { } radiusM && radiusM >= Math.Abs(OffsetM))
        {
            return Math.Sqrt((radiusM * radiusM) - (OffsetM * OffsetM));
        }

        return null;
    }
}

/// <summary>The altitudes that a UAV may fly, and what changing costs. The defaults are those of Huang et al. 2025.</summary>
[GenerateSerializer, Immutable, Alias("altitude-limits")]
internal sealed record AltitudeLimits
{
    public const int MaxLevelCount = 2001;

    // Rounding must not lose the top level when the step divides the span exactly.
    private const double RoundingSteps = 1e-9;

    [Id(0)]
    public double MinM { get; init; } = 50;

    [Id(1)]
    public double MaxM { get; init; } = 150;

    [Id(2)]
    public double StepM { get; init; } = 4;

    /// <summary>All the energy of a metre up or down, the time aloft included.</summary>
    [Id(3)]
    public double ClimbJPerM { get; init; } = 389.15;

    [Id(4)]
    public double ClimbRateMps { get; init; } = 1;

    public int LevelCount => (int)Math.Floor(((MaxM - MinM) / StepM) + 1 + RoundingSteps);

    /// <summary>Returns the altitudes in rising order, from <see cref="MinM"/> to at most <see cref="MaxM"/>.</summary>
    public IEnumerable<double> LevelsM() =>
        Enumerable.Range(0, LevelCount).Select(level => Math.Min(MinM + (level * StepM), MaxM));
}
