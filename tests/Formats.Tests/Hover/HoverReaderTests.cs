using Fleet.Formats.Input;
using Fleet.Formats.Results;
using Fleet.Missions;
using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;
using Fleet.Planning.Hover;
using Fleet.Planning.Missions;
using static Fleet.Testing.Scenarios;

namespace Fleet.Formats.Tests.Hover;

/// <summary>How hover scenarios are read: devices, hover points, and errors.</summary>
public class HoverReaderTests
{
    private const string Small =
        """{"kind": "hover", "devices": [{"xM": 0, "yM": 0}, {"xM": 20, "yM": 10}], "hoverPoints": [{"xM": 9, "yM": 5}]}""";

    [Fact]
    public void Generated_lists_with_every_default_are_the_papers_setting()
    {
        var mission = Parse<HoverMission>(
            """
            {"kind": "hover", "seed": 3, "devices": {"generate": {"count": 200}}, "hoverPoints": {"generate": {"count": 8}}}
            """);

        Assert.Equal(HoverPlanner.Plan(new HoverField().Mission(seed: 3)).Digest, HoverPlanner.Plan(mission).Digest);
    }

    [Theory]
    [InlineData("Device ID;Latitude;Longitude;dataKB\nwest;0;30;7,5\neast;0;30,0010;")]
    [InlineData("""
        {"type": "FeatureCollection", "features": [
          {"type": "Feature", "properties": {"id": "west", "dataKB": 7.5},
           "geometry": {"type": "Point", "coordinates": [30, 0]}},
          {"type": "Feature", "properties": {"id": "east"}, "geometry": {"type": "Point", "coordinates": [30.001, 0]}}]}
        """)]
    public void Devices_points_and_the_start_share_one_plane(string file)
    {
        var mission = (HoverMission)WithFile(
            """
            {"kind": "hover", "uav": {"start": {"lat": 0, "lon": 30}},
             "devices": {"file": "data", "defaults": {"dataKB": 2, "deadlineS": 9}}, "hoverPoints": {"file": "data"}}
            """,
            file).Mission;

        Assert.Equal([("east", 2000, 9), ("west", 7500, 9)],
            mission.Devices.Select(device => (device.Id, device.DataBytes, device.DeadlineS.Value)));
        Assert.Equal(111.319, mission.Devices[0].Place.XM - mission.Devices[1].Place.XM, 0.001);
        Assert.Equal(mission.Devices.Select(device => new HoverPoint(device.Id, device.Place)), mission.Points);
        Assert.Equal(mission.Devices[1].Place, mission.Uav.Start);
    }

    [Fact]
    public void The_limits_of_a_real_flight_reach_the_mission()
    {
        var mission = Parse<HoverMission>(
            Small,
            """uav={"accelerationMps2": 2, "climbRateMps": 3, "climbJPerM": 40, "reserveShare": 0.5, "transitAltitudeM": 60}""",
            """wind={"speedMps": 7, "fromDeg": 80}""",
            "autopilot=px4");
        var expected = new FlightConditions
        {
            AccelerationMps2 = 2,
            ClimbRateMps = 3,
            ClimbJPerM = 40,
            ReserveShare = 0.5,
            Wind = new Wind(7, 80),
            Autopilot = Autopilot.Px4,
        };

        Assert.Equal((expected, 60), (mission.Conditions, mission.TransitAltitudeM));
    }

    [Fact]
    public void A_grid_without_an_area_covers_the_listed_devices()
    {
        var mission = Parse<HoverMission>(Small, """hoverPoints={"generate": {"count": 2}}""", "devices.0.xM=-20");

        Assert.Equal([new Point(-10, 5), new Point(10, 5)], mission.Points.Select(point => point.Place));
    }

    [Theory]
    [InlineData("hoverPoints=null", 8)]
    [InlineData("""hoverPoints={"choose": 2}""", 2)]
    public void Points_may_be_left_to_the_planner(string change, int count) =>
        Assert.Equal(count, Parse<HoverMission>(Small, change).ChoosePoints);

