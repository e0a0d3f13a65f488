using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Policies;

namespace Fleet.Planning.Tests.Offload;

public class PolicyTests
{
    // The lowest share of the bound that docs/offload.md gives for mutaa on any shape.
    private const double MinShareOfMutaa = 0.878;

    public static TheoryData<string> Policies => [.. OffloadPolicies.Names];

    public static TheoryData<string> ReferenceCases => Cases.Matching("offload-*");

    [Theory]
    [MemberData(nameof(Policies))]
    public void Random_missions_pass_the_audit(string policy) => Assert.All(Enumerable.Range(0, 250), seed =>
    {
        var run = OffloadRun.Of(RandomOffload.Mission(seed, policy));

        Assert.Empty(run.Audit.Violations(run.Result));
    });

    [Theory]
    [MemberData(nameof(Policies))]
    public void Block_size_changes_nothing(string policy) => Assert.All(Enumerable.Range(1000, 80), seed =>
    {
        var mission = RandomOffload.Mission(seed, policy);
        var whole = OffloadRun.Of(mission);
        var single = OffloadRun.Of(mission with { ClientsPerGrain = 1 });
        var sevens = OffloadRun.Of(mission with { ClientsPerGrain = 7 });

        Assert.Equal(OffloadRun.Lines(whole.Frames), OffloadRun.Lines(single.Frames));
        Assert.Equal([whole.Result.Digest, whole.Result.Digest], [single.Result.Digest, sevens.Result.Digest]);
    });

    // With thousands of clients in a block, the grid search skips most of them. With one, it can skip none.
    [Theory]
    [MemberData(nameof(Policies))]
    public void Searching_a_large_block_misses_no_better_client(string policy)
    {
        var mission = Scenarios.Parse<OffloadMission>(
            """
            {"kind": "offload", "slots": 25, "slotS": 0.5, "area": {"widthM": 3000, "heightM": 1000},
             "uavs": {"generate": {"count": 6, "rangeM": 25}},
             "baseStations": [{"xM": -500, "yM": 0}, {"xM": 1500, "yM": 500}, {"xM": 1500, "yM": 500, "rangeM": 200}],
             "clients": {"generate": {"count": 1500, "taskMB": [0, 3]}}}
            """,
            $"policy={policy}");

        Assert.Equal(
            OffloadSimulation.Run(mission with { ClientsPerGrain = 1 }, []).Digest, OffloadSimulation.Run(mission, []).Digest);
    }

    [Theory]
    [MemberData(nameof(ReferenceCases))]
    public void Mutaa_nears_the_optimum_and_beats_round_robin_and_none_exceeds_it(string name)
    {
        var optimumMB = Cases.Optimum(name).Value;
        var processedMB = OffloadPolicies.Names.ToDictionary(
            policy => policy, policy => ProcessedBytes(name, $"policy={policy}") / 1e6);

        Assert.All(processedMB, policy => Assert.InRange(policy.Value, 0, Math.Min(optimumMB, processedMB["auto"])));
        Assert.InRange(processedMB["mutaa"], MinShareOfMutaa * optimumMB, optimumMB);
        Assert.True(processedMB["mutaa"] > processedMB["round-robin"]);
    }

    [Theory]
    [MemberData(nameof(ReferenceCases))]
    public void Flying_does_more_than_hovering_in_place(string name)
    {
        var flyingBytes = ProcessedBytes(name, "policy=mutaa", "uavs.*.maxSpeedMps=40", "clients.*.taskMB=30");
        var hoveringBytes = ProcessedBytes(name, "policy=mutaa", "clients.*.taskMB=30");

        Assert.True(flyingBytes > hoveringBytes);
    }

