using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Geography;
using Fleet.Formats.Input;
using Fleet.Formats.Routes;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Corridor;
using Fleet.Planning.Corridor.Policies;
using Fleet.Planning.Missions;
using Fleet.Planning.Radio;

namespace Fleet.Formats.Corridor;

/// <summary>The fields of a corridor scenario. What is left out takes the default of <see cref="CorridorMission"/>.</summary>
internal sealed class CorridorDocument : ScenarioDocument
{
    public const double HighestM = 100_000;
    public const double LongestS = 1e7;

    public AirframeChoice? Airframe { get; set; }

    [Between(0.001, Limits.Metres)]
    public double? LengthM { get; set; }

    public RouteDocument? Route { get; set; }

    public OriginDocument? Origin { get; set; }

    public required ListOf<NodeDocument, NodeGenerator> Nodes { get; set; }

    public bool SkipUnreachable { get; set; }

    /// <summary>The height of a level flight.</summary>
    [Positive(HighestM)]
    public double? AltitudeM { get; set; }

    public AltitudeDocument? Altitude { get; set; }

    public PathLossDocument Radio { get; set; } = new();

    [Between(0, Limits.Metres)]
    public double? ControlRangeM { get; set; }

    [Positive(1e9)]
    public double? BatteryWh { get; set; }

    internal override IReadOnlyList<string> Policies => [.. CorridorPolicy.All.Select(known => known.Name)];
}

internal sealed class AltitudeDocument : Document
{
    private static readonly AltitudeLimits Defaults = new();

    [Between(0, CorridorDocument.HighestM)]
    public double MinM { get; set; } = Defaults.MinM;

    [Between(0, CorridorDocument.HighestM)]
    public double MaxM { get; set; } = Defaults.MaxM;

    [Between(0.001, CorridorDocument.HighestM)]
    public double StepM { get; set; } = Defaults.StepM;

    [Between(0, 1e9)]
    public double ClimbJPerM { get; set; } = Defaults.ClimbJPerM;

    [Between(0.001, AirframeDocument.FastestMps)]
    public double ClimbRateMps { get; set; } = Defaults.ClimbRateMps;

    internal AltitudeLimits ToLimits()
    {
        var limits =
            new AltitudeLimits { MinM = MinM, MaxM = MaxM, StepM = StepM, ClimbJPerM = ClimbJPerM, ClimbRateMps = ClimbRateMps };
        return MinM > MaxM ? throw At.Expected("minM at or below maxM", $"{MinM} and {MaxM}")
            : limits.LevelCount > AltitudeLimits.MaxLevelCount
                ? throw At.Field("stepM")
                    .Expected($"a step that gives at most {AltitudeLimits.MaxLevelCount:N0} altitudes", $"{limits.LevelCount:N0}")
            : limits;
    }
}

internal sealed class PathLossDocument : Document
{
    public string Environment { get; set; } = AirToGround.Default.Environment.Name;

    [Between(1e6, 1e12)]
    public double CarrierHz { get; set; } = AirToGround.Default.CarrierHz;

    internal override IEnumerable<JsonNode>? ValuesOf(string property) =>
        property == nameof(Environment) ? RadioEnvironment.BuiltIn.Select(known => (JsonNode)known.Name) : null;

    internal AirToGround ToModel() => new(
        RadioEnvironment.BuiltIn.FirstOrDefault(known => known.Name == Environment) ?? throw At.Field("environment").Error(
            Wording.Unknown("environment", Environment, [.. RadioEnvironment.BuiltIn.Select(known => known.Name)])),
        CarrierHz);
}

/// <summary>A node's range is a stretch of the corridor, or else a radius or a path-loss limit round its place.</summary>
internal sealed class NodeDocument : PlaceDocument
{
    [AlsoCalled("nodeId", "sensorId", "siteId", "stationId", "deviceId", "identifier", "node", "sensor", "name")]
    public string? Id { get; set; }

    [Between(0, CorridorDocument.LongestS), AlsoCalled("upload", "uploadTimeS")]
    public required double UploadS { get; set; }

    [Between(0, CorridorDocument.LongestS), AlsoCalled("compute", "computeTimeS")]
    public double? ComputeS { get; set; }

    [Between(0, 1e9), AlsoCalled("deadline")]
    public double? DeadlineS { get; set; }

    [Between(-Limits.Metres, Limits.Metres)]
    public double? StartM { get; set; }

    [Between(-Limits.Metres, Limits.Metres)]
    public double? EndM { get; set; }

    [Between(-Limits.Metres, Limits.Metres), AlsoCalled("chainageM")]
    public double? PositionM { get; set; }

    /// <summary>To the left of <see cref="PositionM"/>.</summary>
    [Between(-Limits.Metres, Limits.Metres)]
    public double? OffsetM { get; set; }

    /// <summary>Over the ground.</summary>
    [Between(0, Limits.Metres), AlsoCalled("range", "radiusM", "radius")]
    public double? RangeM { get; set; }

    [Between(0, 300)]
    public double? MaxPathLossDb { get; set; }

    internal bool HasPlace => (XM ?? YM ?? Lat ?? Lon) is not null;

    internal override bool NeedsPlace => false;
}

/// <summary>Nodes drawn as in the papers' experiments: see <see cref="PaperSetting"/>.</summary>
internal sealed class NodeGenerator : Document
{
    [Between(0, Limits.Nodes)]
    public required int Count { get; set; }

    /// <summary>To either side, as a listed node's is.</summary>
    [Between(0.001, 1e6)]
    public Spread? RangeM { get; set; }

    [Between(0, CorridorDocument.LongestS)]
    public Spread? UploadS { get; set; }

    /// <summary>Gives each node a compute time, and a deadline this long after the earliest that it could meet.</summary>
    [Between(0, CorridorDocument.LongestS)]
    public Spread? SlackS { get; set; }

    /// <summary>With <see cref="SlackS"/>: the compute time, in place of a share of the upload time.</summary>
    [Between(0, CorridorDocument.LongestS)]
    public Spread? ComputeS { get; set; }

    /// <summary>With <see cref="SlackS"/>: nodes divide the corridor evenly, and overlap by this share of a part.</summary>
    [Between(0, 1)]
    public Spread? OverlapShare { get; set; }

    /// <summary>Where altitude is planned: the distance from each node to the next.</summary>
    [Between(0, 1e6)]
    public Spread? SpacingM { get; set; }

    /// <summary>Where altitude is planned: how high above a node it can be heard.</summary>
    [Between(0.001, CorridorDocument.HighestM)]
    public Spread? CeilingM { get; set; }

    /// <summary>Where altitude is planned: the mean ratio of a node's widest range to its upload time.</summary>
    [Between(0.001, 1e6)]
    public double? RangePerUploadMps { get; set; }
}
