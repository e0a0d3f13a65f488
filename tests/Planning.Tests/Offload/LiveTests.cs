using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Planning.Tests.Offload;

public class LiveTests
{
    private const string TwoUavs = """
        {"kind": "offload", "clock": "realtime", "slots": 100, "silentAfterS": 1,
         "uavs": [{"xM": 0, "yM": 0, "batteryWh": 100}, {"xM": 0, "yM": 90}],
         "clients": [{"id": "van", "xM": 0, "yM": 10, "taskMB": 1000}]}
        """;

    [Fact]
    public void A_client_joins_is_served_from_that_slot_and_leaves()
    {
        var run = OffloadRun.Of(
            Scenarios.Parse<OffloadMission>(TwoUavs, "clients=[]"),
            [
                At(5, new LiveReport(
                    [new NamedMove("taxi", new Point(-9, 0), 0, 0)], [new NamedWork("taxi", 900_000_000, null)], [], [])),
                At(20, new LiveReport([], [], ["taxi", "unknown"], [])),
            ]);

        Assert.Equal(Enumerable.Range(5, 15), run.Frames.Where(frame => frame.Grants.Length > 0).Select(frame => frame.Slot));
        Assert.Equal((1, 900_000_000), (run.Result.ClientCount, run.Result.TotalBytes));
    }

    [Fact]
    public void Many_outside_clients_fill_several_blocks_and_none_is_mixed_up_with_the_scenarios_clients()
    {
        var mission = Scenarios.Parse<OffloadMission>(
            TwoUavs, "clients={\"generate\": {\"count\": 10, \"taskMB\": 0}}", "uavs=[]", "slots=1");
        string[] ids = [.. Enumerable.Range(1, 1000).Select(number => $"c{number}")];

        var run = OffloadRun.Of(mission, [At(0, new LiveReport(
            [.. ids.Select(id => new NamedMove(id, default, 0, 0))],
            [.. ids.Select((id, index) => new NamedWork(id, index + 1, 1e6))], [], []))]);

        Assert.Equal(Enumerable.Range(0, 1000).Select(client => (client, client + 1L)),
            run.Frames[0].Grants.Select(grant => (grant.Client, grant.Bytes)));
        Assert.Equal((1000, 1000), (run.Result.ClientCount, run.Result.FinishedClients));
    }

    [Fact]
    public void A_silent_uav_is_lost_and_another_takes_its_work_until_it_reports_again()
    {
        var run = OffloadRun.Of(
            Scenarios.Parse<OffloadMission>(TwoUavs), [At(3, Report(new Point(0, 2))), At(95, Report(new Point(0, 10)))]);
        int[] servers = [.. run.Frames.Select(frame => frame.Grants[0].Server)];

        Assert.Equal(new Point(0, 2), run.Frames[3].Uavs[0].Place);
        Assert.Equal(Enumerable.Range(14, 81),
            run.Frames.Where(frame => frame.Uavs[0].Phase == UavPhase.Lost).Select(frame => frame.Slot));
        Assert.Equal((0, 1, 0), (servers[13], servers[30], servers[95]));
    }

    [Fact]
    public void An_outside_uav_that_never_reports_is_lost() =>
        Assert.Equal(UavPhase.Lost,
            OffloadSimulation.Run(Scenarios.Parse<OffloadMission>(TwoUavs, "uavs.0.outside=true"), []).Uavs[0].Phase);

    [Fact]
    public void A_low_reported_battery_sends_a_uav_home()
    {
        var run = OffloadRun.Of(
            Scenarios.Parse<OffloadMission>(TwoUavs, "silentAfterS=60"), [At(10, Report(new Point(0, 40), batteryJ: 36_600))]);

        Assert.Equal((UavPhase.Serving, UavPhase.Returning), (run.Frames[9].Uavs[0].Phase, run.Frames[10].Uavs[0].Phase));
        Assert.Equal(UavPhase.Landed, run.Result.Uavs[0].Phase);
        Assert.InRange(360_000 - run.Result.Uavs[0].DrainedJ, 36_000, 36_600);
    }

    private static ScheduledInput At(int slot, LiveReport report) => new(slot, report);

    private static LiveReport Report(Point place, double? batteryJ = null) => new([], [], [], [new UavFix(0, place, batteryJ)]);
}
