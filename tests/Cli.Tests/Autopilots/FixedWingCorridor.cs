using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Fleet.Planning.Geometry;

namespace Fleet.Cli.Tests.Autopilots;

/// <summary>A node with a disc for its range.</summary>
internal sealed record DiscNode(double XM, double YM, double RangeM, double UploadS);

/// <summary>A corridor for the built-in fixed wing, on the equator, where degrees are easy to turn into metres.</summary>
internal sealed record FixedWingCorridor(Point[] Route, DiscNode[] Nodes)
{
    private const double OriginLon = 30;
    private const double EastMPerDegree = 111_319.4908;
    private const double NorthMPerDegree = 110_574.2758;

    /// <summary>The nodes of the starter, of which four need a loiter.</summary>
    public static FixedWingCorridor Pipeline { get; } = new(
        [new(0, 0), new(3000, 0)],
        [new(250, 0, 120, 30), new(900, 60, 100, 45), new(1020, 0, 150, 20), new(1900, -30, 100, 10), new(2700, 0, 80, 50)]);

    /// <summary>Bends of up to 70°, with nodes at them, and ranges that are narrower than any circle.</summary>
    public static FixedWingCorridor Bends { get; } = new(
        [new(0, 0), new(600, 0), new(1100, 350), new(1700, 300), new(2000, 900)],
        [new(300, 10, 30, 6), new(620, -20, 120, 14), new(1100, 400, 100, 17), new(1500, 310, 50, 11), new(1950, 850, 150, 15)]);

    /// <summary>Nodes that slow-downs alone can serve.</summary>
    public static FixedWingCorridor Brisk { get; } = new(
        [new(0, 0), new(900, 0), new(1500, 400)],
        [new(300, 0, 100, 10), new(700, 30, 60, 7), new(1200, 200, 100, 15)]);

    public static FixedWingCorridor Named(string name) => name switch
    {
        nameof(Pipeline) => Pipeline,
        nameof(Bends) => Bends,
        _ => Brisk,
    };

    public static Point PlaceOf(double lat, double lon) => new((lon - OriginLon) * EastMPerDegree, lat * NorthMPerDegree);

    public static Point PlaceOf(FileItem item) => PlaceOf(item.Parameters[4], item.Parameters[5]);

    /// <summary>The time and the energy of the whole flight, as an export's message gives them.</summary>
    public static (double DurationS, double EnergyWh) EstimateIn(Tool run)
    {
        var figures = Regex.Match(run.Error, @"flies about [\d,]+ m in ([\d,]+) s on ([\d,.]+) Wh").Groups;
        return (Number(figures[1].Value), Number(figures[2].Value));

        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
    }

    /// <summary>Plans the corridor and exports it to a file in the scratch folder.</summary>
    /// <param name="changes">Each as <c>--set</c> takes it.</param>
    public Task<Tool> ExportAsync(Scratch scratch, string file, params string[] changes)
    {
        var vertices = Route.Select(place =>
            FormattableString.Invariant($"{OriginLon + (place.XM / EastMPerDegree)},{place.YM / NorthMPerDegree}"));
        scratch.Write("route.csv", string.Join('\n', vertices.Prepend("lon,lat")));
        var nodes = Nodes.Select(node =>
            new JsonObject { ["xM"] = node.XM, ["yM"] = node.YM, ["rangeM"] = node.RangeM, ["uploadS"] = node.UploadS });
        var scenario = scratch.Write("s.json", $$"""
            { "kind": "corridor", "airframe": "fixed-wing", "altitudeM": 60, "origin": { "lat": 0, "lon": {{OriginLon}} },
              "route": { "file": "route.csv" }, "nodes": {{new JsonArray([.. nodes]).ToJsonString()}} }
            """);
        return Tool.RunAsync(
            ["plan", scenario, "--export", scratch.PathOf(file), .. changes.SelectMany(change => new[] { "--set", change })]);
    }

    /// <summary>The nodes that a flight leaves short. Of those in range, it serves only the first on the route.</summary>
    public List<string> ShortNodes(IEnumerable<(Point Place, double DurationS)> flight)
    {
        var leftS = Array.ConvertAll(Nodes, node => node.UploadS);
        foreach (var (place, durationS) in flight)
        {
            var served = Enumerable.Range(0, Nodes.Length).FirstOrDefault(
                node => leftS[node] > 0 && place.DistanceTo(new Point(Nodes[node].XM, Nodes[node].YM)) <= Nodes[node].RangeM, -1);
            if (served >= 0)
            {
                leftS[served] -= durationS;
            }
        }

        return [.. leftS.Index().Where(node => node.Item > 0).Select(node => $"node {node.Index} lacks {node.Item:0.0} s")];
    }
}
