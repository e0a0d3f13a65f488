using Fleet.Planning.Corridor;
using Fleet.Planning.Flight;
using Fleet.Planning.Missions;
using Fleet.Planning.Radio;

namespace Fleet.Planning.Tests.Corridor;

/// <summary>Missions at and beyond the limits of the airframe, the radio and the battery, and what a refusal says.</summary>
public class LimitTests
{
    [Fact]
    public void A_stall_names_the_bottleneck_and_the_speed_that_it_lacks()
    {
        var mission = Sample.Mission(
            Airframe.FixedWing, 300, Sample.Node("a", 0, 300, 1), Sample.Node("b", 100, 130, 10), Sample.Node("c", 110, 140, 10));

        AssertRefused(
            "Nodes b, c need 20 s between 100 and 140 m, which means 2 m/s: 1 m/s below the stall speed of 3 m/s", mission);
    }

    [Fact]
    public void A_range_of_no_length_needs_a_hover()
    {
        var mission = Sample.Mission(Airframe.Hexacopter, 100, Sample.Node("point", 40, 40, 5));
        var result = CorridorPlanner.Plan(mission);

        var hover = result.Legs[1];
        Assert.Equal((40, 40, 5), (hover.FromM, hover.ToM, Math.Round(hover.DurationS, 9)));
        Assert.Null(result.ConstantSpeedEnergyJ);
        AssertRefused(
            "Node point needs 5 s between 40 and 40 m, which means a hover", mission with { Airframe = Airframe.FixedWing });
        AssertRefused("No single speed serves every node. Node point", mission with { Policy = "constant-speed" });
    }

    [Fact]
    public void A_missed_deadline_names_the_node_and_the_delay()
    {
        var node = Sample.Node("far", 600, 700, 1) with { ComputeS = 0.5, DeadlineS = 10 };

        AssertRefused("Node far misses its deadline of 10 s by 1.5 s", Sample.Mission(Airframe.FixedWing, 700, node));
    }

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
        var drawn = PaperSetting.Assume(3);
        var deaf = new CorridorNode { Id = "deaf", UploadS = 1, Site = new NodeSite(150, 0, 70) };
        var mission = drawn with
        {
            Policy = policy,
            Nodes = drawn.Nodes.Add(deaf),
            Skipped = [new MissedNode("far", "It is 9 km from the route.")],
        };

        AssertRefused(
            "Node deaf is out of reach: its path loss is at least 73.45 dB at every altitude from 50 to 150 m, 3.448 dB over",
            mission);
        var result = CorridorPlanner.Plan(mission with { SkipUnreachable = true });
        CorridorAudit.Check(mission, result);
        Assert.Equal(["far", "deaf"], result.Missed.Select(missed => missed.Node));
    }

    [Fact]
    public void A_range_beyond_the_corridor_is_out_of_reach()
    {
        var mission = Sample.Mission(Airframe.Hexacopter, 100, Sample.Node("g", 120, 150, 1));

        AssertRefused("Node g is out of reach: its range starts 20 m past the end", mission);
    }

    [Fact]
    public void Altitude_with_deadlines_is_bad_input()
    {
        var mission = PaperSetting.Assume(1);
        mission = mission with { Nodes = [mission.Nodes[0] with { DeadlineS = 500 }] };

        var error = Assert.Throws<ArgumentException>(() => CorridorPlanner.Plan(mission));
        Assert.Contains("g1", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_battery_has_a_margin_or_a_place_where_it_runs_out()
    {
        var mission = Sample.Mission(Airframe.Hexacopter, 1000);

        var ample = CorridorPlanner.Plan(mission with { BatteryWh = 10 });
        var scarce = CorridorPlanner.Plan(mission with { BatteryWh = 4 });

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

        CorridorNode[] harderNodes =
        [
            node with { StartM = 21 },
            node with { EndM = 59 },
            node with { UploadS = 11 },
            node with { ComputeS = 2 },
            node with { DeadlineS = 12 },
        ];
        Airframe[] otherAirframes =
        [
            Airframe.Rotary,
            new("stalls", mission.Airframe.Curve, 5, 18),
            new("slow", mission.Airframe.Curve, 0, 13),
        ];
        CorridorResult[] brokenResults = [result with { Legs = result.Legs.RemoveAt(0) }, result with { Services = [] }];

        Assert.Empty(CorridorAudit.Faults(mission, result));
        Assert.All(harderNodes, harder => Assert.NotEmpty(CorridorAudit.Faults(mission with { Nodes = [harder] }, result)));
        Assert.All(otherAirframes, other => Assert.NotEmpty(CorridorAudit.Faults(mission with { Airframe = other }, result)));
        Assert.All(brokenResults, broken => Assert.NotEmpty(CorridorAudit.Faults(mission, broken)));
    }

    private static void AssertRefused(string expected, CorridorMission mission)
    {
        var refusal = Assert.Throws<InfeasibleException>(() => CorridorPlanner.Plan(mission));
        Assert.Contains(expected, refusal.Message, StringComparison.Ordinal);
    }
}
