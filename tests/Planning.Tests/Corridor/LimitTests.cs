using Fleet.Planning.Corridor;
using Fleet.Planning.Flight;
using Fleet.Planning.Missions;
using Fleet.Planning.Radio;

namespace Fleet.Planning.Tests.Corridor;

public class LimitTests
{
    [Fact]
    public void A_stall_names_the_crowded_nodes_and_the_shortfall() => AssertRefused(
        "Nodes b, c need 20 s between 100 and 140 m, which means 2 m/s: 1 m/s below the stall speed of 3 m/s",
        Sample.Mission(Airframe.FixedWing, 300, Sample.Node("a", 0, 300, 1), Sample.Node("b", 100, 130, 10),
            Sample.Node("c", 110, 140, 10)));

    [Fact]
    public void A_range_of_no_length_needs_a_hover()
    {
        var mission = Sample.Mission(Airframe.Hexacopter, 100, Sample.Node("point", 40, 40, 5));
        var result = CorridorPlanner.Plan(mission);

        Assert.Equal((40, 40, 5), (result.Legs[1].FromM, result.Legs[1].ToM, Math.Round(result.Legs[1].DurationS, 9)));
        Assert.Null(result.ConstantSpeedEnergyJ);
        AssertRefused(
            "Node point needs 5 s between 40 and 40 m, which means a hover", mission with { Airframe = Airframe.FixedWing });
        AssertRefused("No single speed serves every node. Node point", mission with { Policy = "constant-speed" });
    }

    [Fact]
    public void A_missed_deadline_names_the_node_and_the_delay() => AssertRefused(
        "Node far misses its deadline of 10 s by 1.5 s",
        Sample.Mission(Airframe.FixedWing, 700, Sample.Node("far", 600, 700, 1) with { ComputeS = 0.5, DeadlineS = 10 }));

    [Fact]
    public void One_speed_cannot_both_linger_and_hurry()
    {
        var urgent = Sample.Node("b", 200, 300, 1) with { DeadlineS = 26 };
        var mission = Sample.Mission(Airframe.Hexacopter, 300, Sample.Node("a", 0, 50, 10), urgent);

        AssertRefused("5 m/s, but the deadline of node b needs 8 m/s, 3 m/s more", mission with { Policy = "constant-speed" });
    }

    [Theory]
    [InlineData("optimal")]
    [InlineData("online")]
    public void An_unreachable_node_is_fatal_unless_it_may_be_skipped(string policy)
    {
        var mission = PaperSetting.Assume(
            3) with
        { Policy = policy, Skipped = [new MissedNode("far", "It is 9 km from the route.")] };
        mission = mission with { Nodes = mission.Nodes.Add(new() { Id = "deaf", UploadS = 1, Site = new NodeSite(150, 0, 70) }) };

        AssertRefused(
            "Node deaf is out of reach: its path loss is at least 73.45 dB at every altitude from 50 to 150 m, 3.448 dB over",
            mission);
        var result = CorridorPlanner.Plan(mission with { SkipUnreachable = true });
        CorridorAudit.Check(mission, result);
        Assert.Equal(["far", "deaf"], result.Missed.Select(missed => missed.Node));
    }

    [Fact]
    public void A_range_beyond_the_corridor_is_out_of_reach() => AssertRefused(
        "Node g is out of reach: its range starts 20 m past the end",
            Sample.Mission(Airframe.Hexacopter, 100, Sample.Node("g", 120, 150, 1)));

    [Fact]
    public void Altitude_with_deadlines_is_bad_input()
    {
        var mission = PaperSetting.Assume(1);
        mission = mission with { Nodes = [mission.Nodes[0] with { DeadlineS = 500 }] };

        Assert.Contains(
            "g1", Assert.Throws<ArgumentException>(() => CorridorPlanner.Plan(mission)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_battery_has_a_margin_or_a_place_where_it_runs_out()
    {
        var mission = Sample.Mission(Airframe.Hexacopter, 1000);

        var (ample, scarce) = (CorridorPlanner.Plan(mission with { BatteryWh = 10 }),
            CorridorPlanner.Plan(mission with { BatteryWh = 4 }));

        Assert.Equal(10 - (28996.4 / 3600), ample.Battery.MarginWh, 1e-4);
        Assert.Null(ample.Battery.EmptyAt);
        Assert.Equal(4 - (28996.4 / 3600), scarce.Battery.MarginWh, 1e-4);
        Assert.Equal(4 * 3600 / 28.9964, scarce.Battery.EmptyAt.Value.PositionM, 0.01);
    }

    [Theory]
    [InlineData("suburban", 20.34)]
    [InlineData("urban", 42.44)]
    [InlineData("dense-urban", 54.62)]
    [InlineData("high-rise", 75.52)]
    public void Coverage_is_widest_at_the_published_elevation(string environment, double elevationDeg)
    {
        var radio = new AirToGround(RadioEnvironment.BuiltIn.Single(known => known.Name == environment), 2e9);

        var altitudeM = Enumerable.Range(1, 12_000).Select(step => step / 50.0)
            .MaxBy(altitudeM => radio.RadiusM(altitudeM, 90) ?? 0);

        Assert.Equal(elevationDeg, double.RadiansToDegrees(Math.Atan(altitudeM / radio.RadiusM(altitudeM, 90).Value)), 0.03);
    }

    [Fact]
    public void The_audit_catches_a_plan_that_does_not_fit_its_mission()
    {
        var node = Sample.Node("a", 20, 60, 10) with { ComputeS = 1, DeadlineS = 20 };
        var mission = Sample.Mission(Airframe.Hexacopter, 100, node);
        var result = CorridorPlanner.Plan(mission);

        Assert.Empty(CorridorAudit.Faults(mission, result));
        Assert.All(
            [node with { StartM = 21 }, node with { EndM = 59 }, node with { UploadS = 11 }, node with { ComputeS = 2 },
                node with { DeadlineS = 12 }],
            harder => Assert.NotEmpty(CorridorAudit.Faults(mission with { Nodes = [harder] }, result)));
        Assert.All(
            [Airframe.Rotary, new Airframe("stalls", mission.Airframe.Curve, 5, 18),
                new Airframe("slow", mission.Airframe.Curve, 0, 13)],
            other => Assert.NotEmpty(CorridorAudit.Faults(mission with { Airframe = other }, result)));
        Assert.All(
            [result with { Legs = result.Legs.RemoveAt(0) }, result with { Services = [] }],
            broken => Assert.NotEmpty(CorridorAudit.Faults(mission, broken)));
    }

    private static void AssertRefused(string expected, CorridorMission mission) =>
        Assert.Contains(
            expected, Assert.Throws<InfeasibleException>(() => CorridorPlanner.Plan(mission)).Message, StringComparison.Ordinal);
}