    [Theory]
    [InlineData("devices=[]", "devices: expected at least one device")]
    [InlineData("hoverPoints=[]", "hoverPoints: expected at least one point")]
    [InlineData("""hoverPoints={"choose": 0}""", "hoverPoints.choose: expected a whole number from 1")]
    [InlineData("""hoverPoints={"choose": 2, "file": "a"}""", "hoverPoints: expected one of generate, file or choose")]
    [InlineData("devices.*.id=twin", "devices[1]: expected an id of its own")]
    [InlineData("devices.1.harvestEfficiency=0", "devices[1].harvestEfficiency: expected")]
    [InlineData("devices.0.dataKB=-1", "devices[0].dataKB: expected")]
    [InlineData("devices.0.cycles=-1", "devices[0].cycles: expected")]
    [InlineData("devices.0.deadlineS=-1", "devices[0].deadlineS: expected")]
    [InlineData("weights.hover=-1", "weights.hover: expected")]
    [InlineData("uav.altitudeM=0", "uav.altitudeM: expected")]
    [InlineData("uav.transitAltitudeM=4", "uav.transitAltitudeM: expected at least the 5 m of altitudeM")]
    [InlineData("uav.accelerationMps2=0", "uav.accelerationMps2: expected")]
    [InlineData("uav.reserveShare=1", "uav.reserveShare: expected")]
    [InlineData("uav.chargePowerW=0", "uav.chargePowerW: expected")]
    [InlineData("uav.maxCpuHz=0", "uav.maxCpuHz: expected")]
    [InlineData("uav.start.xM=3", "uav.start: expected a place")]
    [InlineData("uav.airframe=fixed-wing", "uav.airframe: expected an airframe that can hover")]
    [InlineData("policy=multi", "Did you mean \"multi-workflow\"?")]
    public void A_wrong_value_is_refused_where_it_stands(string change, string message) =>
        Assert.Contains(
            message, Assert.Throws<InputException>(() => Parse<HoverMission>(Small, change)).Message, StringComparison.Ordinal);

    [Fact]
    public void Any_mix_of_the_extremes_that_the_reader_allows_gives_a_result_or_a_reason()
    {
        (string Path, string Min, string Max)[] ranges =
        [
            ("weights.battery", "0", "1e9"), ("weights.hover", "0", "1e9"), ("uav.altitudeM", "0.01", "1e5"),
            ("uav.hoverPowerW", "0", "1e8"), ("uav.chargePowerW", "1e-6", "1e8"), ("uav.maxCpuHz", "1", "1e13"),
            ("uav.cpuCapacitance", "0", "1e-9"), ("uav.batteryWh", "1e-300", "1e9"), ("radio.bandwidthHz", "1", "1e12"),
            ("radio.transmitPowerW", "1e-300", "1e6"), ("radio.gainAt1mDb", "-300", "100"), ("radio.noiseDbm", "-300", "100"),
            ("devices.0.dataKB", "0", "1e9"), ("devices.*.cycles", "0", "1e18"), ("devices.1.deadlineS", "0", "1e9"),
            ("devices.0.harvestEfficiency", "1e-6", "1"), ("devices.1.xM", "-1e8", "0"),
            ("uav.accelerationMps2", "0.01", "1000"), ("uav.climbRateMps", "0.01", "100"), ("uav.climbJPerM", "0", "1e9"),
            ("wind", """{"speedMps": 0, "fromDeg": 0}""", """{"speedMps": 39.9, "fromDeg": 360}"""),
            ("hoverPoints", "null", """{"choose": 1}"""),
        ];
        var random = new Random(1);
        var planned = 0;
        for (var draw = 0; draw < 600; draw++)
        {
            string[] changes =
            [
                $"policy={HoverPolicies.Names[draw % HoverPolicies.Names.Count]}",
                .. ranges.Where(_ => random.Next(4) == 0)
                    .Select(range => $"{range.Path}={(random.Next(2) == 0 ? range.Min : range.Max)}"),
            ];
            var mission = Parse<HoverMission>(Small, changes);

            var fault = Record.Exception(() => MissionKind.ReportOf(mission, HoverPlanner.Plan(mission)).ToJson());

            Assert.True(fault is null or InfeasibleException, $"{string.Join(' ', changes)}: {fault}");
            planned += fault is null ? 1 : 0;
        }

        Assert.InRange(planned, 300, 599);
    }

    [Fact]
    public void Generated_devices_can_go_without_deadlines_and_stay_the_same_otherwise()
    {
        const string Generated = """{ "kind": "hover", "devices": { "generate": { "count": 3 } } }""";

        Assert.Equal(
            Parse<HoverMission>(Generated).Devices.Select(device => device with { DeadlineS = null }),
            Parse<HoverMission>(Generated, "devices.generate.deadlines=false").Devices);
    }
}
