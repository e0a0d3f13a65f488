using System.Globalization;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Fleet.Formats.Corridor;
using Fleet.Planning.Flight;
using Fleet.Planning.Flight.Autopilots;
using Fleet.Planning.Geometry;
using static Fleet.Cli.Tests.Autopilots.TestCorridor;

namespace Fleet.Cli.Tests.Autopilots;

/// <summary>
/// Flies a multirotor's exports in the model autopilots, and lets the nodes upload whenever they really are in range.
/// <see cref="RealMultirotorTests"/> holds those models to the real ones.
/// </summary>
public sealed class ExportedFlightTests : IDisposable
{
    private static readonly Point[] Bends =
        [new(0, 0), new(200, 0), new(300, 0), new(300, 120), new(20, 120), new(100, 400), new(600, 500)];

    private static readonly Dictionary<string, (string Fields, List<RadioNode> Nodes)> Missions = new()
    {
        ["bends"] = ("", [Node(320, -20, 70, 25), Node(150, 70, 90, 30), Node(140, 125, 20, 12), Node(640, 500, 80, 9)]),
        ["slow legs"] = ("", [Node(295, 0, 12, 40.3), Node(300, 12, 10, 33.3), Node(300, 28, 10, 35.7)]),
        ["two speeds mixed"] = ("\"airframe\": \"rotary\",", [Node(100, 5, 20, 30), Node(130, 0, 25, 21.5)]),
        ["climbs"] = (
            """ "altitude": { "minM": 40, "maxM": 120, "stepM": 20, "climbJPerM": 10 }, """,
            [Heard(60, -10, 74, 20), Heard(400, -40, 84, 40), Heard(60, 420, 82, 70), Heard(500, 480, 72, 60)]),
        ["deadlines"] = (
            "",
            [Node(5, 0, 10, 20.2) with { ComputeS = 3, DeadlineS = 26 }, Node(200, 0, 30, 3) with { DeadlineS = 48 }]),
        ["wind"] = (""" "wind": { "speedMps": 6, "fromDeg": 70 }, "accelerationMps2": 2, """, [Node(150, 0, 40, 20)]),
        ["online"] = (""" "policy": "online", """, [Node(100, 0, 40, 20), Node(160, 120, 60, 25)]),
        ["stop and go"] = (""" "policy": "stop-and-go", """, [Node(100, 0, 40, 20), Node(160, 120, 60, 25)]),
    };

    private readonly Scratch _scratch = new();

    public static TheoryData<string> MissionNames => [.. Missions.Keys];

    public static TheoryData<string> NamedCorridors => [.. Named];

    public void Dispose() => _scratch.Dispose();

    [Theory, MemberData(nameof(MissionNames))]
    public async Task Every_node_is_served_on_both_autopilots_and_the_flight_comes_home(string name)
    {
        var corridor = Along(_scratch, Bends, Missions[name].Fields, Missions[name].Nodes);

        var (run, file) = await ExportAsync(corridor, "flight.plan");

        Assert.DoesNotContain("warning", run.Error);
        Assert.All(AutopilotModel.For(null), autopilot =>
        {
            var flight = FlownTrack.Of(autopilot, file, corridor.Plane);
            Assert.Equal(0, corridor.WorkOf(flight).ShortS(corridor.Nodes).Max());
            Assert.True(name != "climbs" || flight.Positions.Max(position => position.Up) > flight.Positions[0].Up + 10);
            Assert.InRange(flight.Positions.Min(position => position.Level.DistanceTo(Bends[^1])), 0, 2.1);
            Assert.InRange(flight.Positions[^1].LevelLength, 0, 2.5);
        });
    }

    [Theory, MemberData(nameof(NamedCorridors))]
    public async Task Copying_the_plans_legs_leaves_nodes_short_where_the_export_does_not(string name)
    {
        var corridor = Of(name, _scratch, Tool.Example(""));
        var copied = MissionFile.Read(PlainExport.Write(_scratch, corridor, slowsEarly: false));

        var (_, exported) = await ExportAsync(corridor, "flight.waypoints");

        Assert.InRange(WorstShortS(AutopilotModel.Ardupilot, copied), 1, double.PositiveInfinity);
        Assert.All(AutopilotModel.For(null), autopilot => Assert.Equal(0, WorstShortS(autopilot, exported)));

        double WorstShortS(AutopilotModel autopilot, MissionFile file) =>
            corridor.WorkOf(FlownTrack.Of(autopilot, file, corridor.Plane)).ShortS(corridor.Nodes).Max();
    }

