using Fleet.Formats.Offload;
using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Flying;
using Fleet.Planning.Offload.Policies;

namespace Fleet.Planning.Tests.Offload;

/// <summary>Offload missions with acceleration, wind, climbing and fixed wings.</summary>
public class RealFlightTests
{
    private const string FarClient = """
        {"kind": "offload", "slots": 400, "uavs": [{"id": "u", "xM": 0, "yM": 0}],
         "clients": [{"xM": 300, "yM": 0, "taskMB": 9000}]}
        """;

    public static TheoryData<string> Policies => [.. OffloadPolicies.Names];

    [Theory]
    [MemberData(nameof(Policies))]
    public void Random_missions_pass_the_audit_and_nobody_lands_away(string policy) => Assert.All(Seeds(policy, 40), seed =>
    {
        var run = OffloadRun.Of(RandomOffload.RealMission(seed, policy));

        Assert.Empty(run.Audit.Violations(run.Result));
        Assert.DoesNotContain(run.Result.Uavs, uav => uav.Phase == UavPhase.LandedAway);
    });

    [Theory]
    [MemberData(nameof(Policies))]
    public void Block_size_changes_nothing(string policy) => Assert.All(Seeds(policy, 6), seed =>
    {
        var mission = RandomOffload.RealMission(seed, policy);

        Assert.Equal(
            OffloadSimulation.Run(mission, []).Digest, OffloadSimulation.Run(mission with { ClientsPerGrain = 7 }, []).Digest);
    });

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_fixed_wing_over_one_client_keeps_its_turn_radius(string policy)
    {
        var run = Fly(
            """
            {"kind": "offload", "slots": 100, "uavs": [{"id": "u", "xM": 100, "yM": 100, "airframe": "fixed-wing"}],
             "clients": [{"xM": 100, "yM": 100, "taskMB": 500}]}
            """,
            $"policy={policy}");
        var places = run.Frames.Select(frame => frame.Uavs[0].Place).ToArray();
        var headingsRad = places.Zip(places.Skip(1), (from, to) => Math.Atan2(to.YM - from.YM, to.XM - from.XM)).ToArray();
        var turnsRad = headingsRad.Zip(headingsRad.Skip(1), (from, to) => Math.Abs(Math.IEEERemainder(to - from, Math.Tau)));

        // At 30 m/s and 45 degrees of bank the radius is 92 m, which is 1.87 degrees a slot.
        Assert.InRange(double.RadiansToDegrees(turnsRad.Max()), 1, 1.88);
        Assert.InRange(places.Max(place => places.Max(place.DistanceTo)), 100, 400);
    }

