using System.Text;
using Fleet.Formats.Input;
using Fleet.Planning.Offload;

namespace Fleet.Formats.Tests.Offload;

/// <summary>How offload scenarios are read: generated clients and servers, airframes, and errors.</summary>
public class OffloadScenarioTests
{
    private const string Small = """
        {"version": 1, "kind": "offload", "area": {"widthM": 300, "heightM": 200},
         "uavs": [{"id": "a", "xM": 0, "yM": 0}, {"id": "b", "xM": 50, "yM": 0}],
         "clients": [{"xM": 1, "yM": 2}, {"xM": 3, "yM": 4}]}
        """;

    [Theory]
    [InlineData("slotz=4", "scenario.json: unknown field \"slotz\". Did you mean \"slotS\"?")]
    [InlineData("uavs.1.range=4", "uavs[1]: unknown field \"range\". Did you mean \"rangeM\"?")]
    [InlineData("radio.bandwithHz=4", "radio: unknown field \"bandwithHz\". Did you mean \"bandwidthHz\"?")]
    [InlineData("policy=mutta", "policy: unknown policy \"mutta\". Did you mean \"mutaa\"?")]
    [InlineData("kind=ofload", "Did you mean \"offload\"?")]
    [InlineData("clock=real", "clock: unknown value \"real\". Did you mean \"realtime\"?")]
    [InlineData("version=2", "version: expected 1")]
    [InlineData("slots=1.5", "slots: expected a whole number from 1 to 100,000,000, but found 1.5.")]
    [InlineData("slots=many", "slots: expected a whole number from 1 to 100,000,000, but found the text \"many\".")]
    [InlineData("separationM=1e999", "separationM: expected a number from 0 to 10,000")]
    [InlineData("clients=null", "clients: expected")]
    [InlineData("clients=[]", "clients: expected at least one client")]
    [InlineData("clients=7", "clients: expected an array")]
    [InlineData("clients=[null]", "clients[0]: expected an object, but found null.")]
    [InlineData("clients={}", "clients: expected one of generate or file, but found none.")]
    [InlineData("clients={\"generate\": {}}", "clients.generate.count: expected a whole number")]
    [InlineData("clients={\"generate\": {\"count\": 1, \"xM\": 1}}", "clients.generate: unknown field \"xM\"")]
    [InlineData("clients[0].taskMB=-1", "clients[0].taskMB: expected a number from 0 to 100,000, but found -1.")]
    [InlineData("clients[0].taskMB=[9, 3]", "clients[0].taskMB: expected the lower limit first")]
    [InlineData("clients[1].yM=201", "clients[1]: expected a place in the area")]
    [InlineData("clients[1].yM=null", "clients[1]: expected a place as xM and yM, or as lat and lon, but found xM.")]
    [InlineData("uavs[1].id=a",
        "uavs[1]: expected an id of its own, but found the duplicate \"a\", first used at scenario.json: uavs[0].")]
    [InlineData("uavs[1].id=local", "the duplicate \"local\"")]
    [InlineData(
        "uavs[1].xM=4", "uavs[1]: expected \"b\" to start at least 5 m over the ground from \"a\" (separationM), but found 4 m.")]
    [InlineData("uavs[0].airframe=rotory", "Did you mean \"rotary\"?")]
    [InlineData("uavs[0]={\"xM\": 0, \"yM\": 0, \"airframe\": \"fixed-wing\", \"maxSpeedMps\": 0}", "stall speed of 3 m/s")]
    [InlineData(
        "uavs[0].airframe={\"polynomialW\": [100, -20], \"maxSpeedMps\": 9}", "uavs[0].airframe: expected a power above 0")]
    [InlineData("uavs[0].airframe={\"points\": [{\"speedMps\": 1, \"powerW\": 2}]}", "points: expected at least two points")]
    [InlineData("uavs[2].xM=4", "--set \"uavs[2].xM=4\": uavs: expected * or an index below 2")]
    [InlineData("slots", "--set \"slots\": expected path=value")]
    public void A_wrong_field_is_named_with_what_was_expected(string change, string message) =>
        Assert.Contains(
            message, Assert.Throws<InputException>(() => Testing.Scenarios.Parse<OffloadMission>(Small, change)).Message);

