using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;
using Fleet.Planning.Hover;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Tests.Hover;

/// <summary>Checks the planner on degenerate, invalid, infeasible and large missions.</summary>
public class HoverPlannerTests
{
    private static readonly HoverMission Base = new HoverField { WidthM = 30, HeightM = 30 }.Mission(12, 4, seed: 1);

    private static readonly Dictionary<string, HoverMission> Degenerate = new()
    {
        ["no devices"] = Base with { Devices = [] },
        ["one device"] = Base with { Devices = Base.Devices[..1] },
        ["zero cycles"] = WithDevices(device => device with { Cycles = 0 }),
        ["one cycle"] = WithDevices(device => device.Id == "d5" ? device with { Cycles = 1, DeadlineS = null } : device),
        ["zero data"] = WithDevices(device => device with { DataBytes = 0 }),
        ["nothing to do"] = WithDevices(device => device with { DataBytes = 0, Cycles = 0, DeadlineS = 0 }),
        ["coincident devices"] = WithDevices(device => device with { Place = new Point(3, 4) }),
        ["devices in a line"] = WithDevices(device => device with { Place = device.Place with { XM = 0 } }),
        ["coincident points"] = Base with { Points = HoverPoint.Numbered(Enumerable.Repeat(new Point(15, 15), 11)) },
        ["more points than devices"] = Base with { Points = new HoverField().Grid(400) },
        ["no deadlines"] = WithDevices(device => device with { DeadlineS = null }),
        ["free hovering"] = WithDevices(device => device with { DeadlineS = null }) with { Weights = new() { Hover = 0 } },
        ["free battery"] = Base with { Weights = new() { Battery = 0 } },
        ["nothing counts"] = Base with { Weights = new() { Battery = 0, Hover = 0 } },
        ["free computing"] = Base with { Uav = new() { CpuCapacitance = 0 } },
    };

    // Each key is part of the message that its mission must be refused with.
    private static readonly Dictionary<string, HoverMission> Invalid = new()
    {
        ["no hover policy 'best'"] = Base with { Policy = "best" },
        ["hoverPoints needs"] = Base with { Points = [] },
        ["hoverPoints.choose"] = Base with { Points = [], ChoosePoints = 0 },
        ["weights.hover"] = Base with { Weights = new() { Hover = -1 } },
        ["uav.altitudeM"] = Base with { Uav = new() { AltitudeM = 0 } },
        ["fixed-wing cannot hover"] = Base with { Uav = new() { Airframe = Airframe.FixedWing } },
        ["d1: cycles"] = WithDevices(device => device with { Cycles = double.NaN }),
        ["d1: harvestEfficiency"] = WithDevices(device => device with { HarvestEfficiency = 0 }),
        ["twin: its id is used twice"] = WithDevices(device => device with { Id = "twin" }),
    };

    public static TheoryData<string> DegenerateNames => [.. Degenerate.Keys];

    public static TheoryData<string> InvalidNames => [.. Invalid.Keys];

    [Theory]
    [MemberData(nameof(DegenerateNames))]
    public void Degenerate_missions_get_valid_plans(string name)
    {
        var given = Degenerate[name];
        foreach (var mission in new[] { given, given with { Points = [], ChoosePoints = 3 } })
        {
            var results = HoverPolicies.Names.Select(mission.Audited).ToList();

            var auto = results[0];
            Assert.Equal(results.Min(result => result.ObjectiveJ), auto.ObjectiveJ);
        }

        Assert.InRange(given.Problem().Bound.LowerBoundJ, 0, given.Audited().ObjectiveJ * (1 + 1e-12));
    }

    [Theory]
    [MemberData(nameof(InvalidNames))]
    public void A_value_out_of_range_is_named(string name)
    {
        var error = Assert.Throws<ArgumentException>(() => HoverPlanner.Plan(Invalid[name]));

        Assert.Contains(name, error.Message);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_impossible_deadline_names_the_device_and_its_shortfall(bool choosePoints)
    {
        var mission = WithDevices(
            device => device.Id == "d7" ? device with { DataBytes = 0, Cycles = 2e9, DeadlineS = 2.5 } : device);
        if (choosePoints)
        {
            mission = mission with { Points = [], ChoosePoints = 4 };
        }

        var error = Assert.Throws<InfeasibleException>(() => HoverPlanner.Plan(mission));

        Assert.StartsWith("Device d7 misses its deadline of 2.5 s by 1.5 s.", error.Message);
    }

    [Fact]
    public void Cancelling_stops_the_planner() =>
        Assert.Throws<OperationCanceledException>(() => HoverPlanner.Plan(Base, new CancellationToken(canceled: true)));

    [Fact]
    public void A_large_mission_is_valid_and_repeatable()
    {
        var mission = new HoverField().Mission(3000) with { Weights = new() { Hover = 1 }, Points = [], ChoosePoints = 12 };

        var result = mission.Audited();

        Assert.Equal(result.Digest, HoverPlanner.Plan(mission).Digest);
        Assert.InRange(result.Gap, 0, 0.01);
    }

    private static HoverMission WithDevices(Func<HoverDevice, HoverDevice> change) =>
        Base with { Devices = [.. Base.Devices.Select(change)] };
}
