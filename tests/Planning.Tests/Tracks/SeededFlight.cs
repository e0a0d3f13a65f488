using System.Buffers.Binary;
using System.Text;
using System.Text.Json.Nodes;
using Fleet.Formats.Results;
using Fleet.Missions;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Tests.Tracks;

/// <summary>A scenario as a user would write it, and the same facts for the audit. It lies at 0.5° N, 0.5° E.</summary>
internal sealed record SeededFlight(JsonObject Scenario, TrackFacts Facts)
{
    // An SRTM tile of 3″ samples, and the size of a degree at its middle.
    private const string TileName = "N00E000.hgt";
    private const int TileSide = 1201;
    private const double EastMPerDeg = 111_315.28;
    private const double NorthMPerDeg = 110_574.36;

    private static readonly byte[] Tile = WriteTile();

    /// <summary>Adds the limits that stand beside an airframe to a scenario, or to its UAV.</summary>
    public static void WriteLimits(JsonObject target, TrackFacts facts)
    {
        target["airframe"] = facts.Airframe;
        target["accelerationMps2"] = facts.AccelerationMps2;
        target["climbRateMps"] = facts.ClimbRateMps;
        target["climbJPerM"] = facts.ClimbJPerM;
        target["batteryWh"] = facts.BatteryWh;
    }

    /// <summary>A scenario of a kind with only its slot, its place and its wind.</summary>
    public static JsonObject Begin(string kind, int seed, TrackFacts facts) => new()
    {
        ["kind"] = kind,
        ["seed"] = seed,
        ["slotS"] = facts.SlotS,
        ["origin"] = new JsonObject { ["lat"] = 0.5, ["lon"] = 0.5 },
        ["wind"] = new JsonObject { ["speedMps"] = facts.WindMps, ["fromDeg"] = facts.WindFromDeg },
    };

    /// <summary>The same flight over hills that are up to 90 m high.</summary>
    public SeededFlight OverHills()
    {
        var scenario = Scenario.DeepClone().AsObject();
        scenario["terrain"] = new JsonObject { ["file"] = TileName };
        return new SeededFlight(scenario, Facts with { GroundM = GroundM });
    }

    public Mission Read(params string[] overrides)
    {
        var route = string.Join('\n', Facts.Route.Select(point => FormattableString.Invariant($"{point.XM},{point.YM}")));
        var files = new Dictionary<string, byte[]>
        {
            ["route.csv"] = Encoding.UTF8.GetBytes($"xM,yM\n{route}\n"),
            [TileName] = Tile,
        };
        return Scenarios.WithFiles(Scenario.ToJsonString(), files, overrides).Mission;
    }

    /// <summary>Plans the scenario, and reads back track.csv and the result's JSON.</summary>
    public (Track Track, JsonNode Result) Plan(params string[] overrides)
    {
        var mission = Read(overrides);
        var kind = (PlannedKind)MissionKind.Of(mission);
        var result = kind.Plan(mission, default);

        using var scratch = new Scratch();
        using var folder = new OutputFolder(scratch.Root);
        kind.StartTraces(mission, folder).Finish(result, Assert.Fail);
        folder.Commit();
        return (Track.Read(scratch.PathOf("track.csv")), JsonNode.Parse(MissionKind.ReportOf(mission, result).ToJson()));
    }

    // Rows are counted from the north.
    private static short SampleM(int column, int row)
    {
        var hillsM = 30 * Math.Sin((column / 2.1) + 1) * Math.Cos(row / 2.7);
        var ridgesM = 15 * Math.Sin((column + row) / 1.3);
        return (short)Math.Round(300 + hillsM + ridgesM);
    }

    private static double GroundM(double xM, double yM)
    {
        var column = (0.5 + (xM / EastMPerDeg)) * (TileSide - 1);
        var row = (0.5 - (yM / NorthMPerDeg)) * (TileSide - 1);
        var west = (int)column;
        var north = (int)row;
        return double.Lerp(AlongRowM(north), AlongRowM(north + 1), row - north);

        double AlongRowM(int sampleRow) => double.Lerp(SampleM(west, sampleRow), SampleM(west + 1, sampleRow), column - west);
    }

    private static byte[] WriteTile()
    {
        var tile = new byte[2 * TileSide * TileSide];
        for (var sample = 0; sample < TileSide * TileSide; sample++)
        {
            BinaryPrimitives.WriteInt16BigEndian(tile.AsSpan(2 * sample), SampleM(sample % TileSide, sample / TileSide));
        }

        return tile;
    }
}
