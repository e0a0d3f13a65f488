using System.Globalization;
using System.Text.Json.Nodes;
using Fleet.Formats.Corridor;
using Fleet.Missions;
using Fleet.Planning.Corridor;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;

namespace Fleet.Cli.Tests.Autopilots;

/// <summary>A corridor scenario on disk, with its nodes as the radio knows them.</summary>
internal sealed record TestCorridor(string Path, List<RadioNode> Nodes)
{
    public const int SeedCount = 20;

    private static readonly LatLon Origin = new(47, 8);

    /// <summary>The missions on which an export that copies the plan's legs leaves nodes short.</summary>
    public static string[] Named { get; } = ["river", "pipeline", "dense", "short ranges", "long uploads"];

    public static IEnumerable<string> Seeded => Enumerable.Range(1, SeedCount).Select(seed => $"seed {seed}");

    public CorridorMission Mission { get; } = (CorridorMission)ScenarioReader.Read(Path, [], _ => { }).Mission;

    public LocalPlane Plane => new(Mission.Origin!.Value);

    /// <param name="examples">The folder of Fleet's examples.</param>
    public static TestCorridor Of(string name, Scratch scratch, string examples) => name switch
    {
        "river" => River(scratch, System.IO.Path.Combine(examples, "river")),
        "pipeline" => Straight(scratch, 3000, 60,
        [
            Node(250, 0, 120, 30), Node(900, 60, 100, 45), Node(1020, 0, 150, 20), Node(1900, -30, 100, 10),
            Node(2700, 0, 80, 60),
        ]),
        "dense" => Straight(scratch, 1000, 30, [.. Enumerable.Range(0, 10).Select(DenseNode)]),
        "short ranges" => ShortRanges(scratch, uploadFactor: 1),
        "long uploads" => ShortRanges(scratch, uploadFactor: 5),
        _ => Drawn(scratch, int.Parse(name["seed ".Length..], CultureInfo.InvariantCulture)),
    };

    /// <param name="fields">More fields of the scenario, each followed by a comma.</param>
    public static TestCorridor Along(Scratch scratch, IEnumerable<Point> bends, string fields, List<RadioNode> nodes)
    {
        var places = bends.Select(new LocalPlane(Origin).ToLatLon);
        scratch.Write("route.csv", "lat,lon\n" + string.Join('\n', places.Select(place => $"{place.Lat:R},{place.Lon:R}")));
        var scenario = $$"""
            { "kind": "corridor", "origin": { "lat": {{Origin.Lat}}, "lon": {{Origin.Lon}} }, "route": { "file": "route.csv" },
              {{fields}} "nodes": {{new JsonArray([.. nodes.Select(ToJson)])}} }
            """;
        return new TestCorridor(scratch.Write("scenario.json", scenario), nodes);
    }

    public static RadioNode Node(double xM, double yM, double rangeM, double uploadS) =>
        new(new Point(xM, yM), uploadS) { RangeM = rangeM };

    /// <summary>The part of a flight from its first altitude to the end of the route. The way home serves nobody.</summary>
    public FlownTrack WorkOf(FlownTrack flight) =>
        flight.Between(Mission.Takeoff.AltitudeM, CorridorMap.Of(Mission).Route.At(Mission.LengthM));

    private static JsonObject ToJson(RadioNode node)
    {
        (string Name, double? Value)[] fields =
        [
            ("xM", node.Place.XM), ("yM", node.Place.YM), ("uploadS", node.UploadS), ("rangeM", node.RangeM),
            ("maxPathLossDb", node.MaxPathLossDb), ("computeS", node.ComputeS > 0 ? node.ComputeS : null),
            ("deadlineS", double.IsFinite(node.DeadlineS) ? node.DeadlineS : null),
        ];
        return new JsonObject(fields.Where(field => field.Value is not null)
            .Select(field => KeyValuePair.Create(field.Name, (JsonNode)field.Value)));
    }

    private static RadioNode DenseNode(int index) => Node(90 + (90 * index), 0, 45 + (index * 7 % 30), 7 + (index * 5 % 12));

    private static TestCorridor Straight(Scratch scratch, double lengthM, double altitudeM, List<RadioNode> nodes) =>
        Along(scratch, [default, new Point(lengthM, 0)], $"\"altitudeM\": {altitudeM},", nodes);

    private static TestCorridor ShortRanges(Scratch scratch, double uploadFactor)
    {
        RadioNode[] nodes =
            [Node(200, 0, 20, 12), Node(450, 0, 30, 15), Node(700, 0, 50, 20), Node(1000, 0, 25, 14), Node(1300, 0, 40, 18)];
        return Straight(scratch, 1500, 30, [.. nodes.Select(node => node with { UploadS = node.UploadS * uploadFactor })]);
    }

    /// <summary>One to three legs with bends of up to 70°, and two to five nodes. Every fourth seed has computing.</summary>
    private static TestCorridor Drawn(Scratch scratch, int seed)
    {
        var random = new SeededRandom(seed, stream: 0);
        List<Point> bends = [default];
        var heading = random.Uniform(0, Math.Tau);
        var legCount = 1 + random.NextIndex(3);
        for (var leg = 0; leg < legCount; leg++)
        {
            bends.Add(bends[^1] + (new Point(Math.Cos(heading), Math.Sin(heading)) * (random.Uniform(350, 700) / legCount)));
            heading += double.DegreesToRadians(random.Uniform(-70, 70));
        }

        var nodes = new List<RadioNode>();
        for (var left = 2 + random.NextIndex(4); left > 0; left--)
        {
            var leg = random.NextIndex(legCount);
            var rangeM = random.Uniform(15, 110);
            var aside = new Point(random.Uniform(-0.5, 0.5), random.Uniform(-0.5, 0.5)) * rangeM;
            var place = bends[leg] + ((bends[leg + 1] - bends[leg]) * random.NextDouble()) + aside;
            nodes.Add(new RadioNode(place, random.Uniform(3, 25)) { RangeM = rangeM, ComputeS = seed % 4 == 3 ? 2 : 0 });
        }

        return Along(scratch, bends, $"\"altitudeM\": {10 + random.NextIndex(20)},", nodes);
    }

    // The simulators fly in calm air, so this is the example's river without its wind and its flight limits.
    private static TestCorridor River(Scratch scratch, string folder)
    {
        var scenario = JsonNode.Parse(File.ReadAllText(System.IO.Path.Combine(folder, "scenario.json"))).AsObject();
        foreach (var field in new[] { "wind", "accelerationMps2", "routeToleranceM" })
        {
            scenario.Remove(field);
        }

        foreach (var file in new[] { "river.geojson", "gauges.csv" })
        {
            File.Copy(System.IO.Path.Combine(folder, file), scratch.PathOf(file), overwrite: true);
        }

        var corridor = new TestCorridor(scratch.Write("river.json", scenario.ToJsonString()), []);
        var rows = File.ReadLines(System.IO.Path.Combine(folder, "gauges.csv")).Select(line => line.Split(',')).ToList();
        foreach (var row in rows.Skip(1))
        {
            var place = corridor.Plane.ToPoint(new LatLon(Cell("lat"), Cell("lon")));
            corridor.Nodes.Add(new RadioNode(place, Cell("uploadS")) { RangeM = 150 });

            double Cell(string column) => double.Parse(row[Array.IndexOf(rows[0], column)], CultureInfo.InvariantCulture);
        }

        return corridor;
    }
}