    [Fact]
    public void Mutaa_serves_whom_the_papers_rule_picks()
    {
        var run = OffloadRun.Of(
            Scenarios.Case<OffloadMission>("offload-scarce-30.json", "policy=mutaa", "uavs.*.maxSpeedMps=40"));
        var clients = Enumerable.Range(0, run.Mission.Clients.Count).ToArray();
        var prices = new double[clients.Length];
        var doneBytes = new long[clients.Length];

        foreach (var frame in run.Frames)
        {
            var free = clients.Where(client => doneBytes[client] < run.Mission.Clients[client].TaskBytes).ToList();
            for (var server = 0; server < run.Mission.ServerCount; server++)
            {
                double LinkBytes(int client) => run.Audit.CapacityBytes(client, server, frame.Slot);
                double LocalBytes(int client) => run.Audit.CapacityBytes(client, Grant.Local, frame.Slot);

                var expected = free.Where(client => LinkBytes(client) > LocalBytes(client))
                    .OrderByDescending(client => LinkBytes(client) * (1 - prices[client]))
                    .Take(1)
                    .ToArray();
                Assert.Equal(expected, frame.Grants.Where(grant => grant.Server == server).Select(grant => grant.Client));
                free.RemoveAll(expected.Contains);
            }

            foreach (var work in frame.Grants.GroupBy(grant => grant.Client, grant => grant.Bytes))
            {
                var share = (double)work.Sum() / run.Mission.Clients[work.Key].TaskBytes;
                prices[work.Key] = (prices[work.Key] * (1 + share)) + (share / (Math.E - 1));
                doneBytes[work.Key] += work.Sum();
            }
        }
    }

    [Fact]
    public void Round_robin_splits_a_slot_evenly_and_the_rest_is_local()
    {
        var run = OffloadRun.Of(Scenarios.Parse<OffloadMission>("""
            {"kind": "offload", "policy": "round-robin", "slots": 1, "uavs": [{"xM": 0, "yM": 0}],
             "clients": [{"xM": 0, "yM": 0}, {"xM": 30, "yM": 0}, {"xM": 51, "yM": 0}]}
            """));

        Assert.Equal(
            [(0, 0, 0.5), (0, Grant.Local, 0.5), (1, 0, 0.5), (1, Grant.Local, 0.5), (2, Grant.Local, 1)],
            run.Frames[0].Grants.Select(grant => (grant.Client, grant.Server, Math.Round(grant.Share, 2))));
    }

    [Fact]
    public void Hotspot_flies_to_the_largest_group()
    {
        var run = OffloadRun.Of(Scenarios.Parse<OffloadMission>("""
            {"kind": "offload", "policy": "hotspot", "uavs": [{"xM": 0, "yM": 0}],
             "clients": [{"xM": 0, "yM": 0}, {"xM": 200, "yM": 200}, {"xM": 210, "yM": 200}, {"xM": 220, "yM": 230}]}
            """));

        Assert.Equal((210, 210), (Math.Round(run.Result.Uavs[0].Place.XM, 6), Math.Round(run.Result.Uavs[0].Place.YM, 6)));
    }

    [Fact]
    public void With_none_in_range_a_uav_makes_for_a_client_that_a_base_station_knows()
    {
        var run = OffloadRun.Of(Scenarios.Parse<OffloadMission>("""
            {"kind": "offload", "policy": "mutaa", "slots": 10, "uavs": [{"xM": 100, "yM": 0}],
             "baseStations": [{"xM": 300, "yM": 0, "rangeM": 20}],
             "clients": [{"xM": 0, "yM": 0, "taskMB": 30}, {"xM": 300, "yM": 0, "taskMB": 30}]}
            """));

        Assert.Equal(136, run.Result.Uavs[0].Place.XM, 1e-9);
    }

    [Fact]
    public void Without_servers_all_work_is_local()
    {
        var mission = Scenarios.Parse<OffloadMission>(
            """{"kind": "offload", "slots": 10, "clients": [{"xM": 0, "yM": 0, "localMBps": 0.071}]}""");

        Assert.Equal(71_000, OffloadSimulation.Run(mission, []).LocalBytes);
    }

    private static long ProcessedBytes(string caseName, params string[] overrides) =>
        OffloadSimulation.Run(Scenarios.Case<OffloadMission>(caseName, overrides), []).ProcessedBytes;
}
