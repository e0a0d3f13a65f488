using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Elevation;
using Fleet.Formats.Geography;
using Fleet.Formats.Input;
using Fleet.Formats.Routes;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Corridor;
using Fleet.Planning.Corridor.Policies;
using Fleet.Planning.Flight;
using Fleet.Planning.Radio;

namespace Fleet.Formats.Corridor;

/// <summary>The fields of a corridor scenario. What is left out takes the default of <see cref="CorridorMission"/>.</summary>
internal sealed class CorridorDocument : ScenarioDocument
{
    public const double MaxAltitudeM = 100_000;
    public const double MaxDurationS = 1e7;

    public AirframeChoice? Airframe { get; set; }

    /// <summary>The length of a straight corridor that runs due east. A scenario gives this or a route, and not both.</summary>
    [Between(0.001, Limits.Metres)]
    public double? LengthM { get; set; }

    public RouteDocument? Route { get; set; }

    public OriginDocument? Origin { get; set; }

    public required ListOf<NodeDocument, NodeGenerator> Nodes { get; set; }

    /// <summary>Whether nodes that are out of reach are listed as missed. Otherwise they are an error.</summary>
    public bool SkipUnreachable { get; set; }

    /// <summary>The altitude of a level flight.</summary>
    [Positive(MaxAltitudeM)]
    public double? AltitudeM { get; set; }

    /// <summary>Lets the planner choose the altitude. It excludes <see cref="AltitudeM"/>.</summary>
    public AltitudeDocument? Altitude { get; set; }

    public PathLossDocument Radio { get; set; } = new();

    /// <summary>How far ahead an online policy hears a node.</summary>
    [Between(0, Limits.Metres)]
    public double? ControlRangeM { get; set; }

    [Positive(1e9)]
    public double? BatteryWh { get; set; }

    /// <summary>The limit on horizontal acceleration, turns included. Without it, speed changes at once.</summary>
    [Between(FlightLimitRanges.MinAccelerationMps2, FlightLimitRanges.MaxAccelerationMps2)]
    public double? AccelerationMps2 { get; set; }

    /// <summary>The limit on vertical speed, up or down.</summary>
    [Between(FlightLimitRanges.MinClimbRateMps, FlightLimitRanges.MaxClimbRateMps)]
    public double? ClimbRateMps { get; set; }

    /// <summary>All the energy of a metre straight up or down.</summary>
    [Between(0, FlightLimitRanges.MaxClimbJPerM)]
    public double? ClimbJPerM { get; set; }

    /// <summary>The share of the battery that should be left after landing.</summary>
    [Between(0, FlightLimitRanges.MaxReserveShare)]
    public double? ReserveShare { get; set; }

    /// <summary>The autopilot that will fly it, whose limits then apply.</summary>
    public Autopilot? Autopilot { get; set; }

    /// <summary>How far a turn may leave the route.</summary>
    [Between(0, 10_000)]
    public double? RouteToleranceM { get; set; }

    public TerrainDocument? Terrain { get; set; }

    internal override IReadOnlyList<string> Policies => [.. CorridorPolicy.All.Select(policy => policy.Name)];

    internal FlightConditions ToConditions() => new()
    {
        AccelerationMps2 = AccelerationMps2,
        ClimbRateMps = ClimbRateMps,
        ClimbJPerM = ClimbJPerM,
        ReserveShare = ReserveShare,
        Wind = Wind?.ToWind(),
        Autopilot = Autopilot,
    };
}

/// <summary>The altitudes that the planner may choose from, and what a climb costs.</summary>
internal sealed class AltitudeDocument : Document
{
    private static readonly AltitudeLimits Defaults = new();

    [Between(0, CorridorDocument.MaxAltitudeM)]
    public double MinM { get; set; } = Defaults.MinM;

    [Between(0, CorridorDocument.MaxAltitudeM)]
    public double MaxM { get; set; } = Defaults.MaxM;

    [Between(0.001, CorridorDocument.MaxAltitudeM)]
    public double StepM { get; set; } = Defaults.StepM;

    [Between(0, 1e9)]
    public double ClimbJPerM { get; set; } = Defaults.ClimbJPerM;

    [Between(0.001, AirframeDocument.MaxAllowedSpeedMps)]
    public double ClimbRateMps { get; set; } = Defaults.ClimbRateMps;

    internal AltitudeLimits ToLimits()
    {
        if (MinM > MaxM)
        {
            throw At.Expected("minM at or below maxM", $"{MinM} and {MaxM}");
        }

        var limits = new AltitudeLimits
        {
            MinM = MinM,
            MaxM = MaxM,
            StepM = StepM,
            ClimbJPerM = ClimbJPerM,
            ClimbRateMps = ClimbRateMps,
        };
        if (limits.LevelCount > AltitudeLimits.MaxLevelCount)
        {
            throw At.Field("stepM")
                .Expected($"a step that gives at most {AltitudeLimits.MaxLevelCount:N0} altitudes", $"{limits.LevelCount:N0}");
        }

        return limits;
    }
}

/// <summary>The air-to-ground model that turns a node's path-loss limit into a range at each altitude.</summary>
internal sealed class PathLossDocument : Document
{
    public string Environment { get; set; } = AirToGround.Default.Environment.Name;

    [Between(1e6, 1e12)]
    public double CarrierHz { get; set; } = AirToGround.Default.CarrierHz;

    internal override IEnumerable<JsonNode>? AllowedValuesOf(string property) =>
        property == nameof(Environment) ? RadioEnvironment.BuiltIn.Select(known => (JsonNode)known.Name) : null;

    internal AirToGround ToModel()
    {
        var environment = RadioEnvironment.BuiltIn.FirstOrDefault(known => known.Name == Environment);
        if (environment is null)
        {
            string[] names = [.. RadioEnvironment.BuiltIn.Select(known => known.Name)];
            throw At.Field("environment").Error(Wording.Unknown("environment", Environment, names));
        }

        return new AirToGround(environment, CarrierHz);
    }
}