    [Fact]
    public async Task The_export_costs_less_than_slowing_down_early_and_its_figures_lead_the_result()
    {
        var corridor = Of("pipeline", _scratch, Tool.Example(""));
        var early = MissionFile.Read(PlainExport.Write(_scratch, corridor, slowsEarly: true));

        var (run, exported) = await ExportAsync(corridor, "flight.waypoints", "autopilot=ardupilot", "batteryWh=100");

        var whole = run.Json["wholeFlight"];
        var wholeWh = (double)whole["energyJ"] / Energy.JPerWh;
        Assert.InRange(WorkJ(exported), (double)run.Json["instantSpeedEnergyJ"], WorkJ(early));
        Assert.Equal(1, (double)whole["work"]["energyJ"] / WorkJ(exported), 0.01);
        Assert.StartsWith(
            $"From arming to landing: {(double)whole["durationS"]:N0} s and {wholeWh:N1} Wh on ArduPilot.", run.Error);
        Assert.Equal(100 - wholeWh, (double)run.Json["battery"]["roundTripMarginWh"], 1e-6);

        double WorkJ(MissionFile file) =>
            corridor.WorkOf(FlownTrack.Of(AutopilotModel.Ardupilot, file, corridor.Plane))
                .EnergyJ(Airframe.Hexacopter.PowerW, weightN: 0);
    }

    [Fact]
    public async Task A_hover_tours_figures_include_its_charging_and_computing()
    {
        var path = _scratch.PathOf("flight.plan");
        var result = (await Tool.RunAsync(
            "plan", Tool.Example("hover.json"), "--json", "--export", path, "--set", "wind=null", "--set", "autopilot=px4")).Json;

        var file = MissionFile.Read(path);
        var flight = FlownTrack.Of(AutopilotModel.Px4, file, new LocalPlane(file.Home));
        var flownJ = flight.EnergyJ(Airframe.Rotary.PowerW, new FlightModel(Airframe.Rotary, FlightConditions.None).WeightN);

        var spentJ = flownJ + (double)result["radiatedJ"] + (double)result["cpuJ"];
        Assert.Equal(1, (double)result["wholeFlight"]["work"]["energyJ"] / spentJ, 0.01);
    }

    [Theory]
    [InlineData("ardupilot", 14)]
    [InlineData("px4", 12)]
    public async Task The_way_home_is_flown_at_the_cruise_speed_that_the_autopilot_allows(string autopilot, double speedMps)
    {
        var corridor = Along(_scratch, [default, new Point(900, 0)], "", []);

        var (_, file) = await ExportAsync(corridor, "flight.plan", $"autopilot={autopilot}");

        Assert.Equal([22, 16, 16, 16, 20], file.Items.Select(item => item.Command).Where(command => command != 178));
        Assert.Equal(file.Items[0].Parameters[4..], file.Items[^2].Parameters[4..]);
        Assert.All(file.Items.Where(item => item.Command == 178), item => Assert.Equal(speedMps, item.Parameters[1], 0.05));
        Assert.Equal(178, file.Items[1].Command);
    }

    [Fact]
    public async Task A_range_too_narrow_to_fly_through_gets_a_hold_for_its_whole_upload_and_a_warning()
    {
        var corridor = Along(_scratch, Bends, "", [Node(0, 0, 0, 2.2), Node(100, 30, 30.01, 7.5)]);

        var (run, file) = await ExportAsync(corridor, "flight.plan");

        Assert.Contains("barely enters the range of 2 nodes", run.Error);
        Assert.All(AutopilotModel.For(null), autopilot =>
        {
            var flight = FlownTrack.Of(autopilot, file, corridor.Plane);
            Assert.InRange(flight.TimeNearS(new SpaceVector(0, 0, 100), radiusM: 1), 2.2, 8);
            Assert.InRange(flight.TimeNearS(new SpaceVector(100, 0, 100), radiusM: 2), 7.5, 14);
        });
    }

    [Fact]
    public async Task A_deadline_that_only_one_autopilot_can_meet_gets_a_warning_that_names_the_other()
    {
        var corridor = Along(_scratch, [default, new Point(1200, 0)], "", [Node(1100, 0, 100, 2) with { DeadlineS = 70 }]);

        var (run, file) = await ExportAsync(corridor, "flight.plan");

        Assert.Contains("on PX4, the exported flight misses 1 deadline", run.Error);
        Assert.DoesNotContain("on ArduPilot, the exported", run.Error);
        Assert.Equal([0], FlownTrack.Of(AutopilotModel.Ardupilot, file, corridor.Plane).ShortS(corridor.Nodes));
    }

