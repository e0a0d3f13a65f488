using Fleet.Planning.Corridor;
using Fleet.Planning.Flight;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Tests.Corridor;

/// <summary>The rule of the stop-and-go policy, and the figure that every result takes from it.</summary>
public class StopAndGoTests
{
    private const double HoverW = 390.95;

    private static readonly double CruiseMps = Airframe.Hexacopter.CruiseSpeedMps;

    [Fact]
    public void It_hovers_at_a_node_only_for_what_the_way_in_and_out_leaves()
    {
        var result = Plan(Sample.Node("heavy", 100, 300, 40), Sample.Node("light", 500, 700, 10));

        var hover = Assert.Single(result.Legs, leg => leg.SpeedMps == 0);
        Assert.Equal(200, hover.FromM);
        Assert.Equal(40 - (200 / CruiseMps), hover.DurationS, 1e-9);
        Assert.Equal((1000 * Airframe.Hexacopter.CruiseJPerM) + (HoverW * hover.DurationS), result.EnergyJ, 1e-6);
    }

    [Fact]
    public void A_wide_range_is_used_on_both_sides_of_a_narrow_one_inside_it()
    {
        var result = Plan(Sample.Node("wide", 0, 600, 50), Sample.Node("narrow", 200, 250, 20));

        Assert.Equal(70 - (600 / CruiseMps), result.Legs.Where(leg => leg.SpeedMps == 0).Sum(leg => leg.DurationS), 1e-9);
    }

    [Fact]
    public void It_hurries_for_a_deadline_no_more_and_no_farther_than_it_must()
    {
        var result = Plan(Sample.Node("due", 480, 900, 5) with { DeadlineS = 35 });

        Assert.Equal([(480, 16), (1000, 13.9895)], result.Legs.Select(leg => (leg.ToM, Math.Round(leg.SpeedMps, 4))));
    }

    [Fact]
    public void A_fixed_wing_that_would_have_to_hover_has_no_such_flight()
    {
        var mission = Sample.Mission(Airframe.FixedWing, 1000, Sample.Node("a", 100, 300, 20));

        var refusal = Assert.Throws<InfeasibleException>(() => CorridorPlanner.Plan(mission with { Policy = "stop-and-go" }));

        Assert.Contains("hover", refusal.Message);
        Assert.Null(CorridorPlanner.Plan(mission).Yardsticks.StopAndGoEnergyJ);
    }

    [Fact]
    public void With_acceleration_the_upload_goes_on_while_it_brakes_and_starts()
    {
        var mission = Sample.Mission(Airframe.Hexacopter, 1000, Sample.Node("a", 400, 600, 40)) with
        {
            Policy = "stop-and-go",
            Conditions = new FlightConditions { AccelerationMps2 = 2.5 },
        };

        var hover = Assert.Single(CorridorPlanner.Plan(mission).Legs, leg => leg.SpeedMps == 0);

        // A stop from cruise and a start take v/a longer than cruising past.
        Assert.Equal(40 - (200 / CruiseMps) - (CruiseMps / 2.5), hover.DurationS, 1e-3);
    }

    [Theory]
    [MemberData(nameof(Sample.Kinds), MemberType = typeof(Sample))]
    public void Every_result_has_the_energy_that_the_policy_takes_in_the_same_conditions(string kind)
    {
        FlightConditions[] conditions = [FlightConditions.None, new() { AccelerationMps2 = 3, Wind = new Wind(2, 70) }];
        foreach (var seed in Sample.Seeds(30))
        {
            var mission = Sample.Draw(kind, seed) with { Conditions = conditions[seed % 2] };
            if (mission.FindFlaw() is null && Sample.TryPlan(mission) is { } optimum)
            {
                var flown = Sample.TryPlan(mission with { Policy = "stop-and-go" });

                Assert.Equal(flown is null, optimum.Yardsticks.StopAndGoEnergyJ is null);
                Assert.Equal(flown?.EnergyJ ?? 0, optimum.Yardsticks.StopAndGoEnergyJ ?? 0, 1e-9 * optimum.EnergyJ);
            }
        }
    }

    private static CorridorResult Plan(params CorridorNode[] nodes)
    {
        var mission = Sample.Mission(Airframe.Hexacopter, 1000, nodes) with { Policy = "stop-and-go" };
        var result = CorridorPlanner.Plan(mission);
        CorridorAudit.Check(mission, result);
        return result;
    }
}
