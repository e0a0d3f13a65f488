using Fleet.Formats.Input;
using Fleet.Formats.Routes;
using Fleet.Planning.Corridor;
using Fleet.Planning.Geometry;
using static Fleet.Testing.Scenarios;

namespace Fleet.Formats.Tests.Corridor;

/// <summary>How corridor scenarios are read: the ranges of listed nodes, generated nodes, and errors.</summary>
public class CorridorReaderTests
{
    private const string Straight = """{ "kind": "corridor", "lengthM": 1000, "nodes": [] }""";
    private const string Routed = """{ "kind": "corridor", "route": { "file": "data" }, "nodes": [] }""";
    private const string Hairpin = "x,y\n0,0\n1000,0\n1000,100\n0,100";

    [Theory]
    [InlineData(""" "positionM": 500, "offsetM": -30 """)]
    [InlineData(""" "xM": 500, "yM": 30 """)]
    [InlineData(""" "lat": 0.000271311, "lon": 10.004491576 """)]
    public void A_node_beside_a_straight_corridor_gets_the_chord(string place)
    {
        var node = Parse<CorridorMission>(Straight, """origin={"lat": 0, "lon": 10}""", Nodes($"{place}, \"rangeM\": 50"))
            .Nodes.Single();

        Assert.Equal((460, 540), (Math.Round(node.StartM, 3), Math.Round(node.EndM, 3)));
    }

    [Theory]
    [InlineData(500, 70, 1600 - 95.393920, 1600 + 95.393920)]
    [InlineData(500, 30, 500 - 95.393920, 500 + 95.393920)]
    [InlineData(1000, 50, 1000 - 86.602540, 1100 + 86.602540)]
    [InlineData(1060, -60, 980, 1020)]
    [InlineData(-60, -60, 0, 20)]
    public void A_node_by_a_hairpin_gets_the_longest_stretch_that_it_reaches(int xM, int yM, double startM, double endM)
    {
        var node = OnHairpin(Nodes($""" "xM": {xM}, "yM": {yM}, "rangeM": 100 """)).Nodes.Single();

        Assert.Equal(startM, node.StartM, 1e-5);
        Assert.Equal(endM, node.EndM, 1e-5);
    }

    [Fact]
    public void Round_a_bend_a_path_loss_limit_holds_over_the_whole_chord_at_every_altitude()
    {
        var random = new Random(3);
        var checkedCount = 0;
        var route = Route.Flat([new(0, 0), new(1000, 0), new(1000, 100), new(0, 100)]);
        for (var trial = 0; trial < 100; trial++)
        {
            var site = new Point((trial % 4 == 0 ? 0 : 1000) + random.Next(-90, 60), random.Next(-60, 160));
            var mission = OnHairpin("altitude.stepM=20", Nodes($""" "xM": {site.XM}, "yM": {site.YM}, "maxPathLossDb": 84 """));
            var along = mission.Nodes.Single().Site;
            Assert.Empty(NodeCoverage.Partition(mission).Unreachable);
            foreach (var levelM in mission.Altitude.LevelsM())
            {
                var chordM = Enumerable.Range(-10, 21)
                    .Select(step => along.PositionM + (along.HalfChordM(mission.Radio, levelM) * step / 10));
                foreach (var alongM in chordM.Where(alongM => alongM >= 0 && alongM <= route.LengthM))
                {
                    Assert.True(mission.Radio.PathLossDb(levelM, route.At(alongM.Value).DistanceTo(site)) <= 84 + 1e-6);
                    checkedCount++;
                }
            }
        }

        Assert.True(checkedCount > 3000);
    }

    [Fact]
    public void Unreachable_nodes_are_named_or_else_skipped_into_missed()
    {
        var nodes = Nodes(
            """ "id": "near", "xM": 5, "yM": 5, "rangeM": 50 """, """ "id": "far", "xM": 500, "yM": -80, "rangeM": 50 """);

        var message = Assert.Throws<InputException>(() => OnHairpin(nodes)).Message;
        var result = CorridorPlanner.Plan(OnHairpin(nodes, "skipUnreachable=true"));

        Assert.Contains("Node far is out of reach: it is 80 m from the route, 30 m beyond its range of 50 m.", message);
        Assert.DoesNotContain("near", message);
        Assert.Equal(("far", "near"), (result.Missed.Single().Node, result.Services.Single().Node));
    }

    [Fact]
    public void Nodes_come_from_a_table_with_defaults_for_empty_cells()
    {
        var mission = (CorridorMission)WithFile(
            Straight, "Name;Position (m);Range;Upload\nb;700;;2,5\na;100;20;\n",
            """nodes={"file": "data", "defaults": {"rangeM": 50, "uploadS": 9}}""").Mission;

        Assert.Equal([("a", 80, 120, 9), ("b", 650, 750, 2.5)],
            mission.Nodes.Select(node => (node.Id, node.StartM, node.EndM, node.UploadS)));
    }