    [Fact]
    public void A_fixed_wing_comes_back_for_pass_after_pass()
    {
        var run = Fly(FarClient, "uavs.0.airframe=fixed-wing", "slots=800");
        var isServed = run.Frames.Select(frame => frame.Grants.Any(grant => grant.Server == 0)).ToArray();

        Assert.Equal(4, isServed.Zip(isServed.Skip(1)).Count(pair => !pair.First && pair.Second));
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void Every_policy_reaches_a_far_client_at_speed_and_stays_with_it(string policy)
    {
        var run = Fly(FarClient, $"policy={policy}", "uavs.0.accelerationMps2=4");

        // Full acceleration brings the client into range after 11.3 s.
        Assert.InRange(run.Frames.FindIndex(frame => frame.Grants.Any(grant => grant.Server == 0)), 112, 140);
        Assert.InRange(run.Result.Uavs[0].Place.DistanceTo(new Point(300, 0)), 0, 10);
    }

    [Theory]
    [InlineData("rotary", 4, 0, 12_000)]
    [InlineData("rotary", 4, 6, 12_000)]
    [InlineData("hexacopter", 2.5, 6, 24_000)]
    [InlineData("fixed-wing", 20, 0, 14_000)]
    [InlineData("fixed-wing", 20, 6, 22_000)]
    public void A_crowd_uses_its_batteries_and_gets_home(string airframe, double limitMps2, double windMps, double batteryJ)
    {
        var run = Fly(
            """
            {"kind": "offload", "slots": 450, "slotS": 0.4, "uavs": {"generate": {"count": 6}},
             "clients": {"generate": {"count": 12, "taskMB": 9000, "speedMps": [0, 15]}}}
            """,
            $"uavs.generate.airframe={airframe}", $"uavs.generate.accelerationMps2={limitMps2}", "wind.fromDeg=70",
            $"wind.speedMps={windMps}", $"uavs.generate.batteryWh={batteryJ / Energy.JPerWh}");

        Assert.All(run.Result.Uavs, uav => Assert.Equal(UavPhase.Landed, uav.Phase));
        Assert.All(run.Result.Uavs, uav => Assert.InRange(uav.EnergyJ / batteryJ, 0.3, 0.9));
    }

    [Fact]
    public void A_uav_turns_home_sooner_if_the_way_is_against_the_wind()
    {
        Assert.True(SlotOfReturn(windFromDeg: 270) + 100 < SlotOfReturn(windFromDeg: 90));

        static int SlotOfReturn(double windFromDeg)
        {
            var run = Fly(
                FarClient, "slots=1500", "uavs.0.batteryWh=6", "uavs.0.accelerationMps2=4", "uavs.0.maxSpeedMps=20",
                "wind.speedMps=10", $"wind.fromDeg={windFromDeg}");
            Assert.Equal(UavPhase.Landed, run.Result.Uavs[0].Phase);
            return run.Frames.FindIndex(frame => frame.Uavs[0].Phase == UavPhase.Returning);
        }
    }

    [Theory]
    [InlineData(90, 4)]
    [InlineData(270, 16)]
    public void The_speed_limit_is_of_airspeed(double windFromDeg, double groundMps)
    {
        var run = Fly(FarClient, "slots=11", "uavs.0.maxSpeedMps=10", "wind.speedMps=6", $"wind.fromDeg={windFromDeg}");

        Assert.Equal(groundMps, run.Frames[10].Uavs[0].Place.XM, 1e-9);
    }

    [Fact]
    public void A_hover_costs_the_power_at_the_winds_speed()
    {
        var run = Fly(FarClient, "uavs.0.maxSpeedMps=0", "uavs.0.airframe=hexacopter", "wind.speedMps=10", "wind.fromDeg=33");

        Assert.Equal(40 * (70 + 3.91 - 131.96 + 390.95), run.Result.Uavs[0].EnergyJ, 1e-6);
    }

    [Theory]
    [InlineData("uavs.0.maxSpeedMps=18")]
    [InlineData("uavs.0.airframe=hexacopter")]
    [InlineData("uavs.0={\"id\": \"u\", \"xM\": 0, \"yM\": 0, \"airframe\": \"hexacopter\", \"maxSpeedMps\": 0}")]
    public void Wind_that_a_uav_cannot_beat_is_infeasible(string uav) => Assert.Equal(
        "The wind of 18 m/s is too strong for UAV u, at (0, 0) m: its top airspeed is 18 m/s.",
        Assert.Throws<InfeasibleException>(() => Fly(FarClient, uav, "wind.speedMps=18", "wind.fromDeg=0")).Message);

    [Fact]
    public void A_fixed_wing_that_is_hemmed_in_is_infeasible()
    {
        const string HemmedIn = """
            uavs=[{"id": "w", "xM": 0, "yM": 0, "airframe": "fixed-wing"},
             {"xM": 5.4, "yM": 0}, {"xM": -5.4, "yM": 0}, {"xM": 0, "yM": 5.4}, {"xM": 0, "yM": -5.4}]
            """;

        Assert.Contains("w has no room to turn", Assert.Throws<InfeasibleException>(() => Fly(FarClient, HemmedIn)).Message);
    }

    [Fact]
    public void The_battery_pays_for_take_off_and_landing()
    {
        var run = Fly(FarClient, "slots=900", "uavs.0.batteryWh=4", "uavs.0.climbJPerM=100", "uavs.0.climbRateMps=2");
        var uav = OffloadReport.From(run.Mission, run.Result).Uavs[0];

        Assert.Equal((UavPhase.Landed, 10, 4000), (uav.State, uav.TakeOffS, uav.TakeOffAndLandingJ));
        Assert.Equal(4 - ((uav.EnergyJ + 4000) / 3600), uav.BatteryLeftWh.Value, 1e-9);
    }

    [Fact]
    public void A_slower_climb_costs_more_and_one_that_the_battery_cannot_pay_for_is_not_begun()
    {
        Assert.True(Climbing(1).ClimbJ > 1.8 * Climbing(2).ClimbJ);
        Assert.Equal((UavPhase.Landed, 0), (Climbing(0.1).Phase, Climbing(0.1).DrainedJ));

        static UavState Climbing(double rateMps) =>
            Fly(FarClient, "slots=1", "uavs.0.batteryWh=10", $"uavs.0.climbRateMps={rateMps}").Result.Uavs[0];
    }

    [Fact]
    public void A_uav_whose_battery_fails_at_speed_brakes_before_it_lands()
    {
        var mission = Scenarios.Parse<OffloadMission>(
            FarClient, "uavs.0.batteryWh=100", "uavs.0.accelerationMps2=4", "silentAfterS=60");

        var run = OffloadRun.Of(mission, [new ScheduledInput(50, new LiveReport([], [], [], [new UavFix(0, null, 36_001)]))]);

        Assert.Equal(UavPhase.LandedAway, run.Result.Uavs[0].Phase);
        Assert.Empty(run.Audit.Violations(run.Result));
    }

    [Fact]
    public void A_fixed_wing_that_was_lost_flies_on_when_it_reports_again()
    {
        var mission = Scenarios.Parse<OffloadMission>(
            FarClient, "uavs.0.airframe=fixed-wing", "uavs.0.outside=true", "uavs.0.batteryWh=100", "slots=70");

        var run = OffloadRun.Of(mission, [new ScheduledInput(50, new LiveReport([], [], [], [new UavFix(0, new(9, 9), null)]))]);

        Assert.Equal((UavPhase.Lost, UavPhase.Serving), (run.Frames[49].Uavs[0].Phase, run.Result.Uavs[0].Phase));
        Assert.InRange(run.Frames[51].Uavs[0].Place.DistanceTo(new Point(9, 9)), 2.99, 3.05);
    }

    [Theory]
    [InlineData("uavs.0.accelerationMps2=4", "4 m/s² at most")]
    [InlineData("policy=single", "this flight would need 400 m/s².")]
    public void The_summary_gives_the_peak_acceleration(string change, string text)
    {
        var run = Fly(FarClient, change, "slots=20");

        var facts = OffloadReport.From(run.Mission, run.Result).Summarise().Facts;

        Assert.StartsWith(text, facts.Single(fact => fact.Label == "Acceleration").Value, StringComparison.Ordinal);
    }

    [Fact]
    public void A_table_gives_each_uav_its_limits()
    {
        using var scenario = Scenarios.WithFile(
            FarClient, "id,xM,yM,accelerationMps2,climbRateMps,climbJPerM\na,0,0,2.5,3,90\nb,50,0,,,",
            "uavs={\"file\": \"data\"}");

        Assert.Equal(
            [(2.5, 3, 90), (null, null, null)],
            ((OffloadMission)scenario.Mission).Uavs.Select(uav => (uav.AccelerationMps2, uav.ClimbRateMps, uav.ClimbJPerM)));
    }

    // Each policy gets seeds of its own.
    private static IEnumerable<int> Seeds(string policy, int count) =>
        Enumerable.Range(count * OffloadPolicies.Names.ToList().IndexOf(policy), count);

    private static OffloadRun Fly(string scenario, params string[] changes)
    {
        var run = OffloadRun.Of(Scenarios.Parse<OffloadMission>(scenario, changes));
        Assert.Empty(run.Audit.Violations(run.Result));
        return run;
    }
}
