using System.Text.Json.Nodes;
using Fleet.Planning.Radio;

namespace Fleet.Cli.Tests.Corridor;

/// <summary>Flies each export as an autopilot would, and lets the nodes upload whenever they really are in range.</summary>
public sealed class ExportedFlightTests : IDisposable
{
    // Ticks cut a little off each end of an upload, and coordinates are rounded to a millimetre.
    private const double SlackS = 5 * Autopilot.TickS, SlackM = 0.002;

    private static readonly (int XM, int YM)[] Bends =
        [(0, 0), (200, 0), (300, 0), (300, 120), (20, 120), (100, 400), (600, 500)];

    private static readonly Dictionary<string, string> Missions = new()
    {
        ["bends"] = """
            "nodes": [{ "xM": 320, "yM": -20, "rangeM": 70, "uploadS": 25 }, { "xM": 150, "yM": 70, "rangeM": 90, "uploadS": 30 },
              { "xM": 140, "yM": 125, "rangeM": 20, "uploadS": 12 }, { "xM": 640, "yM": 500, "rangeM": 80, "uploadS": 9 }]
            """,
        ["slow legs"] = """
            "nodes": [{ "xM": 295, "yM": 0, "rangeM": 12, "uploadS": 40.3 }, { "xM": 300, "yM": 12, "rangeM": 10, "uploadS": 33.3 },
              { "xM": 300, "yM": 28, "rangeM": 10, "uploadS": 35.7 }, { "xM": 100, "yM": 30, "rangeM": 30.01, "uploadS": 7.5 },
              { "xM": 0, "yM": 0, "rangeM": 0, "uploadS": 2.2 }]
            """,
        ["two speeds mixed"] = """
            "airframe": "rotary",
            "nodes": [{ "xM": 100, "yM": 5, "rangeM": 20, "uploadS": 30 }, { "xM": 130, "yM": 0, "rangeM": 25, "uploadS": 21.5 }]
            """,
        ["climbs"] = """
            "altitude": { "minM": 40, "maxM": 160, "stepM": 20, "climbJPerM": 10 },
            "nodes": [{ "xM": 60, "yM": -10, "maxPathLossDb": 74, "uploadS": 20 }, { "xM": 400, "yM": -40, "maxPathLossDb": 84, "uploadS": 40 },
              { "xM": 60, "yM": 420, "maxPathLossDb": 82, "uploadS": 70 }, { "xM": 500, "yM": 480, "maxPathLossDb": 72, "uploadS": 60 }]
            """,
        ["fixed wing"] = """
            "airframe": "fixed-wing",
            "nodes": [{ "xM": 310, "yM": -10, "rangeM": 60, "uploadS": 12, "computeS": 2, "deadlineS": 20 },
              { "xM": 60, "yM": 260, "rangeM": 50, "uploadS": 4, "computeS": 1, "deadlineS": 34 }]
            """,
        ["slow legs with deadlines"] = """
            "nodes": [{ "xM": 5, "yM": 0, "rangeM": 5, "uploadS": 20.2, "computeS": 3, "deadlineS": 23.2 },
              { "xM": 14, "yM": 0, "rangeM": 6, "uploadS": 25.2, "computeS": 2, "deadlineS": 47.5 },
              { "xM": 200, "yM": 0, "rangeM": 30, "uploadS": 3, "deadlineS": 60 }]
            """,
    };

    private readonly Scratch _scratch = new();

    public static IEnumerable<object[]> Exports =>
        from mission in Missions.Keys
        from extension in ".plan .waypoints .geojson .kml .csv".Split(' ')
        select new[] { mission, extension };

    public void Dispose() => _scratch.Dispose();

    [Theory, MemberData(nameof(Exports))]
    public async Task Every_node_is_served(string name, string extension)
    {
        _scratch.Write("route.csv", "lon,lat\n" + string.Join('\n', Bends.Select(
            bend => $"{30 + (bend.XM / Autopilot.EastMPerDegree)},{bend.YM / Autopilot.NorthMPerDegree}")));
        var scenario =
            $$"""{ "kind": "corridor", "origin": { "lat": 0, "lon": 30 }, "route": { "file": "route.csv" }, {{Missions[name]}} }""";

        var run = await Tool.RunAsync(
            "plan", _scratch.Write("s.json", scenario), "--json", "--export", _scratch.PathOf($"flight{extension}"));
        var legs = run.Json["legs"].AsArray();
        var fixes = Autopilot.Fly(_scratch.PathOf($"flight{extension}"), isFixedWing: name == "fixed wing");

        Assert.DoesNotContain("warning", run.Error);
        Assert.True(!name.StartsWith("slow", StringComparison.Ordinal)
            || legs.Any(leg => (double)leg["speedMps"] is > 0 and < 1));
        Assert.True(name != "climbs" || fixes.Max(fix => fix.AltitudeM) > fixes[0].AltitudeM);
        Assert.InRange(fixes.Count * Autopilot.TickS, 0, (double)run.Json["durationS"] + 6);
        Assert.Equal((600, 500), (Math.Round(fixes[^1].XM), Math.Round(fixes[^1].YM)));
        Assert.Empty(Unserved(fixes, [.. JsonNode.Parse(scenario)["nodes"].AsArray()]));
    }

    [Fact]
    public async Task A_deadline_that_whole_holds_break_gets_a_warning()
    {
        var scenario = _scratch.Write("s.json", """
            { "kind": "corridor", "origin": { "lat": 0, "lon": 30 }, "lengthM": 500, "nodes": [
              { "startM": 0, "endM": 0, "uploadS": 2.2 }, { "id": "due", "startM": 180, "endM": 300, "uploadS": 1, "deadlineS": 13.3 }] }
            """);

        var run = await Tool.RunAsync("plan", scenario, "--export", _scratch.PathOf("flight.plan"));

        Assert.Contains("misses 1 deadline: first that of node due, by 0.8 s", run.Error);
    }

    // One node at a time, and of those in range the one that must finish first.
    private static IEnumerable<string> Unserved(List<Fix> fixes, JsonNode[] nodes)
    {
        var inRange = Array.ConvertAll(nodes, node => fixes.ConvertAll(Hears(node)));
        var lastTicks = nodes.Select(
            (node, index) => Math.Min(inRange[index].LastIndexOf(true), ((double?)node["deadlineS"] ?? 1e9) / Autopilot.TickS)
            - (((double?)node["computeS"] ?? 0) / Autopilot.TickS)).ToArray();
        var leftS = Array.ConvertAll(nodes, node => (double)node["uploadS"] - SlackS);
        int[] order = [.. Enumerable.Range(0, nodes.Length).OrderBy(node => lastTicks[node])];
        for (var tick = 0; tick < fixes.Count; tick++)
        {
            foreach (var node in order.Where(node => leftS[node] > 0 && inRange[node][tick] && tick <= lastTicks[node]).Take(1))
            {
                leftS[node] -= Autopilot.TickS;
            }
        }

        return order.Where(node => leftS[node] > 0).Select(node => $"node {node} lacks {leftS[node]} s");
    }

    private static Converter<Fix, bool> Hears(JsonNode node)
    {
        var (xM, yM, rangeM, limitDb) =
            ((double)node["xM"], (double)node["yM"], (double?)node["rangeM"], (double?)node["maxPathLossDb"]);
        return fix => Math.Max(0, double.Hypot(fix.XM - xM, fix.YM - yM) - SlackM) is var awayM
            && (awayM <= rangeM || (limitDb is not null && AirToGround.Default.PathLossDb(fix.AltitudeM, awayM) <= limitDb));
    }
}
