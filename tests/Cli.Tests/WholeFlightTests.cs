using System.Text.Json.Nodes;
using Fleet.Cli.Tests.Service;

namespace Fleet.Cli.Tests;

/// <summary>What the tool says and writes about a flight from take-off to landing.</summary>
public sealed class WholeFlightTests : IDisposable
{
    // The battery covers the 10 km out, and not the 10 km back.
    private const string LongWayHome = """
        {
          "kind": "corridor", "lengthM": 10000, "origin": { "lat": 48, "lon": 11 }, "batteryWh": 100, "slotS": 10,
          "nodes": [{ "id": "alder", "startM": 4000, "endM": 4400, "uploadS": 10 }]
        }
        """;

    private const double CruiseJPerM = 28.9964;

    private readonly Scratch _scratch = new();

    private string Scenario => _scratch.Write("scenario.json", LongWayHome);

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("plan")]
    [InlineData("run")]
    public async Task A_battery_that_cannot_get_home_is_never_said_to_have_charge_left(string command)
    {
        var run = await Tool.RunAsync(command, Scenario, "--out", _scratch.PathOf("out"));

        var battery = JsonNode.Parse(File.ReadAllText(_scratch.PathOf("out/result.json")))["battery"];
        Assert.Equal(19.45, (double)battery["marginWh"], 0.005);
        Assert.InRange((double)battery["roundTripMarginWh"], -100, -61.09);
        Assert.Equal("return", (string)battery["runsOut"]["phase"]);
        Assert.InRange((double)battery["runsOut"]["distanceM"], 0, 2415);
        Assert.InRange((double)battery["pointOfNoReturn"]["distanceM"], 0, 6208);
        Assert.StartsWith("Whole flight", run.Out.Split('\n')[2]);
        Assert.DoesNotContain("left", run.Out);
        Assert.Matches("^warning: the battery runs out [0-9,]+ m into the way back.*point of no return", run.Error);
        Assert.Equal(158, Track.Read(_scratch.PathOf("out/track.csv")).Rows.Length);
    }

    [Fact]
    public async Task The_places_to_turn_back_leave_just_enough_for_the_way_home_and_the_landing()
    {
        const double ClimbJ = 100 * 200;

        var battery = (await PlanAsync("climbJPerM=200", "reserveShare=0.25")).Json["battery"];

        Assert.Equal((360_000 - (2 * ClimbJ) - (20_000 * CruiseJPerM)) / 3600, (double)battery["roundTripMarginWh"], 1e-3);
        Assert.Equal(((360_000 - ClimbJ) / CruiseJPerM) - 10_000, (double)battery["runsOut"]["distanceM"], 0.1);
        Assert.Equal((360_000 - (2 * ClimbJ)) / (2 * CruiseJPerM), (double)battery["pointOfNoReturn"]["xM"], 0.2);
        Assert.Equal((270_000 - (2 * ClimbJ)) / (2 * CruiseJPerM), (double)battery["turnBackForReserve"]["xM"], 0.2);
    }

    [Theory]
    [InlineData(90)]
    [InlineData(270)]
    public async Task In_wind_a_corridor_that_ends_at_the_point_of_no_return_just_empties_the_battery(int windFromDeg)
    {
        string[] conditions = ["accelerationMps2=2", $$"""wind={"speedMps": 7, "fromDeg": {{windFromDeg}}}""", "nodes=[]"];
        var noReturnM = (double)(await PlanAsync(conditions)).Json["battery"]["pointOfNoReturn"]["distanceM"];
        var legs = (await PlanAsync(conditions)).Json["legs"].AsArray();
        var brakingM = (double)legs[^1]["toM"] - (double)legs[^1]["fromM"];

        var shortened = await PlanAsync([.. conditions, FormattableString.Invariant($"lengthM={noReturnM + brakingM}")]);

        // Braking is priced at the greater of the powers at its ends, which errs on the safe side.
        Assert.InRange((double)shortened.Json["battery"]["roundTripMarginWh"], 0, 0.3);
    }

    [Theory]
    [InlineData("batteryWh=200", "reserveShare=0.1", "")]
    [InlineData("batteryWh=200", "reserveShare=0.2", "less than its reserve of 40 Wh")]
    [InlineData("batteryWh=5", "reserveShare=0", "runs out during the take-off")]
    [InlineData("batteryWh=175", "reserveShare=0", "runs out during the landing")]
    [InlineData("batteryWh=200", "altitudeM=120", "")]
    [InlineData("batteryWh=200", "altitudeM=121", "121 m above the ground")]
    public async Task It_warns_of_the_battery_the_reserve_and_the_height(string battery, string setting, string warning)
    {
        var run = await PlanAsync(battery, setting);

        var warnings = run.Json["warnings"]?.AsArray() ?? [];
        Assert.Equal(warning == "" ? 0 : 1, warnings.Count);
        Assert.Equal(string.Concat(warnings.Select(text => $"warning: {text}{Environment.NewLine}")), run.Error);
        Assert.Contains(warning, run.Error);
    }

    [Fact]
    public async Task A_hover_tour_that_the_battery_covers_only_without_its_landing_is_warned_of()
    {
        var result = (await Tool.RunAsync("plan", Tool.Example("hover.json"), "--json")).Json;
        var workWh = (double)result["energyJ"] / 3600;

        var run = await Tool.RunAsync(
            "plan", Tool.Example("hover.json"), "--set", FormattableString.Invariant($"uav.batteryWh={workWh + 0.01}"));

        Assert.Contains("warning: the battery runs out", run.Error);
        Assert.DoesNotContain("left", run.Out);
    }

    [Theory]
    [InlineData("corridor.json")]
    [InlineData("river/scenario.json")]
    [InlineData("hover.json")]
    public async Task An_example_gets_home_with_its_reserve(string example)
    {
        var run = await Tool.RunAsync("plan", Tool.Example(example));

        Assert.Equal("", run.Error);
        Assert.Contains("Wh is kept", run.Out);
    }

    [Fact]
    public async Task A_server_gives_the_warning_with_the_result()
    {
        using var served = await Served.StartAsync(["serve", "--data", _scratch.PathOf("data")]);

        var run = await served.Admin.ToolAsync(["run", Scenario, "--json"]);

        Assert.Contains($"warning: {Assert.Single(run.Json["warnings"].AsArray())}", run.Error);
    }

    private Task<Tool> PlanAsync(params string[] settings) =>
        Tool.RunAsync(["plan", Scenario, "--json", .. settings.SelectMany(setting => new[] { "--set", setting })]);
}