    [Theory]
    [InlineData("seed=4", "hexacopter", false, false)]
    [InlineData("nodes.generate.slackS=[0, 1]", "fixed-wing", true, false)]
    [InlineData("altitude.stepM=20", "hexacopter", false, true)]
    public void Generated_nodes_follow_the_paper_that_the_fields_ask_for(string setting, string airframe, bool timed, bool sited)
    {
        var mission = Parse<CorridorMission>("""{ "kind": "corridor", "nodes": { "generate": { "count": 7 } } }""", setting);

        Assert.Equal(
            (airframe, timed, sited), (mission.Airframe.Name, mission.Nodes[0].IsTimed, mission.Nodes[0].Site is not null));
        Assert.Equal(7, CorridorPlanner.Plan(mission).Services.DistinctBy(service => service.Node).Count());
    }

    [Theory]
    [InlineData(""" "startM": 5 """, "only one of the two")]
    [InlineData(""" "startM": 5, "endM": 4 """, "startM at or before endM")]
    [InlineData(""" "positionM": 5 """, "one range")]
    [InlineData(""" "startM": 1, "endM": 4, "rangeM": 3 """, "several")]
    [InlineData(""" "rangeM": 5 """, "one place")]
    [InlineData(""" "lat": 5, "lon": 5, "rangeM": 5 """, "origin")]
    [InlineData(""" "positionM": 5, "maxPathLossDb": 80 """, "\"altitude\" in the scenario")]
    public void A_bad_node_is_named(string fields, string message)
    {
        var error = Assert.Throws<InputException>(() => Parse<CorridorMission>(Straight, Nodes(fields)));

        Assert.StartsWith("scenario.json: nodes[0]: ", error.Message);
        Assert.Contains(message, error.Message);
    }

    [Theory]
    [InlineData("lengthM=null", "lengthM or route, but found neither")]
    [InlineData("route.file=data", "lengthM or route, but found both")]
    [InlineData("altitude.minM=200", "minM at or below maxM")]
    [InlineData("altitude.stepM=0.01", "altitude.stepM")]
    [InlineData("radio.environment=urbn", "Did you mean \"urban\"")]
    [InlineData("policy=onlin", "Did you mean \"online\"")]
    public void A_bad_field_is_named(string setting, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Parse<CorridorMission>(Straight, setting)).Message);

    [Fact]
    public void Generated_nodes_can_divide_a_corridor()
    {
        var nodes = Parse<CorridorMission>(Straight, Generated(""" "slackS": 0, "overlapShare": 0.2, "computeS": 0.5 """)).Nodes;

        Assert.Equal([0, 275, 225, 525, 475, 775, 725, 1000],
            nodes.SelectMany(node => new[] { node.StartM, node.EndM }).Select(m => Math.Round(m, 9)));
        Assert.Equal([1.5, 2.5, 3.5, 4.5], nodes.Select(node => node.DeadlineS!.Value));
    }

    [Fact]
    public void Generated_nodes_take_a_spacing_a_ceiling_and_a_ratio()
    {
        var slow = WithRatio(1);
        var fast = WithRatio(4);

        Assert.Equal([100, 170, 240, 310], slow.Nodes.Select(node => node.Site!.PositionM));
        Assert.All(slow.Nodes, node => Assert.Equal(slow.Radio.PathLossDb(90, 0), node.Site!.MaxPathLossDb));
        Assert.All(slow.Nodes.Zip(fast.Nodes), pair => Assert.Equal(4, pair.First.UploadS / pair.Second.UploadS, 1e-9));

        static CorridorMission WithRatio(int ratio) => Parse<CorridorMission>(
            Straight, "lengthM=null", "altitude={}",
            Generated($""" "spacingM": 70, "ceilingM": 90, "rangePerUploadMps": {ratio} """));
    }

    [Theory]
    [InlineData(""" "computeS": 1 """, "slackS beside computeS")]
    [InlineData(""" "slackS": 0, "overlapShare": 0.2, "rangeM": 5 """, "rangeM or overlapShare")]
    [InlineData(""" "slackS": 0, "overlapShare": 0.2 """, "lengthM or route for overlapShare")]
    [InlineData(""" "uploadS": 1, "rangePerUploadMps": 2 """, "uploadS or rangePerUploadMps")]
    [InlineData(""" "spacingM": 5 """, "\"altitude\" in the scenario")]
    public void A_generators_field_that_would_do_nothing_is_refused(string fields, string message) => Assert.Contains(
        message,
        Assert.Throws<InputException>(() => Parse<CorridorMission>(Straight, "lengthM=null", Generated(fields))).Message);

    private static string Generated(string fields) => $$$"""nodes={"generate": {"count": 4, {{{fields}}}}}""";

    private static string Nodes(params string[] fields) =>
        $"nodes=[{string.Join(',', fields.Select(each => $"{{\"uploadS\": 5, {each}}}"))}]";

    private static CorridorMission OnHairpin(params string[] settings) =>
        (CorridorMission)WithFile(Routed, Hairpin, settings).Mission;
}
