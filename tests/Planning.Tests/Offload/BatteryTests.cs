using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Planning.Tests.Offload;

public class BatteryTests
{
    [Fact]
    public void A_uav_lands_at_home_with_its_reserve_and_another_takes_over()
    {
        var run = OffloadRun.Of(Scenarios.Parse<OffloadMission>("""
            {"kind": "offload", "slots": 600,
             "uavs": [{"xM": 100, "yM": 0, "batteryWh": 1.5}, {"xM": 0, "yM": 300, "maxSpeedMps": 10}],
             "clients": [{"xM": 200, "yM": 0, "taskMB": 1000}]}
            """));
        var servers = run.Frames.SelectMany(frame => frame.Grants).Select(grant => grant.Server)
            .Where(server => server != Grant.Local).ToArray();

        Assert.Equal((UavPhase.Landed, run.Mission.Uavs[0].Home), (run.Result.Uavs[0].Phase, run.Result.Uavs[0].Place));
        Assert.InRange(run.Result.Uavs[0].EnergyJ / (1.5 * 3600), 0.7, 0.9);
        Assert.Equal((0, 1), (servers[0], servers[^1]));
        Assert.InRange(run.Result.Uavs[1].Place.DistanceTo(run.Mission.Clients[0].Place), 0, 1e-6);
    }

    [Theory]
    [InlineData("rotary", 5, 0.1)]
    [InlineData("hexacopter", 15, 0.1)]
    [InlineData("fixed-wing", 5, 0.1)]
    [InlineData("rotary", 15, 1)]
    public void Many_uavs_get_home_past_each_other(string airframe, double separationM, double slotS) =>
        Assert.All(Enumerable.Range(0, 25), seed =>
    {
        var mission = Scenarios.Parse<OffloadMission>(
            """
            {"kind": "offload", "uavs": {"generate": {"count": 10}},
             "clients": {"generate": {"count": 12, "taskMB": 9000, "speedMps": [0, 15]}}}
            """,
            $"seed={seed}", $"uavs.generate.airframe={airframe}", $"separationM={separationM}", $"slotS={slotS}",
            $"slots={150 / slotS}");
        const int WithBatteries = 7;
        var uavs = mission.Uavs.Select(
            (uav, index) => index < WithBatteries ? uav with { BatteryJ = 6000 + (300 * index), ReserveShare = 0.1 } : uav);

        var run = OffloadRun.Of(mission with { Uavs = [.. uavs] });

        Assert.Empty(run.Audit.Violations(run.Result));
        Assert.All(run.Result.Uavs.Take(WithBatteries), uav => Assert.Equal(UavPhase.Landed, uav.Phase));
    });
}