    [Theory]
    [InlineData("", "scenario.json: expected JSON, but found nothing.")]
    [InlineData("[]", "scenario.json: expected a scenario object")]
    [InlineData("{\n\"kind\": \"offload\"\n\"slots\": 1}", "scenario.json: line 3: expected valid JSON")]
    [InlineData("{\"kind\": \"offload\", \"kind\": \"offload\"}", "Duplicate property 'kind'")]
    [InlineData("{\"kind\": \"\\ud800\"}", "kind: expected text")]
    [InlineData("{}", "kind: expected offload")]
    public void Broken_json_is_named(string json, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Testing.Scenarios.Parse<OffloadMission>(json)).Message);

    [Fact]
    public void Comments_trailing_commas_and_a_byte_order_mark_are_fine() =>
        Assert.Equal(7, Testing.Scenarios.Parse<OffloadMission>(
            "\uFEFF// mine\n" + Small.Replace("}]}", "},], /* short */ \"slots\": 7,}")).Slots);

    [Fact]
    public void Generated_vehicles_follow_the_papers_mobility()
    {
        var mission = Testing.Scenarios.Parse<OffloadMission>(
            """{"kind": "offload", "clients": {"generate": {"count": 20000}}}""");
        var clients = Enumerable.Range(0, 20000).Select(index => mission.Clients[index]).ToArray();
        var speedsKmh = clients.Select(client => 3.6 * double.Hypot(client.VxMps, client.VyMps)).ToArray();

        Assert.All(clients, client =>
            Assert.True(mission.Area.Contains(client.Place) && client.TaskBytes is >= 15_000_000 and <= 30_000_000));
        Assert.Equal(70, speedsKmh.Average(), 0.1);
        Assert.Equal(16, speedsKmh.Average(speed => (speed - 70) * (speed - 70)), 0.5);
        Assert.Equal(0, double.Hypot(clients.Average(client => client.VxMps), clients.Average(client => client.VyMps)), 0.3);
    }

    [Fact]
    public void Generated_uavs_start_over_the_densest_clients_and_apart()
    {
        var mission = Testing.Scenarios.Parse<OffloadMission>("""
            {"kind": "offload", "uavs": {"generate": {"count": 3}},
             "clients": [{"xM": 0, "yM": 0}, {"xM": 250, "yM": 250}, {"xM": 260, "yM": 250}]}
            """);

        Assert.Equal([(250, 250), (0, 0)], mission.Uavs.Take(2).Select(uav => (uav.Home.XM, uav.Home.YM)));
        Assert.InRange(mission.Uavs[2].Home.DistanceTo(mission.Uavs[0].Home), mission.SeparationM, 25);
    }

    [Fact]
    public void Base_stations_in_degrees_set_the_area_for_generated_clients()
    {
        using var scenario = Testing.Scenarios.WithFile(
            """
            {"kind": "offload", "baseStations": {"file": "data", "defaults": {"rangeM": 80}},
             "clients": {"generate": {"count": 5}}}
            """,
            "SITE_ID,LATITUDE,LONGITUDE,NAME\n7,-33.00,151.00,\"Pier, north\"\n9,-33.01,151.02,Hill\n");
        var mission = (OffloadMission)scenario.Mission;

        Assert.Equal([("7", 80), ("9", 80)], mission.BaseStations.Select(station => (station.Id, station.RangeM)));
        Assert.Equal((1869, 1109), (Math.Round(mission.Area.WidthM), Math.Round(mission.Area.HeightM)));
    }

    [Fact]
    public void A_users_airframe_comes_from_a_file_and_caps_the_speed()
    {
        var warnings = new List<string>();
        var files = new Dictionary<string, byte[]>
        {
            ["quad.json"] = Encoding.UTF8.GetBytes(
                """{"points": [{"speedMps": 12, "powerW": 300}, {"speedMps": 0, "powerW": 240}]}"""),
        };

        using var scenario = Testing.Scenarios.WithFiles(
            Small, files, ["uavs.0.airframe=quad.json", "uavs.0.maxSpeedMps=20"], warnings.Add);

        var uav = ((OffloadMission)scenario.Mission).Uavs[0];
        Assert.Equal((12, 270), (uav.MaxSpeedMps, uav.Airframe.PowerW(6)));
        Assert.Contains("uavs[0].maxSpeedMps", Assert.Single(warnings));
    }
}