    [Theory]
    [InlineData(10)]
    [InlineData(4)]
    public async Task A_winding_route_is_straightened_within_its_tolerance(double toleranceM)
    {
        var bends = Enumerable.Range(0, 101).Select(step => new Point(10 * step, 40 * Math.Sin(step / 9.0)));
        var corridor = Along(_scratch, bends, $"\"routeToleranceM\": {toleranceM},", []);

        var (_, file) = await ExportAsync(corridor, "flight.plan");

        var route = CorridorMap.Of(corridor.Mission).Route;
        Assert.InRange(file.Items.Count, 10, 30);
        Assert.All(AutopilotModel.For(null), autopilot => Assert.InRange(
            WorkOn(autopilot).Positions.Max(position => route.Nearest(position.Level).AwayM), 0, toleranceM));

        FlownTrack WorkOn(AutopilotModel autopilot) => corridor.WorkOf(FlownTrack.Of(autopilot, file, corridor.Plane));
    }

    [Fact]
    public async Task The_export_keeps_its_height_over_hills_between_its_waypoints_and_on_the_way_home()
    {
        _scratch.Write("N46E007.hgt", Terrains.SrtmTile((column, row) => 500 + (25 * ((column + row) % 4))));
        Point[] bends = [new(-2000, -2000), new(-1400, -2000), new(-1400, -1500)];
        var corridor = Along(
            _scratch, bends, """ "altitudeM": 40, "terrain": { "file": "N46E007.hgt" }, """, [Node(-1700, -2000, 50, 25)]);
        var terrain = corridor.Mission.Conditions.Terrain;

        var (_, file) = await ExportAsync(corridor, "flight.plan");

        Assert.All(AutopilotModel.For(null), autopilot =>
        {
            var flight = FlownTrack.Of(autopilot, file, corridor.Plane);
            var heightsM = flight.Positions.Select(at => at.Up + terrain.ElevationM(bends[0]) - terrain.ElevationM(at.Level));
            Assert.InRange(heightsM.Min(), 35, 40.01);
            Assert.Equal([0], corridor.WorkOf(flight).ShortS(corridor.Nodes));
        });
    }

    [Fact]
    public async Task Every_format_has_the_same_waypoints()
    {
        var corridor = Along(_scratch, Bends, """ "policy": "stop-and-go", """, [Node(100, 0, 40, 20)]);
        foreach (var extension in new[] { "csv", "geojson", "kml", "waypoints", "plan" })
        {
            await Tool.RunAsync("plan", corridor.Path, "--export", _scratch.PathOf($"a.{extension}"));
        }

        // Each is a latitude, a longitude, an altitude and a hold.
        var table = File.ReadLines(_scratch.PathOf("a.csv")).Skip(1).Select(Numbers)
            .Select(row => (row[1], row[2], row[3], row[5])).ToList();
        var features = JsonNode.Parse(File.ReadAllText(_scratch.PathOf("a.geojson")))["features"].AsArray()
            .Select(feature => (Place: feature["geometry"]["coordinates"], Facts: feature["properties"]))
            .Where(feature => (string)feature.Facts["role"] == "waypoint")
            .Select(at => ((double)at.Place[1], (double)at.Place[0], (double)at.Facts["altitudeM"], (double)at.Facts["holdS"]));
        var placemarks = XDocument.Load(_scratch.PathOf("a.kml")).Descendants()
            .Where(element => element.Name.LocalName == "ExtendedData")
            .Select(data => data.Parent.Descendants().Where(element => element.Name.LocalName is "value" or "coordinates"))
            .Select(elements => Numbers(string.Join(',', elements.Select(element => element.Value))))
            .Select(row => (row[3], row[2], row[4], row[1]));

        Assert.Contains(table, waypoint => waypoint.Item4 > 0);
        Assert.Equal(table, features);
        Assert.Equal(table, placemarks);
        Assert.Equal([.. table, table[0]], ItemsOf("a.plan"));
        Assert.Equal([.. table, table[0]], ItemsOf("a.waypoints"));

        IEnumerable<(double, double, double, double)> ItemsOf(string name) => MissionFile.Read(_scratch.PathOf(name)).Items
            .Where(item => item.Command == 16)
            .Select(item => (item.Parameters[4], item.Parameters[5], item.Parameters[6], item.Parameters[0]));

        static double[] Numbers(string line) =>
            Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture));
    }

    private static RadioNode Heard(double xM, double yM, double maxPathLossDb, double uploadS) =>
        new(new Point(xM, yM), uploadS) { MaxPathLossDb = maxPathLossDb };

    private async Task<(Tool Run, MissionFile File)> ExportAsync(TestCorridor corridor, string name, params string[] settings)
    {
        var overrides = settings.SelectMany(setting => new[] { "--set", setting });
        var run = await Tool.RunAsync(["plan", corridor.Path, "--json", "--export", _scratch.PathOf(name), .. overrides]);
        Assert.True(run.Exit == ExitCode.Done, run.Error);
        return (run, MissionFile.Read(_scratch.PathOf(name)));
    }
}
