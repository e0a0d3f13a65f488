using System.Text.Json.Nodes;
using Fleet.Cli.Tests.Autopilots;
using Fleet.Planning.Flight.Autopilots;
using Fleet.Planning.Geometry;

namespace Fleet.Cli.Tests.Hover;

public class HoverCommandTests
{
    private static readonly string Example = Tool.Example("hover.json");

    [Fact]
    public async Task A_run_gives_the_result_of_the_plan()
    {
        var (plan, run) =
            ((await Tool.RunAsync("plan", Example, "--json")).Json, (await Tool.RunAsync("run", Example, "--json")).Json);

        Assert.True(run.AsObject().Remove("slotMs"));
        Assert.Equal(plan.ToJsonString(), run.ToJsonString());
    }

    [Theory]
    [InlineData("plan")]
    [InlineData("run")]
    public async Task A_device_that_cannot_meet_its_deadline_exits_with_3_and_is_named_with_its_shortfall(string command)
    {
        var refused = await Tool.RunAsync(
            command, Cases.PathOf("hover-0.json"), "--set", "devices.2.dataKB=0", "--set", "devices.2.deadlineS=1");

        Assert.Equal(3, (int)refused.Exit);
        Assert.Contains("Device d3 misses its deadline of 1 s by 0.482 s", refused.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_battery_that_runs_out_says_where_and_still_gives_the_plan()
    {
        // In the paper's setting, the rotary airframe takes 8.83 J a metre.
        var result = (await Tool.RunAsync(
            "plan", Cases.PathOf("hover-0.json"), "--json",
            "--set", "uav.batteryWh=1", "--set", """uav.start={"xM": -5000, "yM": 0}""")).Json;

        Assert.Equal(3600 / 8.83, (double)result["battery"]["emptyAtM"], 1.0);
        Assert.Equal(1 - ((double)result["energyJ"] / 3600), (double)result["battery"]["marginWh"], 1e-9);
    }

    [Theory]
    [InlineData("{}", true)]
    [InlineData("""{"altitudeM": 5, "transitAltitudeM": 30}""", false)]
    [InlineData("""{"altitudeM": 5, "accelerationMps2": 2.5}""", false)]
    public async Task An_export_crosses_at_a_transit_height_and_says_so_if_the_plan_stays_low(string uav, bool staysLow)
    {
        using var scratch = new Scratch();
        scratch.Write("nodes.csv", "id,lat,lon\nalder,48.0,11.01\nbirch,48.0,11.02\n");
        var scenario = scratch.Write("s.json", $$"""{ "kind": "hover", "devices": { "file": "nodes.csv" }, "uav": {{uav}} }""");

        var run = await Tool.RunAsync("plan", scenario, "--export", scratch.PathOf("out.waypoints"));

        var items = File.ReadLines(scratch.PathOf("out.waypoints")).Skip(2).Select(line => line.Split('\t'));
        Assert.Equal(staysLow, run.Error.Contains("stays at 5 m, but the export climbs to 30 m", StringComparison.Ordinal));
        var waypoints = items.Where(item => item[3] == "16").ToList();
        var crossings = waypoints.Zip(waypoints.Skip(1)).Where(leg => leg.First[9] != leg.Second[9]).ToList();
        Assert.NotEmpty(crossings);
        Assert.All(crossings, leg => Assert.Equal(("30", "30"), (leg.First[10], leg.Second[10])));
    }

    [Fact]
    public async Task The_traces_hold_every_service_and_the_devices_read_back_to_the_same_plan()
    {
        using var scratch = new Scratch();
        var first = (await Tool.RunAsync("plan", Example, "--json", "--out", scratch.Root)).Json;
        var devices = new JsonObject { ["file"] = scratch.PathOf("devices.csv") };

        var again = (await Tool.RunAsync("plan", Example, "--json", "--set", $"devices={devices.ToJsonString()}")).Json;

        Assert.Equal(1 + 60, File.ReadLines(scratch.PathOf("services.csv")).Count());
        Assert.Equal(1 + first["stops"].AsArray().Count, File.ReadLines(scratch.PathOf("stops.csv")).Count());
        Assert.Equal((double)first["objectiveJ"], (double)again["objectiveJ"], 1e-6);
    }

    [Theory]
    [InlineData("flight.plan")]
    [InlineData("flight.waypoints")]
    public async Task An_autopilot_holds_at_each_stop_for_its_hover_time_and_comes_home(string name)
    {
        using var scratch = new Scratch();
        var result = (await Tool.RunAsync(
            "plan", Example, "--json", "--set", """origin={"lat": 0, "lon": 30}""", "--export", scratch.PathOf(name))).Json;

        // The time beyond the need is that of a hold's rounding, and of the slow last metre down and first metre up.
        var plane = new LocalPlane(new LatLon(0, 30));
        Assert.All(AutopilotModel.For(null), autopilot =>
        {
            var flight = FlownTrack.Of(autopilot, MissionFile.Read(scratch.PathOf(name)), plane);
            Assert.All(result["stops"].AsArray(), stop =>
            {
                var heldS = flight.TimeNearS(new SpaceVector((double)stop["xM"], (double)stop["yM"], 5), radiusM: 1);
                Assert.InRange(heldS - ((double)stop["leaveS"] - (double)stop["arriveS"]), 0, 6.5);
            });
            Assert.InRange(flight.Positions[^1].LevelLength, 0, 1);
        });
    }
}
